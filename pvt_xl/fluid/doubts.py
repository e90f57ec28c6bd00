"""Inputs that are possible but unlikely, with the usual cause."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.lab.plausible import PLAUSIBLE

MISMATCH = 2.0
"""A measured Pb this many times above or below its estimate is more likely a slip of units than an unusual oil."""


@dataclass(frozen=True)
class Doubt:
    """`low` and `high` are in field units. Each question names the usual cause on its side."""

    low: float
    high: float
    if_low: str = "Check its unit."
    if_high: str = "Check its unit."


DOUBTS = {
    "t": Doubt(*PLAUSIBLE["t"], "Is it degC taken for degF?", "Is it degR or K, or degF taken for degC?"),
    "api": Doubt(*PLAUSIBLE["api"], "Is it a specific gravity?", "Is it a density?"),
    "gg": Doubt(*PLAUSIBLE["gg"], "It is relative to air.", "Is it a molar mass?"),
    "rsb": Doubt(
        max(PLAUSIBLE["rsb"][0], 5), PLAUSIBLE["rsb"][1], "Is it in Mscf/STB?", "Is it scf/STB taken for sm3/sm3?"
    ),
    "pb": Doubt(*PLAUSIBLE["pb"], "Is it in bar or MPa?", "Is it psi or kPa taken for bar?"),
    "bob": Doubt(*PLAUSIBLE["bo"]),
    "muob": Doubt(*PLAUSIBLE["muob"]),
    "muod": Doubt(*PLAUSIBLE["muod"]),
    "salinity": Doubt(*PLAUSIBLE["salinity"], if_high="Is it in g/L? Give weight percent."),
    "tsep": Doubt(*PLAUSIBLE["tsep"]),
    "psep": Doubt(*PLAUSIBLE["psep"]),
}


def doubts(inputs: Mapping[str, float], system: str) -> list[str]:
    """A sentence for each unlikely input. `inputs` are in field units, NaN for blank."""
    found = []
    for key, doubt in DOUBTS.items():
        if (low := inputs[key] < doubt.low) or inputs[key] > doubt.high:
            shown = f"{key.upper()} {QUANTITIES[key].unit(system).from_field(inputs[key]):.6g}"
            found.append(f"{shown} is implausibly {'low' if low else 'high'}. {doubt.if_low if low else doubt.if_high}")
    return found
