"""Which rows serve a property, and with what inputs: the sources that each Property declares, as formulas."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.cases import Case, case_for
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.core.row_states import ANY_STATE, ROW_VALUES, SATURATION_TOLERANCE, FromColumn
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, first_of, literal, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.toolkit.working import Columns, Workings

SATURATED_ONLY = tuple(key for key, ranked in PROPERTIES.items() if ranked.is_saturated_only)


@dataclass(frozen=True, eq=False)
class CaseColumns:
    """One property's columns, in field units, empty in the rows that do not serve it."""

    case: Case
    offered: Area
    """The measurement in every included row that is in the right state, even if it lacks an input."""
    measured: Area
    inputs: Mapping[str, Area]
    separator: Mapping[str, Area]
    """TSEP and PSEP, in the rows that have both."""
    count: Area

    def inputs_for(self, correlation: Correlation) -> dict[str, Area]:
        inputs = {name: self.inputs[name] for name in correlation.required}
        return inputs | dict(self.separator) if correlation.pairs_separator else inputs

    def on_all_rows(self, values: Floats) -> Floats:
        """Values for the rows of the case, each put in its row of the sheet."""
        if len(self.case) in (0, len(self.measured)):  # no copy, which counts with a million rows
            return values if len(self.case) else np.broadcast_to(np.nan, len(self.measured))
        column = np.full(len(self.measured), np.nan)
        column[self.case.index] = values
        return column


class Cases:
    """The sheet of cases. A column that the data sheet lacks counts as blank."""

    def __init__(self, sheet: Sheet, workings: Workings, lab: LabSheets) -> None:
        self.workings, self.lab = workings, lab
        subtitle = "For each property, the measurement and the inputs of the rows that serve it, in field units."
        self.columns = Columns(sheet, subtitle, len(lab.samples))
        self.blank = self.columns.add("Nothing", '""')
        p, pb, slack = (
            lab.columns.get("p", self.blank),
            lab.columns.get("pb", self.blank),
            literal(SATURATION_TOLERANCE),
        )
        workings.section("Cases")
        has_both = workings.figure("The data hold both P and Pb", f"AND(COUNT({p})>0,COUNT({pb})>0)")
        states: list[Branch] = [
            (f'{pb.here}=""', when(has_both, "unknown", "at")),
            (f'{p.here}=""', "at"),
            (f"{p.here}<{pb.here}*(1-{slack})", "below"),
            (f"{p.here}>{pb.here}*(1+{slack})", "above"),
        ]
        self.state = self.columns.add("State", first_of(states, "at"), "to the bubble point")
        self._row_values = dict(lab.columns) | {
            key: self.columns.add(
                QUANTITIES[key].title, self._selected(sources, lab.columns), QUANTITIES[key].unit().name
            )
            for key, sources in ROW_VALUES.items()
        }

    def _selected(self, sources: Sequence[FromColumn], columns: Mapping[str, Area]) -> str:
        """The formula for the first value that is not blank, among the sources for the row's state."""
        first, *others = sources
        value = columns.get(first.column, self.blank).here
        if first.states != ANY_STATE:
            tests = ",".join(f'{self.state.here}="{str(state.name).lower()}"' for state in first.states)
            value = f'IF(OR({tests}),{value},"")'
        return f'IF({value}="",{self._selected(others, columns)},{value})' if others else value

    def rows_in_state(self, state: str, keys: Sequence[str]) -> Area:
        """The number of included rows in this state that hold a number in any of these columns."""
        # Excel ranks TRUE and FALSE above every number, so a lone ISNUMBER must become one before it is compared.
        holds = "+".join(["0", *(f"ISNUMBER({self.lab.columns.get(key, self.blank)})" for key in keys)])
        label = f"Rows with {' or '.join(QUANTITIES[key].symbol for key in keys)} whose state is {state}"
        return self.workings.figure(label, f'SUMPRODUCT({self.lab.included}*({self.state}="{state}")*({holds}>0))')

    def _counted_once(self, case: Case, offered: Area, complete: str, inputs: Sequence[str]) -> Area:
        """The measurement, except in a row away from its bubble point that repeats another row.

        Equal rows have equal keys. A key is negative away from the bubble point.
        """
        quantity = QUANTITIES[case.quantity]
        terms = "+".join(f"{literal(math.pi**power)}*{x}" for power, x in enumerate(inputs, 1))
        signed = f'IF({self.state.here}="at",1,-1)*ABS({offered.here}+{terms})'
        keys = self.columns.add(f"{quantity.symbol}: key", f'IF(AND({offered.here}<>"",{complete}),{signed},"")')
        key = keys.here
        repeats = f"OR(ISNUMBER(MATCH(-{key},{keys},0)),MATCH({key},{keys},0)<ROW()-{keys.row})"
        values = np.full(len(keys), np.nan)
        values[case.index] = case.measured
        formula = f'IF({key}="","",IF({key}>0,{offered.here},IF({repeats},"",{offered.here})))'
        return self.columns.add(f"{quantity.symbol}: measured", Formula(formula, values), quantity.unit().name)

    def add(self, quantity: str, correlations: Sequence[Correlation] = ()) -> CaseColumns:
        """A property's shared inputs, and whatever else these correlations take."""
        ranked, symbol = PROPERTIES[quantity], QUANTITIES[quantity].symbol
        sources = {key: self._selected(x, self._row_values) for key, x in ranked.sources.items()}

        def column(title: str, key: str, condition: str, value: str) -> Area:
            return self.columns.add(f"{symbol}: {title}", f'IF({condition},{value},"")', QUANTITIES[key].unit().name)

        own = sources.pop(quantity)
        offered = column("offered", quantity, f"AND({self.lab.included.here}=1,{own}>0)", own)
        complete = ",".join(f'{sources[name]}<>""' for name in ranked.arguments)
        complete += f",{sources['rs']}<>0" if ranked.live_oil_only else ""
        case = case_for(self.lab.samples, quantity)
        if ranked.repeats_across_pressures:
            measured = self._counted_once(case, offered, complete, [sources[name] for name in ranked.arguments])
        else:
            measured = column("measured", quantity, f"AND({complete})", offered.here)
        inputs = {
            name: column(QUANTITIES[name].symbol, name, f'{measured.here}<>""', sources[name])
            if name in sources
            else self.blank
            for name in dict.fromkeys([*ranked.arguments, *(name for x in correlations for name in x.required)])
        }
        both = f"COUNT({measured.here},{','.join(sources[name] for name in SEPARATOR)})=3"
        paired = SEPARATOR if any(x.pairs_separator for x in correlations) else ()
        separator = {
            name: column(f"{QUANTITIES[name].symbol}, if paired", name, both, sources[name]) for name in paired
        }
        count = self.workings.figure(f"{symbol}: samples", f"COUNT({measured})")
        return CaseColumns(case, offered, measured, inputs, separator, count)
