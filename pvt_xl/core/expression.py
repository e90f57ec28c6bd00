"""Equations as graphs. Arithmetic on symbols builds one; every edition of an equation is rendered from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Activation: TypeAlias = Literal["tanh", "logistic", "linear"]
COMPARISONS = ("<", "<=", ">", ">=")


@dataclass(frozen=True)
class Layer:
    """One layer of a network: ``activation(weights[neuron][input] @ inputs + biases[neuron])``."""

    weights: tuple[tuple[float, ...], ...]
    biases: tuple[float, ...]
    activation: Activation


class Expr:
    """One node: an operation, its operands, and the payload of a leaf or a network. Never changed once made."""

    __slots__ = ("args", "op", "value")
    __array_ufunc__ = None  # makes `numpy.float64(2) * expr` defer to __rmul__

    def __init__(self, op: str, args: Sequence[Operand] = (), value: Any = None) -> None:
        self.op = op
        self.args: tuple[Expr, ...] = tuple(as_expr(arg) for arg in args)
        self.value = value

    def __add__(self, other: Operand) -> Expr:
        return Expr("+", (self, other))

    def __radd__(self, other: float) -> Expr:
        return Expr("+", (other, self))

    def __sub__(self, other: Operand) -> Expr:
        return Expr("-", (self, other))

    def __rsub__(self, other: float) -> Expr:
        return Expr("-", (other, self))

    def __mul__(self, other: Operand) -> Expr:
        return Expr("*", (self, other))

    def __rmul__(self, other: float) -> Expr:
        return Expr("*", (other, self))

    def __truediv__(self, other: Operand) -> Expr:
        return Expr("/", (self, other))

    def __rtruediv__(self, other: float) -> Expr:
        return Expr("/", (other, self))

    def __pow__(self, other: Operand) -> Expr:
        # A whole exponent is part of the form, and a negative base allows no other.
        whole = not isinstance(other, Expr) and float(other).is_integer()
        return Expr("^", (self, _fixed_if_number(other) if whole else other))

    def __rpow__(self, other: float) -> Expr:
        return Expr("^", (fixed(other), self))

    def __neg__(self) -> Expr:
        return Expr("neg", (self,))

    def __abs__(self) -> Expr:
        return Expr("abs", (self,))

    def __lt__(self, other: Operand) -> Expr:
        return Expr("<", (self, _fixed_if_number(other)))

    def __le__(self, other: Operand) -> Expr:
        return Expr("<=", (self, _fixed_if_number(other)))

    def __gt__(self, other: Operand) -> Expr:
        return Expr(">", (self, _fixed_if_number(other)))

    def __ge__(self, other: Operand) -> Expr:
        return Expr(">=", (self, _fixed_if_number(other)))

    def __bool__(self) -> bool:
        raise TypeError("an equation cannot use `if`, `and`, `or`, `min` or `max`: use where, minimum or maximum")


Value: TypeAlias = Expr
Operand: TypeAlias = Expr | float

OMITTED = Expr("omitted")
"""The default of an optional argument. Test for it with :func:`given`."""
_ALWAYS, _NEVER = Expr("always"), Expr("never")


def as_expr(operand: Operand) -> Expr:
    """A plain number becomes a constant that a refit may move."""
    return operand if isinstance(operand, Expr) else Expr("constant", value=float(operand))


def fixed(number: float) -> Expr:
    """A number that no refit may move, such as 460 in T + 460."""
    return Expr("fixed", value=float(number))


def _fixed_if_number(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else fixed(operand)


def symbol(name: str) -> Expr:
    return Expr("symbol", value=name)


def exp(x: Operand) -> Expr:
    return Expr("exp", (x,))


def ln(x: Operand) -> Expr:
    return Expr("ln", (x,))


def log10(x: Operand) -> Expr:
    return Expr("log10", (x,))


def sqrt(x: Operand) -> Expr:
    return Expr("sqrt", (x,))


def tanh(x: Operand) -> Expr:
    return Expr("tanh", (x,))


def minimum(a: Operand, b: Operand) -> Expr:
    return Expr("min", (_fixed_if_number(a), _fixed_if_number(b)))


def maximum(a: Operand, b: Operand) -> Expr:
    return Expr("max", (_fixed_if_number(a), _fixed_if_number(b)))


def where(condition: Expr, then: Operand, otherwise: Operand) -> Expr:
    """Excel's IF: the branch that is not taken may be undefined."""
    if condition is _ALWAYS or condition is _NEVER:
        return _fixed_if_number(then if condition is _ALWAYS else otherwise)
    return Expr("where", (condition, _fixed_if_number(then), _fixed_if_number(otherwise)))


