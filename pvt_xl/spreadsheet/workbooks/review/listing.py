"""A short live list of the samples that stand out most, worst first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvt_xl.spreadsheet.workbooks.book import Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Ledger, Series, Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.review import look


@dataclass(frozen=True, eq=False)
class Listed:
    """A column of the list, `span` cells wide. The decimals of a `sized` one follow the unit chosen."""

    title: str
    source: Series
    format: Mapping[str, Any]
    span: int = 1
    sized: bool = False


def write_listing(
    sheet: Sheet,
    corner: Area,
    ledger: Ledger,
    title: str,
    severity: Series,
    columns: Sequence[Listed],
    length: int,
    unless: Sequence[tuple[str, bool, Step]] = (),
) -> None:
    """A heading, a header row and `length` rows. `severity` is empty for a sample that is not to be listed.

    `unless` are cases in which the heading says something else than the count.
    """
    found = np.flatnonzero(~np.isnan(severity.values))
    worst = found[np.argsort(-severity.values[found])][:length].tolist()
    count = ledger.figure(title, f"COUNT({severity})", len(found))
    positions = ledger.series(
        "    positions",
        [
            (f"IFERROR(MATCH(LARGE({severity},{k + 1}),{severity},0),0)", worst[k] + 1 if k < len(worst) else 0)
            for k in range(length)
        ],
    )
    cases = [
        *unless,
        (f"{count}=0", count.value == 0, joined("none")),
        (f"{count}>{length}", count.value > length, joined(count, f", of which the worst {length}")),
    ]
    look.show(sheet, corner, joined(f"{title}: ", first_that_holds(cases, joined(count))), "heading")
    top = corner.cell(1)
    for column in columns:
        look.header(sheet, top.resized(1, column.span), column.title, column.format)
        for k in range(length):
            value = column.source.values[worst[k] : worst[k] + 1].tolist()[0] if k < len(worst) else ""
            step = f'IF({positions[k]}=0,"",INDEX({column.source},{positions[k]}))', value
            look.show(sheet, top.cell(k + 1).resized(1, column.span), step, **column.format)
        if column.sized:
            look.decimals_by_size(sheet, top.cell(1).resized(length), top.cell(1).local)
        top = top.cell(0, column.span)
