"""The cells that the user types in, and their checked values in field units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.expression import symbol
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import SYSTEMS, system_unit
from pvt_xl.spreadsheet.formula import if_impossible
from pvt_xl.spreadsheet.workbooks.book import Area, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.calculator.live import (
    Ledger,
    Live,
    all_of,
    beyond,
    calculated,
    chosen,
    compare,
    first_of,
    is_number,
    live,
    negated,
    show,
    when,
)

LABEL, ENTRY, UNIT = range(3)
WIDTHS = (29, 10, 9)


@dataclass(frozen=True)
class Field:
    """Outside `usual`, in field units, the value is used but the user is shown `doubt`."""

    key: str
    label: str
    example: float | None
    usual: tuple[float, float]
    doubt: str = "Check its unit."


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
_NO_ADDIN = "The pvt_xl add-in is not loaded. Run pvt-xl doctor, or use the standalone edition of this workbook."


class Units:
    """Conversion to and from the unit system that the user has chosen."""

    def __init__(self, ledger: Ledger, position: Live) -> None:
        self.position = position
        self._ledger = ledger
        self._cells: dict[str, tuple[Live, ...]] = {}
        ledger.section("Units chosen", "Name", "Scale", "Offset")
        for dimension in dict.fromkeys(quantity.dimension for quantity in QUANTITIES.values()):
            units, first = [system_unit(dimension, system) for system in SYSTEMS], ledger.line(dimension)
            self._cells[dimension] = tuple(
                show(
                    ledger.sheet,
                    first.cell(0, across),
                    chosen(position, [getattr(x, part) for x in units]),
                    "plain",
                    align="left",
                )
                for across, part in enumerate(("name", "scale", "offset"))
            )

    def name(self, key: str) -> Live:
        return self._cells[QUANTITIES[key].dimension][0]

    def to_field(self, key: str, amount: Live) -> Live:
        _, scale, offset = self._cells[QUANTITIES[key].dimension]
        return calculated(symbol("x") * symbol("scale") + symbol("offset"), x=amount, scale=scale, offset=offset)

    def shown(self, key: str, amount: Live) -> Live:
        _, scale, offset = self._cells[QUANTITIES[key].dimension]
        return calculated((symbol("x") - symbol("offset")) / symbol("scale"), x=amount, scale=scale, offset=offset)


@dataclass(frozen=True)
class Form:
    """While there is a `problem`, every one of `values` is empty text."""

    units: Units
    values: Mapping[str, Live]
    problem: Live
    doubts: tuple[Live, ...]
    next_row: int


def _entry(cell: Area, example: float | str) -> Live:
    """Found by its label's row: a direct reference would follow a cut, and be lost under a paste."""
    label = cell.cell(0, LABEL - ENTRY)
    column = str(cell).rpartition("$")[0]
    return Live(f"INDEX({column}:{column.rpartition('!')[2]},ROW({label}))", example)


def _read_field(ledger: Ledger, units: Units, field: Field, cell: Area) -> tuple[Live, Live]:
    """Its value in field units, and what is wrong with it."""
    quantity = QUANTITIES[field.key]
    name, entry = quantity.symbol, _entry(cell, "" if field.example is None else field.example)
    blank = Live(f'IFERROR(TRIM({entry.text})="",FALSE)', field.example is None)
    numeric = Live(f"AND(ISNUMBER({entry.text}),NOT(ISLOGICAL({entry.text})))", not blank.value)
    value = ledger.add(f"{name} as typed", when(numeric, units.to_field(field.key, entry)))
    impossible = Live(if_impossible(field.key, value.text, "TRUE", "FALSE"), False)
    cases = [
        (blank, f"{name} is blank. Type the {quantity.label}." if field in REQUIRED else ""),
        (negated(is_number(value)), f"{name} is not a number. Type the number alone, without its unit."),
        (impossible, f"{name} is impossible: it must be {quantity.requirement}."),
    ]
    return value, ledger.add(f"{name}: problem", first_of(cases))


