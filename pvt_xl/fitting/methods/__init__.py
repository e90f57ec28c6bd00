"""The fitting methods, by name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.fitting.methods import ann, auto, gep, refit, regression, scale
from pvt_xl.fitting.training import Search, Training


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    search: Callable[[Training, np.random.Generator], Search]
    min_samples: int
    quick_steps: int
    """Enough for a worksheet. Only the methods that are `open_ended` could use more."""
    tunes_a_correlation: bool = False
    open_ended: bool = False


METHODS = {
    method.name: method
    for method in (
        Method("auto", "picks by cross-validation what the amount of data can support", auto.search, 1, 4),
        Method("scale", "a multiplier and shift on a published correlation", scale.search, 1, 1, True),
        Method("refit", "moves a published correlation's own constants", refit.search, 5, 1, True),
        Method("regression", "linear or log-linear, with interaction terms", regression.search, 10, 2),
        Method("gep", "gene expression programming: a short new equation", gep.search, 15, 8, open_ended=True),
        Method("ann", "networks shaped by differential evolution", ann.search, 20, 8, open_ended=True),
    )
}


def find_method(name: object) -> Method:
    key = name.strip().lower() if isinstance(name, str) else None
    if key not in METHODS:
        raise InputError(f"{name!r} is not a method", f"use one of {', '.join(METHODS)}")
    return METHODS[key]
