"""An equation as lines of text, and back. The text is parsed by the small grammar here, and never executed."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NoReturn

from pvt_xl.core import expression as maths
from pvt_xl.core.errors import InputError
from pvt_xl.core.expression import COMPARISONS, Expr, Layer, as_expr, symbol, walk
from pvt_xl.core.notation import Notation, shared_steps
from pvt_xl.core.quantities import QUANTITIES

LENGTH_LIMIT = 20_000
DEPTH_LIMIT = 50
"""Of brackets and calls. Excel allows 64 levels, and the cell rules take some."""
WRITTEN_OUT_LIMIT = 20_000
"""Operations and numbers once every step is written out, as in a cell. Steps that reuse steps double this each."""

Networks = Mapping[str, Sequence[Layer]]

_FUNCTIONS: dict[str, tuple[int, Callable[..., Expr]]] = {
    "exp": (1, maths.exp),
    "ln": (1, maths.ln),
    "log10": (1, maths.log10),
    "sqrt": (1, maths.sqrt),
    "tanh": (1, maths.tanh),
    "abs": (1, abs),
    "min": (2, maths.minimum),
    "max": (2, maths.maximum),
}
RESERVED = frozenset({*_FUNCTIONS, "if", "log", "undefined"})
NAME = r"[A-Za-z][A-Za-z0-9_]*"
_TOKEN = re.compile(rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{NAME})|<=|>=|\*\*|\S")
_UNDEFINED = "the model does not apply at these inputs"
_AS_PASTED = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{MULTIPLICATION SIGN}": "*"})


class _FileNotation(Notation):
    def __init__(self, root: Expr, aliases: Mapping[Expr, str]) -> None:
        super().__init__(aliases=aliases)
        distinct = dict.fromkeys(node.value for node in walk(root) if node.op == "network")
        self.networks = {layers: f"network{index}" for index, layers in enumerate(distinct, 1)}

    def network(self, layers: Sequence[Layer], inputs: Sequence[str]) -> str:
        return f"{self.networks[tuple(layers)]}({', '.join(inputs)})"


def write_equation(root: Expr, quantity: str) -> tuple[list[str], Networks]:
    """The lines, ending in ``PB = ...``, and the networks that they call by name."""
    steps = [node for node in shared_steps(root) if node.op not in COMPARISONS]
    aliases = {node: f"x{index}" for index, node in enumerate(steps, 1)}
    notation = _FileNotation(root, aliases)
    lines = [f"{name} = {notation.print(node)}" for node, name in (*aliases.items(), (root, quantity.upper()))]
    return lines, {name: layers for layers, name in notation.networks.items()}


def read_equation(lines: Sequence[str], quantity: str, inputs: Collection[str], networks: Networks) -> Expr:
    """Each line is ``name = formula``. The last gives the property, and may leave out its name."""
    if sum(map(len, lines)) > LENGTH_LIMIT:
        raise InputError(f"the equation is longer than {LENGTH_LIMIT:,} characters", "shorten it")
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if not numbered:
        raise InputError("the equation is empty", f'write it as "{quantity.upper()} = ..."')
    known = {name: symbol(name) for name in inputs}
    for number, line in numbered:
        parser = _Parser(line, number, known, networks)
        name, last = parser.target(), number == numbered[-1][0]
        if last and name not in (None, quantity):
            parser.fail(f"the last line must give {quantity.upper()}, the model's property; rename it", at=0)
        if not last and name is None:
            parser.fail("this step has no name; write it as name = formula, all on one line", at=0)
        if not last and (name in (*known, *networks, quantity) or name in RESERVED):
            parser.fail("this name is already taken; give the step another", at=0)
        known[name or quantity] = parser.formula()
    _check_size(known[quantity])
    return known[quantity]


def _check_size(root: Expr) -> None:
    size: dict[Expr, int] = {}
    for node in walk(root):
        weights = sum(len(x.biases) * (len(x.weights[0]) + 1) for x in node.value) if node.op == "network" else 0
        # A cell writes each operand of min and max twice.
        size[node] = 1 + weights + sum(size[arg] for arg in node.args) * (2 if node.op in ("min", "max") else 1)
        if size[node] > WRITTEN_OUT_LIMIT:
            raise InputError(f"written out, the equation has more than {WRITTEN_OUT_LIMIT:,} parts", "simplify it")


class _Parser:
    """Recursive descent over one line."""

    def __init__(self, line: str, number: int, known: Mapping[str, Expr], networks: Networks) -> None:
        self.line, self.number, self.known, self.networks = line, number, known, networks
        self.tokens = list(_TOKEN.finditer(line.translate(_AS_PASTED)))
        self.position = self.depth = 0

    def fail(self, problem: str, at: int | None = None) -> NoReturn:
        at = self.position if at is None else at
        start = self.tokens[at].start() if at < len(self.tokens) else None
        place = "at its end" if start is None else f"at character {start + 1} ({self.line[start : start + 20]!r})"
        raise InputError(f"line {self.number} of the equation, {place}: {problem}")

    def peek(self, ahead: int = 0) -> str:
        at = self.position + ahead
        return self.tokens[at].group().lower() if at < len(self.tokens) else ""

    def accept(self, *texts: str) -> str:
        if (text := self.peek()) not in texts:
            return ""
        self.position += 1
        return text

    def expect(self, text: str, remedy: str) -> None:
        if not self.accept(text):
            self.fail(f"{text!r} is expected; {remedy}")

    def target(self) -> str | None:
        if self.tokens[0].lastgroup == "name" and self.peek(1) == "=":
            self.position = 2
            return self.peek(-2)
        self.accept("=")
        return None

    def formula(self) -> Expr:
        result = self.sum()
        if self.peek() == ",":
            self.fail("a comma only separates arguments; write numbers as 1234.5")
        if self.peek() == ")":
            self.fail("this bracket was never opened; remove it")
        if self.peek():
            self.fail("an operator is expected; use + - * / ^, and write 2*T for a product")
        return result

    def sum(self) -> Expr:
        self.depth += 1
        if self.depth > DEPTH_LIMIT:
            self.fail(f"brackets are nested more than {DEPTH_LIMIT} deep; simplify the equation")
        result = self.product()
        while op := self.accept("+", "-"):
            result = Expr(op, (result, self.product()))
        self.depth -= 1
        return result

    def product(self) -> Expr:
        result = self.power()
        while op := self.accept("*", "/"):
            result = Expr(op, (result, self.power()))
        return result

    def power(self) -> Expr:
        start, negative = self.position, self.peek() == "-"
        base = self.signed()
        if not self.accept("^", "**"):
            return base
        if negative:
            self.fail("Excel and a textbook read -a^b differently; write -(a^b) or (-a)^b", at=start)
        exponent = self.signed()
        if self.peek() in ("^", "**"):
            self.fail("Excel and a textbook read a^b^c differently; write a^(b^c) or (a^b)^c")
        if exponent.op == "constant":
            return base ** float(exponent.value)
        return float(base.value) ** exponent if base.op == "constant" else base**exponent

    def signed(self) -> Expr:
        sign, operand = self.accept("+", "-"), self.atom()
        if sign != "-":
            return operand
        return as_expr(-operand.value) if operand.op == "constant" else -operand

    def atom(self) -> Expr:
        text = self.peek()
        kind = self.tokens[self.position].lastgroup if text else None
        if self.accept("("):
            inner = self.sum()
            self.expect(")", "close the bracket, and write numbers as 1234.5")
            return inner
        if kind is None:
            self.fail("a number, a name or a bracket is expected; complete the formula")
        if kind == "name" and self.peek(1) == "(" and text not in self.known:
            return self.call(text)
        if kind == "name" and text not in self.known:
            what = f"the {QUANTITIES[text].label} is no input here" if text in QUANTITIES else "this name is unknown"
            self.fail(f"{what}; use {', '.join(list(self.known)[:12]).upper()}, or define it on an earlier line")
        if kind == "number" and not math.isfinite(float(text)):
            self.fail("this number is too large; correct it")
        self.position += 1
        return self.known[text] if kind == "name" else as_expr(float(text))

    def call(self, name: str) -> Expr:
        start = self.position
        if name == "log":
            self.fail("log may mean either base; write ln or log10")
        if name not in RESERVED and name not in self.networks:
            self.fail(f"this function is unknown; use {', '.join([*_FUNCTIONS, 'if'])} or one of the file's networks")
        self.position += 2
        if name == "undefined":
            self.expect(")", "write undefined()")
            return maths.undefined(_UNDEFINED)
        arguments = [self.comparison() if name == "if" else self.sum()]
        while self.accept(","):
            arguments.append(self.sum())
        self.expect(")", "close the bracket, and separate arguments with commas")
        layers = self.networks.get(name)
        count = len(layers[0].weights[0]) if layers else 3 if name == "if" else _FUNCTIONS[name][0]
        if len(arguments) != count:
            self.fail(f"{name} has {len(arguments)} arguments; give it {count}, and write numbers as 1234.5", at=start)
        if layers:
            return maths.network(arguments, layers)
        return maths.where(*arguments) if name == "if" else _FUNCTIONS[name][1](*arguments)

    def comparison(self) -> Expr:
        left = self.sum()
        if not (op := self.accept(*COMPARISONS)):
            self.fail("if begins with a comparison; write it as if(API <= 30, this, that)")
        return Expr(op, (left, self.sum()))
