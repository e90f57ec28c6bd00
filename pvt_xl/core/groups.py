"""The groups of functions that are not ranked."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Group:
    """`key` selects it in PVT_LIST and `pvt-xl list`. The gallery shows the groups by `order`, under their `title`."""

    key: str
    label: str
    title: str
    order: int = 100


OIL = Group("oil", "oil away from its bubble point", "Oil: other properties, and laboratory data", 1)
SEPARATION = Group("sep", "separator data", "Separator", 2)
GAS = Group("gas", "gas", "Gas", 3)
WATER = Group("water", "water", "Water", 4)
