"""The gas deviation factor. Both equations are implicit in a reduced density, and are solved in a fixed number of
Newton steps so that a worksheet formula can hold them.

Each residual is concave at low density and convex at high density. Newton's method closes in from one side if it
starts on the root's own part, so the start is chosen by the residual's sign near the inflection.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, fixed, maximum, minimum, sqrt, undefined, where
from pvt_xl.core.groups import GAS

DRANCHUK_ABOU_KASSEM_1975 = Source(
    "Dranchuk and Abou-Kassem 1975", "Dranchuk and Abou-Kassem 1975, Journal of Canadian Petroleum Technology 14"
)
HALL_YARBOROUGH_1973 = Source("Hall and Yarborough 1973", "Hall and Yarborough 1973, Oil and Gas Journal")

_STEPS = 8
# Newton's method doubles its digits, so a last step this small leaves an error near 1e-10.
_SETTLED = 1e-5

ResidualAndSlope: TypeAlias = Callable[[Value], tuple[Value, Value]]


def _root(equation: ResidualAndSlope, density: Value) -> Value:
    for _ in range(_STEPS):
        residual, slope = equation(density)
        step = residual / slope
        density = density - step
    unsettled = undefined("the solver for Z does not converge here, near or below the critical temperature of the gas")
    return where(abs(step) < fixed(_SETTLED) * density, density, unsettled)


def _dense_start(tpr: Value, ppr: Value, scale: float, power: float) -> Value:
    """A rough fit of the root for a dense gas. It affects how soon the steps settle, not where."""
    return fixed(scale) * maximum(ppr, 1) ** fixed(power) / sqrt(tpr)


@correlation(
    gives="z",
    group=GAS,
    source=DRANCHUK_ABOU_KASSEM_1975,
    evidence=Evidence.CORROBORATED,
    fitted_on={"tpr": (1, 3), "ppr": (0.2, 30)},
)
def gas_z_dranchuk_abou_kassem(tpr: Value, ppr: Value) -> Value:
    """A fit of the Standing-Katz chart. Below TPR 1 it gives the vapour's Z, where there can be a vapour."""
    t = 1 / tpr
    ideal = 0.27 * ppr * t
    k1 = 0.3265 - 1.07 * t - 0.5339 * t**3 + 0.01569 * t**4 - 0.05165 * t**5
    k = -0.7361 * t + 0.1844 * t**2
    k2, k3, k5 = 0.5475 + k, 0.6134 * t**3, -0.1056 * k

    def equation(r: Value) -> tuple[Value, Value]:
        s = 0.721 * r**2
        decay = k3 * r**2 * exp(-s)
        z = 1 + k1 * r + k2 * r**2 + k5 * r**5 + decay * (1 + s)
        return r * z - ideal, 1 + 2 * k1 * r + 3 * k2 * r**2 + 6 * k5 * r**5 + decay * (3 + 3 * s - 2 * s**2)

    dilute = where(tpr < 1, 1, equation(fixed(1))[0]) > 0
    density = _root(equation, where(dilute, minimum(ideal, 1), _dense_start(tpr, ppr, 1.35, 0.2)))
    liquid = undefined("the gas is a liquid at this pressure, below its pseudo-critical temperature")
    return where(where(tpr < 1, density, 0) < 1, ideal / density, liquid)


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
        residual = (y + y**2 + y**3 - y**4) / (1 - y) ** 3 - b * y**2 + attraction * y - ideal
        return residual, (1 + 4 * y + 4 * y**2 - 4 * y**3 + y**4) / (1 - y) ** 4 - 2 * b * y + d * attraction

    dilute = equation(fixed(0.2))[0] > 0
    packing = _root(equation, where(dilute, minimum(ideal, 0.2), _dense_start(tpr, ppr, 0.3, 0.25)))
    # The equation has further roots beyond its pole at 1, where the spheres would overfill the space.
    z = where(packing < 1, ideal / packing, undefined("PPR is far beyond the range of the equation"))
    return where(tpr < 1, undefined("the equation does not apply below the pseudo-critical temperature"), z)
