"""Evaluate an expression with numpy, giving NaN wherever Excel would give an error."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvt_xl.core.expression import COMPARISONS, Expr, Layer, walk

Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

ACTIVATIONS: dict[str, Callable[[Any], Any]] = {
    "tanh": np.tanh,
    "logistic": lambda x: 0.5 + 0.5 * np.tanh(0.5 * x),  # 1/(1 + exp(-x)), without its overflow
    "linear": lambda x: x,
}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "neg": operator.neg,
    "abs": np.abs,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "tanh": np.tanh,
    "min": np.minimum,
    "max": np.maximum,
    "where": np.where,
    "given": lambda x: ~np.isnan(x),
}


def _forward(layers: Sequence[tuple[Floats, Floats, str]], *inputs: Any) -> Any:
    signal = np.stack(np.broadcast_arrays(*inputs), axis=-1)
    for weights, biases, activation in layers:
        signal = ACTIVATIONS[activation](signal @ weights + biases)
    return signal[..., 0]


def _operation(node: Expr) -> Callable[..., Any]:
    if node.op == "network":
        layers: Sequence[Layer] = node.value
        return partial(_forward, [(np.array(x.weights).T, np.array(x.biases), x.activation) for x in layers])
    if node.op == "^" and node.args[1].op == "fixed" and node.args[1].value in (2, 3):
        return (lambda x, _: x * x) if node.args[1].value == 2 else (lambda x, _: x * x * x)
    return _OPERATIONS[node.op]


class Program:
    """An expression flattened into steps, ready to run many times."""

    def __init__(self, root: Expr) -> None:
        self._nodes = walk(root)
        slot = {node: index for index, node in enumerate(self._nodes)}
        self._start = [np.float64(n.value if n.op in ("constant", "fixed") else np.nan) for n in self._nodes]
        self._inputs = [(slot[node], node.value) for node in self._nodes if node.op == "symbol"]
        self._steps = [(slot[n], n.op, _operation(n), [slot[arg] for arg in n.args]) for n in self._nodes if n.args]
        # Freeing each array after its last use keeps the work in the processor's cache.
        last_use = {source: target for target, _, _, sources in self._steps for source in sources}
        self._last_used = [[x for x in sources if last_use[x] == target] for target, _, _, sources in self._steps]
        # A comparison or a power can turn NaN into a number, which only `evaluate_checked` detects.
        nan_masking_ops = (*COMPARISONS, "^")
        may_be_nan: set[Expr] = set()
        for node in self._nodes:
            if node.op in ("undefined", "omitted") or any(arg in may_be_nan for arg in node.args):
                may_be_nan.add(node)
        self._needs_checks = any(node.op in nan_masking_ops for node in may_be_nan)

    def __call__(self, inputs: Mapping[str, Any]) -> Floats:
        """The result for finite float64 inputs; an optional input may also be NaN, for blank."""
        if not self._needs_checks:
            try:
                with np.errstate(divide="raise", over="raise", invalid="raise", under="ignore"):
                    slots = self._load(inputs)
                    for (target, _, operation, sources), last_used in zip(self._steps, self._last_used, strict=True):
                        slots[target] = operation(*[slots[source] for source in sources])
                        for source in last_used:
                            slots[source] = None
                    return np.asarray(slots[-1], dtype=np.float64)
            except FloatingPointError:
                pass
        return self.evaluate_checked(inputs)

    def evaluate_checked(self, inputs: Mapping[str, Any]) -> Floats:
        """The result for any float64 inputs: a row is NaN if any intermediate is NaN or infinite."""
        return np.asarray(self._trace(inputs)[-1], dtype=np.float64)

    def reasons(self, inputs: Mapping[str, Floats]) -> NDArray[np.object_]:
        """Why the result is NaN, in each row of columns for which it is."""
        value = dict(zip(self._nodes, np.broadcast_arrays(*self._trace(inputs)), strict=True))
        texts = np.empty(value[self._nodes[-1]].shape, dtype=object)
        blamed = {self._nodes[-1]: np.ones(texts.shape, dtype=bool)}
        for node in reversed(self._nodes):
            if (rows := blamed.pop(node, None)) is None:
                continue
            for place, arg in enumerate(node.args):
                passed = rows & np.isnan(value[arg])
                if node.op == "where" and place:
                    passed &= (value[node.args[0]] != 0) == (place == 1)
                if passed.any():
                    blamed[arg], rows = blamed.get(arg, False) | passed, rows & ~passed
            for failed, text in _failures(node, [value[arg] for arg in node.args]):
                texts[rows & failed] = text
        return texts

    def _load(self, inputs: Mapping[str, Any]) -> list[Any]:
        slots: list[Any] = self._start.copy()
        for target, name in self._inputs:
            slots[target] = inputs[name]
        return slots

    def _trace(self, inputs: Mapping[str, Any]) -> list[Any]:
        slots = self._load(inputs)
        with np.errstate(all="ignore"):
            for target, op, operation, sources in self._steps:
                args = [slots[source] for source in sources]
                result = np.asarray(operation(*args), dtype=np.float64)
                valid = np.isfinite(result)
                if op == "where":
                    valid = valid & ~np.isnan(args[0])
                elif op == "^" or op in COMPARISONS:
                    valid = valid & ~np.isnan(args[0]) & ~np.isnan(args[1])
                slots[target] = np.where(valid, result, np.nan)
        return slots


FAILURES = {
    "overflow": "the equation overflows at these inputs",
    "division": "the equation divides by zero at these inputs",
    "logarithm": "the equation takes the logarithm of zero or a negative number at these inputs",
    "root": "the equation takes a root of a negative number at these inputs",
}


def _failures(node: Expr, operands: Sequence[Floats]) -> Iterator[tuple[Any, str]]:
    """Where a node whose operands are numbers has no result, and why. A later entry replaces an earlier one."""
    yield True, str(node.value) if node.op == "undefined" else FAILURES["overflow"]
    if node.op in ("/", "^"):
        yield operands[node.op == "/"] == 0, FAILURES["division"]
    if node.op in ("ln", "log10"):
        yield True, FAILURES["logarithm"]
    if node.op in ("sqrt", "^"):
        yield operands[0] < 0, FAILURES["root"]


def evaluate(root: Expr, inputs: Mapping[str, ArrayLike]) -> Floats:
    """Evaluate once, with no units and no checks on the inputs or the result."""
    return Program(root).evaluate_checked({name: np.asarray(x, dtype=np.float64) for name, x in inputs.items()})
