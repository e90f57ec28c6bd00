"""1,000,000 rows through the Python API, guards included, beside a bare numpy expression of the same equation."""

import sys
from functools import partial

import numpy as np

import pvt_xl
from benchmarks.timing import best_times, report

ROWS = 1_000_000


def bare_standing(t, api, gg, rs):
    return 18.2 * ((rs / gg) ** 0.83 * 10 ** (0.00091 * t - 0.0125 * api) - 1.4)


def bare_valko_mccain(t, api, gg, rs):
    """In Horner's form, the quickest way to write it by hand."""
    x = np.log(rs)
    z = -5.48 + x * (-0.0378 + x * (0.281 - 0.0206 * x))
    z += 1.27 + api * (-0.0449 + api * (4.36e-4 - 4.76e-6 * api))
    z += 4.51 + gg * (-10.84 + gg * (8.39 - 2.34 * gg))
    z += -0.7835 + t * (6.23e-3 + t * (-1.22e-5 + 1.03e-8 * t))
    return np.exp(7.475 + z * (0.713 + 0.0075 * z))


def main():
    random = np.random.default_rng(0)
    oils = [random.uniform(*span, ROWS) for span in ((100, 258), (17, 50), (0.6, 0.95), (50, 1400))]
    held = []
    for ours, bare in ((pvt_xl.pb_standing, bare_standing), (pvt_xl.pb_valko_mccain, bare_valko_mccain)):
        np.testing.assert_allclose(ours(*oils), bare(*oils), rtol=1e-10)
        times = best_times({"ours": partial(ours, *oils), "bare": partial(bare, *oils)}, repeats=15)
        held.append(report(f"{ours} over bare numpy", times["ours"] / times["bare"], at_most=1.5))
    return not all(held)


if __name__ == "__main__":
    sys.exit(main())
