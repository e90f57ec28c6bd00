"""Summaries of several oils, which give the reservoir's pressure beside values that belong to the bubble point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.messages import Message, column_option
from pvt_xl.lab.columns.headers import meaning_of
from pvt_xl.lab.columns.unit_labels import words
from pvt_xl.lab.table import Table

_OF_THE_RESERVOIR = frozenset({"reservoir", "initial", "static", "pi", "pinit"})


def gives_reservoir_pressure(table: Table) -> bool:
    """Whether P's header says that it is the reservoir's, which may be far above the bubble point."""
    return "p" in table.columns and bool(_OF_THE_RESERVOIR.intersection(words(table.columns["p"].header)))


def rows_at_bubble_point(columns: Mapping[str, Floats], table: Table) -> Mask | None:
    """Rows whose P is above Pb, but whose Bo or density is headed as at Pb, with nothing that was measured at P."""
    at_pb = [key for key in ("bo", "rho") if table.substitutes.get(key) == f"{key}b"]
    if not at_pb or not {"p", "pb"} <= columns.keys():
        return None
    at_p = (key for key in ("bo", "rho", "muo", "co") if key in columns and key not in at_pb)
    rows = (columns["p"] > columns["pb"]) & np.isfinite([columns[key] for key in at_pb]).any(axis=0)
    for key in at_p:
        rows &= np.isnan(columns[key])
    return rows if rows.any() else None


def saturation_warnings(table: Table) -> Iterator[str]:
    """With one pressure every row is taken as saturated at it, which these headers suggest is wrong."""
    if "pb" not in table.units and gives_reservoir_pressure(table) and "rs" in table.units:
        problem = " was read as the bubble point. If the oils are undersaturated, every result for Pb and Rs is wrong"
        remedy = ("add a column of Pb, or leave it out with ", column_option("p", None), ".")
        yield Message((table.columns["p"].title, problem), remedy, worksheet_remedy="add a column of Pb")
    for key in ("bo", "rho", "muo") if "pb" in table.units and "p" not in table.units else ():
        if key in table.columns and key not in table.substitutes:
            column = table.columns[key]
            if {"pressure", "undersaturated"} & meaning_of(column.header).concepts:
                problem = " was read as measured at the bubble point, the only pressure given"
                advice = "if it was not, give its pressure as P"
                option = (", or leave it out with ", column_option(key, None), ".")
                yield Message((column.title, problem), (advice, option), worksheet_remedy=advice)
