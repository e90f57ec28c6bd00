"""Inputs that are possible but unlikely, with the usual cause."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.quantities import QUANTITIES


@dataclass(frozen=True)
class PlausibleRange:
    """`low` and `high` are in field units. Each question names the usual cause on its side."""

    low: float
    high: float
    if_low: str = "Check its unit."
    if_high: str = "Check its unit."


PLAUSIBLE_RANGES = {
    "t": PlausibleRange(
        *QUANTITIES["t"].plausible_range, "Is it degC taken for degF?", "Is it degR or K, or degF taken for degC?"
    ),
    "api": PlausibleRange(*QUANTITIES["api"].plausible_range, "Is it a specific gravity?", "Is it a density?"),
    "gg": PlausibleRange(*QUANTITIES["gg"].plausible_range, "It is relative to air.", "Is it a molar mass?"),
    "rsb": PlausibleRange(
        max(QUANTITIES["rsb"].plausible_range[0], 5),
        QUANTITIES["rsb"].plausible_range[1],
        "Is it in Mscf/STB?",
        "Is it scf/STB taken for sm3/sm3?",
    ),
    "pb": PlausibleRange(*QUANTITIES["pb"].plausible_range, "Is it in bar or MPa?", "Is it psi or kPa taken for bar?"),
    "bob": PlausibleRange(*QUANTITIES["bo"].plausible_range),
    "muob": PlausibleRange(*QUANTITIES["muob"].plausible_range),
    "muod": PlausibleRange(*QUANTITIES["muod"].plausible_range),
    "salinity": PlausibleRange(*QUANTITIES["salinity"].plausible_range, if_high="Is it in g/L? Give weight percent."),
    "tsep": PlausibleRange(*QUANTITIES["tsep"].plausible_range),
    "psep": PlausibleRange(*QUANTITIES["psep"].plausible_range),
}


def input_warnings(inputs: Mapping[str, float], system: str) -> list[str]:
    """A sentence for each unlikely input. `inputs` are in field units, NaN for blank."""
    found = []
    for key, limits in PLAUSIBLE_RANGES.items():
        if (low := inputs[key] < limits.low) or inputs[key] > limits.high:
            shown = f"{key.upper()} {QUANTITIES[key].unit(system).from_field(inputs[key]):.6g}"
            found.append(
                f"{shown} is implausibly {'low' if low else 'high'}. {limits.if_low if low else limits.if_high}"
            )
    return found
