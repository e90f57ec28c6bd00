"""Live warnings about the picks, the fit and the data."""

from __future__ import annotations

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.training import MIN_TO_VALIDATE
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, if_any, joined, or_blank, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import SATURATED_ONLY
from pvt_xl.spreadsheet.toolkit.lab_sheets.checks import above_bubble_point, data_warnings, state_unknown
from pvt_xl.spreadsheet.workbooks.tuning.fit import TunedFit

_FEW_SAMPLES, _ROWS_NAMED = 20, 8
# A correlation is seldom wrong by this factor throughout, but a column in the wrong unit is.
_SUSPICIOUS_FACTOR = 3


def fit_warnings(fit: TunedFit) -> list[Formula]:
    """A sentence for each, which is empty text if it does not apply."""
    choice, workings = fit.choice, fit.choice.workings
    about_data = data_warnings(workings, choice.lab)
    workings.section("Warnings")
    count, name, measured, oils = choice.count, choice.tuned.name, fit.measured, fit.oils
    alike = choice.per_property(
        "One oil has the same", lambda key: " and ".join(map(str.upper, PROPERTIES[key].same_oil_inputs))
    )
    failed = workings.figure("Samples with no published value", f"{count}-{fit.usable}")
    offered = choice.per_property("Measurements", lambda key: Formula(f"COUNT({choice.cases[key].offered})"))
    lacking = workings.figure("Measurements that lack an input", f"{offered}-{count}")
    above = choice.per_property(
        "Rows above Pb", lambda key: above_bubble_point(choice.rules, [key]) if key in SATURATED_ONLY else joined("")
    )
    multiplier, shift = fit.multiplier, fit.shift
    cases: list[Branch] = [
        (choice.stale, joined("The correlation chosen is not in this property's list, so ", name, " is tuned.")),
        (
            f"OR({multiplier}>{_SUSPICIOUS_FACTOR},{multiplier}<1/{_SUSPICIOUS_FACTOR})",
            "The multiplier is far from 1. Check the units on the Data sheet, and look for a bad row.",
        ),
        (
            f"AND({fit.may_shift},{shift}=0)",
            "No shift is fitted: the samples are too alike, or they do not rise with the correlation.",
        ),
        (
            f"AND({measured},{count}<{_FEW_SAMPLES})",
            joined("The held-out error and the interval are based on only ", count, " samples, so they are uncertain."),
        ),
        (
            f"AND({measured},{oils}<{MIN_TO_VALIDATE})",
            joined(
                *("The rows seem to be of few oils (", oils, ", by ", alike, "). "),
                "The held-out error is for other rows of the same oil; on another oil, expect more.",
            ),
        ),
    ]
    return [
        *(when(*case) for case in cases),
        _outliers(fit),
        if_any(failed, "Samples for which ", name, " gives no number: ", failed, ". Each counts as 100% off."),
        if_any(lacking, "Measurements that lack an input, and are not used: ", lacking, "."),
        Formula(str(above)),
        state_unknown(choice.rules),
        *about_data,
    ]


def _outliers(fit: TunedFit) -> Formula:
    workings, column = fit.choice.workings, fit.outliers
    count = workings.figure("Outliers", f"COUNT({column})")
    words = ["row ", *[", row "] * (_ROWS_NAMED - 1)]
    parts = [or_blank(f'"{x}"&SMALL({column},{i})') for i, x in enumerate(words, 1)]
    more = when(f"{count}>{_ROWS_NAMED}", " and more")
    remedy = " of the Data sheet. Check each against the laboratory's report, or switch it off."
    return if_any(count, "Far from the rest, and pulling the fit: ", *parts, more, remedy)