def _write_field(sheet: Sheet, row: int, units: Units, field: Field) -> Area:
    quantity, cell = QUANTITIES[field.key], sheet.at(row, ENTRY)
    sheet.put(sheet.at(row, LABEL), field.label, "cell")
    sheet.put(cell, field.example, "input")
    show(sheet, sheet.at(row, UNIT), units.name(field.key), indent=1)
    rule = {
        "validate": "decimal",
        "criteria": "between",
        "minimum": min(quantity.lowest, 0),
        "maximum": min(quantity.highest, 1e9),
        "input_message": quantity.help,
        "error_message": f"Type a number alone. It must be {quantity.requirement}.",
    }
    sheet.worksheet.data_validation(*cell.bounds, rule)
    return cell


def _doubt(field: Field, value: Live) -> Live:
    unusual = beyond(value, *field.usual)
    if field.key == "rs":
        unusual = all_of(unusual, compare(value, "<>", 0))
    return when(unusual, f"{QUANTITIES[field.key].symbol} is unusual. {field.doubt}")


def write_form(sheet: Sheet, row: int, ledger: Ledger, edition: Edition) -> Form:
    sheet.put(sheet.at(row, LABEL, columns=len(WIDTHS)), "Your fluid", "header", align="left")
    sheet.put(sheet.at(row + 1, LABEL), "Units, for inputs and results", "cell")
    choice = sheet.put(sheet.at(row + 1, ENTRY), SYSTEMS[0], "input", align="right")
    sheet.put(sheet.at(row + 1, UNIT), None, "cell")
    sheet.drop_down(choice, SYSTEMS)
    typed = _entry(choice, SYSTEMS[0])
    matches = first_of([(compare(typed, "=", system), place) for place, system in enumerate(SYSTEMS, 1)], 0)
    found = ledger.add("Unit system: place in the list", Live(f"IFERROR({matches.text},0)", matches.value))
    units = Units(ledger, ledger.add("Unit system used", when(compare(found, "=", 0), 1, found)))

    cases: list[tuple[Live, Live | str]] = [(compare(found, "=", 0), f"Choose the units: {', '.join(SYSTEMS)}.")]
    if edition is Edition.ADDIN:
        cases.insert(0, (Live("ISERROR(PB_STANDING(200,35,0.8,600))", False), _NO_ADDIN))
    ledger.section("Inputs", "Value")
    row, raw, cells = row + 2, {}, {}
    for title, fields in _GROUPS.items():
        sheet.put(sheet.at(row, LABEL), title, "heading", font_size=10, valign="bottom")
        for down, field in enumerate(fields, row + 1):
            cells[field.key] = _write_field(sheet, down, units, field)
            raw[field.key], wrong = _read_field(ledger, units, field, cells[field.key])
            cases.append((compare(wrong, "<>", ""), wrong))
        row += 1 + len(fields)
    unpaired = compare(is_number(raw["tsep"]), "<>", is_number(raw["psep"]))
    problem = ledger.add("First problem", first_of([*cases, (unpaired, "Give both Tsep and Psep, or neither.")]))
    sound = compare(problem, "=", live(""))
    values = {key: ledger.add(QUANTITIES[key].symbol, when(sound, value)) for key, value in raw.items()}
    doubts = [ledger.add(f"{QUANTITIES[x.key].symbol}: doubt", _doubt(x, values[x.key])) for x in FIELDS]
    for field, doubt in zip(FIELDS, doubts, strict=True):
        named = f"{QUANTITIES[field.key].symbol} is "
        condition = f'OR(LEFT({problem.text},{len(named)})="{named}",{doubt.text}<>"")'
        flag = ledger.add(f"{QUANTITIES[field.key].symbol}: highlighted", Live(condition, False))
        # Excel keeps a rule that reads another sheet only if it does so through a name.
        sheet.book.workbook.define_name(f"check_{field.key}", f"={flag.text}")
        sheet.highlight(cells[field.key], f"check_{field.key}", "warning")
    return Form(units, values, problem, tuple(doubts), row)
