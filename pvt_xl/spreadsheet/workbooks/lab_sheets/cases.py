"""The rules of analysis/cases.py as formulas: which rows serve a property, and with what inputs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.cases import Case, case_for, columns_for, pressure_states
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.core.row_states import SATURATION_TOLERANCE
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Figure, Ledger, Series, literal

_BLANK = '""'
SATURATED_ONLY = ("rs", "bo", "rho")


@dataclass(frozen=True, eq=False)
class CaseColumns:
    """One property's columns, in field units, empty in the rows that do not serve it."""

    case: Case
    offered: Series
    """The measurement in every included row that is in the right state, even if it lacks an input."""
    measured: Series
    inputs: Mapping[str, Series]
    separator: Mapping[str, Series]
    """TSEP and PSEP, in the rows that have both."""
    count: Figure

    def inputs_for(self, correlation: Correlation) -> dict[str, Series]:
        inputs = {name: self.inputs[name] for name in correlation.required}
        return inputs | dict(self.separator) if correlation.pairs_separator else inputs

    def on_all_rows(self, values: Floats) -> Floats:
        """Values for the rows of the case, each put in its row of the sheet."""
        return _scattered(self.case, values, len(self.measured))


def _scattered(case: Case, values: Floats, rows: int) -> Floats:
    if len(case) in (0, rows):  # no copy, which counts with a million rows
        return values if len(case) else np.broadcast_to(np.nan, rows)
    column = np.full(rows, np.nan)
    column[case.index] = values
    return column