def undefined(reason: str) -> Expr:
    """#NUM!, for a branch where the equation does not apply. The user is shown `reason`."""
    return Expr("undefined", value=reason)


def given(argument: Expr) -> Expr:
    """The condition that an optional argument is neither omitted nor blank."""
    leaves = [node for node in walk(argument) if node.op in ("symbol", "omitted")]
    if any(leaf is OMITTED for leaf in leaves):
        return _NEVER
    return Expr("given", (leaves[0],)) if len({leaf.value for leaf in leaves}) == 1 else _ALWAYS


def network(inputs: Sequence[Operand], layers: Sequence[Layer]) -> Expr:
    """A feed-forward network. It has at least one hidden layer, and its last layer is one linear neuron."""
    widths = [len(inputs), *(len(layer.biases) for layer in layers)]
    if len(layers) < 2 or widths[-1] != 1 or layers[-1].activation != "linear":
        raise ValueError("a network needs a hidden layer, and must end in one linear neuron")
    for width, layer in zip(widths, layers, strict=False):
        if len(layer.weights) != len(layer.biases) or any(len(row) != width for row in layer.weights):
            raise ValueError("the weights of a layer do not match its inputs and biases")
    return Expr("network", inputs, tuple(layers))


def walk(root: Expr) -> list[Expr]:
    """Every node once, operands before the nodes that use them, left to right."""
    order: list[Expr] = []
    seen: set[Expr] = set()
    stack = [(root, False)]
    while stack:
        node, expanded = stack.pop()
        if expanded:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            stack.extend((arg, False) for arg in reversed(node.args))
    return order


def written_size(root: Expr) -> int:
    """The number of nodes when the equation is written on one line, where a shared intermediate is repeated."""
    sizes: dict[Expr, int] = {}
    for node in walk(root):
        sizes[node] = 1 + sum(sizes[arg] for arg in node.args)
    return sizes[root]


def symbols(root: Expr) -> frozenset[str]:
    return frozenset(node.value for node in walk(root) if node.op == "symbol")


def rebuild(root: Expr, replace: Callable[[Expr], Expr | None]) -> Expr:
    """A copy with each node swapped for ``replace(node)``, unless that is None. Shared nodes stay shared."""
    new: dict[Expr, Expr] = {}
    for node in walk(root):
        args = [new[arg] for arg in node.args]
        if (replacement := replace(node)) is not None:
            new[node] = replacement
        elif all(a is b for a, b in zip(args, node.args, strict=True)):
            new[node] = node
        elif node.op == "given":
            new[node] = given(*args)
        elif node.op == "where":
            new[node] = where(*args)
        else:
            new[node] = Expr(node.op, args, node.value)
    return new[root]


def substitute(root: Expr, values: Mapping[str, Operand]) -> Expr:
    """Put expressions, numbers or OMITTED in place of symbols."""
    nodes = {name: _fixed_if_number(value) for name, value in values.items()}
    return rebuild(root, lambda node: nodes.get(node.value) if node.op == "symbol" else None)


def constants(root: Expr) -> list[Expr]:
    """The nodes whose numbers a refit may move, in reading order."""
    return [node for node in walk(root) if node.op == "constant"]


def with_constants(root: Expr, values: Sequence[Operand]) -> Expr:
    """The same form with other numbers, or symbols, in place of :func:`constants`."""
    return rebuild(root, dict(zip(constants(root), map(as_expr, values), strict=True)).get)


def count_constants(root: Expr) -> int:
    """How many fitted numbers the equation holds, network weights included."""
    layers = [layer for node in walk(root) if node.op == "network" for layer in node.value]
    return len(constants(root)) + sum(len(layer.biases) * (len(layer.weights[0]) + 1) for layer in layers)
