"""What PVT_LIST, PVT_INFO, PVT_CONVERT and PVT_STATS know, as tables for the VBA."""

from __future__ import annotations

from pvt_xl.analysis.statistics import STATISTICS
from pvt_xl.core.units import UNITS, unit_key
from pvt_xl.correlations import catalogue, families
from pvt_xl.spreadsheet.functions import general_function, worksheet_functions
from pvt_xl.spreadsheet.functions.reference import pvt_info, pvt_list
from pvt_xl.spreadsheet.vba.syntax import Records


def _as_text(cell: object) -> object:
    return str(cell).upper() if isinstance(cell, bool) else cell


def records() -> Records:
    """A list holds the keys of its rows, so that each row is stored once."""
    found: Records = {f"info {x.name}": pvt_info.call([[x.name]]) for x in worksheet_functions()}
    found |= {f"arguments {x}": [[len(x.arguments)]] for x in worksheet_functions() if general_function(x.name)}
    rows: dict[tuple[object, ...], int] = {}
    for key in dict.fromkeys(("", "units", "fluid", "pvt", *families(), *(x.quantity for x in catalogue()))):
        found[f"list {key}"] = [[rows.setdefault(tuple(map(_as_text, x)), len(rows)) for x in pvt_list.call([[key]])]]
    found |= {f"row {number}": [row] for row, number in rows.items()}
    found["statistics"] = [
        ["n", *(x.title for x in STATISTICS), "Skipped"],
        ["n", *(x.key for x in STATISTICS), "skipped"],
    ]
    found["units"] = [
        (
            x.name,
            x.dimension,
            float(x.scale),
            float(x.offset),
            x.reciprocal,
            f" {' '.join(map(unit_key, (x.name, *x.aliases)))} ",
        )
        for x in UNITS
        if x.name
    ]
    return found
