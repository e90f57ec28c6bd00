"""The options of every command that reads lab data, and how the terminal shows what was read and found."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from pvt_xl.analysis.cases import Case
from pvt_xl.core.errors import InputError
from pvt_xl.lab.samples import Flag, Samples
from pvt_xl.lab.sheet import quoted, row_list

WIDTH = 100
_KINDS_SHOWN = 12
_ROWS_SPELLED_OUT = 3


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, show_default=False)


Units = Annotated[
    str | None, _option("--units", "SYSTEM", "For numbers that state no unit: field (the default), metric, kPa or MPa.")
]
Column = Annotated[
    list[str] | None,
    _option("--column", "NAME=HEADER", 'A quantity\'s column, by header or letter: t="Temp res". p=none leaves P out.'),
]
Unit = Annotated[list[str] | None, _option("--unit", "NAME=UNIT", "A column's unit, whatever its header says: p=barg.")]
Set = Annotated[list[str] | None, _option("--set", "NAME=VALUE", "One value for every row: api=35.1, or t=104degC.")]
Atmosphere = Annotated[
    str | None, _option("--atmosphere", "PRESSURE", "Added to gauge pressures: 14.65psia. The default is 1 atm.")
]
Sheet = Annotated[str | None, _option("--sheet", "NAME", "The workbook's sheet, by name or number.")]
Exclude = Annotated[
    list[str] | None, _option("--exclude", "ROWS", "Rows to leave out, as the spreadsheet counts: 5,12-14, or flagged.")
]
Decimal = Annotated[str | None, _option("--decimal", "MARK", "point or comma, where 1,234 could be read either way.")]
SeparatorRs = Annotated[
    str | None, _option("--separator-rs", "RSB", "Convert a differential liberation: the separator test's total GOR.")
]
SeparatorBo = Annotated[
    str | None, _option("--separator-bo", "BOB", "Convert a differential liberation: the separator test's Bo.")
]


def _pairs(items: Sequence[str] | None, option: str, example: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise InputError(f"{option} is {quoted(item)}; give a name and a value, as in {option} {example}")
        if pairs.setdefault(name.lower(), value) != value:
            raise InputError(f"{option} gives {quoted(name)} twice; give it once")
    return pairs


def options(
    units: str | None = None,
    column: Sequence[str] | None = None,
    unit: Sequence[str] | None = None,
    constant: Sequence[str] | None = None,
    atmosphere: str | None = None,
    sheet: str | None = None,
    exclude: Sequence[str] | None = None,
    decimal: str | None = None,
    separator_rs: str | None = None,
    separator_bo: str | None = None,
) -> dict[str, Any]:
    """The keywords of `load_samples` and `ReadingOptions.of`."""
    return {
        "units": units,
        "columns": _pairs(column, "--column", 't="Temp res"'),
        "column_units": _pairs(unit, "--unit", "p=barg"),
        "constants": _pairs(constant, "--set", "api=35.1"),
        "atmosphere": atmosphere,
        "sheet": sheet,
        "exclude": exclude,
        "decimal": decimal,
        "separator_rs": separator_rs,
        "separator_bo": separator_bo,
    }


def printable(text: str) -> str:
    """One line, with control characters spelled out so that users' text cannot command the terminal."""
    return "".join(x if x.isprintable() else repr(x)[1:-1] for x in " ".join(text.split()))


def print_wrapped(text: str, indent: str = "  ") -> None:
    lines = textwrap.wrap(
        printable(text),
        WIDTH,
        initial_indent=indent,
        subsequent_indent=" " * (len(indent) + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )
    print("\n".join(lines))


def print_reading(lines: Iterable[str]) -> None:
    """What was taken for what. The first line names the file."""
    for number, line in enumerate(lines):
        print_wrapped(line if number else f"Read {line}", "  " if number else "")


def print_warnings(warnings: Sequence[str]) -> None:
    if warnings:
        print("\nWarnings")
        for warning in warnings:
            print_wrapped(warning)


def sample_counts(case: Case) -> str:
    return f"{len(case)} sample{'s' * (len(case) > 1)}" + (f", {case.skipped} skipped" if case.skipped else "")


def print_findings(samples: Samples) -> None:
    """The findings by row. Many of one kind are shown as their rows and one example."""
    if not samples.flags:
        return
    kinds: dict[str, list[Flag]] = {}
    for flag in samples.flags:
        kinds.setdefault(flag.kind or flag.reason, []).append(flag)
    rows = {flag.row for flag in samples.flags}
    print(f"\nFindings in {len(rows)} of {len(samples)} rows")
    for kind, flags in list(kinds.items())[:_KINDS_SHOWN]:
        alike = sorted({flag.row for flag in flags})
        if len(alike) > _ROWS_SPELLED_OUT:
            print_wrapped(f"{row_list(alike, 40).capitalize()}: {kind}.")
            example = flags[0].reason.removesuffix(f"; {kind}")
            print_wrapped(f"For example, row {flags[0].row}: {example}.", "    ")
        else:
            for flag in flags:
                print_wrapped(f"Row {flag.row}: {flag.reason}.")
    if rest := sorted({flag.row for flags in list(kinds.values())[_KINDS_SHOWN:] for flag in flags}):
        print_wrapped(f"Other findings, which --json lists: {row_list(rest, 40)}.")
    included = set(samples.rows[samples.included].tolist())
    if any(flag.doubts_row and flag.row in included for flag in samples.flags):
        print_wrapped("These rows still count. Correct them, or add --exclude flagged.")
