"""The ranking of pairs of viscosity correlations. This sheet is a record: it does not recalculate."""

from __future__ import annotations

from pvt_xl.analysis.ranking import Ranking
from pvt_xl.core.messages import counted
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.book import Sheet

NAME = "Viscosity pairs"
_COLUMNS = {
    "Rank": (60, tables.number(tables.COUNT)),
    "Saturated correlation (dead-oil correlation)": (480, tables.TEXT),
    "Score: mean error %": (100, tables.number(tables.PERCENT)),
    "Bias %": (100, tables.number(tables.PERCENT)),
    "Failed": (70, tables.number(tables.COUNT)),
}


def write_pairs(sheet: Sheet, ranking: Ranking) -> str:
    """Gives a sentence for the summary."""
    tables.set_columns(sheet, [pixels for pixels, _ in _COLUMNS.values()])
    subtitle = (
        f"On {counted(len(ranking.case), 'sample')} with no dead-oil viscosity. A record that does not recalculate."
    )
    top = sheet.heading("Saturated viscosity, by pairs of correlations", subtitle)
    sheet.worksheet.set_row(top, tables.HEADER_POINTS)
    for column, (title, (_, look)) in enumerate(_COLUMNS.items()):
        tables.header(sheet, sheet.at(top, column), title, look)
    for place, entry in enumerate(ranking.entries, 1):
        cells: list[float | str] = [place, entry.correlation.name, entry.score, entry.statistics.apre, entry.failed]
        for column, (value, (_, look)) in enumerate(zip(cells, _COLUMNS.values(), strict=True)):
            sheet.put(sheet.at(top + place, column), value, "result" if entry is ranking.best else "cell", **look)
    return f"No dead-oil viscosity was measured. The sheet {NAME} ranks the saturated viscosity."
