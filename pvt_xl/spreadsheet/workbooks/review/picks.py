"""The property and the correlations picked on the diagnostics sheet, and their columns sample by sample."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.statistics import relative_error
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import CaseColumns, Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    Columns,
    Figure,
    Ledger,
    Series,
    Step,
    as_step,
    first_that_holds,
    joined,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.standing import Standing

FIRST_WITH_DATA, AUTOMATIC, NONE = "(first with data)", "(automatic)", "(none)"
BY_RANK = ("(best)", "(second best)", "(third best)")
INPUT_SLOTS = max(len(x.arguments) for x in PROPERTIES.values())


@dataclass(frozen=True, eq=False)
class PickedInput:
    """One of the property's shared inputs. Past the last of them, `name` and the columns are empty."""

    name: Figure
    axis: Figure
    field: Series
    shown: Series


@dataclass(frozen=True, eq=False)
class PickedCorrelation:
    """`error` is E in percent. With no correlation, `name` and the columns are empty."""

    name: Figure
    tried: Figure
    predicted: Series
    error: Series


def property_number(sheet: Sheet, ledger: Ledger, picker: Figure, cases: Mapping[str, CaseColumns]) -> Figure:
    """Gives `picker` its drop-down. The result counts from 1: the property named there, or else the first with data."""
    ledger.section("The property that is picked")
    choices = ledger.constants("Choices", [FIRST_WITH_DATA, *map(title_of, cases)])
    sheet.drop_down(picker.area, choices.area)
    has_data = ledger.series("Has data", [(f"SIGN({x.count})", min(1, x.count.value)) for x in cases.values()])
    named = ledger.figure("Number of the one named", f"IFERROR(MATCH({picker},{choices},0)-1,0)", 0)
    first = f"IFERROR(MATCH(1,{has_data},0),1)"
    return ledger.figure("Number", f"IF({named}>0,{named},{first})", int(has_data.values.argmax()) + 1)


