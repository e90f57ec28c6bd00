"""A whole table in memory, as samples, with a finding for each cell that could not be taken as it stood."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pvt_xl.core.errors import InputError, listed
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import PROPERTIES, QUANTITIES, SEPARATOR
from pvt_xl.lab.reservoir_pressure import rows_at_bubble_point, saturation_warnings
from pvt_xl.lab.samples import Flag, Samples
from pvt_xl.lab.sheet import MOST_ROWS, column_letter, quoted, row_list, text_of
from pvt_xl.lab.table import Block, Table
from pvt_xl.lab.vocabulary import OIL_SG

SAMPLE_KEYS = ("t", "api", "gg", "rsb", "p", *PROPERTIES, *SEPARATOR)
ONE_PRESSURE = "With no bubble point given, each sample is taken as saturated at its pressure"
_LIVE_OIL_PSIA = 100
"""An oil that is saturated above this pressure holds gas, so an Rs of 0 there was not measured."""


def _cell_flags(block: Block) -> Iterator[Flag]:
    for place in np.flatnonzero(block.shifted & block.is_data).tolist():
        key = next(iter(block.columns), "t")
        yield Flag(int(block.rows[place]), key, block.why(key, place), "more fields than the header")
    for key, column in block.columns.items():
        numbers, symbol = block.numbers[key], QUANTITIES[column.key].symbol
        usable = block.is_data & ~block.shifted & (key != OIL_SG)
        for place in np.flatnonzero(np.isinf(block.values[key]) & usable).tolist():
            reason = f"{block.why(key, place)}; it is left blank until you type the number alone"
            yield Flag(int(block.rows[place]), key, reason, f"{symbol} is not a number")
        for place in np.flatnonzero(numbers.marked & usable).tolist() if key in ("t", "api", "gg") else ():
            reason = f"{block.why(key, place)}, since no oil has that {QUANTITIES[key].label}"
            yield Flag(int(block.rows[place]), key, reason, f"{symbol} is a mark for not measured")
        for place, number in numbers.reread.items():
            if usable[place]:
                reason = (
                    f"{symbol} is {quoted(block.cells[place][column.index])} and was read as {number:g}, the only "
                    "plausible reading; its decimal mark differs from the rest of the column's"
                )
                yield Flag(int(block.rows[place]), key, reason, f"{symbol} has another decimal mark", doubts_row=False)


def _unmeasured_zeros(columns: dict[str, Floats], table: Table) -> dict[str, Mask]:
    """Rs and gauge pressures can really be 0, but only together."""
    pressure = np.fmin(columns.get("p", np.nan), columns.get("pb", np.nan))
    zeros: dict[str, Mask] = {
        key: (columns[key] == 0) & (pressure > _LIVE_OIL_PSIA) for key in ("rs", "rsb") if key in columns
    }
    if "pb" in table.columns and table.units["pb"].gauge:
        gas = np.fmax(columns.get("rs", np.nan), columns.get("rsb", np.nan))
        zeros["pb"] = (columns["pb"] == table.units["pb"].offset) & (gas > 10)
    return zeros


def _marks_warning(key: str, rows: list[int], table: Table) -> str:
    symbol = QUANTITIES[key].symbol
    remedy = "; if 0 is a gauge pressure, add --unit p=psig or barg" * (key == "p" and not table.units[key].gauge)
    return f"In {row_list(rows)}, {symbol} is 0 or a mark such as -999, and was taken as not measured{remedy}."


def _lone_values(columns: dict[str, Floats], table: Table) -> Iterator[str]:
    for key in ("t", "api", "gg"):
        values = columns.get(key, np.empty(0))
        if len(values) > 2 and np.isfinite(values[0]) and np.isnan(values[1:]).all():
            number = table.units[key].from_field(float(values[0]))
            option = (
                f"--set {key}={number:.10g}{table.units[key].name * (key != 'gg' and table.units[key].name != 'API')}"
            )
            yield f"Only the first sample has {QUANTITIES[key].symbol}; if it holds for all of them, add {option}."


def _values_not_filled_down(columns: dict[str, Floats]) -> Iterator[str]:
    """Reports give an oil's T and gravities on the first of its rows only."""
    known = {key: np.isfinite(columns[key]) for key in ("t", "api", "gg") if key in columns}
    sparse = [QUANTITIES[key].symbol for key, x in known.items() if x[0] and 1 < x.sum() <= len(x) / 2]
    if sparse:
        yield (
            f"Half or more of the rows have no {listed(sparse)}, and are skipped wherever that is needed; "
            "if a value also holds for the rows under it, fill it down."
        )


def gather(table: Table) -> tuple[Samples, Floats | None]:
    """The samples, not yet screened, and the API that a column of oil specific gravity implies, if there is one."""
    parts: dict[str, list[Floats]] = {}
    marked: dict[str, list[int]] = {}
    flags: list[Flag] = []
    rows, included = [], []
    texts: list[list[str]] = [[] for _ in table.headers]
    for block in table.blocks():
        if block.rows[-1] > MOST_ROWS:
            raise InputError(
                f"{table.source} goes past Excel's last row, {MOST_ROWS:,}; split it, as only plain "
                "`pvt-xl calc` reads further"
            )
        data = block.is_data
        rows.append(block.rows[data])
        included.append(block.included[data])
        flags.extend(_cell_flags(block))
        for key, values in block.values.items():
            parts.setdefault(key, []).append(np.where(np.isinf(values), np.nan, values)[data])
        for key in block.numbers.keys() - {OIL_SG}:
            marked.setdefault(key, []).extend(block.rows[block.numbers[key].marked & data].tolist())
        kept = [row for row, is_data in zip(block.cells, data, strict=True) if is_data]
        for column, cells in zip(texts, zip(*kept, strict=False), strict=False):
            column.extend(map(text_of, cells))
    if not sum(map(len, rows)):
        raise InputError(f"{table.source} has no samples under its headers; add one row for each")
    numbers = np.concatenate(rows)
    columns = {key: np.concatenate(blocks) for key, blocks in parts.items()}
    implied_api = columns.pop(OIL_SG, None)
    for key, zeros in _unmeasured_zeros(columns, table).items():
        marked.setdefault(key, []).extend(numbers[zeros].tolist())
        columns[key] = np.where(zeros, np.nan, columns[key])
    warnings = [_marks_warning(key, sorted(marked[key]), table) for key in columns if marked.get(key)]
    warnings.extend((*_lone_values(columns, table), *_values_not_filled_down(columns), *saturation_warnings(table)))
    reading = [*table.reading, *([ONE_PRESSURE] if "p" in columns and "pb" not in columns else [])]
    if (at_pb := rows_at_bubble_point(columns, table)) is not None:
        columns["p"] = np.where(at_pb, np.nan, columns["p"])
        reading.append(f"p: left out in {row_list(numbers[at_pb].tolist())}, whose values are at the bubble point")
    frozen = [tuple(column) for column in texts]
    names = [
        header
        if header and table.headers.index(header) == index
        else f"{header} (column {column_letter(index)})".strip()
        for index, header in enumerate(table.headers)
    ]
    samples = Samples(
        columns={key: columns[key] for key in QUANTITIES if key in columns},
        rows=numbers,
        included=np.concatenate(included),
        labels=("",) * len(numbers) if table.label_column is None else frozen[table.label_column],
        units=dict(table.units),
        texts={name: column for name, column in zip(names, frozen, strict=True) if any(column)},
        source=table.source,
        reading=tuple(reading),
        flags=tuple(flags),
        warnings=(*table.warnings, *warnings),
    )
    return samples, implied_api
