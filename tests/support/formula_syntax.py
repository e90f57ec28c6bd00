"""Parse a formula as a workbook stores it. Anything outside the grammar that we write is a SyntaxError."""

import re
from typing import NamedTuple

_CELL = r"\$?[A-Z]{1,3}\$?[1-9]\d*"
_AREA = rf"{_CELL}(?::{_CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?[1-9]\d*:\$?[1-9]\d*"
_WORD = r"[^\W\d][\w.]*"
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<text>"(?:[^"]|"")*")
    | (?P<error>\#(?:N/A|VALUE!|NUM!|DIV/0!|NAME\?|NULL!))
    | (?P<reference>(?:(?:'(?:[^']|'')+'|{_WORD})!)?(?:{_AREA})(?![\w.(!]))
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d+)?)
    | (?P<call>{_WORD})\(
    | (?P<name>{_WORD})
    | (?P<sign><>|<=|>=|[-+*/^&=<>%:(),;{{}}])
    )""",
    re.VERBOSE,
)
_BINDING = {":": 8, "^": 5, "*": 4, "/": 4, "+": 3, "-": 3, "&": 2} | dict.fromkeys(
    ("=", "<>", "<", "<=", ">", ">="), 1
)
_NEGATION = 7


class Node(NamedTuple):
    """`kind` is text, error, reference, number, logical, name, array, omitted, operator or call."""

    kind: str
    text: str = ""
    parts: tuple = ()


def _tokens(formula):
    found, position, end = [], 0, len(formula.rstrip())
    while position < end:
        match = _TOKEN.match(formula, position)
        if not match:
            raise SyntaxError(f"cannot read {formula[position : position + 20]!r}")
        found.append((match.lastgroup, match[match.lastgroup]))
        position = match.end()
    return [("end", "the end"), *reversed(found)]


class _Parser:
    def __init__(self, formula):
        self.waiting = _tokens(formula)

    def sees(self, *signs):
        kind, text = self.waiting[-1]
        return kind == "sign" and text in signs

    def takes(self, sign):
        return self.sees(sign) and bool(self.waiting.pop())

    def expect(self, sign):
        if not self.takes(sign):
            raise SyntaxError(f"expected {sign} before {self.waiting[-1][1]}")

    def expression(self, floor=0):
        left = self.operand()
        while True:
            kind, sign = self.waiting[-1]
            if self.takes("%"):
                left = Node("operator", "%", (left,))
            elif kind == "sign" and _BINDING.get(sign, 0) > floor:
                self.waiting.pop()
                right = self.expression(_BINDING[sign])
                # A long sum stays one node, so that walking the tree needs no deep recursion.
                chained = left.kind == "operator" and _BINDING.get(left.text) == _BINDING[sign]
                left = Node("operator", sign, (*left.parts, right) if chained else (left, right))
            else:
                return left

    def operand(self):
        kind, text = self.waiting.pop()
        if kind == "call":
            return Node("call", text, self.arguments())
        if kind == "name" and text in ("TRUE", "FALSE"):
            return Node("logical", text)
        if kind not in ("sign", "end"):
            return Node(kind, text)
        if text in ("-", "+"):
            return Node("operator", "negation", (self.expression(_NEGATION),))
        if text == "(":
            inner = self.expression()
            self.expect(")")
            return inner
        if text == "{":
            return self.array()
        raise SyntaxError(f"expected a value before {text}")

    def arguments(self):
        if self.takes(")"):
            return ()
        found = []
        while not found or self.takes(","):
            found.append(Node("omitted") if self.sees(",", ")") else self.expression())
        self.expect(")")
        return tuple(found)

    def array(self):
        rows = [[self.constant()]]
        while not self.takes("}"):
            if self.takes(";"):
                rows.append([])
            else:
                self.expect(",")
            rows[-1].append(self.constant())
        if len({len(row) for row in rows}) > 1:
            raise SyntaxError("the rows of an array constant differ in length")
        return Node("array", parts=tuple(node for row in rows for node in row))

    def constant(self):
        negative = self.takes("-")
        node = self.operand()
        if node.kind not in (("number",) if negative else ("number", "text", "logical", "error")):
            raise SyntaxError("an array constant holds only constants")
        return node


def parse(formula):
    parser = _Parser(formula)
    tree = parser.expression()
    if len(parser.waiting) > 1:
        raise SyntaxError(f"unexpected {parser.waiting[-1][1]}")
    return tree


def split_reference(text):
    """The sheet's name, or None, and the address without dollar signs."""
    sheet, _, address = text.rpartition("!")
    sheet = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
    return sheet or None, address.replace("$", "")
