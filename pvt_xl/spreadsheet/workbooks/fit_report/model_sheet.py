"""The model in words: its equation, its range, its settings, and what was found in the data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fitting import Model
from pvt_xl.fitting.results import Results
from pvt_xl.lab.samples import Flag
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.book import Sheet

_LABEL_PIXELS, _TEXT_PIXELS, _MAX_ROWS_NAMED = 150, 900, 200

_Line = tuple[str, str]


def write_model(sheet: Sheet, model: Model, results: Results) -> None:
    tables.set_columns(sheet, [_LABEL_PIXELS, _TEXT_PIXELS])
    row = sheet.heading(model.name, "The model, and what was found in its data.")
    samples = results.samples
    sections = {
        "The model": list(_about(model)),
        "Fitted range": [_limits(results, key, *limits) for key, limits in model.fitted_on.items()],
        "Warnings": [("", warning) for warning in (*model.warnings, *samples.warnings)],
        "Rows left out of the fit, but not of its errors": _rows(results.suspects),
        "Rows flagged when the data were read": _rows([x for x in samples.flags if x not in results.suspects]),
        "How the data were read": [("", line) for line in samples.reading],
    }
    for title, lines in sections.items():
        if lines:
            sheet.put(sheet.at(row, 0), title, "heading")
            for down, (label, text) in enumerate(lines, row + 1):
                sheet.put(sheet.at(down, 0), label, "cell", bold=True)
                tables.put_wrapped(sheet, sheet.at(down, 1), text, _TEXT_PIXELS, "cell")
            row += len(lines) + 2


def _about(model: Model) -> Iterator[_Line]:
    content = model.to_dict()
    yield "What it is", model.description
    yield "Settings", ", ".join(f"{name} {value}" for name, value in {"method": model.method, **model.settings}.items())
    for index, line in enumerate(content["equation"]):
        yield "" if index else "Equation, in field units", line
    if content["networks"]:
        yield "Networks", "Their weights are in the model file."


def _limits(results: Results, key: str, low: float, high: float) -> _Line:
    unit = results.samples.unit(key)
    ends = " to ".join(f"{x:.6g}" for x in sorted((unit.from_field(low), unit.from_field(high))))
    return QUANTITIES[key].symbol, f"{ends} ({unit})" if unit.dimension.endswith("gravity") else f"{ends} {unit}"


def _rows(flags: Sequence[Flag]) -> list[_Line]:
    lines = [(f"Row {flag.row}", flag.reason) for flag in flags[:_MAX_ROWS_NAMED]]
    rest = len(flags) - len(lines)
    return [*lines, ("", f"And {rest:,} more, which --json lists.")] if rest else lines
