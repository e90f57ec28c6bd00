"""Evolved trees as one short equation in the raw inputs.

Every part is kept as a sum of products. That folds the normalisation and all other constants together, gathers like
terms, and cancels like factors.
"""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from pvt_xl.core.expression import Expr, as_expr, exp, ln, sqrt
from pvt_xl.fitting.features import weighted_sum
from pvt_xl.fitting.methods.gep.chromosome import Tree
from pvt_xl.fitting.methods.gep.phenotype import Terminal
from pvt_xl.fitting.training import rounded

Factor: TypeAlias = tuple[str, Any]
"""("input", a terminal's name), or "sum", "sqrt", "ln" or "exp" with the items of a sum."""
Product: TypeAlias = tuple[tuple[Factor, int], ...]
Sum: TypeAlias = dict[Product, float]
"""The coefficient of each product. The empty product is the constant term."""

_FUNCTIONS = {"sum": as_expr, "sqrt": sqrt, "ln": ln}
_LARGEST_POWER = 12


def simplified(intercept: float, genes: Iterable[tuple[float, Tree]], terminals: Mapping[str, Terminal]) -> Expr:
    """The exponential of the intercept plus each tree times its coefficient."""
    total: Sum = {(): intercept}
    for coefficient, tree in genes:
        total = _add(total, _read(tree, terminals), coefficient)
    return _write_exponential(total, terminals)


def _read(tree: Tree, terminals: Mapping[str, Terminal]) -> Sum:
    if isinstance(tree, float):
        return _add({}, {(): tree})
    if isinstance(tree, str):
        return _add({(): terminals[tree].offset}, {((("input", tree), 1),): terminals[tree].scale})
    op, first, *second = tree[0], *(_read(x, terminals) for x in tree[1:])
    if op in ("+", "-"):
        return _add(first, second[0], 1 if op == "+" else -1)
    if op in ("*", "/", "square"):
        return _multiply(first, first if op == "square" else second[0], -1 if op == "/" else 1)
    return _apply(op, first)


def _add(first: Sum, second: Sum, factor: float = 1) -> Sum:
    total = dict(first)
    for product, coefficient in second.items():
        total[product] = total.get(product, 0) + factor * coefficient
    return {product: x for product, x in total.items() if abs(x) > 1e-10 * abs(first.get(product, 0))}


def _items(total: Sum, divisor: float = 1) -> tuple[tuple[Product, float], ...]:
    """In one order and to 12 digits, so that equal sums compare equal."""
    return tuple((product, float(f"{total[product] / divisor:.12g}")) for product in sorted(total, key=repr))


def _leading(total: Sum) -> float:
    return total[min(total, key=repr)]  # the constant term sorts last


def _as_product(total: Sum) -> tuple[float, Product]:
    if len(total) == 1:
        [(product, coefficient)] = total.items()
        return coefficient, product
    return _leading(total), ((("sum", _items(total, _leading(total))), 1),)


def _multiply(first: Sum, second: Sum, power: int) -> Sum:
    if not first or not second:
        return {}
    if set(second) == {()}:
        return _add({}, first, second[()] ** power)
    if set(first) == {()} and power == 1:
        return _add({}, second, first[()])
    (a, left), (b, right) = _as_product(first), _as_product(second)
    powers = dict(left)
    for factor, exponent in right:
        powers[factor] = powers.get(factor, 0) + power * exponent
    product = tuple(sorted(((factor, x) for factor, x in powers.items() if x), key=repr))
    if len(product) == 1 and product[0][0][0] in ("sum", "sqrt"):
        (kind, items), exponent = product[0]
        if exponent == (1 if kind == "sum" else 2):
            return _add({}, dict(items), a * b**power)
    return {product: a * b**power}


def _apply(op: str, operand: Sum) -> Sum:
    constant, varying = operand.get((), 0), {product: x for product, x in operand.items() if product}
    if not varying:
        return _add({}, {(): {"sqrt": math.sqrt, "ln": math.log, "exp": math.exp}[op](constant)})
    if op == "exp":
        # Where the raw inputs are far from 0, the constant is what keeps the exponent small.
        inside, outside = (varying, math.exp(constant)) if abs(constant) < 3 else (operand, 1.0)
        return {((("exp", _items(inside)), 1),): outside}
    size = abs(_leading(operand))
    inner: Product = (((op, _items(operand, size)), 1),)
    if op == "sqrt":
        return {inner: math.sqrt(size)}
    _, product = _as_product(operand)
    if len(product) == 1 and product[0][0][0] == "exp":
        return _add({(): math.log(size)}, dict(product[0][0][1]), product[0][1])
    return _add({inner: 1.0}, {(): math.log(size)})


def _write(total: Sum, terminals: Mapping[str, Terminal]) -> Expr:
    terms: dict[Expr, float] = {}
    for product, coefficient in total.items():
        above = [_write_factor(factor, exponent, terminals) for factor, exponent in product if exponent > 0]
        below = [_write_factor(factor, -exponent, terminals) for factor, exponent in product if exponent < 0]
        if product:
            top = functools.reduce(operator.mul, above) if above else as_expr(1)
            terms[functools.reduce(operator.truediv, below, top)] = coefficient
    return weighted_sum(total.get((), 0), terms)


def _write_factor(factor: Factor, exponent: int, terminals: Mapping[str, Terminal]) -> Expr:
    kind, content = factor
    if kind == "exp":
        return _write_exponential(_add({}, dict(content), exponent), terminals)
    base = terminals[content].source if kind == "input" else _FUNCTIONS[kind](_write(dict(content), terminals))
    return base if exponent == 1 else base**exponent


def _write_exponential(total: Sum, terminals: Mapping[str, Terminal]) -> Expr:
    """``exp(a + b*ln(x) + ...)`` is written as ``A*x^b*exp(...)``, as correlations are."""
    factors: list[Expr] = []
    rest: Sum = {}
    for product, coefficient in total.items():
        term = _write({product: 1}, terminals)
        if not product and abs(coefficient) < _LARGEST_POWER:
            factors.insert(0, as_expr(rounded(math.exp(coefficient))))
        elif term.op == "ln" and abs(coefficient) < _LARGEST_POWER:
            factors.append(term.args[0] ** rounded(coefficient))
        else:
            rest[product] = coefficient
    factors += [exp(_write(rest, terminals))] if rest else []
    return functools.reduce(operator.mul, factors) if factors else as_expr(1)
