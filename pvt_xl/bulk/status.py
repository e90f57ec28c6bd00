"""The status column: why a row has no result, or why its result deserves a second look."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats, Mask, evaluate
from pvt_xl.core.expression import Expr, fixed, rebuild, walk
from pvt_xl.core.fitted_range import input_limits, outside_range
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.core.units import Unit

OK = "ok"


class Remarks:
    """A text for each row. Rows share few texts, so each is a code into a list, where 0 is no remark."""

    def __init__(self, count: int) -> None:
        self.codes = np.zeros(count, dtype=np.int64)
        self.texts = [""]

    def add(self, rows: Mask, text: str) -> None:
        """Append to what these rows already say."""
        if rows.any():
            before, places = np.unique(self.codes[rows], return_inverse=True)
            self.codes[rows] = len(self.texts) + places
            self.texts += [f"{self.texts[code]}; {text}" if code else text for code in before.tolist()]

    def put(self, place: int, text: str) -> None:
        self.codes[place] = len(self.texts)
        self.texts.append(text)

    @property
    def silent(self) -> Mask:
        return np.asarray(self.codes == 0)


def statuses(by_function: Mapping[str, Remarks], doubts: Remarks) -> list[str]:
    """One text for each row. Functions that have the same remark are named together."""
    parts = [doubts, *by_function.values()]
    kinds = np.zeros(len(doubts.codes), dtype=np.int64)
    for part in parts:
        _, examples, kinds = np.unique(kinds * len(part.texts) + part.codes, return_index=True, return_inverse=True)
    texts = []
    for row in examples.tolist():
        doubt, *remarks = (part.texts[part.codes[row]] for part in parts)
        named: dict[str, list[str]] = {}
        for name, remark in zip(by_function, remarks, strict=True):
            named.setdefault(remark, []).append(name)
        said = [x if len(named) == 1 else f"{', '.join(names)}: {x}" for x, names in named.items() if x]
        texts.append(" | ".join([f"check: {doubt}", *said] if doubt else said) or OK)
    return np.array(texts, dtype=object)[kinds].tolist()  # type: ignore[no-any-return]


def _limits_in(unit: Unit, limits: tuple[float, float]) -> str:
    low, high = sorted(unit.from_field(float(limit)) for limit in limits)
    return f"{low:.6g} to {high:.6g} {'' if unit.name in ('API', 'air = 1') else unit}".strip()


class Explainer:
    """Finds the remarks of one function, for whole blocks at once."""

    def __init__(self, correlation: Correlation, unit_of: Callable[[str], Unit]) -> None:
        self._correlation = correlation
        self._ranges = [
            (
                replace(correlation, fitted_on={name: limits}, gaps=()),
                f"{name.upper()} is outside the fitted range ({_limits_in(unit_of(name), limits)})",
            )
            for name, limits in input_limits(correlation).items()
        ]
        self._ranges += [(replace(correlation, fitted_on={}, gaps=(gap,)), gap.reason) for gap in correlation.gaps]
        root = correlation.expression
        self._refusals = [(str(node.value), _without(root, node)) for node in walk(root) if node.op == "undefined"]

    def remarks(
        self, inputs: Mapping[str, Floats], result: Floats, rows: Mask, why: Callable[[str, int], str]
    ) -> tuple[Remarks, Mask]:
        """The remarks on `rows`, and those of them that are out of range. `why` explains a value that is not finite."""
        remarks, failed = Remarks(len(result)), rows & np.isnan(result)
        outside = np.zeros(len(result), dtype=bool)
        for single, text in self._ranges:
            found = rows & ~failed & outside_range(single, inputs)
            remarks.add(found, text)
            outside |= found
        if failed.any():
            self._explain_inputs(remarks, inputs, failed, why)
            self._explain_equation(remarks, inputs, failed)
        return remarks, outside

    def _explain_inputs(
        self, remarks: Remarks, inputs: Mapping[str, Floats], failed: Mask, why: Callable[[str, int], str]
    ) -> None:
        """As in a cell, the first bad argument from the left decides."""
        correlation = self._correlation
        for name in (name for name in correlation.used if name in inputs):
            values, quantity, title = inputs[name], QUANTITIES[name], name.upper()
            absent = ~np.isfinite(values) if name in correlation.required else np.isinf(values)
            for place in np.flatnonzero(failed & remarks.silent & absent).tolist():
                remarks.put(place, f"no result: {why(name, place)}")
            if name in SEPARATOR and correlation.pairs_separator:
                lone = np.isnan(values) & ~np.isnan(inputs[SEPARATOR[1 - SEPARATOR.index(name)]])
                text = f"no result: {title} is blank; give both TSEP and PSEP, or neither"
                remarks.add(failed & remarks.silent & lone, text)
            impossible = np.isfinite(values) & ~quantity.possible(values)
            remarks.add(failed & remarks.silent & impossible, f"no result: {title} must be {quantity.requirement}")

    def _explain_equation(self, remarks: Remarks, inputs: Mapping[str, Floats], failed: Mask) -> None:
        correlation, left = self._correlation, failed & remarks.silent
        if not left.any():
            return
        values = {name: inputs[name][left] if name in inputs else np.nan for name in correlation.used}
        impossible = f"the equation gives an impossible {QUANTITIES[correlation.quantity].label}"
        for reason, expression in [(impossible, correlation.expression), *self._refusals]:
            finite = left.copy()
            finite[left] = np.isfinite(evaluate(expression, values))
            remarks.add(finite & remarks.silent, f"no result: {reason}")
        remarks.add(left & remarks.silent, "no result: the equation is undefined at these inputs")


def _without(root: Expr, refusal: Expr) -> Expr:
    """The equation with a number in place of one refusal: a failed row that it rescues failed for that reason."""
    return rebuild(root, lambda node: fixed(1) if node is refusal else None)
