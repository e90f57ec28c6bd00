"""A sheet of predictions: a column for each correlation, in field units, empty where it gives no number."""

from __future__ import annotations

import numpy as np

from pvt_xl.core.correlation import Correlation, Evidence
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.formula import FORMULA_LIMIT, call_text, has_network, result_formula
from pvt_xl.spreadsheet.workbooks.book import Edition, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import CaseColumns
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Series, literal

_LONGEST_CELL = "Cases!$ZZ9999"
_GUARD_LENGTH = 50


def fits_in_a_cell(correlation: Correlation) -> bool:
    cells = dict.fromkeys(correlation.used, _LONGEST_CELL)
    return len(result_formula(correlation, cells)) + _GUARD_LENGTH < FORMULA_LIMIT


class Predictions:
    def __init__(self, sheet: Sheet, edition: Edition, rows: int) -> None:
        subtitle = "Every correlation on the rows that serve its property, in field units. Empty means no result."
        self.columns = Columns(sheet, sheet.name, subtitle, rows)
        self.edition = edition
        self._guards: dict[tuple[Series, ...], Series] = {}

    def add(self, correlation: Correlation, case: CaseColumns, predicted: Floats) -> Series:
        """`predicted` has a value for each row of the case."""
        inputs, values = case.inputs_for(correlation), case.on_all_rows(predicted)
        name, unit = correlation.name, QUANTITIES[correlation.quantity].unit().name
        if not self.columns.written:
            return self.columns.add(name, "", values, unit)
        if self.edition is Edition.ADDIN and correlation.evidence is not Evidence.FITTED:
            # A property with no samples costs no call to Python.
            call = call_text(correlation, {name: str(column) for name, column in inputs.items()})
            formula = f'IF({case.count}=0,"",IFERROR({call},""))'
            return self.columns.add_range(name, formula, values, unit)
        equation = result_formula(correlation, {key: column.here for key, column in inputs.items()})
        formula = f'IF({self._guard(correlation, case).here},IFERROR({equation},""),"")'
        return self.columns.add(name, formula, values, unit, array=has_network(correlation.expression))

    def _guard(self, correlation: Correlation, case: CaseColumns) -> Series:
        """Whether a row has the correlation's inputs, and those that it reads are physically possible."""
        inputs = case.inputs_for(correlation)
        needed = [case.measured, *(inputs[name] for name in correlation.required)]
        read = {name: column for name, column in inputs.items() if name in correlation.used}
        identity = (*needed, *read.values())
        if identity not in self._guards:
            tests = [f"COUNT({','.join(column.here for column in needed)})={len(needed)}"]
            sound = ~np.isnan([column.values for column in needed]).any(axis=0)
            for name, column in read.items():
                quantity = QUANTITIES[name]
                # Empty text is greater than any number, so a blank optional input passes.
                tests.append(f"{column.here}{'>=' if quantity.lowest_allowed else '>'}{literal(quantity.lowest)}")
                sound &= quantity.possible(column.values) | np.isnan(column.values)
            title = f"Possible {', '.join(QUANTITIES[name].symbol for name in read)}"
            self._guards[identity] = self.columns.add(title, f"AND({','.join(tests)})", sound)
        return self._guards[identity]
