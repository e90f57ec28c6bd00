"""The cells that the user types in, and their checked values in field units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import SYSTEMS
from pvt_xl.spreadsheet.formula import if_impossible
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Edition, Sheet
from pvt_xl.spreadsheet.toolkit.equations import add_in_branches
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, first_of, literal, or_blank, when
from pvt_xl.spreadsheet.toolkit.live_units import system_units
from pvt_xl.spreadsheet.toolkit.working import Workings

LABEL, ENTRY, UNIT = range(3)
WIDTHS = (29, 10, 9)


@dataclass(frozen=True)
class Field:
    """Outside `usual`, in field units, the value is used but the user is shown `warning`."""

    key: str
    label: str
    example: float | None
    usual: tuple[float, float]
    warning: str = "Check its unit."


_ABSOLUTE = "Check its unit; pressures are absolute."
REQUIRED = (
    Field("t", "Reservoir temperature, T", 200, (50, 350), "Is it in another unit, or in kelvin or degR?"),
    Field("api", "Stock-tank oil gravity, API", 35, (5, 65), "A specific gravity SG is 141.5/SG - 131.5 in API."),
    Field("gg", "Gas gravity, GG", 0.8, (0.55, 2), "It is relative to air; methane has 0.554."),
    Field("rs", "Solution GOR at Pb, Rs", 600, (5, 3300), "Is it in Mscf/STB, or in the other unit system?"),
)
OPTIONAL = (
    Field("p", "Pressure, P", 4000, (14, 20000), _ABSOLUTE),
    Field("tsep", "Separator temperature, Tsep", None, (30, 250)),
    Field("psep", "Separator pressure, Psep", None, (14, 2000), _ABSOLUTE),
    Field("salinity", "Water salinity", 3, (0, 30), "It is in weight percent: 10,000 ppm is 1."),
)
MEASURED = (
    Field("pb", "Bubble point, Pb", None, (14, 12000), _ABSOLUTE),
    Field("bob", "Bo at the bubble point, Bob", None, (1, 3.5), "It is reservoir volume over stock-tank volume."),
    Field("muod", "Dead-oil viscosity, MuOD", None, (0.1, 1e6)),
    Field("muob", "Viscosity at Pb, MuOB", None, (0.05, 1e6)),
)
FIELDS = (*REQUIRED, *OPTIONAL, *MEASURED)
_GROUPS = {"Required": REQUIRED, "Optional": OPTIONAL, "Measured, if known: replaces an estimate": MEASURED}


class Units:
    """The unit system that the user has chosen."""

    def __init__(self, workings: Workings, position: Area) -> None:
        self.position, self.of = position, system_units(workings, position)

    def name(self, key: str) -> Area:
        return self.of[key].name

    def shown(self, key: str, amount: object) -> Formula:
        return or_blank(self.of[key].from_field(amount))


@dataclass(frozen=True)
class Form:
    """While there is a `problem`, every one of `values` is empty text."""

    units: Units
    values: Mapping[str, Area]
    problem: Area
    warnings: tuple[Area, ...]
    next_row: int


def _entry(cell: Area) -> str:
    """Found by its label's row: a direct reference would follow a cut, and be lost under a paste."""
    return f"INDEX({cell.whole_column},ROW({cell.cell(0, LABEL - ENTRY)}))"


def _read_field(workings: Workings, units: Units, field: Field, cell: Area) -> tuple[Area, Area]:
    """Its value in field units, and what is wrong with it."""
    quantity, name, entry = QUANTITIES[field.key], QUANTITIES[field.key].symbol, _entry(cell)
    converted = when(f"AND(ISNUMBER({entry}),NOT(ISLOGICAL({entry})))", or_blank(units.of[field.key].to_field(entry)))
    value = workings.figure(f"{name} as typed", converted)
    cases = [
        (
            f'IFERROR(TRIM({entry})="",FALSE)',
            f"{name} is blank. Type the {quantity.label}." if field in REQUIRED else "",
        ),
        (f"NOT(ISNUMBER({value}))", f"{name} is not a number. Type the number alone, without its unit."),
        (if_impossible(field.key, value, "TRUE", "FALSE"), f"{name} is impossible: it must be {quantity.requirement}."),
    ]
    return value, workings.figure(f"{name}: problem", first_of(cases))


