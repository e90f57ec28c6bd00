"""The function gallery: every function with a live example. The standalone edition carries the named LAMBDAs."""

from __future__ import annotations

import tempfile
from collections.abc import Collection
from pathlib import Path

from pvt_xl.spreadsheet.embed import embed
from pvt_xl.spreadsheet.embed.package import open_package
from pvt_xl.spreadsheet.lambdas import named_lambdas
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Edition, new_book
from pvt_xl.spreadsheet.workbooks.gallery.correlations import write_correlations
from pvt_xl.spreadsheet.workbooks.gallery.general import write_general
from pvt_xl.spreadsheet.workbooks.gallery.inputs import write_inputs, write_samples
from pvt_xl.spreadsheet.workbooks.gallery.start import write_start


def write_template(path: Path, edition: Edition) -> None:
    if edition is Edition.ADDIN:
        _write_sheets(path, edition, ())
        return
    functions = named_lambdas()
    with tempfile.TemporaryDirectory() as folder:
        _write_sheets(plain := Path(folder, "gallery.xlsx"), edition, {function.name for function in functions})
        with open_package(plain) as package:
            embed(package, path, functions)


def _write_sheets(path: Path, edition: Edition, lambdas: Collection[str]) -> None:
    with new_book(path, "Function gallery") as book:
        start = book.sheet("Start", landscape=False)
        inputs = write_inputs(book)
        sections = write_correlations(book.sheet("Correlations", one_page=False), inputs)
        general = book.sheet("PVT functions")
        write_samples(book)
        count = write_general(general, edition, lambdas)
        contents = {
            "Inputs": (Area(inputs.system.sheet, 0, 0), "What each argument means. Type your own fluid here."),
            **sections,
            general.name: (
                general.at(0, 0),
                f"{count} functions named FLUID_... and PVT_..., for fluids, statistics and more",
            ),
        }
        write_start(start, edition, contents)
