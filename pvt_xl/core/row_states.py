"""Where a laboratory row stands to its bubble point, and which columns give a value in each state."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Flag, auto

SATURATION_TOLERANCE = 1e-4
"""P within this fraction of Pb is at the bubble point: reports round the two differently."""


class State(Flag):
    """A row with one pressure is AT its bubble point. In data with both P and Pb, a row that lacks Pb is UNKNOWN."""

    AT = auto()
    BELOW = auto()
    ABOVE = auto()
    UNKNOWN = auto()


SATURATED = State.AT | State.BELOW
UNDERSATURATED = State.AT | State.ABOVE
ANY_STATE = ~State(0)


@dataclass(frozen=True)
class FromColumn:
    """The value in `column`, for rows in one of `states`. Of several, the first that is not blank is used."""

    column: str
    states: State = ANY_STATE


ROW_VALUES = {
    "pb": (FromColumn("pb"), FromColumn("p", State.AT)),
    "p": (FromColumn("pb", State.AT), FromColumn("p")),
    "rs": (FromColumn("rs"), FromColumn("rsb", ~State.BELOW)),
}
"""Each row's Pb, P and Rs, from the columns of the data. A property that names one of these columns gets this value."""
