"""The catalogue: every Correlation declared in a module of this package."""

from __future__ import annotations

import difflib
import importlib
import pkgutil
from functools import cache

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.groups import Group
from pvt_xl.core.messages import ByFrontEnd
from pvt_xl.core.properties import PROPERTIES, Property, property_key


@cache
def _by_name() -> dict[str, Correlation]:
    modules = [importlib.import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}.")]
    declared = {value for module in modules for value in vars(module).values() if isinstance(value, Correlation)}
    order = list(PROPERTIES)
    ranking = sorted(declared, key=lambda x: (len(order) if x.group else order.index(x.quantity), x.family.key, x.name))
    return {correlation.name: correlation for correlation in ranking}


def catalogue(quantity: str | None = None) -> tuple[Correlation, ...]:
    """Every function, by property and then by name; or those of one ranked property."""
    if quantity is None:
        return tuple(_by_name().values())
    key = property_key(quantity)
    return tuple(x for x in _by_name().values() if x.ranked and x.quantity == key)


def families() -> dict[str, Property | Group]:
    """The ranked properties and then the groups, by key."""
    return {correlation.family.key: correlation.family for correlation in catalogue()}


def find(name: str) -> Correlation:
    """The function of that name, in any letter case."""
    key = name.strip().upper()
    if key in _by_name():
        return _by_name()[key]
    close = difflib.get_close_matches(key, _by_name(), n=3)
    listing = ByFrontEnd("dir(pvt_xl)", "`pvt-xl list`", "PVT_LIST()")
    remedy = f"did you mean {' or '.join(close)}?" if close else (listing, " shows the names")
    raise InputError(f"there is no function {name[:60]!r}", remedy)
