"""The gas deviation factor, and gas compressibility. An equation that is implicit in a reduced density is solved in a
fixed number of Newton steps, so that worksheet formulas can hold it.

Each residual is concave at low density and convex at high density. Newton's method closes in from one side if it
starts on the root's own part, so the start is chosen by the residual's sign near the inflection.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, fixed, log10, maximum, minimum, sqrt, undefined, where
from pvt_xl.core.groups import GAS

DRANCHUK_ABOU_KASSEM_1975 = Source(
    "Dranchuk and Abou-Kassem 1975", "Dranchuk and Abou-Kassem 1975, Journal of Canadian Petroleum Technology 14"
)
HALL_YARBOROUGH_1973 = Source("Hall and Yarborough 1973", "Hall and Yarborough 1973, Oil and Gas Journal")

_STEPS = 8
# Newton's method doubles its digits, so a last step this small leaves an error near 1e-10.
_SETTLED = 1e-5

ValueAndSlope: TypeAlias = Callable[[Value], tuple[Value, Value]]


def _root(equation: ValueAndSlope, target: Value, density: Value) -> Value:
    for _ in range(_STEPS):
        value, slope = equation(density)
        step = (value - target) / slope
        density = density - step
    unsettled = undefined("the solver for Z does not converge here, near or below the critical temperature of the gas")
    return where(abs(step) < fixed(_SETTLED) * density, density, unsettled)


def _dense_start(tpr: Value, ppr: Value, scale: float, power: float) -> Value:
    """A rough fit of the root for a dense gas. It affects how soon the steps settle, not where."""
    return fixed(scale) * maximum(ppr, 1) ** fixed(power) / sqrt(tpr)


def _solved(
    tpr: Value, ppr: Value, k1: Value, k2: Value, k3: Value, k5: Value, decay_rate: float
) -> tuple[Value, ValueAndSlope]:
    """The reduced density r for the form that both of Dranchuk's equations have, and r*Z as a function of it."""
    ideal = 0.27 * ppr / tpr

    def pressure_curve(r: Value) -> tuple[Value, Value]:
        s = decay_rate * r**2
        decay = k3 * r**2 * exp(-s)
        z = 1 + k1 * r + k2 * r**2 + k5 * r**5 + decay * (1 + s)
        return r * z, 1 + 2 * k1 * r + 3 * k2 * r**2 + 6 * k5 * r**5 + decay * (3 + 3 * s - 2 * s**2)

    dilute = where(tpr < 1, 1, pressure_curve(fixed(1))[0] - ideal) > 0
    density = _root(pressure_curve, ideal, where(dilute, minimum(ideal, 1), _dense_start(tpr, ppr, 1.35, 0.2)))
    liquid = undefined("the gas is a liquid at this pressure, below its pseudo-critical temperature")
    return where(where(tpr < 1, density, 0) < 1, density, liquid), pressure_curve


def reduced_density(tpr: Value, ppr: Value) -> tuple[Value, ValueAndSlope]:
    """As :func:`_solved`, with Dranchuk and Abou-Kassem's constants."""
    t = 1 / tpr
    k1 = 0.3265 - 1.07 * t - 0.5339 * t**3 + 0.01569 * t**4 - 0.05165 * t**5
    k = -0.7361 * t + 0.1844 * t**2
    return _solved(tpr, ppr, k1, 0.5475 + k, 0.6134 * t**3, -0.1056 * k, 0.721)


@correlation(
    gives="z",
    group=GAS,
    source=DRANCHUK_ABOU_KASSEM_1975,
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1, 3), "ppr": (0.2, 30)},
)
def gas_z_dranchuk_abou_kassem(tpr: Value, ppr: Value) -> Value:
    """A fit of the Standing-Katz chart. Below TPR 1 it gives the vapour's Z, where there can be a vapour."""
    return 0.27 * ppr / (tpr * reduced_density(tpr, ppr)[0])


@correlation(
    gives="z",
    group=GAS,
    source=HALL_YARBOROUGH_1973,
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1.2, 3), "ppr": (0.1, 24)},
)
def gas_z_hall_yarborough(tpr: Value, ppr: Value) -> Value:
    """A hard-sphere equation of state fitted to the Standing-Katz chart. It has no result below TPR 1."""
    t = 1 / tpr
    ideal = 0.06125 * t * exp(-1.2 * (1 - t) ** 2) * ppr
    b = 14.76 * t - 9.76 * t**2 + 4.58 * t**3
    c = 90.7 * t - 242.2 * t**2 + 42.4 * t**3
    d = 2.18 + 2.82 * t

    def equation(y: Value) -> tuple[Value, Value]:
        attraction = c * y ** (d - 1)
        value = (y + y**2 + y**3 - y**4) / (1 - y) ** 3 - b * y**2 + attraction * y
        return value, (1 + 4 * y + 4 * y**2 - 4 * y**3 + y**4) / (1 - y) ** 4 - 2 * b * y + d * attraction

    dilute = equation(fixed(0.2))[0] > ideal
    packing = _root(equation, ideal, where(dilute, minimum(ideal, 0.2), _dense_start(tpr, ppr, 0.3, 0.25)))
    # The equation has further roots beyond its pole at 1, where the spheres would overfill the space.
    z = where(packing < 1, ideal / packing, undefined("PPR is far beyond the range of the equation"))
    return where(tpr < 1, undefined("the equation does not apply below the pseudo-critical temperature"), z)


