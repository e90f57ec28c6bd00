"""A fluid as an Eclipse include file: PVTO, PVDG, PVTW and DENSITY."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import ATMOSPHERE_PSI, Unit, find_unit
from pvt_xl.correlations import find
from pvt_xl.correlations.gas import STANDARD_TEMPERATURE
from pvt_xl.fluid.columns import SATURATED_ROWS, UNDERSATURATED_ROWS, table_pressures, top_pressure
from pvt_xl.fluid.fluid import Fluid
from pvt_xl.fluid.refusals import refusal

_FIELD_UNITS = {"rs": find_unit("Mscf/STB"), "bg": find_unit("bbl/Mscf")}
# More are used only if two rows would otherwise round to the same number.
_DIGITS = range(7, 14)
_LOWER_BRANCH_ROWS = 5
_SHORTEST_BRANCH_PSI, _LONGEST_BRANCH_PSI = 500.0, 10_000.0
_COMMENT_WIDTH = 100


@dataclass(frozen=True)
class _Deck:
    """How numbers in field units are written."""

    system: str
    digits: int

    def unit(self, key: str) -> Unit:
        return (_FIELD_UNITS.get(key) if self.system == "field" else None) or QUANTITIES[key].unit(self.system)

    def text(self, key: str, amount: float) -> str:
        return f"{self.unit(key).from_field(float(amount)):.{self.digits}g}"

    def keeps_order(self, columns: Iterable[tuple[str, Floats, int]]) -> bool:
        """Whether each column, as written, still strictly rises (sign 1) or falls (-1)."""
        return all((sign * np.diff([float(self.text(key, x)) for x in xs]) > 0).all() for key, xs, sign in columns)

    def line(self, cells: Iterable[str], start: str = "  ") -> str:
        return (start + " ".join(cell.rjust(self.digits + 7) for cell in cells)).rstrip()

    def header(self, **titles: str) -> Iterator[str]:
        yield self.line(titles.values(), "--")
        yield self.line((self.unit(key).name for key in titles), "--")

    def row(self, **amounts: float) -> str:
        return self.line(self.text(key, amount) for key, amount in amounts.items())


@dataclass(frozen=True)
class _Record:
    """One oil of PVTO: its saturated row, then its undersaturated branch."""

    rs: float
    p: Floats
    bo: Floats
    muo: Floats


def _oil_records(fluid: Fluid, top: float) -> list[_Record]:
    """Every branch has the relative slopes of the fluid's own, as simulators assume for a branch that is left out.

    The correlations themselves are no use here: near the atmosphere they make a dead oil many times too compressible.
    """
    pb = fluid.number("pb")
    saturated = fluid.in_field_units(table_pressures(pb, top)[:SATURATED_ROWS])
    records = []
    for row, (p, rs, bo, muo) in enumerate(zip(*(saturated[key] for key in ("p", "rs", "bo", "muo")), strict=True)):
        if row and rs == 0:
            continue
        own = row == SATURATED_ROWS - 1
        span = max(top - pb, _SHORTEST_BRANCH_PSI, min(top - p, _LONGEST_BRANCH_PSI))
        fluid.require(pb + span)
        rise = np.linspace(0, span, 1 + (UNDERSATURATED_ROWS if own else _LOWER_BRANCH_ROWS))
        above = fluid.in_field_units(pb + rise)
        records.append(_Record(rs, p + rise, bo * above["bo"] / above["bo"][0], muo * above["muo"] / above["muo"][0]))
    return records


def _ordered_columns(records: Sequence[_Record], gas: Mapping[str, Floats]) -> Iterator[tuple[str, Floats, int]]:
    yield "rs", np.array([record.rs for record in records]), 1
    for key, sign in (("p", 1), ("bo", 1), ("muo", -1)):
        yield key, np.array([getattr(record, key)[0] for record in records]), sign
    for record in records:
        yield from (("p", record.p, 1), ("bo", record.bo, -1), ("muo", record.muo, 1))
    yield from (("p", gas["p"], 1), ("bg", gas["bg"], -1), ("mug", gas["mug"], 1))


def _pvto(deck: _Deck, records: Sequence[_Record]) -> Iterator[str]:
    yield "PVTO"
    yield from deck.header(rs="Rs", p="Pressure", bo="Bo", muo="Viscosity")
    for record in records:
        for row, (p, bo, muo) in enumerate(zip(record.p, record.bo, record.muo, strict=True)):
            cells = ("" if row else deck.text("rs", record.rs), deck.text("p", p), deck.text("bo", bo))
            yield deck.line((*cells, deck.text("muo", muo))) + " /" * (row == len(record.p) - 1)
    yield "/"


def _pvdg(deck: _Deck, gas: Mapping[str, Floats]) -> Iterator[str]:
    yield "PVDG"
    yield from deck.header(p="Pressure", bg="Bg", mug="Viscosity")
    yield from (deck.row(p=p, bg=bg, mug=mug) for p, bg, mug in zip(gas["p"], gas["bg"], gas["mug"], strict=True))
    yield "/"


def _pvtw(deck: _Deck, fluid: Fluid, reference: float) -> Iterator[str]:
    water = fluid.in_field_units(np.array([reference, reference + 1]))
    viscosibility = np.log(water["muw"][1] / water["muw"][0])
    yield "PVTW"
    yield from deck.header(p="Pressure", bw="Bw", cw="Cw", muw="Viscosity", co="Viscosibility")
    yield deck.row(p=reference, bw=water["bw"][0], cw=water["cw"][0], muw=water["muw"][0], co=viscosibility) + " /"


def _density(deck: _Deck, fluid: Fluid) -> Iterator[str]:
    api, gg = fluid.number("api"), fluid.number("gg")
    oil = find("RHO_MASS_BALANCE")(STANDARD_TEMPERATURE, api, gg, rs=0, bo=1)
    water = fluid.number("rhow_standard")
    gas = find("GAS_RHO")(STANDARD_TEMPERATURE, gg, ATMOSPHERE_PSI, z=1)
    yield "DENSITY"
    yield from deck.header(rho="Oil", rhow="Water", rhog="Gas")
    yield deck.row(rho=oil, rhow=water, rhog=gas) + " /"


def _comments(lines: Iterable[str]) -> Iterator[str]:
    """Plain ASCII, well inside Eclipse's 132 columns. A line break in a user's text must not start a keyword."""
    for line in lines:
        plain = "".join(x if " " <= x <= "~" else "?" for x in " ".join(line.split()))
        yield from textwrap.wrap(plain, _COMMENT_WIDTH, initial_indent="-- ", subsequent_indent="--   ") or ["--"]


def include_file(fluid: Fluid, p_max: float, system: str, record: Iterable[str]) -> str:
    """FIELD for the field system and METRIC for any other. `p_max` is in psia; `record` goes into the comments."""
    system = "field" if system == "field" else "metric"
    pb = fluid.number("pb")
    top = top_pressure(pb, p_max)
    fluid.require(top)
    if fluid.has_negative_compressibility:  # OPM Flow cuts its time step without end on such a table
        remedy = "check BOB, or choose" if fluid.is_measured("bob") else "choose"
        raise refusal(
            fluid,
            f"{fluid.choices['bo']} cannot give a valid table for a simulator: near the bubble point the oil swells by "
            f"more than the volume of the gas it dissolves, a negative compressibility; {remedy} another Bo equation",
        )
    records = _oil_records(fluid, top)
    # Closer together at low pressure, where Bg changes fastest.
    gas = fluid.in_field_units(ATMOSPHERE_PSI + (top - ATMOSPHERE_PSI) * np.linspace(0, 1, SATURATED_ROWS) ** 1.5)
    decks = (_Deck(system, digits) for digits in _DIGITS)
    deck = next((x for x in decks if x.keeps_order(_ordered_columns(records, gas))), None)
    if deck is None:
        raise InputError(
            "the oil changes too little with pressure to tell the rows of PVTO apart",
            "check the GOR and the bubble point, or choose other correlations",
        )
    usage = (
        f"{system.upper()} units: the deck's RUNSPEC must say {system.upper()}, with OIL, GAS, WATER and DISGAS.",
        f"Include it in PROPS. It is one PVT region, and fits TABDIMS with NPPVT and NRPVT of {SATURATED_ROWS}.",
        "",
    )
    blocks = (
        _comments((*usage, *record)),
        _pvto(deck, records),
        _pvdg(deck, gas),
        _pvtw(deck, fluid, (pb + top) / 2),
        _density(deck, fluid),
    )
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"
