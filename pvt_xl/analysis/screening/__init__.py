"""Findings about lab data at import, each with its likely cause. No value is changed and no row is dropped."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pvt_xl.analysis.screening.copies import duplicates, pasted_values, unlabelled_summaries
from pvt_xl.analysis.screening.misfit import misfit
from pvt_xl.analysis.screening.outliers import outlying_measurements
from pvt_xl.analysis.screening.pressure_steps import liberation_findings
from pvt_xl.analysis.screening.unit_errors import unit_error_findings
from pvt_xl.analysis.screening.values import api_disagreements, contradictions, implausible_values
from pvt_xl.core.evaluation import Floats
from pvt_xl.lab.samples import Flag, Samples


def _without(samples: Samples, cells: Iterable[tuple[int, str]]) -> Samples:
    """With the cells that are already explained left blank, so that one fault gives one finding."""
    columns = {key: values.copy() for key, values in samples.columns.items()}
    for row, key in cells:
        columns[key][samples.rows.searchsorted(row) : samples.rows.searchsorted(row, "right")] = np.nan
    return replace(samples, columns=columns)


def screen(
    samples: Samples, implied_api: Floats | None = None, *, headed_as_liberation: bool = False, converted: bool = False
) -> Samples:
    """The samples with their findings added. `implied_api` comes from a column of oil specific gravity."""
    if not len(samples) or not samples.columns:
        return samples
    with np.errstate(all="ignore"):
        flags, warnings = _findings(samples, implied_api)
        if not converted:
            more_flags, more_warnings = liberation_findings(samples, headed_as_liberation)
            flags, warnings = flags + more_flags, warnings + more_warnings
    ordered = sorted(dict.fromkeys((*samples.flags, *flags)), key=lambda flag: flag.row)
    return replace(samples, flags=tuple(ordered), warnings=(*samples.warnings, *warnings))


def _findings(samples: Samples, implied_api: Floats | None) -> tuple[list[Flag], list[str]]:
    misfits = misfit(samples.columns)
    flags = [*unlabelled_summaries(samples), *pasted_values(samples, misfits)]
    rest = _without(samples, ((flag.row, flag.column) for flag in flags))
    mixed_up, warnings = unit_error_findings(rest, misfit(rest.columns) if flags else misfits)
    rest = _without(rest, ((flag.row, key) for flag, keys in mixed_up for key in keys))
    flags += [*(flag for flag, _ in mixed_up), *implausible_values(rest), *contradictions(rest)]
    flags.extend(outlying_measurements(rest, ~np.isin(samples.rows, [flag.row for flag in flags])))
    if implied_api is not None:
        flags.extend(api_disagreements(rest, implied_api))
    return [*flags, *duplicates(samples)], warnings