@correlation(
    gives="z",
    group=GAS,
    source=Source(
        "Dranchuk, Purvis and Robinson 1973", "Dranchuk, Purvis and Robinson 1973, Petroleum Society of Canada"
    ),
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1.05, 3), "ppr": (0.2, 30)},
)
def gas_z_dranchuk_purvis_robinson(tpr: Value, ppr: Value) -> Value:
    """A fit of the Standing-Katz chart. Up to 19% off below TPR 1.2."""
    t = 1 / tpr
    k1, k2 = 0.31506237 - 1.0467099 * t - 0.57832729 * t**3, 0.53530771 - 0.61232032 * t
    density, _ = _solved(tpr, ppr, k1, k2, 0.68157001 * t**3, 0.61232032 * t * 0.10488813, 0.68446549)
    return 0.27 * ppr / (tpr * density)


@correlation(
    gives="z",
    group=GAS,
    source=Source("Brill and Beggs 1974", "Brill and Beggs 1974"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1.2, 2.4), "ppr": (0, 13)},
)
def gas_z_brill_beggs(tpr: Value, ppr: Value) -> Value:
    """Within 5% of the chart in its range, and of no use from TPR 2.6 up."""
    a = 1.39 * sqrt(tpr - 0.92) - 0.36 * tpr - 0.101
    b = (0.62 - 0.23 * tpr) * ppr + (0.066 / (tpr - 0.86) - 0.037) * ppr**2 + 0.32 * ppr**6 / 10 ** (9 * (tpr - 1))
    # Some engines give an error where the exponential underflows.
    decay = exp(-minimum(b, 100))
    return a + (1 - a) * decay + (0.132 - 0.32 * log10(tpr)) * ppr ** (10 ** (0.3106 - 0.49 * tpr + 0.1824 * tpr**2))


@correlation(
    gives="z",
    group=GAS,
    source=Source("Kareem et al. 2016", "Kareem, Iwalewa and Al-Marhoun 2016, doi 10.1007/s13202-015-0209-3"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1.15, 3), "ppr": (0.2, 15)},
)
def gas_z_kareem(tpr: Value, ppr: Value) -> Value:
    """The closest fit of the chart that needs no solver: within 3%."""
    t = 1 / tpr
    x, distance = t * ppr, (1 - t) ** 2
    a, b = 0.317842 * x * exp(0.382216 * distance), -7.768354 * t + 14.290531 * t**2 + 2e-6 * x**6
    c, d = 0.96691 + 0.16672 * x + 0.096254 * x**2 - 0.004693 * x**3, 0.063069 * x * exp(-1.966847 * distance)
    e, f = 21.0581 * t - 27.0246 * t**2 + 16.23 * t**3, 207.783 * t - 488.161 * t**2 + 176.29 * t**3
    y = d / ((1 + a**2) / c - a**2 * b / c**3)
    return d * (1 + y + y**2 - y**3) / ((d + e * y**2 - f * y ** (1.88453 + 3.05921 * t)) * (1 - y) ** 3)


@correlation(
    gives="z",
    group=GAS,
    source=Source("Papay 1968", "Papay 1968, OGIL Muszaki Tudomanyos Kozlemenyei, 267-273"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1.2, 3), "ppr": (0.2, 15)},
    caution="Within 4% of the chart for TPR from 1.4 and PPR to 4, but up to 139% off elsewhere in its range.",
)
def gas_z_papay(tpr: Value, ppr: Value) -> Value:
    return 1 - 3.52 * ppr / 10 ** (0.9813 * tpr) + 0.274 * ppr**2 / 10 ** (0.8157 * tpr)


@correlation(
    gives="cg",
    group=GAS,
    source=Source("Mattar, Brar and Aziz 1975", "Mattar, Brar and Aziz 1975, JCPT 14(4)"),
    evidence=Evidence.CORROBORATED,
    fitted_on=gas_z_dranchuk_abou_kassem.fitted_on,
)
def gas_cg(tpr: Value, ppr: Value, ppc: Value) -> Value:
    """From the derivative of Dranchuk and Abou-Kassem's Z."""
    density, pressure_curve = reduced_density(tpr, ppr)
    return 0.27 / (ppc * tpr * density * pressure_curve(density)[1])
