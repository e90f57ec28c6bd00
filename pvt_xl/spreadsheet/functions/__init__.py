"""The worksheet functions, free of xlwings: grids in, grids out. Each module lists its own in `FUNCTIONS`."""

from __future__ import annotations

import importlib
import pkgutil
from functools import cache

from pvt_xl.spreadsheet.worksheet_function import WorksheetFunction

GENERAL_PREFIXES = ("FLUID_", "PVT_")


@cache
def worksheet_functions() -> tuple[WorksheetFunction, ...]:
    """The correlations in the catalogue's order, then the FLUID_ and the PVT_ functions by name."""
    modules = [importlib.import_module(found.name) for found in pkgutil.iter_modules(__path__, f"{__name__}.")]
    functions = [function for module in modules for function in getattr(module, "FUNCTIONS", ())]
    return tuple(sorted(functions, key=lambda x: x.name if x.name.startswith(GENERAL_PREFIXES) else ""))


@cache
def functions_by_name() -> dict[str, WorksheetFunction]:
    return {function.name: function for function in worksheet_functions()}


def general_function(name: str) -> WorksheetFunction | None:
    """The FLUID_ or PVT_ function of that name, in any letter case."""
    key = name.strip().upper()
    return functions_by_name().get(key) if key.startswith(GENERAL_PREFIXES) else None
