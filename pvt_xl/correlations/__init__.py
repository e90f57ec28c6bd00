"""The catalogue: every Correlation declared in a module of this package."""

from __future__ import annotations

import difflib
import importlib
import pkgutil
from functools import cache

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.quantities import PROPERTIES, property_key

GROUPS = {"gas": "gas", "oil": "oil away from its bubble point", "sep": "separator data", "water": "water"}
"""The functions that are not ranked, by the first word of their names."""


def family(correlation: Correlation) -> str:
    """The ranked property, or the key in :data:`GROUPS`."""
    return correlation.quantity if correlation.ranked else correlation.name.partition("_")[0].lower()


@cache
def _by_name() -> dict[str, Correlation]:
    modules = [importlib.import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}.")]
    declared = {value for module in modules for value in vars(module).values() if isinstance(value, Correlation)}
    order = list(PROPERTIES)
    ranking = sorted(declared, key=lambda x: (order.index(x.quantity) if x.ranked else len(order), x.name))
    return {correlation.name: correlation for correlation in ranking}


def catalogue(quantity: str | None = None) -> tuple[Correlation, ...]:
    """Every function, by property and then by name; or those of one ranked property."""
    if quantity is None:
        return tuple(_by_name().values())
    key = property_key(quantity)
    return tuple(x for x in _by_name().values() if x.ranked and x.quantity == key)


def find(name: str) -> Correlation:
    """The function of that name, in any letter case."""
    key = name.strip().upper()
    if key in _by_name():
        return _by_name()[key]
    close = difflib.get_close_matches(key, _by_name(), n=3)
    hint = f"did you mean {' or '.join(close)}?" if close else "`pvt-xl list` and PVT_LIST() show the names"
    raise InputError(f"there is no function {name[:60]!r}; {hint}")