def _write_field(sheet: Sheet, row: int, units: Units, field: Field) -> Area:
    quantity, cell = QUANTITIES[field.key], sheet.at(row, ENTRY)
    sheet.put(sheet.at(row, LABEL), field.label, "cell")
    sheet.put(cell, field.example, "input")
    sheet.put(sheet.at(row, UNIT), units.name(field.key), "cell", indent=1)
    rule = {
        "validate": "decimal",
        "criteria": "between",
        "minimum": min(quantity.lowest, 0),
        "maximum": min(quantity.highest, 1e9),
        "input_message": quantity.help,
        "error_message": f"Type a number alone. It must be {quantity.requirement}.",
    }
    sheet.validate(cell, **rule)
    return cell


def _warning(field: Field, value: Area) -> Formula:
    (low, high), not_dead = map(literal, field.usual), f",{value}<>0" * (field.key == "rs")
    unusual = f"AND(ISNUMBER({value}),OR({value}<{low},{value}>{high}){not_dead})"
    return when(unusual, f"{QUANTITIES[field.key].symbol} is unusual. {field.warning}")


def write_form(sheet: Sheet, row: int, workings: Workings, edition: Edition) -> Form:
    sheet.put(sheet.at(row, LABEL, columns=len(WIDTHS)), "Your fluid", "header", align="left")
    sheet.put(sheet.at(row + 1, LABEL), "Units, for inputs and results", "cell")
    choice = sheet.put(sheet.at(row + 1, ENTRY), SYSTEMS[0], "input", align="right")
    sheet.put(sheet.at(row + 1, UNIT), None, "cell")
    sheet.drop_down(choice, SYSTEMS)
    matches = first_of([(f'{_entry(choice)}="{system}"', place) for place, system in enumerate(SYSTEMS, 1)], 0)
    found = workings.figure("Unit system: place in the list", f"IFERROR({matches},0)")
    units = Units(workings, workings.figure("Unit system used", when(f"{found}=0", 1, found)))

    cases: list[Branch] = [(f"{found}=0", f"Choose the units: {', '.join(SYSTEMS)}.")]
    if edition is Edition.ADDIN:
        cases[:0] = add_in_branches(workings)
    workings.section("Inputs")
    row, raw, cells = row + 2, {}, {}
    for title, fields in _GROUPS.items():
        sheet.put(sheet.at(row, LABEL), title, "heading", font_size=10, valign="bottom")
        for down, field in enumerate(fields, row + 1):
            cells[field.key] = _write_field(sheet, down, units, field)
            raw[field.key], wrong = _read_field(workings, units, field, cells[field.key])
            cases.append((f'{wrong}<>""', wrong))
        row += 1 + len(fields)
    unpaired = f"ISNUMBER({raw['tsep']})<>ISNUMBER({raw['psep']})"
    problem = workings.figure("First problem", first_of([*cases, (unpaired, "Give both Tsep and Psep, or neither.")]))
    sound = f'{problem}=""'
    values = {key: workings.figure(QUANTITIES[key].symbol, when(sound, value)) for key, value in raw.items()}
    warnings = [workings.figure(f"{QUANTITIES[x.key].symbol}: warning", _warning(x, values[x.key])) for x in FIELDS]
    for field, warning in zip(FIELDS, warnings, strict=True):
        named = f"{QUANTITIES[field.key].symbol} is "
        condition = f'OR(LEFT({problem},{len(named)})="{named}",{warning}<>"")'
        flag = workings.figure(f"{QUANTITIES[field.key].symbol}: highlighted", Formula(condition))
        # Excel keeps a rule that reads another sheet only if it does so through a name.
        sheet.book.define_name(f"check_{field.key}", flag)
        sheet.highlight(cells[field.key], f"check_{field.key}", "warning")
    return Form(units, values, problem, tuple(warnings), row)
