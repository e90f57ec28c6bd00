"""A short live list of the samples that stand out most, worst first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, first_of, joined
from pvt_xl.spreadsheet.toolkit.working import Workings


@dataclass(frozen=True, eq=False)
class Listed:
    """A column of the list, `span` cells wide. The decimals of a `sized` one follow the unit chosen."""

    title: str
    source: Area
    format: Mapping[str, Any]
    span: int = 1
    sized: bool = False


def write_listing(
    sheet: Sheet,
    corner: Area,
    workings: Workings,
    title: str,
    severity: Area,
    columns: Sequence[Listed],
    length: int,
    unless: Sequence[Branch] = (),
) -> None:
    """A heading, a header row and `length` rows. `severity` is empty for a sample that is not to be listed.

    `unless` are cases in which the heading says something else than the count.
    """
    count = workings.figure(title, f"COUNT({severity})")
    worst = (f"IFERROR(MATCH(LARGE({severity},{k + 1}),{severity},0),0)" for k in range(length))
    positions = workings.series("    positions", worst)
    cases: list[Branch] = [
        *unless,
        (f"{count}=0", "none"),
        (f"{count}>{length}", joined(count, f", of which the worst {length}")),
    ]
    sheet.put(corner, joined(f"{title}: ", first_of(cases, count)), "heading")
    top = corner.cell(1)
    for column in columns:
        tables.header(sheet, top.resized(1, column.span), column.title, column.format)
        for k in range(length):
            step = Formula(f'IF({positions[k]}=0,"",INDEX({column.source},{positions[k]}))')
            sheet.put(top.cell(k + 1).resized(1, column.span), step, "cell", **column.format)
        if column.sized:
            tables.decimals_by_size(sheet, top.cell(1).resized(length), top.cell(1).local)
        top = top.cell(0, column.span)
