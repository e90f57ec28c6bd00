"""Summaries of several oils, which give the reservoir's pressure beside values that belong to the bubble point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.lab.headers import meaning_of
from pvt_xl.lab.table import Table
from pvt_xl.lab.unit_labels import words

_OF_THE_RESERVOIR = frozenset({"reservoir", "initial", "static", "pi", "pinit"})


def gives_reservoir_pressure(table: Table) -> bool:
    """Whether P's header says that it is the reservoir's, which may be far above the bubble point."""
    return "p" in table.columns and bool(_OF_THE_RESERVOIR.intersection(words(table.columns["p"].header)))


def rows_at_bubble_point(columns: Mapping[str, Floats], table: Table) -> Mask | None:
    """Rows whose P is above Pb, but whose Bo or density is headed as at Pb, with nothing that was measured at P."""
    at_pb = [key for key in ("bo", "rho") if table.borrowed.get(key) == f"{key}b"]
    if not at_pb or not {"p", "pb"} <= columns.keys():
        return None
    at_p = (key for key in ("bo", "rho", "muo", "co") if key in columns and key not in at_pb)
    rows = (columns["p"] > columns["pb"]) & np.isfinite([columns[key] for key in at_pb]).any(axis=0)
    for key in at_p:
        rows &= np.isnan(columns[key])
    return rows if rows.any() else None


def saturation_warnings(table: Table) -> Iterator[str]:
    """With one pressure every row is taken as saturated at it, which these headers put in doubt."""
    if "pb" not in table.units and gives_reservoir_pressure(table) and "rs" in table.units:
        yield (
            f"{table.columns['p']} was taken for the bubble point. If the oils are undersaturated, every result for "
            "Pb and Rs is wrong; add a column of Pb, or leave it out with --column p=none."
        )
    for key in ("bo", "rho", "muo") if "pb" in table.units and "p" not in table.units else ():
        if key in table.columns and key not in table.borrowed:
            column = table.columns[key]
            if {"pressure", "undersaturated"} & meaning_of(column.header).ideas:
                yield (
                    f"{column} was taken as measured at the bubble point, the only pressure given; "
                    f"if it was not, give its pressure as P, or leave it out with --column {key}=none."
                )
