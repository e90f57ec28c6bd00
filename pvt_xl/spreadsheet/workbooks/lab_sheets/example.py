"""The example that a workbook comes filled with. Pasting fewer rows over it would otherwise go unnoticed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.intake import BUNDLED_SAMPLE
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import as_typed
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Step, first_that_holds, joined


@dataclass(frozen=True)
class Example:
    """Two sentences, each empty text unless it holds."""

    origin: Step
    """While every sample is the example's."""
    leftovers: Step
    """While some are."""


def watch_example(cases: Cases) -> Example:
    """Its rows are known by their bubble points, whose seven digits no other oil will have."""
    ledger, lab = cases.ledger, cases.lab
    if lab.samples.source != BUNDLED_SAMPLE.name:
        return Example(joined(""), joined(""))
    ledger.section("The example")
    typed = as_typed(lab.samples.column("pb"), lab.samples.unit("pb"))
    known = ledger.constants("Its bubble points", typed[np.isfinite(typed)].tolist())
    matches = f"ISNUMBER(MATCH({lab.data.cell(lab.data.position('pb'))},{known},0))"
    rows = np.where(np.isfinite(typed) & (lab.included.values == 1), lab.row.values, np.nan)
    column = cases.columns.add(
        "Row, if it is the example's", f'IF(AND({lab.included.here}=1,{matches}),{lab.row.here},"")', rows
    )
    count = ledger.figure("Its rows in use", f"COUNT({column})", int(np.isfinite(rows).sum()))
    first = ledger.figure("    the first", f"MIN({column})", np.nanmin(rows) if count.value else 0)
    others = ledger.figure(
        "Other rows in use", f"SUM({lab.included})-{count}", int(lab.included.values.sum()) - count.value
    )
    origin = joined("The samples are an example, from Abdul-Majeed's paper of 2016. ")
    leftovers = joined(
        *("Rows of the example are mixed with yours, in every result: ", count, ", the first in row ", first),
        " of the Data sheet. Clear them.",
    )
    return Example(
        first_that_holds([(f"AND({count}>0,{others}=0)", count.value and not others.value, origin)]),
        first_that_holds([(f"AND({count}>0,{others}>0)", count.value and others.value, leftovers)]),
    )
