"""One column that was taken for a quantity, and how its cells become numbers in field units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit
from pvt_xl.lab.numbers import NUMERIC_MARKS, means_not_measured, plain_numbers, readings, split_unit
from pvt_xl.lab.options import ReadingOptions
from pvt_xl.lab.plausible import plausible
from pvt_xl.lab.sheet import column_title, quoted
from pvt_xl.lab.unit_labels import labelled_unit


@dataclass(frozen=True, eq=False)
class Numbers:
    """`values` are in field units: NaN for a blank or a mark, and infinity for a cell that is not a number."""

    values: Floats
    marked: Mask
    """Cells with a number that means "not measured", such as -999."""
    reread: dict[int, float]
    """By position, what was taken for a cell such as 1,321 that is absurd with the column's decimal mark."""


@dataclass(frozen=True)
class Column:
    """`decimal` is empty where nothing in the file shows the mark."""

    key: str
    index: int
    header: str
    unit: Unit
    decimal: str = ""
    cold: bool = False
    """Whether it holds temperatures near freezing, among which 0 and -1 are measurements."""

    def __str__(self) -> str:
        return column_title(self.header, self.index)

    def read(self, cells: Sequence[Any], options: ReadingOptions, first_row: int, all_text: bool = False) -> Numbers:
        amounts = plain_numbers(cells, self.decimal, all_text)
        reread: dict[int, float] = {}
        with np.errstate(all="ignore"):
            doubtful = np.isinf(amounts)
            if self.decimal == ",":
                doubtful |= ~plausible(self.key, self.unit.to_field(amounts)) & ~np.isnan(amounts)
            seen: dict[str, tuple[float, bool]] = {}
            for place in np.flatnonzero(doubtful).tolist():
                if isinstance(cell := cells[place], str):
                    if cell not in seen:
                        seen[cell] = self._amount(cell, options, first_row + place)
                    amounts[place], overruled = seen[cell]
                    if overruled:
                        reread[place] = float(amounts[place])
            values = self.unit.to_field(amounts)
            marked = self._marks(amounts, values)
        values = np.where(np.isinf(amounts) | np.isinf(values), np.inf, values)
        return Numbers(np.where(marked, np.nan, values), marked, reread)

    def mark_by_size(self, cells: Sequence[Any]) -> tuple[str, str]:
        """The decimal mark that alone makes cells such as 2,193 plausible, or empty text; and one such cell."""
        either = {x: found for x in cells if isinstance(x, str) and "," in x and len(found := readings(x)) == 2}
        with np.errstate(all="ignore"):
            values = {mark: self.unit.to_field(np.array([x[mark] for x in either.values()])) for mark in ".,"}
        likely = [mark for mark in values if plausible(self.key, values[mark]).all()]
        return likely[0] if len(likely) == 1 else "", next(iter(either), "")

    def _marks(self, amounts: Floats, values: Floats) -> Mask:
        marked = amounts <= 0
        if marked.any():
            quantity = QUANTITIES[self.key]
            if quantity.dimension != "temperature":
                return np.asarray(np.isin(amounts, NUMERIC_MARKS) | ((amounts == 0) & ~quantity.possible(values)))
            return np.isin(amounts, NUMERIC_MARKS[1:] if self.cold else (0, *NUMERIC_MARKS))
        return marked

    def _amount(self, text: str, options: ReadingOptions, row: int) -> tuple[float, bool]:
        """The number in the column's unit, and whether the column's decimal mark had to be overruled."""
        if means_not_measured(text):
            return math.nan, False
        digits, label = split_unit(text)
        unit = labelled_unit(label, self.unit.dimension) if label else self.unit
        found = readings(digits)
        if not found or unit is None:
            return math.inf, False
        unit = options.at_atmosphere(unit)
        mark = self.decimal if self.decimal in found else next(iter(found))
        overruled = False
        if len(set(found.values())) > 1 and not options.decimal:
            likely = [x for x in found if plausible(self.key, unit.to_field(np.float64(found[x])))]
            if not self.decimal and "," in digits and len(likely) != 1:
                raise InputError(
                    f"row {row}: {quoted(text)} in {self} could be {found[',']:g} or {found['.']:g}; "
                    "say which with --decimal comma or --decimal point"
                )
            if len(likely) == 1 and ("," in digits or self.decimal == ","):
                mark, overruled = likely[0], self.decimal not in ("", likely[0])
        amount = np.float64(found[mark])
        return float(amount if unit == self.unit else self.unit.from_field(unit.to_field(amount))), overruled