class Cases:
    """The sheet of cases. A column that the data sheet lacks counts as blank."""

    def __init__(self, sheet: Sheet, ledger: Ledger, lab: LabSheets) -> None:
        self.ledger, self.lab = ledger, lab
        subtitle = "For each property, the measurement and the inputs of the rows that serve it, in field units."
        self.columns = Columns(sheet, "Cases", subtitle, len(lab.samples))
        self.blank = self.columns.add("Nothing", _BLANK, np.full(len(lab.samples), np.nan))
        self._write_states()

    def _given(self, key: str) -> str:
        return self.lab.columns.get(key, self.blank).here

    def _write_states(self) -> None:
        samples, add = self.lab.samples, self.columns.add
        p, pb, rs, rsb = map(self._given, ("p", "pb", "rs", "rsb"))
        counts = [f"COUNT({self.lab.columns.get(key, self.blank)})>0" for key in ("p", "pb")]
        both = not np.isnan(samples.column("p")).all() and not np.isnan(samples.column("pb")).all()
        self.ledger.section("Cases")
        has_both = self.ledger.figure("The data hold both P and Pb", f"AND({','.join(counts)})", both)
        below, above = pressure_states(samples)
        unknown = both & np.isnan(samples.column("pb"))
        slack = literal(SATURATION_TOLERANCE)
        self.state = add(
            "State",
            f'IF({pb}="",IF({has_both},"unknown","at"),IF({p}="","at",'
            f'IF({p}<{pb}*(1-{slack}),"below",IF({p}>{pb}*(1+{slack}),"above","at"))))',
            np.select([unknown, below, above], ["unknown", "below", "above"], "at"),
            "to the bubble point",
        )
        state, values = self.state.here, columns_for(samples, "bo")
        self._pb = add("Bubble point", f'IF(AND({pb}="",{state}="at"),{p},{pb})', values["pb"], "psia")
        self._p = add("Pressure", f'IF({state}="at",{self._pb.here},{p})', values["p"], "psia")
        self._rs = add("Solution GOR", f'IF(AND({rs}="",{state}<>"below"),{rsb},{rs})', values["rs"], "scf/STB")

    def rows_in_state(self, state: str, keys: Sequence[str]) -> Figure:
        """The number of included rows in this state that hold a number in any of these columns."""
        lab = self.lab
        columns = [lab.columns.get(key, self.blank) for key in keys]
        holds = "+".join(f"ISNUMBER({x})" for x in columns)
        held = ~np.isnan([column.values for column in columns]).all(axis=0)
        return self.ledger.figure(
            f"Rows with {' or '.join(QUANTITIES[key].symbol for key in keys)} whose state is {state}",
            f'SUMPRODUCT({lab.included}*({self.state}="{state}")*({holds}>0))',
            int(np.sum(lab.included.values * (self.state.values == state) * held)),
        )

    def _sources(self, quantity: str) -> dict[str, str]:
        """The formula for each column of :func:`columns_for`."""
        given, state = self._given, self.state.here

        def only(cell: str, *states: str, otherwise: str = _BLANK) -> str:
            tests = [f'{state}="{name}"' for name in states]
            return f"IF({tests[0] if len(tests) == 1 else 'OR(' + ','.join(tests) + ')'},{cell},{otherwise})"

        saturated, pb, rs = ("at", "below"), self._pb.here, self._rs.here
        live_oil = f'IF({given("muo")}="",{given("muob")},{given("muo")})'
        common = {name: given(name) for name in ("t", "api", "gg", "muod", *SEPARATOR)}
        common |= {"p": self._p.here, "pb": pb, "rs": rs, "bo": only(given("bo"), *saturated)}
        own = {
            "pb": {"pb": only(_BLANK, "below", otherwise=pb)},
            "rs": {"rs": only(rs, *saturated), "pb": only(pb, "below"), "rsb": only(given("rsb"), "below")},
            "rho": {"rho": only(given("rho"), *saturated)},
            "muod": {"rs": only(given("rsb"), "below", otherwise=rs)},
            "muob": {"muob": only(live_oil, *saturated, otherwise=given("muob"))},
            "muo": {"muo": only(given("muo"), "above"), "muob": given("muob")},
            "co": {"co": only(given("co"), "at", "above")},
        }
        return common | own.get(quantity, {})

    def add(self, quantity: str, correlations: Iterable[Correlation] = ()) -> CaseColumns:
        """A property's shared inputs, and whatever else these correlations take."""
        samples, sources, symbol = self.lab.samples, self._sources(quantity), QUANTITIES[quantity].symbol
        case, correlations = case_for(samples, quantity), tuple(correlations)

        def column(title: str, key: str, formula: str, values: Floats) -> Series:
            return self.columns.add(f"{symbol}: {title}", formula, values, QUANTITIES[key].unit().name)

        everywhere = columns_for(samples, quantity)[quantity]
        offered = column(
            "offered",
            quantity,
            f'IF({self.lab.included.here}=1,IF({sources[quantity]}>0,{sources[quantity]},""),"")',
            np.where(samples.included & (everywhere > 0), everywhere, np.nan),
        )
        complete = ",".join(f'{sources[name]}<>""' for name in PROPERTIES[quantity].arguments)
        measured = column(
            "measured",
            quantity,
            f'IF(AND({complete}),{offered.here},"")',
            _scattered(case, case.measured, len(samples)),
        )
        inputs, separator = {}, {}
        for name in dict.fromkeys(
            [*PROPERTIES[quantity].arguments, *(name for x in correlations for name in x.required)]
        ):
            inputs[name] = self.blank
            if name in case.inputs:
                formula, values = f'IF({measured.here}="","",{sources[name]})', case.inputs[name]
                inputs[name] = column(QUANTITIES[name].symbol, name, formula, _scattered(case, values, len(samples)))
        if paired := next((x for x in correlations if x.pairs_separator), None):
            both = f"COUNT({measured.here},{','.join(sources[name] for name in SEPARATOR)})=3"
            for name in SEPARATOR:
                values = _scattered(case, case.inputs_for(paired)[name], len(samples))
                title = f"{QUANTITIES[name].symbol}, if paired"
                separator[name] = column(title, name, f'IF({both},{sources[name]},"")', values)
        count = self.ledger.figure(f"{symbol}: samples", f"COUNT({measured})", len(case))
        return CaseColumns(case, offered, measured, inputs, separator, count)
