"""The property that a drop-down picks, and the cells that follow it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, Term, choose, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import CaseColumns, Cases
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import title_of
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.working import Columns

FIRST_WITH_DATA = "(first with data)"


class PropertyPicker:
    """`number` counts from 1: the property that the drop-down names, or else the first with data."""

    def __init__(
        self, sheet: Sheet, cell: Area, rules: Cases, cases: Mapping[str, CaseColumns], columns: Columns
    ) -> None:
        self.rules, self.cases, self.columns = rules, cases, columns
        self.workings, self.lab, workings = rules.workings, rules.lab, rules.workings
        workings.section("The property that is picked")
        choices = workings.constants("Choices", [FIRST_WITH_DATA, *map(title_of, cases)])
        sheet.drop_down(cell, choices)
        has_data = workings.series("Has data", [f"SIGN({x.count})" for x in cases.values()])
        named = workings.figure("Number of the one named", f"IFERROR(MATCH({cell},{choices},0)-1,0)")
        self.number = workings.figure("Number", f"IF({named}>0,{named},IFERROR(MATCH(1,{has_data},0),1))")
        self.title = self.per_property("Title", title_of)
        self.count = self.per_property("Samples", lambda key: cases[key].count)
        self.measured = self.case_column("Measured", lambda key: cases[key].measured)
        self.unit = self.unit_of("Result", lambda key: key)

    def chosen(self, term: Callable[[str], Term]) -> Formula:
        """Whatever `term` gives for the key of the property that is picked."""
        return choose(self.number, map(term, self.cases))

    def per_property(self, label: str, term: Callable[[str], Term]) -> Area:
        return self.workings.figure(label, self.chosen(term))

    def case_column(self, title: str, column: Callable[[str], Area]) -> Area:
        """A copy of one of the picked property's columns on the sheet of cases."""
        number = self.per_property(f"{title}: column", lambda key: column(key).column + 1)
        return self.columns.add(title, self.rules.columns.lookup(number))

    def unit_of(self, label: str, quantity: Callable[[str], str]) -> LiveUnit:
        def part(name: str) -> Area:
            return self.per_property(f"{label}: unit {name}", lambda x: getattr(self.lab.units[quantity(x)], name) or 0)

        return LiveUnit(*map(part, ("name", "scale", "offset", "reciprocal")))

    def predicted(self, label: str, position: Area, column: Area, sheets: Mapping[str, Columns]) -> Area:
        """The column of that number on the picked property's sheet of predictions; empty if `position` is 0."""
        lookup = self.chosen(lambda key: Formula(sheets[key].lookup(column)))
        return self.columns.add(f"{label}: predicted", when(f"{position}=0", "", lookup))
