"""The ranked properties. Everything that differs from one property to another is in its record here."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from pvt_xl.core.errors import InputError
from pvt_xl.core.quantity import ABSOLUTE_PRESSURE, TOTAL_GAS, Quantity
from pvt_xl.core.row_states import ANY_STATE, SATURATED, UNDERSATURATED, FromColumn, State

RISES, FALLS = 1, -1
_COMMON_COLUMNS = {
    **{key: (FromColumn(key),) for key in ("t", "api", "gg", "muod", "tsep", "psep", "p", "pb", "rs")},
    "bo": (FromColumn("bo", SATURATED),),
}


@dataclass(frozen=True, eq=False)
class Property:
    """A property whose correlations are ranked and fitted. Functions are named in full, as in a worksheet."""

    quantity: Quantity
    arguments: tuple[str, ...]
    """The leading arguments that all its functions share."""
    trends: Mapping[str, int]
    """Whether it RISES or FALLS as one input rises and the others stay the same."""
    scatter: float
    """The usual standard deviation of ln(measured/predicted) about a tuned correlation."""
    states: State = ANY_STATE
    """The states of the oil for which its functions hold."""
    columns: Mapping[str, tuple[FromColumn, ...]] = field(default_factory=dict)
    """Where its measurement and inputs come from, if not from the column of the same name."""
    limited_to_bubble_point: bool = False
    """Its functions also take PB, and are evaluated at the smaller of P and PB."""
    live_oil_only: bool = False
    """A row with no gas in solution does not serve it."""
    floor: float | str | None = None
    """The number, or the input, that it tends to. Tuning multiplies only the excess over this, and adds no shift."""
    same_oil_inputs: tuple[str, ...] = ("t", "api")
    """The inputs that are equal in all the rows of one oil."""
    default: str = ""
    """The function that a fluid uses unless another is chosen. `fluid/defaults.py` has those that combine several."""
    blended: tuple[str, ...] = ()
    """General-purpose functions, with no jump between classes of oil, that a fit averages."""
    screening: tuple[str, ...] = ()
    """Functions that stay finite and monotonic far outside their ranges. Samples are screened against their median."""
    screening_scatter: float = 0.5
    """The usual standard deviation of ln(measured/predicted) about that median."""
    charted: tuple[str, ...] = ()
    """The functions that the calculator's charts show first."""

    def __post_init__(self) -> None:
        if lacking := {*self.same_oil_inputs, *self.trends} - set(self.arguments):
            raise TypeError(f"{self.key} has no argument {sorted(lacking)}; correct its trends or its same_oil_inputs")

    @property
    def key(self) -> str:
        return self.quantity.key

    @property
    def label(self) -> str:
        return self.quantity.label

    @property
    def title(self) -> str:
        return self.quantity.title

    @property
    def is_saturated_only(self) -> bool:
        """Whether a measurement above the bubble point serves no property at all."""
        return self.sources[self.key] == (FromColumn(self.key, SATURATED),)

    @property
    def repeats_across_pressures(self) -> bool:
        """Whether files repeat one measurement on an oil's rows at other pressures. It then counts once."""
        return "p" not in self.arguments and not self.is_saturated_only

    @property
    def sources(self) -> dict[str, tuple[FromColumn, ...]]:
        """The columns for each input that its functions may take and, under its own key, for its measurement."""
        own = {name: (FromColumn(name),) for name in self.arguments}
        return own | _COMMON_COLUMNS | {self.key: (FromColumn(self.key, self.states),)} | dict(self.columns)


