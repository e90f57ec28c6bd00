"""The recipe's steps as cells. The standalone edition prints every equation; the add-in edition calls functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, evaluate
from pvt_xl.core.expression import COMPARISONS, Expr, symbol, walk
from pvt_xl.core.notation import shared_steps
from pvt_xl.fluid import Fluid
from pvt_xl.fluid.choices import CHOSEN
from pvt_xl.fluid.columns import (
    BARELY_ABOVE,
    COLUMNS,
    HEADROOM,
    SATURATED_ROWS,
    UNDERSATURATED_ROWS,
    table_pressures,
    top_pressure,
)
from pvt_xl.fluid.comparison import lab_points
from pvt_xl.fluid.inputs import INPUTS
from pvt_xl.fluid.report import CHECK_STEPS
from pvt_xl.fluid.steps import FLUID_STEPS, PRESSURE_STEPS, Call, Step, input_step, run
from pvt_xl.fluid.trends import HIGHEST_PSIA
from pvt_xl.spreadsheet.formula import FORMULA_LIMIT, formula, has_network, possible_result
from pvt_xl.spreadsheet.functions.table import NUMBER_OPTIONS, pvt_table
from pvt_xl.spreadsheet.workbooks.black_oil.settings import Settings
from pvt_xl.spreadsheet.workbooks.book import Edition, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    FIRST_ROW,
    UNIT_ROW,
    Columns,
    Figure,
    Ledger,
    Series,
    blank_if_nan,
    fill_down,
    literal,
)
from pvt_xl.spreadsheet.worksheet_function import Cell, Grid

TABLE_ROWS = SATURATED_ROWS + UNDERSATURATED_ROWS
_NUMBER_LENGTH = 24

Writer: TypeAlias = Callable[[str, str, Floats, bool], str]
"""Takes a label, a formula, its values and whether it is an array formula, and gives the reference to it."""


class GappedColumns(Columns):
    """Columns that hold #N/A where Python holds NaN."""

    def gapped(self, title: str, formula: str, values: Floats, *, array: bool = False) -> Series:
        column = Series(self._next(title, ""), np.broadcast_to(values, self.rows))
        fill_down(self.sheet, column.area, formula, column.values.tolist(), array=array)
        return column

    def listed(self, title: str, formulas: Iterable[str], values: Iterable[float | str]) -> Series:
        """A column whose rows each have a formula of their own."""
        area, stored = self._next(title, ""), list(values)
        for index, (text, value) in enumerate(zip(formulas, stored, strict=True)):
            self.sheet.formula(area.cell(index), text, value)
        return Series(area.resized(len(stored)), np.array(stored, dtype=object))


@dataclass(frozen=True, eq=False)
class Rows:
    """The table's rows, then one for each laboratory point, in field units. An error or text is no result."""

    columns: Mapping[str, Series]
    refusal: str
    """A formula for PVT_TABLE's reason for giving no table, or for empty text."""

    def table(self, key: str, first: int = 0, last: int = TABLE_ROWS - 1) -> Series:
        column = self.columns[key]
        return Series(column.area.cell(first).resized(last - first + 1), column.values[first : last + 1])

    def at_points(self, key: str) -> Series:
        return self.table(key, TABLE_ROWS, len(self.columns[key]) - 1)


def _lengths(root: Expr, apart: Callable[[Expr, int], bool]) -> dict[Expr, int]:
    """Roughly how long each node's formula is. A node that stands `apart`, given its length, counts as a reference."""
    lengths: dict[Expr, int] = {}
    for node in walk(root):
        layers = node.value if node.op == "network" else ()
        numbers = sum(len(layer.biases) * (len(layer.weights[0]) + 1) for layer in layers) if node.args else 1
        operands = (_NUMBER_LENGTH if apart(arg, lengths[arg]) else lengths[arg] for arg in node.args)
        lengths[node] = 3 + numbers * _NUMBER_LENGTH + sum(operands)
    return lengths


