"""The sheet that charts read, and the parity chart. The sheet has #N/A for a gap, because "" would be plotted."""

from __future__ import annotations

import numpy as np

from pvt_xl.core.units import units_of
from pvt_xl.spreadsheet.formula import text_literal
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import BLUE, MUTED, VERMILLION, Sheet
from pvt_xl.spreadsheet.toolkit.calculation import Entry
from pvt_xl.spreadsheet.toolkit.charts import Chart
from pvt_xl.spreadsheet.toolkit.formulas import Formula, Term, joined, when
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.tables import with_unit
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW, Columns, Workings

PARITY_DESCRIPTION = "Predicted against measured values, with the 45-degree line"


class Feed(Columns):
    """A book of values may have more rows than `limit`. A series then keeps evenly spaced points."""

    def __init__(self, sheet: Sheet, rows: int, limit: int) -> None:
        super().__init__(
            sheet, "What the charts plot, in the units of the data sheet. #N/A is a gap.", min(rows, limit)
        )
        self._all_rows = sheet.at(FIRST_ROW, 0, rows)

    def points(self, title: str, x: str, y: str, condition: str, x_condition: str = "") -> tuple[Area, Area]:
        """`x` and `y` are formulas to fill down. `condition` holds in the rows where both are numbers.

        `x_condition` holds where x is one. Give it for a series that may be empty beside another that is not: with no
        number in x, a series is plotted against 1, 2, 3... and stretches the axis to the count of rows.
        """
        pair = [Formula(f"IF({x_condition or condition},{x},NA())"), Formula(f"IF({condition},{y},NA())")]
        if self._all_rows.rows > self.rows:
            values = [self.sheet.book.calculator.numbers(Entry(self._all_rows, each, filled=True)) for each in pair]
            kept = np.flatnonzero(np.isfinite(values[int(np.isfinite(values[1]).any())]))
            kept = kept[np.linspace(0, len(kept) - 1, min(self.rows, len(kept))).round().astype(int)]
            pair = [
                Formula("", np.pad(each[kept], (0, self.rows - len(kept)), constant_values=np.nan)) for each in values
            ]
        return self.add(f"{title}, x", pair[0]), self.add(f"{title}, y", pair[1])

    def pairs(self, title: str, x: Area, y: Area) -> tuple[Area, Area]:
        """Two columns of a working sheet, in the rows where both hold numbers."""
        return self.points(title, x.here, y.here, f"COUNT({x.here},{y.here})=2")

    def plot_flagged(self, chart: Chart, title: str, x: Area, y: Area, flag: Area, name: str) -> None:
        """Two series: the ordinary samples, and under `name` those whose `flag` is not empty."""
        for legend, test, *marker in (("Samples", "=", BLUE, "circle"), (name, "<>", VERMILLION, "diamond")):
            condition = f'AND(COUNT({x.here},{y.here})=2,{flag.here}{test}"")'
            points = self.points(f"{title}: {legend}", x.here, y.here, condition, f"ISNUMBER({x.here})")
            chart.points(legend, *points, marker[0], marker[1], 5 if test == "=" else 7)


def extent(workings: Workings, label: str, *series: Area) -> Area:
    """The least and the greatest of some series of the feed, for a line across their chart."""
    numbers = ",".join(f'IF(ISNUMBER({x}),{x},"")' for x in series)
    return workings.series(label, [f"IF(COUNT({series[0]})=0,NA(),{x}({numbers}))" for x in ("MIN", "MAX")], array=True)


class Origin:
    """What a parity chart subtracts, where the property may change. From 0, every Bo would seem to lie on the line."""

    def __init__(self, workings: Workings, unit: LiveUnit) -> None:
        tests = ",".join(f"{joined(unit.name)}={text_literal(x.name)}" for x in units_of("volume factor"))
        self.value = workings.figure("Parity: origin", f"IF(OR({tests}),1,0)")

    def after(self, words: Term) -> Formula:
        return joined(words, when(f"{self.value}=1", " minus 1"))


class Parity:
    """A parity chart of two series. LibreOffice does not refresh a title, so the name is in the legend."""

    def __init__(
        self,
        workings: Workings,
        name: Formula | Area,
        unit: LiveUnit,
        measured: Area,
        predicted: Area,
        origin: Origin | None = None,
    ) -> None:
        title = origin.after if origin else joined
        self.name, self.measured, self.predicted = (
            legend(workings, title(name) if origin else name),
            measured,
            predicted,
        )
        self.x_title = workings.figure("Parity: x axis", with_unit(title("Measured"), unit))
        self.y_title = workings.figure("Parity: y axis", with_unit(title("Predicted"), unit))
        self.ends = extent(workings, "Parity: ends of the line", measured, predicted)

    def chart(self, sheet: Sheet, lowest: float | None = None) -> Chart:
        """`lowest` is where both axes start, if that is not left to the spreadsheet."""
        captions, axis = ("Predicted against measured", self.x_title, self.y_title), {"min": lowest}
        chart = Chart(sheet, "scatter", *captions, legend=True, x=axis, y=axis)
        chart.points(self.name, self.measured, self.predicted, BLUE)
        chart.line("45-degree line", self.ends, self.ends, MUTED, "dash", 1.25)
        return chart


def legend(workings: Workings, name: Formula | Area) -> Area:
    """A correlation's name for a legend, where an empty one would be replaced by a cell's address."""
    return workings.figure("Legend", when(f'{name}=""', "(none)", name))