_RECORDS = (
    Property(
        Quantity("pb", "Pb", "bubble point", "pressure", ABSOLUTE_PRESSURE, plausible=(14, 15_000)),
        arguments=("t", "api", "gg", "rs"),
        trends={"rs": RISES, "t": RISES, "api": FALLS, "gg": FALLS},
        scatter=0.15,
        columns={"pb": (FromColumn("pb", ~State.BELOW),)},
        live_oil_only=True,
        blended=(
            "PB_KAMARI",
            "PB_ARABLOO",
            "PB_JARRAHIAN",
            "PB_AL_SHAMMASI",
            "PB_VALKO_MCCAIN",
            "PB_VELARDE",
            "PB_DINDORUK_CHRISTMAN",
        ),
        screening=("PB_AL_SHAMMASI", "PB_VAZQUEZ_BEGGS", "PB_STANDING_18"),
        screening_scatter=0.2,
        charted=("PB_STANDING", "PB_VAZQUEZ_BEGGS", "PB_GLASO", "PB_AL_MARHOUN", "PB_KAMARI"),
    ),
    Property(
        Quantity("rs", "Rs", "solution GOR", "gas-oil ratio", TOTAL_GAS, lowest_allowed=True),
        arguments=("t", "api", "gg", "p"),
        trends={"p": RISES, "t": FALLS, "api": RISES, "gg": RISES},
        scatter=0.15,
        states=SATURATED,
        # At the bubble point, PB and RSB would give a function the answer.
        columns={"pb": (FromColumn("pb", State.BELOW),), "rsb": (FromColumn("rsb", State.BELOW),)},
        limited_to_bubble_point=True,
        blended=("RS_ARABLOO", "RS_JARRAHIAN", "RS_AL_SHAMMASI", "RS_STANDING", "RS_ABDUL_MAJEED"),
        charted=("RS_STANDING", "RS_VAZQUEZ_BEGGS", "RS_AL_MARHOUN", "RS_BANIASADI", "RS_ABDUL_MAJEED"),
    ),
    Property(
        Quantity(
            "bo", "Bo", "oil formation volume factor", "volume factor", "Separator basis, not differential liberation."
        ),
        arguments=("t", "api", "gg", "rs"),
        trends={"rs": RISES, "t": RISES},
        scatter=0.025,
        states=SATURATED,
        floor=1,
        default="BO_AL_MARHOUN_1992",
        blended=("BO_AL_MARHOUN_1992", "BO_AL_SHAMMASI", "BO_STANDING", "BO_KARTOATMODJO_SCHMIDT"),
        screening=("BO_STANDING", "BO_AL_MARHOUN_1992", "BO_AL_SHAMMASI"),
        screening_scatter=0.02,
        charted=("BO_STANDING", "BO_VAZQUEZ_BEGGS", "BO_GLASO", "BO_AL_MARHOUN", "BO_KAMARI"),
    ),
    Property(
        Quantity("rho", "Density", "oil density", "density"),
        arguments=("t", "api", "gg", "rs"),
        trends={"rs": FALLS, "t": FALLS, "api": FALLS},
        scatter=0.025,
        states=SATURATED,
        blended=("RHO_STANDING",),
        screening=("RHO_STANDING",),
        screening_scatter=0.04,
        charted=("RHO_STANDING", "RHO_HANAFY"),
    ),
    Property(
        Quantity("muod", "MuOD", "dead-oil viscosity", "viscosity"),
        arguments=("t", "api"),
        trends={"t": FALLS, "api": FALLS},
        scatter=0.4,
        columns={"rs": (FromColumn("rsb", State.BELOW), FromColumn("rs", ~State.BELOW))},
        same_oil_inputs=("api",),
        blended=("MUOD_BEAL", "MUOD_BERGMAN", "MUOD_GLASO", "MUOD_KARTOATMODJO_SCHMIDT"),
        screening=("MUOD_BERGMAN", "MUOD_GLASO", "MUOD_NG_EGBOGAH"),
        screening_scatter=0.5,
        charted=(
            "MUOD_BEGGS_ROBINSON",
            "MUOD_BEAL",
            "MUOD_GLASO",
            "MUOD_KARTOATMODJO_SCHMIDT",
            "MUOD_PETROSKY_FARSHAD",
        ),
    ),
    Property(
        Quantity("muob", "MuOB", "saturated oil viscosity", "viscosity"),
        arguments=("muod", "rs"),
        trends={"muod": RISES, "rs": FALLS},
        scatter=0.2,
        states=SATURATED,
        columns={"muob": (FromColumn("muo", SATURATED), FromColumn("muob"))},
        live_oil_only=True,
        same_oil_inputs=("muod",),
        default="MUOB_BERGMAN_SUTTON",
        blended=("MUOB_BEGGS_ROBINSON", "MUOB_CHEW_CONNALLY_AZIZ"),
        screening=("MUOB_BEGGS_ROBINSON",),
        screening_scatter=0.35,
        charted=(
            "MUOB_BEGGS_ROBINSON",
            "MUOB_CHEW_CONNALLY",
            "MUOB_CHEW_CONNALLY_AZIZ",
            "MUOB_KARTOATMODJO_SCHMIDT",
            "MUOB_PETROSKY_FARSHAD",
        ),
    ),
    Property(
        Quantity("muo", "MuO", "undersaturated oil viscosity", "viscosity"),
        arguments=("muob", "p", "pb"),
        trends={"muob": RISES, "p": RISES},
        scatter=0.08,
        states=UNDERSATURATED,
        # At the bubble point, MUOB would give a function the answer.
        columns={"muo": (FromColumn("muo", State.ABOVE),)},
        floor="muob",
        same_oil_inputs=("muob", "pb"),
        default="MUO_BERGMAN_SUTTON",
        blended=("MUO_BEAL", "MUO_VAZQUEZ_BEGGS", "MUO_PETROSKY_FARSHAD"),
        screening=("MUO_PETROSKY_FARSHAD", "MUO_VAZQUEZ_BEGGS", "MUO_BEAL"),
        screening_scatter=0.2,
        charted=("MUO_VAZQUEZ_BEGGS", "MUO_BEAL", "MUO_KARTOATMODJO_SCHMIDT", "MUO_PETROSKY_FARSHAD"),
    ),
    Property(
        Quantity("co", "Co", "oil compressibility", "compressibility"),
        arguments=("t", "api", "gg", "rs", "p"),
        trends={"p": FALLS, "rs": RISES, "t": RISES},
        scatter=0.2,
        states=UNDERSATURATED,
        blended=("CO_PETROSKY_FARSHAD", "CO_VAZQUEZ_BEGGS"),
        screening=("CO_VAZQUEZ_BEGGS",),
        screening_scatter=0.5,
        charted=("CO_VAZQUEZ_BEGGS", "CO_PETROSKY_FARSHAD", "CO_SPIVEY", "CO_SPIVEY_AVERAGE"),
    ),
)
PROPERTIES = {record.key: record for record in _RECORDS}


def property_key(name: object) -> str:
    """The key of a ranked property that is named in any letter case."""
    key = name.strip().lower() if isinstance(name, str) else None
    if key not in PROPERTIES:
        raise InputError(f"{name!r} is not a property", f"use one of {', '.join(PROPERTIES)}")
    return key