def _helpers(root: Expr) -> list[Expr]:
    """The intermediates that need cells of their own, if the equation is too long for one: Z, or several networks."""
    if _lengths(root, lambda *_: False)[root] < FORMULA_LIMIT:
        return []
    shared = set(shared_steps(root))

    def apart(node: Expr, length: int) -> bool:
        return node.op not in (*COMPARISONS, "given") and (node in shared or length > FORMULA_LIMIT / 4)

    return [node for node, length in _lengths(root, apart).items() if node is not root and apart(node, length)]


def _candidate(write: Writer, correlation: Correlation, cells: Mapping[str, str], inputs: Mapping[str, Floats]) -> str:
    """One correlation, in a cell or column of its own, after any helpers that it needs."""

    def put(label: str, text: str, values: Floats, node: Expr) -> str:
        if len(guarded := f"IFERROR({text},NA())") >= FORMULA_LIMIT:
            raise InputError(
                f"{correlation} is too long for an Excel formula", "write the table as .csv or .inc instead"
            )
        return write(label, guarded, values, has_network(node))

    root = correlation.of(**{name: symbol(name) for name in cells})
    aliases: dict[Expr, str] = {}
    for number, node in enumerate(_helpers(root), 1):
        aliases[node] = put(f"{correlation} step {number}", formula(node, cells, aliases), evaluate(node, inputs), node)
    text = possible_result(correlation.quantity, formula(root, cells, aliases))
    return put(correlation.name, text, correlation.evaluate(inputs), root)


def _function_call(correlation: Correlation, cells: Mapping[str, str]) -> str:
    arguments = [cells.get(name, '""') for name in correlation.parameters]
    while arguments[-1] == '""':
        arguments.pop()
    return f"{correlation}({','.join(arguments)})"


def _write_steps(
    write: Writer,
    steps: Mapping[str, Step],
    known: Mapping[str, str],
    values: Mapping[str, Floats],
    settings: Settings,
    edition: Edition,
) -> None:
    cells = dict(known)
    for name, step in steps.items():
        text, none = "", "NA()"
        if isinstance(step, Call):
            choice, options = settings.choices[step.part], []
            for candidate in choice.candidates:
                sources = step.arguments(candidate)
                arguments = {argument: cells[source] for argument, source in sources.items()}
                inputs = {argument: values[source] for argument, source in sources.items()}
                if edition is Edition.ADDIN:
                    options.append(_function_call(candidate, arguments))
                else:
                    options.append(_candidate(write, candidate, arguments, inputs))
            text, none = f"CHOOSE({choice.position},{','.join(options)})", "0" if step.zero_if_none else none
        else:
            text = formula(step, cells)
        cells[name] = write(name, f"IFERROR({text},{none})", values[name], False)


def write_fluid_steps(ledger: Ledger, settings: Settings, fluid: Fluid, edition: Edition) -> dict[str, Figure]:
    """Every input and step of the fluid by its name in the recipe, with the `top` of the table."""
    figures = {input_step(key): settings.inputs[key] for key in INPUTS}

    def write(label: str, text: str, value: Floats, array: bool) -> str:
        figures[label] = ledger.series(label, [(text, float(value))], array=array, charted=True)[0]
        return str(figures[label])

    def references() -> dict[str, str]:
        return {name: str(figure) for name, figure in figures.items()}

    ledger.section("The fluid")
    _write_steps(write, FLUID_STEPS, references(), fluid.values, settings, edition)
    pb, p_max = figures["pb"], settings.inputs["p"]
    top = np.asarray(top_pressure(pb.value, p_max.value))
    write("top", f"IF({p_max}>{pb}*{literal(BARELY_ABOVE)},{p_max},{pb}*{literal(HEADROOM)})", top, False)
    at_top = run(CHECK_STEPS, fluid.choices, {**fluid.values, "top": top})
    _write_steps(write, CHECK_STEPS, references(), at_top, settings, edition)
    return figures


