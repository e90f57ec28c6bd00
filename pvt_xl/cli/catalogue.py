"""``pvt-xl list`` and ``pvt-xl show``: the function reference, in the terminal."""

from __future__ import annotations

import itertools
import shutil
import textwrap
from typing import Annotated

import typer

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.correlations import catalogue, families
from pvt_xl.spreadsheet.functions import reference, worksheet_functions

_FAMILIES = ", ".join(families())


def _call(correlation: Correlation) -> str:
    return f"{correlation.name}({','.join(correlation.required).upper()})"


def list_command(
    name: Annotated[str | None, typer.Argument(metavar="[PROPERTY]", help=f"One of {_FAMILIES}.")] = None,
) -> None:
    """List the functions, or those of one property."""
    if (name or "fluid").strip().lower() == "fluid":
        print("fluid: any property of a fluid, at any pressure and temperature")
        print("".join(f"  {x.usage}\n" for x in worksheet_functions() if x.name.startswith("FLUID_")))
        if name:
            return
    chosen = [x for x in catalogue() if name is None or x.family.key == name.strip().lower()]
    if not chosen:
        raise InputError(f"{name!r} is not a property", f"use one of {_FAMILIES}")
    width = max(len(_call(correlation)) for correlation in chosen)
    for family, members in itertools.groupby(chosen, lambda x: x.family):
        print(f"{family.key}: {family.label}")
        for x in members:
            print(f"  {_call(x):<{width}}  {', '.join(filter(None, (x.evidence, x.source.region, x.restriction)))}")
        print()
    print("`pvt-xl show NAME` gives a function's optional arguments, units, fitted range, source and equation.")


def show_command(name: Annotated[str, typer.Argument(help="A function, such as PB_KAMARI.")]) -> None:
    """Show one function's arguments, units, fitted range, source and equation."""
    items = list(reference.describe(name))
    indent = max(len(item) for item, _ in items) + 2
    width = max(shutil.get_terminal_size().columns - 1, indent + 40)
    for item, texts in itertools.groupby(items, lambda pair: pair[0]):
        lines = [line for _, text in texts for line in textwrap.wrap(text, width - indent, break_on_hyphens=False)]
        print(item.ljust(indent) + f"\n{' ' * indent}".join(lines))
