"""Read the JSON fluid file. Every version that was ever released must keep opening."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np

from pvt_xl.core.cell_rules import as_floats
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.json_file import check_version, checked_entries, checked_lines, checked_text, read_json, shown_value
from pvt_xl.core.messages import ByFrontEnd
from pvt_xl.core.units import unit_system
from pvt_xl.fluid.choices import choose
from pvt_xl.fluid.fluid import FORMAT_VERSION, Fluid, fluid_from
from pvt_xl.fluid.inputs import NUMBERS

_KEYS = ("format_version", "name", "units", "fluid", "correlations", "models", "warnings", "results", "notes")


def load_fluid(path: str | os.PathLike[str]) -> Fluid:
    """Open a fluid file that `save` or `pvt-xl match` wrote, or that was written by hand. Nothing in it is executed."""
    try:
        return _fluid_in(read_json(Path(path), "fluid"))
    except InputError as error:
        raise error.prefixed(f"fluid file {path}") from None


def _fluid_in(content: Any) -> Fluid:
    if isinstance(content, dict) and "equation" in content:
        raise InputError("it holds a fitted model", ByFrontEnd("open it with load_model", "give it with --model"))
    if not isinstance(content, dict):
        raise InputError("it holds no fluid", 'write {"format_version": 1, "fluid": {"t": 200, "api": 35, ...}}')
    check_version(content.get("format_version"), FORMAT_VERSION, "fluid")
    content = checked_entries(content, "the file", _KEYS, required=("fluid",))
    numbers = checked_entries(content["fluid"], '"fluid"', NUMBERS)
    for key, value in numbers.items():
        if isinstance(value, dict | list) and (not value or np.isinf(as_floats(value)).any()):
            raise InputError(f'"{key}" is {shown_value(value)}', "give a number, or a list of numbers")
    use: list[Any] = [
        *checked_lines(content.get("correlations", []), "correlations"),
        *_models(content.get("models", [])),
    ]
    return fluid_from(
        numbers,
        unit_system(checked_text(content.get("units", ""), "units")),
        choose(use),
        checked_text(content.get("name", ""), "name"),
        [checked_text(x, "warnings") for x in checked_lines(content.get("warnings", []), "warnings")],
    )


def _models(content: Any) -> list[Correlation]:
    if not isinstance(content, list):
        raise InputError(f'"models" is {shown_value(content)}', "give a list of what model files hold")
    if not content:
        return []
    from pvt_xl.fitting.model_file import model_from  # the fitting package is slow to import

    return [model_from(x) for x in content]
