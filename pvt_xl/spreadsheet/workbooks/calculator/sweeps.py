"""The working behind the trend charts: every correlation along each input, with the other inputs held."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.fitted_range import input_limits, outside_range, widened
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.formula import call_text, has_network, result_formula
from pvt_xl.spreadsheet.workbooks.book import Area, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.calculator.live import Live, compare, show, when
from pvt_xl.spreadsheet.workbooks.calculator.panel import Panel, arguments_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import blank_if_nan

POINTS = 21
# In field units. A span is stretched to reach the user's own value.
_SPANS = {"t": (100, 300), "api": (15, 55), "gg": (0.6, 1.4), "rs": (100, 2000), "p": (200, 5000)}
_NO_LIMIT = 1e300
LIMIT_PARTS = ("low", "high", "gap from", "gap to")


@dataclass(frozen=True)
class Sweep:
    """`POINTS` rows for each of the property's shared inputs in turn; a column for each input, or each correlation.

    `limits` has, for each of LIMIT_PARTS, a row for each correlation and a column for each input.
    """

    panel: Panel
    keys: tuple[str, ...]
    inputs: Area
    names: Area
    remarks: Area
    results: Area
    limits: Mapping[str, Area]
    input_values: Mapping[str, Floats]
    result_values: tuple[Floats, ...]
    outside: tuple[Mask, ...]


def remark_on(correlation: Correlation) -> str:
    """What to know when reading its line."""
    if correlation.caution:
        return "has a caution"
    if correlation.extra:
        return f"{' and '.join(QUANTITIES[name].symbol for name in correlation.extra)} held fixed"
    return "" if input_limits(correlation) else "range unknown"


def _ends(panel: Panel, key: str) -> tuple[Live, Live]:
    def scaled(name: str, factor: float) -> Live:
        value = panel.inputs[name].value
        return Live(f"{factor:g}*{value.text}", factor * value.number)

    def extreme(function: str, limit: Live) -> Live:
        python = min if function == "MIN" else max
        return Live(f"{function}({limit.text},{own.text})", python(limit.number, own.number))

    own = panel.inputs[key].value
    if key == "p" and panel.quantity != "rs":
        return panel.inputs["pb"].value, extreme("MAX", scaled("pb", 2.5))
    if key == "pb":
        return extreme("MIN", scaled("p", 0.2)), panel.inputs["p"].value
    if key not in _SPANS:
        return scaled(key, 0.25), scaled(key, 2.5)
    low, high = (Live(f"{end:g}", end) for end in _SPANS[key])
    return extreme("MIN", low), extreme("MAX", high)


def _write_inputs(sheet: Sheet, area: Area, panel: Panel, keys: Sequence[str]) -> dict[str, Floats]:
    swept, running = PROPERTIES[panel.quantity].arguments, compare(panel.idle, "=", "")
    values = {key: np.full(area.rows, np.nan) for key in keys}
    for across, key in enumerate(keys):
        sheet.put(area.cell(-1, across), key.upper(), "header")
        for row in range(area.rows):
            term = panel.inputs[key].value
            if key == swept[row // POINTS]:
                (low, high), share = _ends(panel, key), (row % POINTS) / (POINTS - 1)
                # Weighted, so that each end is met exactly: a P a hair below Pb would have no result.
                text = f"{1 - share:g}*{low.text}+{share:g}*{high.text}"
                term = Live(text, float(f"{1 - share:g}") * low.number + float(f"{share:g}") * high.number)
            values[key][row] = show(sheet, area.cell(row, across), when(running, term), "plain").number
    return values


def _write_results(
    sheet: Sheet, column: Area, edition: Edition, correlation: Correlation, inputs: Mapping[str, Area], values: Floats
) -> None:
    cached = [blank_if_nan(value) for value in values]
    if edition is Edition.ADDIN:
        call = call_text(correlation, {name: area.local for name, area in inputs.items()})
        sheet.range_formula(column, f'IFERROR({call},"")', [[value] for value in cached])
        return
    template = result_formula(correlation, {name: f"<{name}>" for name in inputs})
    for row, value in enumerate(cached):
        text = template
        for name, area in inputs.items():
            text = text.replace(f"<{name}>", area.cell(row).relative)
        sheet.formula(column.cell(row), f'IFERROR({text},"")', value, array=has_network(correlation.expression))


def _limit(correlation: Correlation, key: str, part: str) -> float:
    low, high = widened(input_limits(correlation).get(key, (-_NO_LIMIT, _NO_LIMIT)))
    gaps = [(gap.low, gap.high) for gap in correlation.gaps if gap.argument == key]
    start, end = (min(x for x, _ in gaps), max(x for _, x in gaps)) if gaps else (_NO_LIMIT, _NO_LIMIT)
    return dict(zip(LIMIT_PARTS, (max(low, -_NO_LIMIT), min(high, _NO_LIMIT), start, end), strict=True))[part]


def _write_limits(sheet: Sheet, row: int, correlations: Sequence[Correlation], keys: Sequence[str]) -> dict[str, Area]:
    areas = {}
    for place, part in enumerate(LIMIT_PARTS):
        areas[part] = area = sheet.at(row + 1, 1 + place * len(keys), len(correlations), len(keys))
        for across, key in enumerate(keys):
            sheet.put(area.cell(-1, across), f"{key.upper()} {part}", "header")
            for down, correlation in enumerate(correlations):
                sheet.put(area.cell(down, across), _limit(correlation, key, part))
    for down, correlation in enumerate(correlations, row + 1):
        sheet.put(sheet.at(down, 0), correlation.name)
    return areas


def write_sweep(sheet: Sheet, row: int, edition: Edition, panel: Panel) -> tuple[Sweep, int]:
    """Gives the first free row too."""
    correlations = [entry.correlation for entry in panel.entries]
    keys = tuple(dict.fromkeys(name for x in correlations for name in arguments_of(x, panel.inputs)))
    swept = PROPERTIES[panel.quantity].arguments
    sheet.put(sheet.at(row, 0), panel.quantity.upper(), "heading")
    inputs = sheet.at(row + 1, 1, POINTS * len(swept), len(keys))
    results = sheet.at(row + 1, 1 + len(keys), inputs.rows, len(correlations))
    for place, key in enumerate(swept):
        sheet.put(sheet.at(inputs.row + place * POINTS, 0), f"against {key.upper()}", "label")
    values = _write_inputs(sheet, inputs, panel, keys)
    outcomes, outside = [], []
    for across, correlation in enumerate(correlations):
        given = {name: values[name] for name in arguments_of(correlation, panel.inputs)}
        outcomes.append(correlation.evaluate(given))
        outside.append(outside_range(correlation, given))
        columns = {name: inputs.cell(0, keys.index(name)).resized(inputs.rows) for name in given}
        sheet.put(results.cell(-1, across), correlation.name, "header")
        _write_results(
            sheet, results.cell(0, across).resized(results.rows), edition, correlation, columns, outcomes[-1]
        )
    limits = _write_limits(sheet, inputs.row + inputs.rows + 1, correlations, keys)
    names = sheet.at(limits["low"].row, 0, len(correlations))
    remarks = names.cell(0, 1 + len(LIMIT_PARTS) * len(keys)).resized(names.rows)
    for down, correlation in enumerate(correlations):
        sheet.put(remarks.cell(down), remark_on(correlation))
    sweep = Sweep(panel, keys, inputs, names, remarks, results, limits, values, tuple(outcomes), tuple(outside))
    return sweep, names.row + names.rows + 1
