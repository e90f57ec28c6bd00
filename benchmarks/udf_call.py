"""One 100,000-row call through xlwings, beside a function that only returns the first of the same ranges.

That function takes xlwings' ordinary conversions. COM's own marshalling, the same for both, is not in either time.
"""

import sys
from functools import partial

import numpy as np

import pvt_xl
from benchmarks.timing import best_times, report
from tests.support import xlwings_shim

ROWS = 100_000
SPANS = ((100, 258), (17, 50), (0.6, 0.95), (50, 1400))


def first_argument(t, api, gg, rs):
    return t


def register_first_argument():
    module = xlwings_shim.registered_module()
    for name in ("t", "api", "gg", "rs"):
        module.xlwings.arg(name, ndim=2)(first_argument)
    module.first_argument = module.xlwings.func(first_argument)


def ranges(columns, spoilt=0.0):
    """As COM gives them, with that share of the cells blank, text or an error."""
    random, odd = np.random.default_rng(1), [None, "", "n/a", xlwings_shim.ERRORS["#N/A"]]
    return [
        tuple((odd[row % len(odd)] if bad else x,) for row, (x, bad) in enumerate(zip(column, spoil, strict=True)))
        for column, spoil in zip(columns.tolist(), random.random(columns.shape) < spoilt, strict=True)
    ]


def main():
    sys.modules["pandas"] = None  # the add-in's environment lacks it; with it xlwings is slower, which would flatter us
    register_first_argument()
    random = np.random.default_rng(0)
    oils = np.array([random.uniform(*span, ROWS) for span in SPANS])
    clean = ranges(oils)
    np.testing.assert_allclose(np.ravel(xlwings_shim.call_raw("PB_STANDING", *clean)), pvt_xl.pb_standing(*oils))
    held = []
    for name, kind, arguments in (
        ("PB_STANDING", "numbers", clean),
        ("PB_STANDING", "one bad cell in ten", ranges(oils, 0.1)),
        ("PB_SADE_ANN", "numbers", clean),
    ):
        calls = {x: partial(xlwings_shim.call_raw, x, *arguments) for x in (name, "first_argument")}
        times = best_times(calls, repeats=7)
        what = f"{name}, {kind} ({times[name] * 1000:.0f} ms), over returning the first argument"
        held.append(report(what, times[name] / times["first_argument"], at_most=2))
    for kind, factors in (("impossible inputs", (1, 1, -1, 1)), ("impossible results", (1, 1, 1, 1e-4))):
        cases = {"valid": clean, "impossible": ranges(oils * np.array(factors)[:, None])}
        times = best_times(
            {x: partial(xlwings_shim.call_raw, "PVT_CHECK", "PB_STANDING", *y) for x, y in cases.items()}
        )
        held.append(report(f"PVT_CHECK on {kind}, over valid rows", times["impossible"] / times["valid"], at_most=3))
    return not all(held)


if __name__ == "__main__":
    sys.exit(main())
