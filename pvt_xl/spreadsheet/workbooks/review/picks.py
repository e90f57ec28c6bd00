"""The property and the correlations picked on the diagnostics sheet, and their columns sample by sample."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, call, choose, joined, or_blank, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import title_of
from pvt_xl.spreadsheet.toolkit.lab_sheets.picker import PropertyPicker
from pvt_xl.spreadsheet.toolkit.lab_sheets.sample_table import percent_error
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.tables import with_unit
from pvt_xl.spreadsheet.toolkit.working import Columns
from pvt_xl.spreadsheet.workbooks.review.leaderboard import Leaderboard

AUTOMATIC, NONE = "(automatic)", "(none)"
BY_RANK = ("(best)", "(second best)", "(third best)")
INPUT_SLOTS = max(len(x.arguments) for x in PROPERTIES.values())


@dataclass(frozen=True, eq=False)
class PickedInput:
    """One of the property's shared inputs. Past the last of them, `name` and the columns are empty."""

    name: Area
    axis: Area
    field: Area
    shown: Area


@dataclass(frozen=True, eq=False)
class PickedCorrelation:
    """`error` is E in percent. With no correlation, `name` and the columns are empty."""

    name: Area
    tried: Area
    predicted: Area
    error: Area


class Picks(PropertyPicker):
    """`cells` are the drop-downs: one for the property, and one for each correlation."""

    def __init__(
        self, sheet: Sheet, cells: Sequence[Area], rules: Cases, boards: Mapping[str, Leaderboard], columns: Columns
    ) -> None:
        super().__init__(sheet, cells[0], rules, {key: board.case for key, board in boards.items()}, columns)
        self.boards, workings = boards, self.workings
        self.measured_shown = self._in_unit("Measured", self.measured, self.unit)
        self.inputs = [self._input(slot) for slot in range(INPUT_SLOTS)]
        self._input_choices = workings.series("Choices of input", [joined(AUTOMATIC), *(x.name for x in self.inputs)])
        workings.section("The correlations that are picked")
        names = map(self._name_in_place, range(max(len(board.order) for board in boards.values())))
        choices = workings.series("Choices", [*map(joined, (*BY_RANK, NONE)), *names])
        entries = workings.series(
            "Entry", (f'IF({x}="",{rank},IFERROR(MATCH({x},{choices},0),0))' for rank, x in enumerate(cells[1:], 1))
        )
        for cell in cells[1:]:
            sheet.drop_down(cell, choices)
        self.correlations = [self._correlation(rank, entry) for rank, entry in enumerate(entries, 1)]
        self.stale = workings.figure("A pick belongs to another property", f"MIN({entries})=0")
        self.subject = workings.figure("What is shown", self._subject())
        self.predicted_shown = self._in_unit("Predicted", self.correlations[0].predicted, self.unit)

    def _in_unit(self, title: str, column: Area, unit: LiveUnit) -> Area:
        return self.columns.add(title, or_blank(unit.from_field(column.here)), "as shown")

    def _name_in_place(self, place: int) -> Formula:
        return self.chosen(
            lambda key: x.read("name", x.order[place]) if place < len((x := self.boards[key]).order) else ""
        )

    def _input(self, slot: int) -> PickedInput:
        keys, label = {key: "".join(x.arguments[slot : slot + 1]) for key, x in PROPERTIES.items()}, f"Input {slot + 1}"
        name = self.per_property(label, lambda x: keys[x] and QUANTITIES[keys[x]].symbol)
        title = self.per_property(f"{label}: title", lambda x: keys[x] and title_of(keys[x]))
        unit = self.unit_of(label, lambda x: keys[x] or x)
        axis = self.workings.figure(f"{label}: axis", when(f'{name}<>""', with_unit(title, unit)))
        field = self.case_column(label, lambda x: self.cases[x].inputs.get(keys[x], self.rules.blank))
        return PickedInput(name, axis, field, self._in_unit(label, field, unit))

    def pick_input(self, sheet: Sheet, cell: Area, label: str, slot: int) -> tuple[Area, Area]:
        """The axis title and the shown values of the input named in a drop-down, or else of the one in `slot`."""
        choices, figure = self._input_choices, self.workings.figure
        sheet.drop_down(cell, choices)
        named = figure(f"{label}: input named", f'IF({cell}="",0,IFERROR(MATCH({cell},{choices},0)-1,0))')
        index = figure(f"{label}: input", f"IF({named}>0,{named},{slot + 1})")
        axis = figure(f"{label}: axis", choose(index, (x.axis for x in self.inputs)))
        return axis, self.columns.add(label, call("CHOOSE", index, *(x.shown.here for x in self.inputs)), "as shown")

    def _correlation(self, rank: int, picked: Area) -> PickedCorrelation:
        """An entry that is not in the list, as after a change of property, is replaced by the one of this rank."""
        label, fixed, boards = f"Correlation {rank}", len(BY_RANK) + 1, self.boards
        entry = self.workings.figure(f"{label}: entry used", f"IF({picked}=0,{rank},{picked})")

        def position_in(key: str) -> Formula:
            named = f"IF({entry}={fixed},0,INDEX({boards[key].order},{entry}-{fixed}))"
            return Formula(f"IF({entry}<{fixed},INDEX({boards[key].leaders},{entry}),{named})")

        def read(column: str) -> Area:
            return self.per_property(f"{label}: {column}", lambda key: boards[key].read(column, position))

        position = self.per_property(f"{label}: position", position_in)
        predicted = self.predicted(label, position, read("column"), {key: x.predictions for key, x in boards.items()})
        error = self.columns.add(f"{label}: error", or_blank(percent_error(self.measured.here, predicted.here)), "%")
        return PickedCorrelation(read("name"), read("tried"), predicted, error)

    def _subject(self) -> Formula:
        """What the charts show, in a line for the sheet itself; or why they show nothing."""
        name, note = self.correlations[0].name, self.chosen(lambda key: self.boards[key].note)
        no_name = when(
            f'{name}=""',
            joined(self.title, ". No correlation to show."),
            joined(with_unit(self.title, self.unit), ": ", name),
        )
        return when(f"{self.count}=0", joined(self.title, ". ", note), no_name)
