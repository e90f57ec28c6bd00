"""A table with its names down a column and its samples across."""

from __future__ import annotations

from pvt_xl.core.errors import FileError
from pvt_xl.lab.layouts.grid import FoundTable, Grid, Layout, names_run_down


def detect(grid: Grid) -> Layout | None:
    return Layout(0, 1, (), (), 0, 0) if names_run_down(grid.head) else None


def read(grid: Grid, layout: Layout) -> FoundTable:
    raise FileError(
        f"{grid.source} has its names down a column and its samples across",
        "turn it in Excel with Copy, Paste Special, Transpose, so that each sample is a row",
    )
