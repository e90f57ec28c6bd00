"""A gene's tree at the samples, with a proof by interval arithmetic that it is defined throughout their range."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.expression import Expr, symbol
from pvt_xl.fitting.features import log_input, log_inputs
from pvt_xl.fitting.methods.gep.chromosome import Tree
from pvt_xl.fitting.training import Training

# A divisor, or the operand of a root or logarithm, stays this far from 0 relative to its largest size. So no pole lies
# just outside the range either, and rounding the constants cannot move one inside.
_MARGIN_FROM_ZERO = 0.03
_LARGEST = 1e4
# At the corners of the range, a gene may pass what it gives at the samples by this many times that span.
_OVERSHOOT = 1.5
_MAX_CACHED_NUMBERS = 1_500_000
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "sqrt": np.sqrt,
    "square": np.square,
    "ln": np.log,
    "exp": np.exp,
}


class Terminal(NamedTuple):
    """``scale*source + offset``."""

    source: Expr
    scale: float
    offset: float


class _Value(NamedTuple):
    values: Any
    low: float
    high: float
    nodes: int


def normalisation(largest: float) -> tuple[float, float]:
    """The scale and offset of Kamari's equation 4: ``0.8*r/(1.5*r_max) + 0.1``."""
    return 0.8 / (1.5 * largest), 0.1


class Phenotypes:
    """The terminals are the normalised inputs, and their logarithms, since a property follows powers of its inputs."""

    def __init__(self, training: Training) -> None:
        names, self.count = training.varying, len(training)
        corners = np.array(list(itertools.product((False, True), repeat=len(names)))).T
        self.terminals: dict[str, Terminal] = {}
        self._leaves: dict[Tree, _Value] = {}
        for name, logs, at_top in zip(names, log_inputs(training, names).T, corners, strict=True):
            for key, source, values, lowest in (
                (name, symbol(name), training.inputs[name], min(training.inputs[name].min(), 0)),
                (f"ln {name}", log_input(name), logs, logs.min()),
            ):
                scale, offset = normalisation(max(float(values.max() - lowest), 0.01))
                self.terminals[key] = terminal = Terminal(source, scale, offset - scale * float(lowest))
                low, high = (terminal.scale * float(x) + terminal.offset for x in (values.min(), values.max()))
                column = np.concatenate([terminal.scale * values + terminal.offset, np.where(at_top, high, low)])
                self._leaves[key] = _Value(column, low, high, 1)
        self._known: dict[Tree, _Value | None] = dict(self._leaves)
        self._columns: dict[Tree, tuple[Floats, int] | None] = {}

    def column(self, tree: Tree) -> tuple[Floats, int] | None:
        """Its values at the samples and its node count. None if it is constant, may be undefined, or overshoots."""
        if tree not in self._columns:
            if len(self._known) * self.count > _MAX_CACHED_NUMBERS or len(self._known) > 10_000:
                self._known, self._columns = dict(self._leaves), {}
            self._columns[tree] = self._usable(self._value(tree))
        return self._columns[tree]

    def _usable(self, value: _Value | None) -> tuple[Floats, int] | None:
        if value is None or value.low == value.high:
            return None
        at_samples, at_corners = value.values[: self.count], value.values[self.count :]
        low, high = at_samples.min(), at_samples.max()
        margin = _OVERSHOOT * (high - low)
        if high - low <= 1e-3 * max(-low, high, 1e-3):
            return None
        return (
            (at_samples, value.nodes) if low - margin <= at_corners.min() <= at_corners.max() <= high + margin else None
        )

    def _value(self, tree: Tree) -> _Value | None:
        if isinstance(tree, float):
            return _Value(tree, tree, tree, 1)
        if tree not in self._known:
            op, operands = tree[0], [x for x in map(self._value, tree[1:]) if x is not None]
            bounds = _bounds(op, *operands) if len(operands) == len(tree) - 1 else None
            if bounds is None or max(-min(bounds), max(bounds)) > _LARGEST:
                self._known[tree] = None
            else:
                values = _OPERATIONS[op](*(x.values for x in operands))
                self._known[tree] = _Value(values, min(bounds), max(bounds), 1 + sum(x.nodes for x in operands))
        return self._known[tree]


def _bounds(op: str, a: _Value, b: _Value | None = None) -> tuple[float, ...] | None:
    """Numbers between which the result must lie; None if it may be undefined."""
    if b is None:
        if op == "square":
            return a.low**2, a.high**2, (0 if a.low < 0 < a.high else a.low**2)
        if op == "exp":
            return (math.exp(a.low), math.exp(a.high)) if -5 < a.low <= a.high < 5 else None
        function = math.sqrt if op == "sqrt" else math.log
        return (function(a.low), function(a.high)) if a.low > _MARGIN_FROM_ZERO * a.high + 1e-6 else None
    if op == "+":
        return a.low + b.low, a.high + b.high
    if op == "-":
        return a.low - b.high, a.high - b.low
    if op == "*":
        return a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high
    if b.low > _MARGIN_FROM_ZERO * b.high + 1e-6 or b.high < _MARGIN_FROM_ZERO * b.low - 1e-6:
        return a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high
    return None
