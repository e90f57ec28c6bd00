"""The property and the correlation that the drop-downs pick, and the best published one, sample by sample."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pvt_xl.analysis.ranking import SCORE_DIGITS
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.correlations import catalogue
from pvt_xl.fitting.candidates import candidates
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.comparison import score_formula
from pvt_xl.spreadsheet.toolkit.formulas import joined
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.toolkit.lab_sheets.picker import PropertyPicker
from pvt_xl.spreadsheet.toolkit.lab_sheets.predictions import Predictions
from pvt_xl.spreadsheet.toolkit.working import Columns

BEST = "(best as published)"


@dataclass(frozen=True, eq=False)
class Picked:
    """`position` is its place in `Choice.correlations`, from 1; it is 0, and the rest empty, where there is none."""

    position: Area
    name: Area
    predicted: Area


def _published(quantity: str) -> list[Correlation]:
    """Those that may be named best, and that need nothing which the data sheet lacks."""
    return [x for x in catalogue(quantity) if x.recommended and not x.extra]


class Choice(PropertyPicker):
    """`quantity` and `correlation` are the two drop-downs. The list holds those that can be tuned, best first."""

    def __init__(
        self,
        sheet: Sheet,
        quantity: Area,
        correlation: Area,
        rules: Cases,
        predictions: Mapping[str, Predictions],
        columns: Columns,
    ) -> None:
        super().__init__(sheet, quantity, rules, {key: rules.add(key, _published(key)) for key in PROPERTIES}, columns)
        self.correlations = [x for key in PROPERTIES for x in _published(key)]
        self._sheets, workings = {key: x.columns for key, x in predictions.items()}, self.workings
        cases = [self.cases[x.quantity] for x in self.correlations]
        predicted = [
            predictions[x.quantity].add(x, y, y.case.predict(x)) for x, y in zip(self.correlations, cases, strict=True)
        ]
        workings.section("The published correlations")
        self._names = workings.constants("Name", [x.name for x in self.correlations])
        self._numbers = workings.constants("Column of predictions", [x.column + 1 for x in predicted])
        self._orders = workings.constants("Order", range(1, len(predicted) + 1))
        scores = workings.series("Score %", map(score_formula, (x.measured for x in cases), predicted), array=True)
        self._scores = workings.series("Score for sorting", [f"ROUND(N({x}),{SCORE_DIGITS})" for x in scores])
        own = [f"({self.number}={list(PROPERTIES).index(x.quantity) + 1})" for x in self.correlations]
        tunable = {key: candidates(key, x.arguments) for key, x in PROPERTIES.items()}
        self.tunable = {x for of_property in tunable.values() for x in of_property}
        ranks = self._places("Published", [f"{x}*(COUNT({y})>0)" for x, y in zip(own, predicted, strict=True)])
        listed = self._places(
            "To tune", [f"{x}*{int(y in self.tunable)}" for x, y in zip(own, self.correlations, strict=True)]
        )
        workings.section("The correlation that is picked")
        names = (self._name_at(_position(listed, place + 1)) for place in range(max(map(len, tunable.values()))))
        sheet.drop_down(correlation, choices := workings.series("Choices", [joined(BEST), *names]))
        entry = workings.figure("Entry", f'IF({correlation}="",1,IFERROR(MATCH({correlation},{choices},0),0))')
        self.stale = workings.figure("It is not in the list, so the best is tuned", f"{entry}=0")
        self.tuned = self._picked("To tune", f"MATCH(MAX(1,{entry}-1),{listed},0)")
        self.best = self._picked("Best published", _position(ranks, 1))

    def _places(self, label: str, conditions: Sequence[str]) -> Area:
        """The place by score of each correlation whose condition is 1, and 0 for the others."""
        entered, scores, orders = self.workings.series(f"{label}: entered", conditions), self._scores, self._orders
        places = (
            f"IF({x}=1,SUMPRODUCT({entered}*(({scores}<{score})+({scores}={score})*({orders}<={order}))),0)"
            for x, score, order in zip(entered, scores, orders, strict=True)
        )
        return self.workings.series(f"{label}: place", places)

    def _name_at(self, position: object) -> str:
        return f'IF({position}=0,"",INDEX({self._names},{position}))'

    def _picked(self, label: str, formula: str) -> Picked:
        position = self.workings.figure(f"{label}: position", formula)
        name = self.workings.figure(f"{label}: name", self._name_at(position))
        column = self.workings.figure(f"{label}: column", f"INDEX({self._numbers},MAX(1,{position}))")
        return Picked(position, name, self.predicted(label, position, column, self._sheets))


def _position(places: Area, place: int) -> str:
    return f"IFERROR(MATCH({place},{places},0),0)"
