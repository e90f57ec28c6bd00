"""The glossary: every argument and result, what it means, and which values are physically possible."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from pvt_xl.core.errors import InputError
from pvt_xl.core.units import RANKINE_OFFSET, Unit, system_unit


@dataclass(frozen=True)
class Quantity:
    """`key` is the Python argument name; the worksheet spells it in capitals. Limits are in field units."""

    key: str
    symbol: str
    label: str
    dimension: str
    note: str = ""
    lowest: float = 0.0
    lowest_allowed: bool = False
    highest: float = math.inf

    def unit(self, system: str = "field") -> Unit:
        return system_unit(self.dimension, system)

    def possible(self, value: Any) -> Any:
        """True, element by element, for a finite and physically possible value in field units."""
        above = value >= self.lowest if self.lowest_allowed else value > self.lowest
        return above & (value < math.inf if self.highest == math.inf else value <= self.highest)

    @property
    def requirement(self) -> str:
        """Completes "it must be ..."."""
        if self.dimension == "temperature":
            return "above absolute zero"
        low = f"{self.lowest:g} or more" if self.lowest_allowed else f"above {self.lowest:g}"
        high = "" if self.highest == math.inf else f" and at most {self.highest:g}"
        return low + high + (", as an absolute pressure" if self.dimension == "pressure" else "")

    @property
    def title(self) -> str:
        """The label with a capital first. ``str.capitalize`` would spoil "GOR"."""
        return self.label[0].upper() + self.label[1:]

    @property
    def help(self) -> str:
        """One ASCII line for the Function Wizard and the manual, units included."""
        field, metric = self.unit("field"), self.unit("metric")
        units = field.name if field == metric else f"{field} (metric: {metric})"
        text = self.title + (f", {units}" if units else "")
        return f"{text}. {self.note}".strip()


def _temperature(key: str, symbol: str, label: str, note: str = "") -> Quantity:
    return Quantity(key, symbol, label, "temperature", note, lowest=-RANKINE_OFFSET, lowest_allowed=True)


def _gas_ratio(key: str, symbol: str, label: str, note: str = "") -> Quantity:
    return Quantity(key, symbol, label, "gas-oil ratio", note, lowest_allowed=True)


def _mole_fraction(key: str, gas: str) -> Quantity:
    note = "From 0 to 1: enter 5% as 0.05."
    return Quantity(key, f"y{gas}", f"mole fraction of {gas}", "number", note, lowest_allowed=True, highest=1)


_RESIDUAL = "As the laboratory reports it, per volume of residual oil."
_ABSOLUTE = "Absolute: add 14.696 psi (1.01325 bar) to a gauge pressure."
_TOTAL_GAS = "Separator basis, not differential liberation: separator plus stock-tank gas."

QUANTITIES: dict[str, Quantity] = {
    quantity.key: quantity
    for quantity in (
        _temperature("t", "T", "reservoir temperature"),
        Quantity("api", "API", "stock-tank oil gravity", "oil gravity"),
        Quantity("gg", "GG", "gas gravity", "gas gravity", "The GOR-weighted gravity of all surface gas."),
        Quantity("rs", "Rs", "solution GOR", "gas-oil ratio", _TOTAL_GAS, lowest_allowed=True),
        Quantity("rsb", "Rsb", "solution GOR at the bubble point", "gas-oil ratio", _TOTAL_GAS, lowest_allowed=True),
        Quantity("p", "P", "pressure", "pressure", _ABSOLUTE),
        Quantity("pb", "Pb", "bubble point", "pressure", _ABSOLUTE),
        Quantity(
            "bo", "Bo", "oil formation volume factor", "volume factor", "Separator basis, not differential liberation."
        ),
        Quantity("rho", "Density", "oil density", "density"),
        Quantity("muod", "MuOD", "dead-oil viscosity", "viscosity"),
        Quantity("muob", "MuOB", "saturated oil viscosity", "viscosity"),
        Quantity("muo", "MuO", "undersaturated oil viscosity", "viscosity"),
        Quantity("co", "Co", "oil compressibility", "compressibility"),
        _temperature("tsep", "Tsep", "separator temperature"),
        Quantity("psep", "Psep", "separator pressure", "pressure", _ABSOLUTE),
        Quantity("bob", "Bob", "oil formation volume factor at the bubble point", "volume factor", "Separator basis."),
        Quantity("rhob", "RhoB", "oil density at the bubble point", "density"),
        _gas_ratio("rsd", "Rsd", "differential-liberation GOR", _RESIDUAL),
        Quantity("rsdb", "Rsdb", "differential-liberation GOR at the bubble point", "gas-oil ratio", _RESIDUAL),
        Quantity("bod", "Bod", "differential-liberation oil volume", "volume factor", _RESIDUAL),
        Quantity("bodb", "Bodb", "differential-liberation oil volume at the bubble point", "volume factor", _RESIDUAL),
        _gas_ratio("rsp", "Rsp", "separator GOR", "Per volume of stock-tank oil, without the stock-tank gas."),
        _gas_ratio("rst", "Rst", "stock-tank GOR"),
        Quantity("gg_sp", "GGsp", "separator gas gravity", "gas gravity"),
        Quantity("gg_st", "GGst", "stock-tank gas gravity", "gas gravity"),
        _mole_fraction("y_co2", "CO2"),
        _mole_fraction("y_h2s", "H2S"),
        Quantity("tpc", "Tpc", "pseudo-critical temperature", "absolute temperature", "Absolute, not degF or degC."),
        Quantity("ppc", "Ppc", "pseudo-critical pressure", "pressure", "Absolute."),
        Quantity("tpr", "Tpr", "pseudo-reduced temperature", "number", "Absolute temperature over TPC."),
        Quantity("ppr", "Ppr", "pseudo-reduced pressure", "number", "Absolute pressure over PPC."),
        Quantity("z", "Z", "gas deviation factor", "number"),
        Quantity("bg", "Bg", "gas formation volume factor", "gas volume factor"),
        Quantity("rhog", "RhoG", "gas density", "density"),
        Quantity("mug", "MuG", "gas viscosity", "viscosity"),
        Quantity("salinity", "Salinity", "salinity", "salinity", "10,000 ppm is 1.", lowest_allowed=True, highest=100),
        Quantity("bw", "Bw", "water formation volume factor", "volume factor"),
        Quantity("rhow", "RhoW", "water density", "density"),
        Quantity("muw", "MuW", "water viscosity", "viscosity"),
        Quantity("cw", "Cw", "water compressibility", "compressibility"),
        _gas_ratio("rsw", "Rsw", "gas dissolved in water"),
    )
}

PROPERTIES: dict[str, tuple[str, ...]] = {
    "pb": ("t", "api", "gg", "rs"),
    "rs": ("t", "api", "gg", "p"),
    "bo": ("t", "api", "gg", "rs"),
    "rho": ("t", "api", "gg", "rs"),
    "muod": ("t", "api"),
    "muob": ("muod", "rs"),
    "muo": ("muob", "p", "pb"),
    "co": ("t", "api", "gg", "rs", "p"),
}
"""The eight ranked properties, each with the leading arguments that all its functions share."""

SEPARATOR = ("tsep", "psep")
LABORATORY_RESULTS = frozenset({"bo", "rsb", "pb"})


def property_key(name: object) -> str:
    """A ranked property, named in any letter case."""
    key = name.strip().lower() if isinstance(name, str) else None
    if key not in PROPERTIES:
        raise InputError(f"{name!r} is not a property; use one of {', '.join(PROPERTIES)}")
    return key