class Picks:
    """Cached values are those of the default picks: the first property with data, and its three leaders."""

    def __init__(
        self, ledger: Ledger, columns: Columns, standings: Sequence[Standing], lab: LabSheets, cases: Cases
    ) -> None:
        self.ledger, self.columns, self.standings, self.lab, self._cases = ledger, columns, standings, lab, cases
        self.standing = next((x for x in standings if x.case.count.value), standings[0])

    def per_property(self, label: str, step: Callable[[Standing], Step | Figure | float]) -> Figure:
        """Whatever `step` gives for the property that is picked."""
        steps = [as_step(step(standing)) for standing in self.standings]
        formula = f"CHOOSE({self._index},{','.join(formula for formula, _ in steps)})"
        return self.ledger.figure(label, formula, steps[self.standings.index(self.standing)][1])

    def pick_property(self, sheet: Sheet, choice: Figure) -> None:
        ledger = self.ledger
        self._index = property_number(sheet, ledger, choice, {x.key: x.case for x in self.standings})
        self.title = self.per_property("Title", lambda x: joined(x.title))
        self.count = self.per_property("Samples", lambda x: x.case.count)
        self.remark = self.per_property("Remark", lambda x: x.remark)
        self.unit = self._unit("Result", lambda x: x.key)
        column = self.per_property("Column of the measurements", lambda x: x.case.measured.area.column + 1)
        self.measured = self.columns.add(
            "Measured", self._cases.columns.lookup(column), self.standing.case.measured.values
        )
        self.measured_shown = self.in_unit("Measured", self.measured, self.unit)
        self.inputs = [self._input(slot) for slot in range(INPUT_SLOTS)]
        self._input_choices = ledger.series(
            "Choices of input", [joined(AUTOMATIC), *(joined(x.name) for x in self.inputs)]
        )

    def in_unit(self, title: str, column: Series, unit: LiveUnit) -> Series:
        formula = f'IFERROR({unit.from_field(column.here)},"")'
        return self.columns.add(title, formula, unit.shown(column.values), "as shown")

    def _unit(self, label: str, key_of: Callable[[Standing], str]) -> LiveUnit:
        def part(name: str) -> Figure:
            return self.per_property(f"{label}: unit {name}", lambda x: getattr(self.lab.units[key_of(x)], name) or 0)

        unit = self.lab.units[key_of(self.standing)].unit
        return LiveUnit(unit, part("name"), part("scale"), part("offset"), part("reciprocal"))

    def _input(self, slot: int) -> PickedInput:
        def key_of(standing: Standing) -> str:
            return "".join(PROPERTIES[standing.key].arguments[slot : slot + 1])

        def column_of(standing: Standing) -> Series:
            return standing.case.inputs.get(key_of(standing), self._cases.blank)

        label = f"Input {slot + 1}"
        name = self.per_property(label, lambda x: joined(key_of(x) and QUANTITIES[key_of(x)].symbol))
        title = self.per_property(f"{label}: title", lambda x: joined(key_of(x) and title_of(key_of(x))))
        unit = self._unit(label, lambda x: key_of(x) or x.key)
        axis = first_that_holds([(f'{name}<>""', bool(name.value), look.with_unit(title, unit))])
        column = self.per_property(f"{label}: column", lambda x: column_of(x).area.column + 1)
        field = self.columns.add(label, self._cases.columns.lookup(column), column_of(self.standing).values)
        return PickedInput(name, self.ledger.figure(f"{label}: axis", *axis), field, self.in_unit(label, field, unit))

    def pick_input(self, sheet: Sheet, choice: Figure, label: str, slot: int) -> tuple[Figure, Series]:
        """The axis title and the shown values of the input named in a drop-down, or else of the one in `slot`."""
        choices, ledger, default = self._input_choices, self.ledger, self.inputs[slot]
        sheet.drop_down(choice.area, choices.area)
        named = ledger.figure(f"{label}: input named", f'IF({choice}="",0,IFERROR(MATCH({choice},{choices},0)-1,0))', 0)
        index = ledger.figure(f"{label}: input", f"IF({named}>0,{named},{slot + 1})", slot + 1)
        axes, cells = ",".join(str(x.axis) for x in self.inputs), ",".join(x.shown.here for x in self.inputs)
        axis = ledger.figure(f"{label}: axis", f"CHOOSE({index},{axes})", default.axis.value)
        return axis, self.columns.add(label, f"CHOOSE({index},{cells})", default.shown.values, "as shown")

    def pick_correlations(self, sheet: Sheet, choices: Sequence[Figure]) -> None:
        ledger, standing = self.ledger, self.standing
        ledger.section("The correlations that are picked")
        most = max(len(x.order) for x in self.standings)
        names = []
        for place in range(most):
            steps = [x.read("name", x.order[place]) if place < len(x.order) else joined("") for x in self.standings]
            formula = f"CHOOSE({self._index},{','.join(formula for formula, _ in steps)})"
            names.append((formula, steps[self.standings.index(standing)][1]))
        listed = ledger.series("Choices", [*map(joined, (*BY_RANK, NONE)), *names])
        self.correlations, stale = [], []
        for rank, choice in enumerate(choices):
            sheet.drop_down(choice.area, listed.area)
            label = f"Correlation {rank + 1}"
            entry = ledger.figure(
                f"{label}: entry", f'IF({choice}="",{rank + 1},IFERROR(MATCH({choice},{listed},0),0))', rank + 1
            )
            stale.append(f"{entry}=0")
            self.correlations.append(self._correlation(label, rank, entry))
        self.stale = ledger.figure("A pick belongs to another property", f"OR({','.join(stale)})", False)
        self.subject = ledger.figure("What is shown", *self._subject())
        self.predicted_shown = self.in_unit("Predicted", self.correlations[0].predicted, self.unit)

    def _correlation(self, label: str, rank: int, entry: Figure) -> PickedCorrelation:
        """An entry that is not in the list, as after a change of property, falls back on the one in this rank."""
        ledger, fixed = self.ledger, len(BY_RANK) + 1
        entry = ledger.figure(f"{label}: entry used", f"IF({entry}=0,{rank + 1},{entry})", entry.value)

        def position_in(x: Standing) -> Step:
            named = f"IF({entry}={fixed},0,INDEX({x.order},{entry}-{fixed}))"
            return f"IF({entry}<{fixed},INDEX({x.leaders},{entry}),{named})", x.leaders.values[rank]

        position = self.per_property(f"{label}: position", position_in)

        def read(column: str) -> Figure:
            def step(x: Standing) -> Step:
                return x.read(column, position if x is self.standing else Figure(position.area, 0))

            return self.per_property(f"{label}: {column}", step)

        name, tried, column = read("name"), read("tried"), read("column")
        values: Floats = self.standing.predicted(position.value)
        cells = ",".join(x.sheet_of_predictions.lookup(column) for x in self.standings)
        formula = f'IF({position}=0,"",CHOOSE({self._index},{cells}))'
        predicted = self.columns.add(f"{label}: predicted", formula, values)
        m, p = self.measured.here, predicted.here
        with np.errstate(all="ignore"):
            errors = relative_error(self.measured.values, values)
        error = self.columns.add(f"{label}: error", f'IFERROR(100*({m}-{p})/{m},"")', errors, "%")
        return PickedCorrelation(name, tried, predicted, error)

    def _subject(self) -> Step:
        """What the charts show, in a line for the sheet itself; or why they show nothing."""
        name = self.correlations[0].name
        shown = joined(look.with_unit(self.title, self.unit), ": ", name)
        cases = [
            (f"{self.count}=0", self.count.value == 0, joined(self.title, ". ", self.remark)),
            (f'{name}=""', not name.value, joined(self.title, ". No correlation to show.")),
        ]
        return first_that_holds(cases, shown)