def _write_pressures(columns: GappedColumns, figures: Mapping[str, Figure], lab: LabSheets) -> Series:
    atmosphere, pb, top = figures["atmosphere"], figures["pb"], figures["top"]
    below = (f"{atmosphere}+({pb}-{atmosphere})*{row}/{SATURATED_ROWS - 1}" for row in range(SATURATED_ROWS - 1))
    above = (f"{pb}+({top}-{pb})*{row}/{UNDERSATURATED_ROWS}" for row in range(UNDERSATURATED_ROWS + 1))
    formulas = [f'IFERROR({text},"")' for text in (*below, *above)]
    for row in range(len(lab.samples)):
        p = lab.columns["p"][row]
        formulas.append(f'IF(AND({lab.included[row]}=1,{p}>0,{p}<={literal(HIGHEST_PSIA)}),{p},"")')
    values = np.concatenate([table_pressures(pb.value, top.value), lab_points(lab.samples)["p"]])
    return Series(columns.listed("Pressure", formulas, map(blank_if_nan, values.tolist())).area, values)


def write_rows(
    sheet: Sheet,
    ledger: Ledger,
    settings: Settings,
    figures: Mapping[str, Figure],
    lab: LabSheets,
    fluid: Fluid,
    edition: Edition,
) -> Rows:
    subtitle = "The pressures of the table, then those of the laboratory points, in field units. #N/A marks no result."
    columns = GappedColumns(sheet, "Rows", subtitle, TABLE_ROWS + len(lab.samples))
    pressures = _write_pressures(columns, figures, lab)
    if edition is Edition.ADDIN:
        return _call_pvt_table(sheet, ledger, settings, pressures, fluid)
    written: dict[str, Series] = {}

    def write(label: str, text: str, values: Floats, array: bool) -> str:
        written[label] = columns.gapped(label, text, values, array=array)
        return written[label].here

    known = {name: str(figure) for name, figure in figures.items()}
    known["p"] = write("p", f'IF({pressures.here}="",NA(),{pressures.here})', pressures.values, False)
    values = run(PRESSURE_STEPS, fluid.choices, {**fluid.values, "p": pressures.values})
    _write_steps(write, PRESSURE_STEPS, known, values, settings, edition)
    return Rows({key: written[key] for key in COLUMNS}, '""')


def _call_pvt_table(sheet: Sheet, ledger: Ledger, settings: Settings, pressures: Series, fluid: Fluid) -> Rows:
    ledger.section("The OPTIONS of PVT_TABLE")
    options = [
        *((key, settings.inputs[key]) for key in NUMBER_OPTIONS),
        *((x, settings.choices[x].name) for x in CHOSEN),
    ]
    names = ledger.constants("Name", [key.upper() for key, _ in options])
    ledger.series("Value", [(str(figure), figure.value) for _, figure in options])
    t, api, gg, rsb, pb = (settings.inputs[key] for key in ("t", "api", "gg", "rsb", "pb"))
    text = f'PVT_TABLE({t},{api},{gg},{rsb},{pressures.area.local},"field",{pb},{names.area.resized(2, len(options))})'

    def cell(figure: Figure) -> Cell:
        return figure.value if isinstance(figure.value, str) else blank_if_nan(float(figure.value))

    listed: Grid = [list(names.values), [cell(figure) for _, figure in options]]
    p: Grid = [[blank_if_nan(x)] for x in pressures.values.tolist()]
    result = pvt_table.call(*([[cell(x)]] for x in (t, api, gg, rsb)), p, None, [[cell(pb)]], listed)
    block = sheet.at(UNIT_ROW, pressures.area.column + 1, len(result), len(result[0]))
    sheet.range_formula(block, text, [["" if x is None else x for x in row] for row in result])
    sheet.widths([20] * block.columns, block.column)
    values = fluid.in_field_units(pressures.values)
    columns = {
        key: Series(sheet.at(FIRST_ROW, block.column + index, len(pressures)), values[key])
        for index, key in enumerate(COLUMNS)
    }
    reason = f'IFERROR({block.cell(0, 1)},"PVT_TABLE does not answer. Is the pvt_xl add-in installed?")'
    return Rows(columns, f'IF(ISERROR({block.cell()}),{reason},"")')
