"""PVT_LIST and PVT_INFO: the manual, in the sheet."""

from __future__ import annotations

from collections.abc import Iterator

from pvt_xl.core.correlation import EVIDENCE_MEANING, Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.fitted_range import range_text
from pvt_xl.core.notation import equation_lines
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import UNITS
from pvt_xl.correlations import catalogue, families, find
from pvt_xl.spreadsheet.functions import functions_by_name, general_function
from pvt_xl.spreadsheet.functions.declaration import worksheet_function
from pvt_xl.spreadsheet.functions.grids import one_cell, one_text, table_grid, wrapped
from pvt_xl.spreadsheet.functions.help_text import form_with_bubble_point, result_help
from pvt_xl.spreadsheet.worksheet_function import Argument, Grid, WorksheetFunction

_LIST_HEADER = ("Name", "Result", "Usage", "Source", "Region", "Evidence", "Recommended", "Fitted range", "Caution")


def _correlations_of(key: str) -> list[Correlation]:
    by_family = key in families()
    if found := [x for x in catalogue() if key == (x.family.key if by_family else x.quantity)]:
        return found
    choices = ", ".join((*families(), "fluid", "pvt", "units"))
    raise InputError(f"QUANTITY is {key[:40]!r}", f"use one of {choices}, or leave it out")


@worksheet_function(
    "Spills the correlations, one a row, with usage, source, evidence and fitted range (in field units). "
    "The first column can feed a drop-down for PVT_CALC.",
    Argument(
        "QUANTITY",
        f"Only those of one property ({', '.join(PROPERTIES)}) or group "
        f"({', '.join(x for x in families() if x not in PROPERTIES)}). "
        '"fluid" and "pvt" list the FLUID_ and PVT_ functions, and "units" the units of PVT_CONVERT.',
        optional=True,
    ),
    table=True,
)
def pvt_list(quantity: Grid | None) -> Grid:
    everything = one_cell(quantity, "QUANTITY") is None
    key = "" if everything else one_text(quantity, "QUANTITY", 'a property, such as "pb"').strip().lower()
    functions = functions_by_name()
    if key == "units":
        units = ((x.name, x.dimension, ", ".join(x.aliases)) for x in UNITS if x.name)
        return table_grid(("Unit", "Kind", "Other spellings"), units)
    if key in ("pvt", "fluid"):
        general = ((x.name, x.help, x.usage) for x in functions.values() if x.name.startswith(f"{key.upper()}_"))
        return table_grid(_LIST_HEADER[:3], general)
    rows = (
        (
            x.name,
            result_help(x).removesuffix("."),
            functions[x.name].usage,
            x.source.name,
            x.source.region,
            x.evidence,
            x.recommended,
            range_text(x),
            x.caution,
        )
        for x in (catalogue() if everything else _correlations_of(key))
    )
    return table_grid(_LIST_HEADER, rows)


def _about_correlation(correlation: Correlation) -> Iterator[tuple[str, str]]:
    function = functions_by_name()[correlation.name]
    yield "Name", function.name
    yield "Result", result_help(correlation).removesuffix(".")
    yield "Usage", function.usage
    yield "Usage with PB", form_with_bubble_point(correlation).removeprefix("=")
    yield "Caution", correlation.caution
    yield "Summary", correlation.summary
    yield from ((argument.name, argument.help) for argument in function.arguments)
    yield "Source", str(correlation.source)
    yield "Region", correlation.source.region or "not stated"
    yield "Evidence", f"{correlation.evidence}: {EVIDENCE_MEANING[correlation.evidence]}"
    yield "Fitted range", range_text(correlation)
    yield "Fitted range, metric", range_text(correlation, "metric")
    yield from (("Known failure", gap.reason) for gap in correlation.gaps)
    for line in equation_lines(correlation.expression, QUANTITIES[correlation.quantity].symbol):
        yield "Equation, field units", line


def _about_general(function: WorksheetFunction) -> Iterator[tuple[str, str]]:
    yield from (("Name", function.name), ("Result", function.help), ("Usage", function.usage))
    yield from ((argument.name, argument.help) for argument in function.arguments)


def describe(name: str) -> Iterator[tuple[str, str]]:
    """All that is known of the function of that name, as items and their texts."""
    general = general_function(name)
    items = _about_general(general) if general else _about_correlation(find(name))
    return ((item, text) for item, text in items if text)


@worksheet_function(
    "Spills all that is known of one function: its arguments and units, source, evidence, fitted range, any caution, "
    "and the equation.",
    Argument("NAME", 'The name of a function, such as "PB_STANDING". PVT_LIST() has them.'),
    table=True,
)
def pvt_info(name: Grid | None) -> Grid:
    items = describe(one_text(name, "NAME", 'the name of a function, such as "PB_STANDING"'))
    rows = (("" if continued else item, part) for item, text in items for continued, part in enumerate(wrapped(text)))
    return table_grid(("Item", "Text"), rows)


FUNCTIONS = (pvt_list, pvt_info)
