"""The PVT_ functions: one sheet that lists them all, and a sheet for each example that spills a table."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from pvt_xl.spreadsheet.functions import worksheet_functions
from pvt_xl.spreadsheet.workbooks.book import BLUE, Area, Book, Cached, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.gallery.cells import (
    CODE,
    WRAPPED,
    Call,
    Look,
    Term,
    fit_row,
    number_format,
    put_call,
    put_headers,
    put_spill,
)
from pvt_xl.spreadsheet.workbooks.gallery.examples import VALUES
from pvt_xl.spreadsheet.workbooks.gallery.inputs import UNITS, term
from pvt_xl.spreadsheet.worksheet_function import WorksheetFunction

ADD_IN_ONLY = "needs the add-in"
_COLUMNS = {"Function": 17, "Result": 22, "Arguments, and an example": 56, "What it gives": 54, "Its arguments": 100}
_PRESSURES = (500, 1000, 1500, 2000, 2500, 3000, 4000, 5000)
_WIDEST = 70


def _arguments(samples: Mapping[str, Term]) -> dict[str, Sequence[Term]]:
    """A function's example, in the order of the sheet."""
    literal, pair = Term.literal, (samples["MEASURED"], samples["PREDICTED"])
    standing = (literal("PB_STANDING"), *map(term, ("t", "api", "gg", "rs")), UNITS)
    oil = [literal(VALUES[key]) for key in ("t", "api", "gg", "rs")]
    scale = literal("field"), literal("scale")
    pressures = Term(f"{{{';'.join(map(str, _PRESSURES))}}}", [[float(p)] for p in _PRESSURES])
    return {
        "PVT_CONVERT": (literal(100), literal("barg"), literal("psia")),
        **dict.fromkeys(("PVT_AAPRE", "PVT_APRE", "PVT_RMSE", "PVT_R2", "PVT_STATS"), pair),
        "PVT_RELEVANCY": (samples["INPUTS"], samples["MEASURED"]),
        "PVT_LEVERAGE": (samples["INPUTS"], *pair),
        "PVT_CALC": standing,
        "PVT_CHECK": standing,
        "PVT_LIST": (literal("muob"),),
        "PVT_INFO": standing[:1],
        "PVT_RANK": (literal("pb"), samples["DATA"]),
        # A short equation, whose stored text takes the same rows on every machine.
        "PVT_FIT": (literal("pb"), samples["DATA"], *scale),
        "PVT_TUNED": (literal("pb"), samples["DATA"], *oil, *scale),
        "PVT_TABLE": (*oil, pressures),
    }


def write_general(sheet: Sheet, edition: Edition, samples: Mapping[str, Term], lambdas: Collection[str]) -> int:
    """`lambdas` are the functions that the standalone edition has. Gives the number of functions."""
    sheet.widths(list(_COLUMNS.values()))
    top = sheet.heading(
        "PVT functions", "Conversion, statistics, ranking, fitting and tables. Most read the Samples sheet."
    )
    put_headers(sheet, top, _COLUMNS, ["Result"])
    examples = _arguments(samples)
    functions = [function for function in worksheet_functions() if function.name.startswith("PVT_")]
    for row, function in enumerate(sorted(functions, key=lambda x: list(examples).index(x.name)), top + 1):
        call = Call(function, examples[function.name])
        name, result, usage, gives, arguments = (sheet.at(row, column) for column, _ in enumerate(_COLUMNS))
        texts = {
            usage: f"{_usage(function)}\n={call}".replace(",", ", "),
            gives: function.help,
            arguments: "\n".join(f"{x.name}: {x.help}" for x in function.arguments if not x.name.startswith("ARG_")),
        }
        sheet.put(name, function.name, "cell", bold=True)
        for cell, text in texts.items():
            sheet.put(cell, text, "cell", indent=1, **WRAPPED, **(CODE if cell is usage else {}))
        widths = list(_COLUMNS.values())
        fit_row(sheet, row, [(text, widths[x.column] * (0.95 if x is usage else 1.1)) for x, text in texts.items()])
        if edition is Edition.STANDALONE and function.name not in lambdas:
            sheet.put(result, ADD_IN_ONLY, "cell", italic=True, align="right")
        elif len(rows := call.result()) == 1:
            put_call(result, sheet, call, edition, "result", **(_look(rows[0]) | {"align": "right"}))
        else:
            put_link(sheet, result, _write_table(sheet.book, call, rows), "a table: see its sheet", align="right")
    return len(functions)


def _usage(function: WorksheetFunction) -> str:
    """The numbered arguments that are passed on to another function are shown as dots."""
    named, numbered, _ = function.usage.partition("[ARG_")
    return f"{named}...)" if numbered else named


def put_link(sheet: Sheet, cell: Area, target: Area, text: str, **extra: Any) -> None:
    look = sheet.book.format("cell", font_color=BLUE, underline=1, **extra)
    sheet.worksheet.write_url(cell.row, cell.column, f"internal:{target}".replace("$", ""), look, text)


def _write_table(book: Book, call: Call, rows: Sequence[Sequence[Cached]]) -> Area:
    sheet = book.sheet(call.function.name, landscape=len(rows[0]) > 4)
    top = sheet.heading(call.function.name, f"One formula fills this table: ={call}")
    columns = list(zip(*rows, strict=True))
    widths = [_width(column) for column in columns]
    sheet.widths(widths)
    put_spill(sheet.at(top, 0, len(rows), len(columns)), sheet, call, rows, [_look(x[1:]) for x in columns])
    for row, cells in enumerate(rows, top):
        fit_row(
            sheet, row, [(x if isinstance(x, str) else "", width - 2) for x, width in zip(cells, widths, strict=True)]
        )
    sheet.worksheet.freeze_panes(top + 1, 0)
    return sheet.at(0, 0)


def _width(column: Sequence[Cached]) -> float:
    words = [*str(column[0]).split(), *(cell for cell in column[1:] if isinstance(cell, str))]
    return min(_WIDEST, max(10, *(1.1 * len(word) + 4 for word in words)))


def _look(cells: Sequence[Cached]) -> Look:
    numbers = [cell for cell in cells if isinstance(cell, float)]
    return {"align": "right", "num_format": number_format(numbers)} if numbers else {"align": "left", **WRAPPED}
