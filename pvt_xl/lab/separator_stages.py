"""Recognise the stages of a separator test, which must not be taken for samples."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from pvt_xl.core.evaluation import Floats

ATMOSPHERIC_PSIA = 20.0
_MOST_STAGES = 30


def has_separator_stages(columns: Mapping[str, Floats]) -> bool:
    """Few rows with a GOR, in which the pressure falls to the atmosphere's, and the oil cools or still releases gas."""
    p, t = columns.get("p", columns.get("psep")), columns.get("t", columns.get("tsep"))
    if p is None or t is None or not columns.keys() & {"rs", "rsp"} or not 1 < len(p) <= _MOST_STAGES:
        return False
    gravities = columns.get("api", np.full(len(p), np.nan))[p >= ATMOSPHERIC_PSIA]
    falls, in_tank = np.diff(p) < 0, p[1:] < ATMOSPHERIC_PSIA
    is_in_stages = (falls | (p[:-1] < ATMOSPHERIC_PSIA)).all() and len(
        np.unique(gravities[np.isfinite(gravities)])
    ) <= in_tank.sum()
    if not (is_in_stages and in_tank[-1] and falls.any()):
        return False
    return bool((np.abs(np.diff(t)) > 0)[falls].mean() >= 0.5 or (t[-1] < 100 and columns.get("rs", 0 * p)[-1] > 0))
