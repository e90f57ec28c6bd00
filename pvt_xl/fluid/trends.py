"""The way that each property must move with pressure, and the correlation that gives it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.fluid.graph import StepValues

HIGHEST_PSIA = 50_000.0
GASLESS_PSIA = 500.0
"""Some Rs equations, such as Lasater's, run out of gas a little above the atmosphere. That is allowed up to here."""


@dataclass(frozen=True)
class Trend:
    """As pressure rises on that side of Pb, `column` must rise (`sign` 1), fall (-1) or merely exist (0)."""

    column: str
    side: Literal["below", "above", "both"]
    sign: int
    part: str
    subject: str
    dependents: tuple[str, ...] = ()
    """The other columns that are worked out from it."""

    @property
    def wrong_way(self) -> str:
        return f"{self.subject} does not {'rise' if self.sign > 0 else 'fall'} as the pressure rises"


# In the order in which the columns depend on each other, so that the first broken one names the cause.
TRENDS = (
    Trend("rs", "below", 1, "rs", "Rs"),
    Trend("bo", "below", 1, "bo", "the saturated Bo"),
    Trend("muo", "below", -1, "muob", "the saturated viscosity"),
    Trend("co", "above", 0, "co", "the compressibility", ("bo", "rho")),
    Trend("muo", "above", 1, "muo", "the undersaturated viscosity"),
    Trend("bg", "both", -1, "z", "Bg", ("z", "rhog", "mug")),
    Trend("mug", "both", 1, "mug", "the gas viscosity"),
)


@dataclass(frozen=True)
class MonotonicityViolation:
    """The lowest pressure, in psia, at which a trend is broken."""

    trend: Trend
    pressure: float
    missing: bool
    """There is no number there, rather than one that goes the wrong way."""


def probe_pressures(pb: float) -> Floats:
    """Far closer together than a table's rows, so that a table at any pressures holds."""
    first_step = ATMOSPHERE_PSI + (pb - ATMOSPHERE_PSI) / 100
    low = np.geomspace(ATMOSPHERE_PSI, first_step, 6)[:-1]
    return np.concatenate([low, np.linspace(first_step, pb, 100), np.geomspace(pb, HIGHEST_PSIA, 201)[1:]])


def find_violations(values: StepValues) -> list[MonotonicityViolation]:
    """`values` are the steps at :func:`probe_pressures`."""
    p, pb = values["p"], values["pb"]
    found = []
    for trend in TRENDS:
        rows = {"below": p <= pb, "above": p >= pb, "both": p > 0}[trend.side]
        column, pressures = np.broadcast_to(values[trend.column], p.shape)[rows], p[rows]
        wrong = np.concatenate([[False], trend.sign * np.diff(column) <= 0]) & bool(trend.sign)
        if trend.side == "below":
            wrong &= ~((np.maximum.accumulate(values["rs"][rows]) == 0) & (pressures <= GASLESS_PSIA))
        missing = ~(column >= 0)
        if (wrong | missing).any():
            first = int(np.argmax(wrong | missing))
            gasless = trend.column == "rs" and values["rs_raw_below"][first] == 0
            found.append(MonotonicityViolation(trend, float(pressures[first]), bool(missing[first] or gasless)))
    return found
