"""A sheet of predictions: a column for each correlation, in field units, empty where it gives no number."""

from __future__ import annotations

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.formula import FORMULA_LIMIT, call_text, has_network, result_formula
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Edition, Sheet
from pvt_xl.spreadsheet.toolkit.equations import equation_formula
from pvt_xl.spreadsheet.toolkit.formulas import Formula, literal
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import CaseColumns
from pvt_xl.spreadsheet.toolkit.working import Columns

_LONGEST_CELL = "Cases!$ZZ9999"
_GUARD_LENGTH = 50
# A sheet for each property keeps a row short enough to compress against the one above, which halves the file.
PREDICTION_SHEETS = {key: f"{QUANTITIES[key].symbol} predictions" for key in PROPERTIES}


def fits_in_a_cell(correlation: Correlation) -> bool:
    cells = dict.fromkeys(correlation.used, _LONGEST_CELL)
    return len(result_formula(correlation, cells)) + _GUARD_LENGTH < FORMULA_LIMIT


class Predictions:
    def __init__(self, sheet: Sheet, edition: Edition, rows: int) -> None:
        subtitle = "Every correlation on the rows that serve its property, in field units. Empty means no result."
        self.columns, self.edition = Columns(sheet, subtitle, rows), edition
        self._guards: dict[str, Area] = {}

    def add(self, correlation: Correlation, case: CaseColumns, predicted: Floats) -> Area:
        """`predicted` has a value for each row of the case."""
        inputs, values, columns = case.inputs_for(correlation), case.on_all_rows(predicted), self.columns
        name, unit = correlation.name, QUANTITIES[correlation.quantity].unit().name
        if not columns.sheet.book.live:
            return columns.add(name, Formula("", values), unit)
        if self.edition is Edition.ADDIN and correlation.is_worksheet_function:
            # A property with no samples costs no call to Python.
            text = f'IF({case.count}=0,"",IFERROR({call_text(correlation, inputs)},""))'
            return columns.sheet.range_formula(columns.empty(name, unit), Formula(text, values))
        guard, cells = self._guard(correlation, case).here, {key: column.here for key, column in inputs.items()}

        def write(label: str, text: str, array: bool) -> str:
            return columns.add(label, f'IF({guard},{text},"")', array=array).here

        equation = equation_formula(write, correlation, cells, self.edition)
        formula = Formula(f'IF({guard},IFERROR({equation},""),"")', values)
        return columns.add(name, formula, unit, array=has_network(correlation.expression))

    def _guard(self, correlation: Correlation, case: CaseColumns) -> Area:
        """Whether a row has the correlation's inputs, and those that it reads are physically possible."""
        inputs = case.inputs_for(correlation)
        needed = [case.measured.here, *(inputs[name].here for name in correlation.required)]
        read = [QUANTITIES[name] for name in inputs if name in correlation.used]
        # Empty text is greater than any number, so a blank optional input passes.
        tests = (f"{inputs[x.key].here}{'>=' if x.lowest_allowed else '>'}{literal(x.lowest)}" for x in read)
        formula = f"AND(COUNT({','.join(needed)})={len(needed)},{','.join(tests)})"
        if formula not in self._guards:
            self._guards[formula] = self.columns.add(f"Possible {', '.join(x.symbol for x in read)}", formula)
        return self._guards[formula]
