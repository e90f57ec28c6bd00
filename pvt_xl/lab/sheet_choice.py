"""Which sheet holds the data, and the message where none does or several do."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pvt_xl.core.errors import InputError
from pvt_xl.lab.layout import HEAD_ROWS, Layout, find_layouts, plain_layout, runs_across
from pvt_xl.lab.options import ReadingOptions
from pvt_xl.lab.sheet import MOST_COLUMNS, Row, Sheet, quoted, text_of

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}


@dataclass(frozen=True, eq=False)
class Chosen:
    """`head` has been taken from the sheet's rows."""

    sheet: Sheet
    head: list[Row]
    layout: Layout
    reading: list[str]
    warnings: list[str]


def _head(sheet: Sheet, source: str) -> list[Row]:
    head: list[Row] = []
    for row in itertools.islice(sheet.rows, HEAD_ROWS):
        if len(row) > MOST_COLUMNS:
            raise InputError(f"{source} has more than {MOST_COLUMNS:,} columns; keep one sample to a row")
        head.append(row)
    return head


def _why_no_table(head: Sequence[Row], layouts: Sequence[Layout], source: str) -> str:
    first = next((row for row in head if any(map(text_of, row))), None)
    if first is None:
        return f"{source} is empty; export or save it again"
    if runs_across(head):
        return (
            f"{source} has its names down a column and its samples across; "
            "turn it in Excel with Copy, Paste Special, Transpose, so that each sample is a row"
        )
    if layouts:
        return (
            f"{source} has no numbers under its headers in row {layouts[0].names_row + 1}; add the samples or, "
            "if they are formulas, open the file in Excel and save it"
        )
    cells = ", ".join([quoted(cell, 30) for cell in first if text_of(cell)][:8])
    return (
        f"no header in {source} names a PVT quantity (it begins {cells}); head the columns T, API, GG, Rs, Pb and "
        "so on, or name them with --column t=HEADER"
    )


def _describe(sheet: Sheet, layout: Layout, source: str) -> str:
    where = f"{source}, sheet {quoted(sheet.name)}" if sheet.name else source
    if sheet.delimiter:
        separator = _SEPARATORS.get(sheet.delimiter, quoted(sheet.delimiter))
        where += f", {sheet.encoding.removesuffix('-sig')} text separated by {separator}"
    return f"{where}: headers in row {layout.names_row + 1}"


def choose_sheet(sheets: Iterable[Sheet], source: str, options: ReadingOptions) -> Chosen:
    """The sheet whose table has the most quantities."""
    named = [header for header in options.columns.values() if header]
    best: Chosen | None = None
    merits: dict[str, int] = {}
    failures = []
    for sheet in sheets:
        head = _head(sheet, source)
        layouts = find_layouts(head, named)
        if not (layouts and layouts[0].merit) and (named or options.constants) and (plain := plain_layout(head)):
            layouts = [plain]
        elif (
            not layouts
            or not layouts[0].merit
            or (layouts[0].quantities == 1 and runs_across(head[layouts[0].first_row :]))
        ):
            failures.append((-len(layouts), not head, _why_no_table(head, layouts, source)))
            continue
        layout = layouts[0]
        # The review's own workbook has sheets that repeat the one named Data.
        merits[sheet.name] = 2 * layout.merit + (sheet.name.casefold() == "data")
        if best is None or merits[sheet.name] > merits[best.sheet.name]:
            earlier = [
                x for x in layouts if x.first_row + x.depth <= layout.names_row and min(x.quantities, x.depth) > 1
            ]
            warnings = [
                f"The table headed in row {x.names_row + 1} was not read; to read it, put it on a sheet of its own."
                for x in earlier[:1]
            ]
            best = Chosen(sheet, head, layout, [_describe(sheet, layout, source)], warnings)
    if best is None:
        raise InputError(min(failures)[2] if failures else f"{source} has no worksheet; save the data on one")
    rivals = [name for name, merit in merits.items() if merit == merits[best.sheet.name]]
    if len(rivals) > 1:
        raise InputError(
            f"{source} has lab data on {len(rivals)} sheets, {', '.join(map(quoted, rivals[:12]))}; "
            "choose one with --sheet NAME"
        )
    if others := [quoted(name) for name, merit in merits.items() if name != best.sheet.name and merit >= 8]:
        best.warnings.append(
            f"Only sheet {quoted(best.sheet.name)} was read; for {', '.join(others[:12])}, add --sheet NAME."
        )
    return best
