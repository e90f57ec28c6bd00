"""Print an expression, as plain text or in Excel's syntax.

Both are bracketed so that they read the same under Excel's precedence and the usual one: Excel takes ``-x^2`` for
``(-x)^2`` and ``a^b^c`` for ``(a^b)^c``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from pvt_xl.core.expression import COMPARISONS, Expr, Layer, walk

_COMPARISON, _SUM, _SIGNED, _PRODUCT, _POWER, _ATOM = range(6)
Printed = tuple[str, int]


def number_text(number: float) -> str:
    """The shortest text that reads back as the same float."""
    text = repr(float(number)).removesuffix(".0")
    return text.replace("e-0", "e-").replace("e+", "e")


def _bracketed(printed: Printed, at_least: int) -> str:
    text, level = printed
    return text if level >= at_least else f"({text})"


class Notation:
    """Plain text. `names` gives the text of each symbol (default: its capitals); `aliases` that of whole nodes."""

    space = " "

    def __init__(self, names: Mapping[str, str] | None = None, aliases: Mapping[Expr, str] | None = None) -> None:
        self.names = names
        self.aliases = aliases or {}

    def print(self, root: Expr) -> str:
        """The text of `root`, spelt out even if it has an alias itself."""
        printed: dict[Expr, Printed] = {}
        stack = [root]
        while stack:
            node = stack[-1]
            if node is not root and node in self.aliases:
                printed[node] = self.aliases[node], _ATOM
            elif waiting := [arg for arg in node.args if arg not in printed]:
                stack.extend(waiting)
                continue
            else:
                printed[node] = self._node(node, [printed[arg] for arg in node.args])
            stack.pop()
        return printed[root][0]

    def _node(self, node: Expr, args: Sequence[Printed]) -> Printed:
        op, gap = node.op, self.space
        if op in ("constant", "fixed"):
            return self.number(node.value), _SIGNED if str(node.value).startswith("-") else _ATOM
        if op == "symbol":
            return node.value.upper() if self.names is None else self.names[node.value], _ATOM
        if op in ("+", "-"):
            right = node.args[1]
            if right.op in ("constant", "fixed") and right.value < 0 and right not in self.aliases:
                return f"{args[0][0]}{gap}{'-' if op == '+' else '+'}{gap}{self.number(-right.value)}", _SUM
            return f"{_bracketed(args[0], _SUM)}{gap}{op}{gap}{_bracketed(args[1], _PRODUCT)}", _SUM
        if op in ("*", "/"):
            level = _SIGNED if args[0][1] == _SIGNED else _PRODUCT
            return f"{_bracketed(args[0], _SIGNED)}{op}{_bracketed(args[1], _POWER)}", level
        if op == "^":
            return self.power(node, _bracketed(args[0], _ATOM), _bracketed(args[1], _ATOM)), _POWER
        if op == "neg":
            return f"-{_bracketed(args[0], _ATOM)}", _SIGNED
        if op in COMPARISONS:
            return f"{_bracketed(args[0], _SUM)}{gap}{op}{gap}{_bracketed(args[1], _SUM)}", _COMPARISON
        if op == "network":
            return self.network(node.value, [_bracketed(arg, _ATOM) for arg in args]), _ATOM
        return self.call(op, [text for text, _ in args]), _ATOM

    def number(self, number: float) -> str:
        return number_text(number)

    def power(self, node: Expr, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"

    def call(self, op: str, args: Sequence[str]) -> str:
        return f"{'if' if op == 'where' else op}({', '.join(args)})"

    def network(self, layers: Sequence[Layer], inputs: Sequence[str]) -> str:
        return f"network({', '.join(inputs)})"


def shared_steps(root: Expr) -> list[Expr]:
    """The intermediates that are used more than once, each after those that it needs."""
    nodes = walk(root)
    uses = Counter(arg for node in nodes for arg in node.args)
    return [node for node in nodes if node.args and uses[node] > 1]


def equation_lines(root: Expr, result: str) -> list[str]:
    """The equation for people to read: a line for each shared intermediate, then ``result = ...``."""
    aliases = {node: f"x{index}" for index, node in enumerate(shared_steps(root), 1)}
    notation = Notation(aliases=aliases)
    return [f"{name} = {notation.print(node)}" for node, name in (*aliases.items(), (root, result))]
