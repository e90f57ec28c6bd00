"""The property and the correlation that the drop-downs pick, and the best published one, sample by sample."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.ranking import SCORE_DIGITS
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.correlations import catalogue
from pvt_xl.fitting.candidates import candidates
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import CaseColumns, Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Figure, Series, Step, as_step, joined
from pvt_xl.spreadsheet.workbooks.review.picks import property_number
from pvt_xl.spreadsheet.workbooks.review.predictions import Predictions
from pvt_xl.spreadsheet.workbooks.tuning.comparison import score_step

BEST = "(best as published)"


@dataclass(frozen=True, eq=False)
class Picked:
    """`position` is its place in `Choice.correlations`, from 1; it is 0, and the rest empty, where there is none."""

    position: Figure
    name: Figure
    predicted: Series


def _published(quantity: str) -> list[Correlation]:
    """Those that may be named best, and that need nothing which the data sheet lacks."""
    return [x for x in catalogue(quantity) if x.recommended and not x.extra]


class Choice:
    """Cached values are those of the default picks, for data in which the first property was measured."""

    def __init__(self, cases: Cases, predictions: Mapping[str, Predictions], columns: Columns) -> None:
        self.rules, self.ledger, self.lab, self.columns = cases, cases.ledger, cases.lab, columns
        self.key = next(iter(PROPERTIES))
        self.cases = {key: cases.add(key, _published(key)) for key in PROPERTIES}
        self.correlations = [x for key in PROPERTIES for x in _published(key)]
        self._predictions = predictions
        self._predicted = [
            predictions[x.quantity].add(x, self.cases[x.quantity], self.cases[x.quantity].case.predict(x))
            for x in self.correlations
        ]

    def per_property(self, label: str, step: Callable[[str], Step | Figure | float]) -> Figure:
        """Whatever `step` gives for the property that is picked."""
        steps = {key: as_step(step(key)) for key in PROPERTIES}
        formula = f"CHOOSE({self.number},{','.join(formula for formula, _ in steps.values())})"
        return self.ledger.figure(label, formula, steps[self.key][1])

    def case_column(self, title: str, column: Callable[[str, CaseColumns], Series]) -> Series:
        """A column of the picked property's case."""
        number = self.per_property(f"{title}: column", lambda key: column(key, self.cases[key]).area.column + 1)
        return self.columns.add(title, self.rules.columns.lookup(number), column(self.key, self.cases[self.key]).values)

    def pick_property(self, sheet: Sheet, picker: Figure) -> None:
        self.number = property_number(sheet, self.ledger, picker, self.cases)
        self.title = self.per_property("Title", lambda key: joined(title_of(key)))
        self.count = self.per_property("Samples", lambda key: self.cases[key].count)
        self.measured = self.case_column("Measured", lambda _, case: case.measured)

        def of_unit(part: str) -> Figure:
            return self.per_property(f"Unit: {part}", lambda key: getattr(self.lab.units[key], part))

        self.unit = LiveUnit(self.lab.units[self.key].unit, of_unit("name"), of_unit("scale"), of_unit("offset"), None)

    def pick_correlation(self, sheet: Sheet, picker: Figure) -> None:
        """The list holds those that can be tuned, best first. One of another property gives way to the best."""
        ledger, everything = self.ledger, self.correlations
        ledger.section("The published correlations")
        self._names = ledger.constants("Name", [x.name for x in everything])
        self._numbers = ledger.constants("Column of predictions", [x.area.column + 1 for x in self._predicted])
        orders = ledger.constants("Order", range(1, len(everything) + 1))
        properties = ledger.constants("Property", [list(PROPERTIES).index(x.quantity) + 1 for x in everything])
        tunable = {key: candidates(key, x.arguments) for key, x in PROPERTIES.items()}
        can_tune = ledger.constants("Can be tuned", [float(x in tunable[x.quantity]) for x in everything])
        pairs = zip(everything, self._predicted, strict=True)
        scores = ledger.series(
            "Score %", [score_step(self.cases[x.quantity].measured, p) for x, p in pairs], array=True
        )
        indices = range(len(everything))
        sizes = [0 if math.isnan(x) else round(x, SCORE_DIGITS) for x in scores.values]
        rounded = ledger.series(
            "Score for sorting", [(f"ROUND(N({scores[i]}),{SCORE_DIGITS})", sizes[i]) for i in indices]
        )

        def places(label: str, entrants: Sequence[Step]) -> Series:
            entered = ledger.series(f"{label}: entered", entrants)
            order = sorted((i for i in indices if entered.values[i]), key=sizes.__getitem__)
            ahead = [f"({rounded}<{rounded[i]})+({rounded}={rounded[i]})*({orders}<={orders[i]})" for i in indices]
            formulas = [f"IF({entered[i]}=1,SUMPRODUCT({entered}*({ahead[i]})),0)" for i in indices]
            return ledger.series(
                f"{label}: place", [(formulas[i], order.index(i) + 1 if i in order else 0) for i in indices]
            )

        own = [(f"({properties[i]}={self.number})", everything[i].quantity == self.key) for i in indices]
        ranks = places(
            "Published",
            [
                (f"{test}*(COUNT({p})>0)", int(holds and np.isfinite(p.values).any()))
                for (test, holds), p in zip(own, self._predicted, strict=True)
            ],
        )
        listed = places(
            "To tune", [(f"{x}*{can_tune[i]}", holds * can_tune.values[i]) for i, (x, holds) in enumerate(own)]
        )
        ledger.section("The correlation that is picked")
        positions = [_position(listed, place + 1) for place in range(max(map(len, tunable.values())))]
        choices = ledger.series("Choices", [joined(BEST), *map(self._name_at, positions)])
        sheet.drop_down(picker.area, choices.area)
        entry = ledger.figure("Entry", f'IF({picker}="",1,IFERROR(MATCH({picker},{choices},0),0))', 1)
        self.stale = ledger.figure("It is not in the list", f"{entry}=0", False)
        self.chosen = self._picked("To tune", (f"MATCH(MAX(1,{entry}-1),{listed},0)", positions[0][1]))
        self.best = self._picked("Best published", _position(ranks, 1))

    def _name_at(self, position: Step) -> Step:
        formula, index = position
        return f'IF({formula}=0,"",INDEX({self._names},{formula}))', self._names.values[int(index) - 1] if index else ""

    def _picked(self, label: str, step: Step) -> Picked:
        position = self.ledger.figure(f"{label}: position", *step)
        name = self.ledger.figure(f"{label}: name", *self._name_at((str(position), position.value)))
        index = position.value - 1
        number = self.ledger.figure(
            f"{label}: column", f"INDEX({self._numbers},MAX(1,{position}))", self._numbers.values[index]
        )
        lookups = ",".join(self._predictions[key].columns.lookup(number) for key in PROPERTIES)
        formula = f'IF({position}=0,"",CHOOSE({self.number},{lookups}))'
        return Picked(position, name, self.columns.add(f"{label}: predicted", formula, self._predicted[index].values))


def _position(places: Series, place: int) -> Step:
    found = np.flatnonzero(places.values == place)
    return f"IFERROR(MATCH({place},{places},0),0)", int(found[0]) + 1 if found.size else 0
