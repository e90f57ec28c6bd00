"""Load lab data: read them, screen them, and exclude the rows that the user named."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from pvt_xl.analysis.pressure_series import with_bubble_points, with_oil_gas_gravities, with_oil_viscosities
from pvt_xl.analysis.screening import screen
from pvt_xl.core.errors import InputError
from pvt_xl.core.messages import ByFrontEnd, Option
from pvt_xl.core.quantities import SAMPLE_KEYS
from pvt_xl.core.units import unit_system
from pvt_xl.lab.collection import collect_samples
from pvt_xl.lab.files import sheet_from_columns
from pvt_xl.lab.options import ReadingOptions
from pvt_xl.lab.samples import Samples
from pvt_xl.lab.separator_stages import has_separator_stages
from pvt_xl.lab.sheet import Sheet, row_list
from pvt_xl.lab.table import Table, open_table

USE_MATCH = ("for the tests of one oil, use ", ByFrontEnd("pvt_xl.match", "`pvt-xl match`", "PVT_MATCH"))
BUNDLED_SAMPLE = Path(__file__).parents[1] / "data" / "abdul_majeed_2016.csv"


def load_samples(data: Any = None, **options: Any) -> Samples:
    """Screened samples from a path, a mapping or DataFrame of columns, or None for the bundled sample.

    `options` are those of :meth:`ReadingOptions.of`: units, columns, column_units, constants, atmosphere, sheet,
    exclude, decimal, separator_rs and separator_bo.
    """
    settings = ReadingOptions.of(**options)
    if data is None or isinstance(data, str | os.PathLike):
        return _from_file(BUNDLED_SAMPLE if data is None else Path(data), settings)
    return _screened(Table([sheet_from_columns(data)], "the data", settings, SAMPLE_KEYS), settings)


def samples_from_grid(grid: Iterable[Sequence[Any]], units: str | None = None) -> Samples:
    """Screened samples from a worksheet range with its headers. Rows are counted from the top of the range."""
    # A worksheet function cannot tell an omitted UNITS from "field", and labels in DATA say more than a default.
    settings = ReadingOptions.of(units=None if unit_system(units) == "field" else units)
    return _screened(Table([Sheet(map(list, grid))], "DATA", settings, SAMPLE_KEYS), settings)


def with_flagged_rows(path: Path, options: ReadingOptions) -> ReadingOptions:
    """For reading in blocks: "exclude flagged" as the row numbers that screening the whole file gives."""
    if not options.exclude_flagged:
        return options
    samples = _from_file(path, options)
    spans = tuple((row, row) for row in samples.rows[~samples.included].tolist())
    return replace(options, exclude=(*options.exclude, *spans), exclude_flagged=False)


def _from_file(path: Path, options: ReadingOptions) -> Samples:
    with open_table(path, options, SAMPLE_KEYS) as table:
        return _screened(table, options)


def _screened(table: Table, options: ReadingOptions) -> Samples:
    samples, implied_api = collect_samples(table)
    if has_separator_stages(samples.columns):
        raise InputError("the rows are the stages of a separator test, not samples", USE_MATCH)
    for first, last in options.exclude:
        if not ((samples.rows >= first) & (samples.rows <= last)).any():
            rows = f"row {last}" if first == last else f"rows {first} to {last}"
            raise InputError(
                (Option("exclude"), f" names {rows}, where there is no sample"),
                f"count rows as the spreadsheet does: the samples are in {row_list(samples.rows.tolist())}",
            )
    samples = with_oil_viscosities(with_oil_gas_gravities(with_bubble_points(samples)))
    samples = screen(samples, implied_api, headed_as_liberation=table.headed_as_liberation, converted=table.converted)
    if options.exclude_flagged:
        samples = samples.excluding(np.isin(samples.rows, [flag.row for flag in samples.flags if flag.is_fault]))
    if not samples.included.all():
        samples = replace(
            samples, reading=(*samples.reading, f"Excluded: {row_list(samples.rows[~samples.included].tolist())}")
        )
    return samples
