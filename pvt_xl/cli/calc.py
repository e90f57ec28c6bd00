"""``pvt-xl calc``: functions over the rows of one file or many."""

from __future__ import annotations

import glob
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from pvt_xl.bulk.job import FileReport, Job, Progress, Report
from pvt_xl.cli import reading
from pvt_xl.cli.models import load_models
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.fitted_range import input_limits
from pvt_xl.correlations import find
from pvt_xl.lab.options import ReadingOptions

_SECONDS_BETWEEN_UPDATES = 0.5
_SECONDS_BETWEEN_LOG_LINES = 3.0


def _sources(given: Sequence[Path]) -> list[Path]:
    """Windows leaves wildcards for the program to expand."""
    found: list[Path] = []
    for path in given:
        is_pattern = any(sign in str(path) for sign in "*?")
        names = sorted(glob.glob(str(path).replace("[", "[[]"))) if is_pattern else []  # noqa: PTH207
        # Excel keeps a lock file named ~$... beside each open workbook.
        found += [Path(name) for name in names if not Path(name).name.startswith("~$")] or [path]
    return list(dict.fromkeys(found))


def _functions(names: Sequence[str], models: Sequence[Path]) -> list[Correlation]:
    functions = [find(name) for listed in names for name in listed.split(",") if name.strip()]
    functions += load_models(dict.fromkeys(models))
    if not functions:
        raise InputError("no function was named; add -f NAME, such as -f PB_STANDING (`pvt-xl list` shows them all)")
    return list(dict.fromkeys(functions))


@contextmanager
def _progress() -> Iterator[Progress]:
    """One line that rewrites itself on a terminal, and a line now and then in a log. A short run shows nothing."""
    on_terminal, last, width = sys.stderr.isatty(), time.monotonic(), 0

    def update(path: Path, rows: int, fraction: float) -> None:
        nonlocal last, width
        if time.monotonic() - last >= (_SECONDS_BETWEEN_UPDATES if on_terminal else _SECONDS_BETWEEN_LOG_LINES):
            line = f"{fraction:4.0%}  {rows:,} rows of {reading.printable(path.name)[:45]}"
            last, width = time.monotonic(), max(width, len(line))
            print(line.ljust(width), end="\r" if on_terminal else "\n", file=sys.stderr, flush=True)

    try:
        yield update
    finally:
        if on_terminal and width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)


def _print_file(report: FileReport) -> None:
    reading.print_reading(report.reading)
    if report.findings:
        reading.print_findings(report.findings)
        if len(report.findings) < report.samples:
            reading.print_wrapped(
                f"The first {len(report.findings):,} samples were screened in full, the rest for unreal values only."
            )
    for warning in dict.fromkeys(report.warnings):
        reading.print_wrapped(warning, "Note: ")
    counts = {"excluded": report.excluded, "to check": report.doubted}
    others = "".join(f", {count:,} {what}" for what, count in counts.items() if count)
    print(f"\n{report.samples:,} sample{'s' * (report.samples != 1)}{others}")
    width = max(map(len, report.tallies))
    for name, tally in report.tallies.items():
        print(
            f"  {name:{width}}  {tally.results:,} with a result ({tally.outside:,} outside its fitted range), "
            f"{tally.failed:,} without"
        )
    print()


def _print_report(report: Report, functions: Sequence[Correlation]) -> None:
    for file in report.files:
        _print_file(file)
    for function in functions:
        if function.caution:
            reading.print_wrapped(f"{function}: {function.caution}", "Caution: ")
    if unknown := [function.name for function in functions if function.ranked and not input_limits(function)]:
        reading.print_wrapped(f"no fitted range is known, so none was checked, for {', '.join(unknown)}.", "Note: ")
    if report.guarded:
        reading.print_wrapped("text that a spreadsheet would run as a formula now starts with an apostrophe.", "Note: ")
    for path in report.outputs:
        print(f"Wrote {reading.printable(str(path))}")


def calc_command(
    data: Annotated[list[Path], typer.Argument(metavar="DATA...", help="CSV, TSV, xlsx, xlsm, xls or ods files.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="OUT", help="A .csv, .tsv or .xlsx; or a folder, for one each.")
    ],
    function: Annotated[
        list[str] | None, typer.Option("-f", "--function", metavar="NAME", help="A function; repeat it for more.")
    ] = None,
    model: Annotated[
        list[Path] | None, typer.Option("--model", metavar="FILE", help="A model that `pvt-xl fit` saved.")
    ] = None,
    units: reading.Units = None,
    column: reading.Column = None,
    unit: reading.Unit = None,
    constant: reading.Set = None,
    atmosphere: reading.Atmosphere = None,
    sheet: reading.Sheet = None,
    exclude: reading.Exclude = None,
    decimal: reading.Decimal = None,
    separator_rs: reading.SeparatorRs = None,
    separator_bo: reading.SeparatorBo = None,
    force: Annotated[bool, typer.Option("--force", help="Replace OUT if it exists.")] = False,
) -> None:
    """Add the results of any functions to the rows of your files, with a status for each row."""
    functions = _functions(function or (), model or ())
    keywords = reading.options(
        units, column, unit, constant, atmosphere, sheet, exclude, decimal, separator_rs, separator_bo
    )
    with _progress() as progress:
        job = Job(_sources(data), functions, ReadingOptions.of(**keywords), progress)
        report = job.run(output, force=force, protected=model or ())
    _print_report(report, functions)
