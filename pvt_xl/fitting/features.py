"""The inputs on a logarithmic scale, and the value that a property approaches, shared by the methods."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.expression import Expr, Operand, as_expr, fixed, ln, symbol
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.training import Training, rounded


@dataclass(frozen=True)
class LogScale:
    """``ln(input + offset)``. The offset admits 0 degF and dead oil; `spread` is its usual deviation among oils."""

    offset: float
    spread: float


_SCALES = defaultdict(
    lambda: LogScale(0, 0.8),
    t=LogScale(460, 0.08),
    api=LogScale(0, 0.25),
    gg=LogScale(0, 0.2),
    rs=LogScale(20, 0.8),
    muod=LogScale(0, 1.5),
    muob=LogScale(0, 1.5),
)


def spreads(names: Iterable[str]) -> Floats:
    return np.array([_SCALES[name].spread for name in names])


def log_inputs(training: Training, names: Iterable[str]) -> Floats:
    """A row for each sample and a column for each name."""
    columns = [np.log(training.inputs[name] + _SCALES[name].offset) for name in names]
    return np.array(columns).reshape(-1, len(training)).T


def shifted(name: str) -> Expr:
    offset = _SCALES[name].offset
    return symbol(name) + fixed(offset) if offset else symbol(name)


def log_input(name: str) -> Expr:
    return ln(shifted(name))


def _floor(training: Training) -> float | str | None:
    """The property's floor, unless it is an input that the model may not use."""
    floor = PROPERTIES[training.quantity].floor
    return None if isinstance(floor, str) and floor not in training.inputs else floor


def has_floor(training: Training) -> bool:
    return _floor(training) is not None


def floor_of(training: Training) -> Floats:
    floor = _floor(training)
    return training.inputs[floor] if isinstance(floor, str) else np.full(len(training), float(floor or 0))


def floor_term(training: Training) -> Expr:
    floor = _floor(training)
    return symbol(floor) if isinstance(floor, str) else fixed(floor or 0)


def excess_times(factor: Operand, equation: Expr, training: Training) -> Expr:
    if not has_floor(training):
        return factor * equation
    return floor_term(training) + factor * (equation - floor_term(training))


def weighted_sum(intercept: float, terms: Mapping[Expr, float]) -> Expr:
    """Rounded, and as a person would write it: with no factor of 1, and no plus before a minus."""
    parts = [(term, rounded(coefficient)) for term, coefficient in terms.items() if coefficient]
    if parts and parts[0][1] == 1:
        total, last = parts.pop(0)[0], rounded(intercept)
    else:
        total, last = _times(*parts.pop(0)) if parts and not intercept else as_expr(rounded(intercept)), 0
    for term, coefficient in parts:
        total = total + _times(term, coefficient) if coefficient > 0 else total - _times(term, -coefficient)
    return total + last if last else total


def _times(term: Expr, coefficient: float) -> Expr:
    """The coefficient goes to the front of a product, which saves its brackets."""
    if coefficient == 1:
        return term
    if term.op in ("*", "/"):
        return Expr(term.op, (_times(term.args[0], coefficient), term.args[1]))
    return as_expr(coefficient) if term.op == "constant" and term.value == 1 else coefficient * term
