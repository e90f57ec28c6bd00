"""The sheet that charts read: a row for each sample, with #N/A for a gap, because "" would be plotted."""

from __future__ import annotations

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Ledger, Series, fill_down


class Feed(Columns):
    """With more rows than `limit`, which only a workbook of values has, a series keeps evenly spaced points."""

    def __init__(self, sheet: Sheet, rows: int, limit: int) -> None:
        subtitle = "What the charts plot, in the units of the data sheet. #N/A is a gap."
        super().__init__(sheet, "Chart feed", subtitle, min(rows, limit))

    def points(
        self, title: str, x: tuple[str, Floats], y: tuple[str, Floats], when: str, x_when: str = ""
    ) -> tuple[Series, Series]:
        """Each coordinate is a formula to fill down and its values. `when` holds in the rows where both are numbers.

        `x_when` holds where x is one. Give it for a series that may be empty beside another that is not: with no
        number in x, a series is plotted against 1, 2, 3... and stretches the axis to the count of rows.
        """
        shown = np.isfinite(x[1]) & np.isfinite(y[1])
        placed = np.isfinite(x[1]) if x_when else shown
        kept, rows = np.arange(len(shown)), self.rows
        if len(kept) > rows:
            kept = np.flatnonzero(shown if shown.any() else placed)
            kept = kept[np.linspace(0, len(kept) - 1, min(rows, len(kept))).round().astype(int)]
        pair = []
        for axis, (formula, values), test, holds in (("x", x, x_when or when, placed), ("y", y, when, shown)):
            plotted = np.full(rows, np.nan)
            plotted[: len(kept)] = np.where(holds, values, np.nan)[kept]
            column = Series(self._next(f"{title}, {axis}", ""), plotted)
            fill_down(self.sheet, column.area, f"IF({test},{formula},NA())", plotted.tolist())
            pair.append(column)
        return pair[0], pair[1]

    def pairs(self, title: str, x: Series, y: Series) -> tuple[Series, Series]:
        """Two columns of a working sheet, in the rows where both hold numbers."""
        return self.points(title, (x.here, x.values), (y.here, y.values), f"COUNT({x.here},{y.here})=2")


def extent(ledger: Ledger, label: str, *plotted: Series) -> Series:
    """The least and the greatest of some series of the feed, for a line across their chart."""
    values = np.concatenate([series.values for series in plotted])
    values = values[np.isfinite(values)]
    steps = []
    for name, extreme in (("MIN", np.min), ("MAX", np.max)):
        numbers = ",".join(f'IF(ISNUMBER({series}),{series},"")' for series in plotted)
        steps.append((f"IF(COUNT({plotted[0]})=0,NA(),{name}({numbers}))", extreme(values) if len(values) else np.nan))
    return ledger.series(label, steps, array=True, charted=True)
