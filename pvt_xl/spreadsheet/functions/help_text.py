"""What the Function Wizard says about a correlation. Its texts are ASCII and at most 255 characters."""

from __future__ import annotations

import unicodedata
from dataclasses import replace

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.spreadsheet.functions.declaration import UNITS
from pvt_xl.spreadsheet.functions.grids import clipped
from pvt_xl.spreadsheet.worksheet_function import Argument


def _joined(*sentences: str) -> str:
    text = unicodedata.normalize("NFKD", " ".join(filter(None, sentences)).replace("ø", "o"))
    return clipped(text.encode("ascii", "ignore").decode())


def result_help(correlation: Correlation) -> str:
    """Such as "Bubble point, psia (metric: bar)."."""
    return replace(QUANTITIES[correlation.quantity], note="").help


def form_with_bubble_point(correlation: Correlation) -> str:
    """The call of an Rs function with its optional PB, which comes after UNITS. Empty for any other function."""
    if not (correlation.limited_to_bubble_point and "pb" in correlation.optional):
        return ""
    names = correlation.parameters[: correlation.parameters.index("pb") + 1]
    return f"={correlation.name}({','.join(x.upper() if x in (*correlation.required, 'pb') else '' for x in names)})"


def function_help(correlation: Correlation) -> str:
    """The result with its units, the source and the evidence, then the notes, the most important first."""
    form = form_with_bubble_point(correlation)
    return _joined(
        result_help(correlation),
        f"{correlation.source.name}; {correlation.evidence}.",
        correlation.caution and f"Caution: {correlation.caution}",
        form and f"With PB: {form}.",
        correlation.summary,
    )


def _argument(correlation: Correlation, name: str) -> Argument:
    if name == "units":
        return UNITS
    optional = name in correlation.optional
    if name not in correlation.used:
        return Argument(name.upper(), "Ignored: this equation does not use it, and it may be blank.", optional)
    sentences = [QUANTITIES[name].help]
    if name == "pb" and (form := form_with_bubble_point(correlation)):
        sentences.append(f"If given, Rs stops rising there: {form}.")
    if name in SEPARATOR and correlation.pairs_separator:
        sentences.append("Give both TSEP and PSEP, or neither.")
    if name in correlation.fitted_on:
        sentences.append(f"Fitted on {QUANTITIES[name].range_text(*correlation.fitted_on[name])}.")
    return Argument(name.upper(), _joined(*sentences), optional)


def arguments_of(correlation: Correlation) -> tuple[Argument, ...]:
    return tuple(_argument(correlation, name) for name in correlation.parameters)
