"""Parse the formulas that the workbooks write into trees: tuples of a kind and its parts."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from xlsxwriter.utility import xl_cell_to_rowcol

from pvt_xl.spreadsheet.toolkit.area import THIS_ROW, Area

Tree: TypeAlias = tuple[Any, ...]

_CELL = rf"\$?[A-Z]{{1,3}}\$?(?:\d+|{THIS_ROW})"
_TOKEN = re.compile(
    rf"""(?P<text>"(?:[^"]|"")*") | (?P<call>[A-Z][A-Z\d_.]*\() | (?P<number>\d+\.?\d*(?:E[-+]?\d+)?)
    | (?P<cells>(?:'[^']+'!|\w+!)?(?:{_CELL}(?::{_CELL})?|\$[A-Z]+:\$[A-Z]+)(?!\w))
    | (?P<error>\#[A-Z/]+!?) | (?P<name>\w+) | (?P<sign><>|<=|>=|\S)""",
    re.VERBOSE,
)
_PRECEDENCE = dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), 1) | {
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
    ":": 7,
}
_SIGN_PRECEDENCE = 6  # Excel reads -x^2 as (-x)^2


@dataclass(frozen=True)
class Reference:
    """`kind` is "fixed", "filled" (in the row that is being filled) or "columns". An empty sheet means this one."""

    area: Area
    kind: str = "fixed"


@lru_cache(maxsize=4096)
def reference(text: str) -> Reference:
    sheet, _, cells = text.rpartition("!")
    kind = "filled" if THIS_ROW in cells else "fixed" if cells[-1].isdigit() else "columns"
    ends = [xl_cell_to_rowcol(x if kind == "fixed" else x.rstrip(THIS_ROW) + "1") for x in cells.split(":")]
    (top, left), (bottom, right) = ends[0], ends[-1]
    return Reference(Area(sheet.strip("'"), top, left, bottom - top + 1, right - left + 1), kind)


def parse(formula: str) -> Tree:
    tokens = [("", ""), *reversed([(x.lastgroup or "", x[0]) for x in _TOKEN.finditer(formula)])]
    tree = _expression(tokens, 0)
    if len(tokens) != 1:
        raise ValueError(f"cannot parse the formula {formula}")
    return tree


def _expression(tokens: list[tuple[str, str]], above: int) -> Tree:
    tree = _operand(tokens)
    while _PRECEDENCE.get(sign := tokens[-1][1], 0) > above:
        tokens.pop()
        tree = "call", sign, [tree, _expression(tokens, _PRECEDENCE[sign])]
    return tree


def _items(tokens: list[tuple[str, str]]) -> tuple[list[Tree], str]:
    """Expressions with commas between them, and the sign that ends them."""
    items, sign = [], tokens.pop()[1] if tokens[-1][1] == ")" else ","
    while sign == ",":
        items.append(("omitted",) if tokens[-1][1] == "," else _expression(tokens, 0))
        sign = tokens.pop()[1]
    return items, sign


def _operand(tokens: list[tuple[str, str]]) -> Tree:
    kind, text = tokens.pop()
    if kind == "cells":
        return "reference", reference(text)
    if kind == "call":
        return "call", text[:-1], _items(tokens)[0]
    if kind == "name":
        return ("constant", text == "TRUE") if text in ("TRUE", "FALSE") else ("name", text)
    if kind == "text":
        return "constant", text[1:-1].replace('""', '"')
    if kind != "sign":
        return "constant", float(text) if kind == "number" else math.nan
    if text == "-":
        return "call", "-", [("constant", 0.0), _expression(tokens, _SIGN_PRECEDENCE)]
    rows = [_items(tokens)]
    while rows[-1][1] == ";":
        rows.append(_items(tokens))
    return rows[0][0][0] if text == "(" else ("array", [items for items, _ in rows])
