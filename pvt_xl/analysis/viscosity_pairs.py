"""Saturated viscosity from T, API and Rs: a dead-oil correlation, whose result goes into a saturated one."""

from __future__ import annotations

import itertools
from functools import cache

from pvt_xl.core.correlation import Combination, Correlation, Evidence, Source
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.correlations import catalogue

PAIR_ARGUMENTS = ("t", "api", "rs")


def pair_name(dead: str, saturated: str) -> str:
    """As the two are nested in a cell."""
    return f"{saturated}({dead})"


def _pair(dead: Correlation, saturated: Correlation) -> Correlation:
    evidence = max(dead.evidence, saturated.evidence, key=list(Evidence).index)
    ranges = {**saturated.fitted_on, **dead.fitted_on}
    return Combination(
        name=pair_name(dead.name, saturated.name),
        quantity="muob",
        required=PAIR_ARGUMENTS,
        expression=saturated.of(muod=dead.of()),
        source=Source(f"{dead.source.name} and {saturated.source.name}", ""),
        evidence=evidence,
        fitted_on={key: ranges[key] for key in PAIR_ARGUMENTS if key in ranges},
        gaps=dead.gaps,
        states=saturated.states,
    )


@cache
def viscosity_pairs() -> tuple[Correlation, ...]:
    """Every pair of recommended correlations that need nothing else."""
    dead, saturated = ([x for x in catalogue(key) if x.recommended and not x.extra] for key in ("muod", "muob"))
    return tuple(_pair(first, second) for first in dead for second in saturated if "muod" in second.used)


GENERAL_PURPOSE_PAIRS = tuple(
    pair_name(dead, saturated)
    for dead, saturated in zip(PROPERTIES["muod"].blended, itertools.cycle(PROPERTIES["muob"].blended))
)
"""Those that a fit averages."""
