"""The descriptive statistics of the network paper's Table 1, each as a formula and in numpy."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.statistics import varies
from pvt_xl.core.evaluation import Floats


@dataclass(frozen=True)
class Descriptive:
    """`formula` has {x} for a range with at least one number. `value` is NaN where the formula is an error."""

    title: str
    formula: str
    value: Callable[[Floats], float]
    has_unit: bool = True


def _deviation(x: Floats) -> float:
    return float(x.std(ddof=1)) if varies(x) else 0 if len(x) > 1 else math.nan


def _mode(x: Floats) -> float:
    """The least of the most frequent values. MODE's own choice among them differs from program to program."""
    values, counts = np.unique(x, return_counts=True)
    return float(values[counts.argmax()]) if counts.max() > 1 else math.nan


def _skewness(x: Floats) -> float:
    n = len(x)
    if n < 3 or not varies(x):
        return math.nan
    return n / ((n - 1) * (n - 2)) * float(np.sum(((x - x.mean()) / _deviation(x)) ** 3))


def _kurtosis(x: Floats) -> float:
    n = len(x)
    if n < 4 or not varies(x):
        return math.nan
    fourth = float(np.sum(((x - x.mean()) / _deviation(x)) ** 4))
    return (n * (n + 1) / (n - 1) * fourth - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


def _if_positive(value: Callable[[Floats], float]) -> Callable[[Floats], float]:
    return lambda x: value(x) if x.min() > 0 else math.nan


_VARIES = "MAX({x})>MIN({x})"
_DEVIATION = f"IF({_VARIES},STDEV({{x}}),0/(COUNT({{x}})-1))"

DESCRIPTIVES = (
    Descriptive("Minimum", "MIN({x})", lambda x: float(x.min())),
    Descriptive("Maximum", "MAX({x})", lambda x: float(x.max())),
    Descriptive("Mean", "AVERAGE({x})", lambda x: float(x.mean())),
    Descriptive("Median", "MEDIAN({x})", lambda x: float(np.median(x))),
    Descriptive(
        "Geometric mean",
        'EXP(AVERAGE(IF(ISNUMBER({x}),LN({x}),"")))',
        _if_positive(lambda x: math.exp(np.log(x).mean())),
    ),
    Descriptive("Harmonic mean", "HARMEAN({x})", _if_positive(lambda x: float(1 / np.mean(1 / x)))),
    Descriptive("Mode", 'MIN(IF(ISNUMBER({x}),IF(COUNTIF({x},{x})=COUNTIF({x},MODE({x})),{x},""),""))', _mode),
    Descriptive("Range", "MAX({x})-MIN({x})", lambda x: float(np.ptp(x))),
    Descriptive("Mid-range", "(MAX({x})+MIN({x}))/2", lambda x: float(x.max() + x.min()) / 2),
    Descriptive(
        "Interquartile range", "QUARTILE({x},3)-QUARTILE({x},1)", lambda x: float(np.ptp(np.percentile(x, [25, 75])))
    ),
    Descriptive("Standard deviation", _DEVIATION, _deviation),
    Descriptive("Variance", f"{_DEVIATION}^2", lambda x: _deviation(x) ** 2),
    Descriptive(
        "Coefficient of variation",
        f"{_DEVIATION}/AVERAGE({{x}})",
        lambda x: _deviation(x) / float(x.mean()) if x.mean() else math.nan,
        has_unit=False,
    ),
    Descriptive("Skewness", f'IF({_VARIES},SKEW({{x}}),"")', _skewness, has_unit=False),
    Descriptive("Excess kurtosis", f'IF({_VARIES},KURT({{x}}),"")', _kurtosis, has_unit=False),
)
