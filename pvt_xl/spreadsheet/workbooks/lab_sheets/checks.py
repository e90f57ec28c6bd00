"""Live warnings about what is on the data sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import SATURATED_ONLY, Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Step, first_that_holds, joined, literal

_OWN_ROW = " Give values measured at Pb a row of their own, with P blank."


def data_warnings(ledger: Ledger, lab: LabSheets) -> list[Step]:
    """A sentence for each thing that can be wrong with the data sheet. It is empty text while all is well."""
    ledger.section("Checks on the data sheet")
    data = lab.data
    unitless, beyond, texts, implausible = {}, {}, {}, {}
    for key, column in lab.columns.items():
        whole, block = data.column(data.position(key)), data.block(data.position(key))
        unitless[key] = f"IF({lab.unit_positions[key]}=0,COUNT({whole}),0)", 0
        beyond[key] = f"IFERROR(COUNT({whole})-COUNT({data.block(data.position(key), 0)}),0)", 0
        texts[key] = f"IFERROR({data.rows}-COUNTBLANK({block})-COUNT({block}),0)", 0
        low, high = QUANTITIES[key].plausible_range
        implausible[key] = (
            f"SUMPRODUCT({lab.included}*ISNUMBER({column})*(({column}<{literal(low)})+({column}>{literal(high)})))",
            int(np.sum(lab.included.values * ((column.values < low) | (column.values > high)))),
        )
    off = ledger.figure("Rows switched off", f"SUM({lab.switched_off})", int(lab.switched_off.values.sum()))
    return [
        _about_columns(
            ledger,
            f"Numbers below row {data.last_row} of the data sheet are not used: ",
            beyond,
            ". For more rows, run pvt-xl on the file.",
        ),
        _about_columns(
            ledger, "Numbers with no known unit are not used: ", unitless, ". Choose the unit above the column."
        ),
        _about_columns(
            ledger, "Cells that are not numbers count as blank: ", texts, ". They are orange on the data sheet."
        ),
        _about_columns(
            ledger,
            "Implausible values are in the results: ",
            implausible,
            ". They are orange on the data sheet; check their unit, or switch their rows off.",
        ),
        if_any(off, joined("Rows switched off, and left out of every result: ", off, ".")),
    ]


def above_bubble_point(cases: Cases, keys: Sequence[str] = SATURATED_ONLY) -> Step:
    count = cases.rows_in_state("above", keys)
    reason = ") do not serve Rs, Bo or density, whose correlations are for saturated oil."
    return if_any(count, joined("Rows above their bubble point (", count, reason, _OWN_ROW))


def state_unknown(cases: Cases) -> Step:
    count = cases.rows_in_state("unknown", ("p", "bo", "rho", "muo", "co"))
    reason = ") may or may not be saturated, so they serve only MuOD and MuOB. Give their Pb."
    return if_any(count, joined("Rows with no Pb (", count, reason))


def if_any(count: Figure, sentence: Step) -> Step:
    return first_that_holds([(f"{count}>0", count.value > 0, sentence)])


def _about_columns(ledger: Ledger, opening: str, counts: Mapping[str, Step], closing: str) -> Step:
    """Such as "...: 3 in T, 1 in Rs. ..."."""
    label = opening.removesuffix(": ")
    found = ledger.series(label, counts.values())
    total = ledger.figure("    in all", f"SUM({found})", sum(found.values))
    parts = [if_any(found[i], joined(", ", found[i], f" in {QUANTITIES[key].symbol}")) for i, key in enumerate(counts)]
    formula, text = joined(*parts)
    listing = ledger.figure("    where", f"MID({formula},3,999)", str(text)[2:])
    return if_any(total, joined(opening, listing, closing))
