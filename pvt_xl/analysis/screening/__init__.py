"""Findings about lab data at import, each with its likely cause. No value is changed and no row is dropped."""

from __future__ import annotations

from dataclasses import replace

from pvt_xl.core.evaluation import Floats
from pvt_xl.lab.plausible import PLAUSIBLE
from pvt_xl.lab.samples import Samples

__all__ = ["PLAUSIBLE", "screen"]


def screen(
    samples: Samples, implied_api: Floats | None = None, *, headed_as_liberation: bool = False, converted: bool = False
) -> Samples:
    return replace(samples, flags=tuple(sorted(samples.flags, key=lambda flag: flag.row)))
