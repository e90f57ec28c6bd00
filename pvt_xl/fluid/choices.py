"""The parts of a fluid that a correlation or a fitted model can fill, and the default for each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.quantities import PROPERTIES, SEPARATOR
from pvt_xl.correlations import catalogue, find
from pvt_xl.fluid.inputs import REQUIRED


@dataclass(frozen=True)
class Part:
    """`extras` are the arguments that the fluid can supply beyond T, API, GG and the property's shared ones."""

    label: str
    default: str
    extras: tuple[str, ...] = ()


# docs/black-oil-tables.md has the evidence for the defaults, and tests/fluid/test_evidence.py checks it.
PARTS = {
    "pb": Part("Bubble point", "PB_KAMARI", ("bo",)),
    "rs": Part("Solution GOR", "RS_ABDUL_MAJEED", ("pb", "rsb")),
    "bo": Part("Saturated Bo", "BO_AL_MARHOUN_1992"),
    "muod": Part("Dead-oil viscosity", "MUOD_NG_EGBOGAH", ("rs", "pb")),
    "muob": Part("Saturated viscosity", "MUOB_BEGGS_ROBINSON"),
    "muo": Part("Viscosity above Pb", "MUO_BEAL"),
    "co": Part("Compressibility above Pb", "CO_PETROSKY_FARSHAD", ("pb",)),
    "tpc": Part("Gas pseudo-criticals", "GAS_TPC_SUTTON"),
    "ppc": Part("Pseudo-critical pressure", "GAS_PPC_SUTTON"),
    "z": Part("Gas Z factor", "GAS_Z_DRANCHUK_ABOU_KASSEM", ("tpr", "ppr")),
    "mug": Part("Gas viscosity", "GAS_MU_LEE_GONZALEZ_EAKIN", ("p", "z")),
}
CHOSEN = tuple(part for part in PARTS if part != "ppc")
"""The parts that a user chooses. The pseudo-critical pressure comes with the temperature."""


def _objection(correlation: Correlation) -> str:
    """Why a table cannot be built on it, whatever the fluid."""
    part = correlation.quantity
    if part == "rho":
        return "the density follows from Rs and Bo by mass balance, as it does in a simulator; choose or fit Bo instead"
    if part not in PARTS or correlation.ranked != (part in PROPERTIES) or "WICHERT_AZIZ" in correlation.name:
        return f"a table takes correlations for {', '.join(CHOSEN)}, and works out the rest itself"
    supplied = {*REQUIRED, *PROPERTIES.get(part, ()), *PARTS[part].extras, *SEPARATOR}
    if lacking := [name.upper() for name in correlation.required if name not in supplied]:
        return (
            f"it needs {' and '.join(lacking)} at every pressure, which the table has yet to work out; choose another"
        )
    return ""


def _as_used(correlation: Correlation) -> Correlation:
    # The table integrates the compressibility at P, which gives back the average.
    return find("CO_SPIVEY") if correlation is find("CO_SPIVEY_AVERAGE") else correlation


def pressure_partner(tpc: Correlation) -> Correlation:
    return find(tpc.name.replace("_TPC_", "_PPC_"))


def offered(part: str) -> tuple[Correlation, ...]:
    """The published functions that can fill a part and carry no caution."""
    fitting = (x for x in catalogue() if x.quantity == part and not x.caution and not _objection(x))
    return tuple(x for x in fitting if _as_used(x) is x)


def choose(use: Iterable[str | Correlation] = ()) -> dict[str, Correlation]:
    """A correlation for every part: each name or model in `use` fills the part that it gives."""
    chosen: dict[str, Correlation] = {}
    for entry in use:
        correlation = _as_used(entry if isinstance(entry, Correlation) else find(str(entry)))
        if objection := _objection(correlation):
            raise InputError(f"{correlation} cannot be used in a table: {objection}")
        if correlation.quantity == "ppc":
            correlation = find(correlation.name.replace("_PPC_", "_TPC_"))
        earlier = chosen.setdefault(correlation.quantity, correlation)
        if earlier is not correlation:
            label = PARTS[correlation.quantity].label
            raise InputError(f'{earlier} and {correlation} both give "{label}"; choose one of them')
    choices = {part: chosen.get(part) or find(PARTS[part].default) for part in PARTS}
    return choices | {"ppc": pressure_partner(choices["tpc"])}
