"""PVT_RANK: the review's ranking of one property, from a table in the sheet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest

from pvt_xl.analysis.cases import Case, case_for, lacking_inputs
from pvt_xl.analysis.ranking import Entry, Ranking, rank
from pvt_xl.analysis.review import ranking_warnings, state_warnings
from pvt_xl.analysis.statistics import STATISTICS
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.quantities import PROPERTIES, QUANTITIES, property_key
from pvt_xl.core.units import Unit
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.functions.declaration import worksheet_function
from pvt_xl.spreadsheet.functions.grids import RefusalError, one_system, one_text, table_grid, whole_range, wrapped
from pvt_xl.spreadsheet.worksheet_function import Argument, Grid

QUANTITY = Argument("QUANTITY", f"The measured property: {', '.join(PROPERTIES)}.")
DATA = Argument(
    "DATA",
    "The lab table with its header row, such as T, API, GG, Rs, Pb. A header may name its unit, as in T (degC) or "
    "Pb (barg).",
)
DATA_UNITS = Argument(
    "UNITS",
    'Units of the columns whose headers name none: "field" (the default: degF, psia, scf/STB), "metric" (degC, bar '
    'absolute, sm3/sm3), or "kPa" or "MPa" (metric with that pressure).',
    optional=True,
)
_MOST_FLAGS = 50
_HEADER = (
    "Rank",
    "Name",
    "Score %",
    "n",
    "Failed",
    "Recommended",
    *(statistic.title for statistic in STATISTICS),
    "Unit",
    "Out of range",
    "Evidence",
    "Note",
)


def in_sheet_terms(message: str) -> str:
    """A message of the reader's, whose remedies name command-line options that a sheet does not have."""
    clauses = re.sub(r" \(--[a-z][^)]*\)|; if [^;]*open the file in Excel and save it", "", message).split("; ")
    kept = [clause for clause in clauses if not re.search(r"(?<!\S)--[a-z]", clause)]
    if len(kept) in (0, len(clauses)):
        return "; ".join(clauses)
    return "; ".join((*kept, "in DATA, head one column with each quantity and its unit, as in T (degC) or Pb (psig)"))


def read_quantity(quantity: Grid | None) -> str:
    return property_key(one_text(quantity, "QUANTITY", f"one of {', '.join(PROPERTIES)}"))


def read_data(data: Grid | None) -> Grid:
    return whole_range(data, "DATA", "the lab table with its headers")


def read_case(key: str, table: Grid, system: str) -> tuple[Samples, Case]:
    """The samples in DATA, and those of them that serve QUANTITY, of which there is at least one."""
    from pvt_xl.analysis.intake import samples_from_grid  # Excel waits for this module, but need not for the reader

    try:
        samples = samples_from_grid(table, system)
    except InputError as error:
        raise InputError(in_sheet_terms(str(error))) from error
    if len(case := case_for(samples, key)):
        return samples, case
    label, inputs = QUANTITIES[key].label, ", ".join(PROPERTIES[key]).upper()
    if lacking := ", ".join(lacking_inputs(samples, key)).upper():
        reason = f"DATA has no {lacking}, which {label} needs; add each column, headed with its name and a known unit"
    else:
        reason = f"no row of DATA has a measured {label} ({key.upper()}) with {inputs}; check the headers and the range"
    raise RefusalError(CellError.MISSING, reason)


def _entry_row(place: int, entry: Entry, unit: Unit) -> tuple[object, ...]:
    correlation, statistics = entry.correlation, entry.statistics
    values = (getattr(statistics, x.key) / (unit.scale if x.has_unit else 1) for x in STATISTICS)
    note = correlation.caution
    if not note and not correlation.recommended:
        note = f"Is given a laboratory result: {', '.join(correlation.extra).upper()}"
    return (
        *(place, correlation.name, entry.score, statistics.n, entry.failed, correlation.recommended),
        *values,
        *(unit.name, "unknown" if entry.out_of_range is None else entry.out_of_range, correlation.evidence, note),
    )


def _data_notes(samples: Samples, ranking: Ranking) -> Iterator[str]:
    case = ranking.case
    yield f"Rows used for {QUANTITIES[case.quantity].label}: {len(case)} of {len(samples)}"
    yield from samples.warnings
    if case.quantity in ("rs", "bo", "rho"):
        yield from state_warnings(samples)
    yield from ranking_warnings(ranking)
    for flag in samples.flags[:_MOST_FLAGS]:
        yield f"Row {flag.row} of DATA, {flag.column.upper()}: {flag.reason}"
    if len(samples.flags) > _MOST_FLAGS:
        yield f"and {len(samples.flags) - _MOST_FLAGS} more flags, which `pvt-xl review` lists"
    yield from samples.reading


@worksheet_function(
    "Ranks every correlation of one property on a lab table, best first. The score is AAPRE in percent, with each "
    "failed row counted as 100. The last column says how the data were read, and flags suspect rows.",
    QUANTITY,
    DATA,
    DATA_UNITS,
    table=True,
)
def pvt_rank(quantity: Grid | None, data: Grid | None, units: Grid | None) -> Grid:
    samples, case = read_case(read_quantity(quantity), read_data(data), one_system(units))
    ranking = rank(case)
    rows = [_entry_row(place, entry, samples.unit(case.quantity)) for place, entry in enumerate(ranking.entries, 1)]
    for correlation, inputs in ranking.needing.items():
        known = {"Name": correlation.name, "Evidence": correlation.evidence}
        known["Note"] = f"Needs {', '.join(inputs).upper()}"
        rows.append(tuple(map(known.get, _HEADER)))
    notes = [part for note in _data_notes(samples, ranking) for part in wrapped(in_sheet_terms(note))]
    rows += [(None,) * len(_HEADER)] * (len(notes) - len(rows))
    return table_grid((*_HEADER, "About the data"), ((*row, note) for row, note in zip_longest(rows, notes)))


FUNCTIONS = (pvt_rank,)
