"""What a method is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pvt_xl.analysis.ranking import FAILURE_PERCENT
from pvt_xl.analysis.statistics import relative_error, varies
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.expression import Expr
from pvt_xl.core.quantities import PROPERTIES

Indices: TypeAlias = NDArray[np.intp]

FEWEST_TO_VALIDATE = 5
MOST_SAMPLES = 2000
"""A fit draws this many from a larger set, so that each step stays short."""
DIGITS = 6
"""Significant digits of a fitted constant. Errors are measured on the rounded equation."""


@dataclass(frozen=True, eq=False)
class Training:
    """Samples in field units. `inputs` are those that the model may use."""

    quantity: str
    inputs: Mapping[str, Floats]
    measured: Floats
    groups: Indices
    """Rows with one number stay in one fold."""
    oils: Indices
    """Rows with one number are of one oil."""
    flagged: Mask
    """Rows in which the screening of the data found something odd."""
    published: Mapping[Correlation, Floats]
    """The predictions of the correlations that a method may build on."""
    whole_size: int
    """Of the whole fit. Methods choose their form by it, so that the folds test the form that the user gets."""
    chosen: Correlation | None = None
    """The correlation that the user named."""
    pull: float = 1.0

    def __len__(self) -> int:
        return len(self.measured)

    @cached_property
    def varying(self) -> tuple[str, ...]:
        """The property's own inputs from which something can be learnt."""
        return tuple(x for x in PROPERTIES[self.quantity] if x in self.inputs and varies(self.inputs[x]))

    @cached_property
    def importance(self) -> Floats:
        """Nine pressure steps of one oil share its quirks, so they count as three samples."""
        return np.asarray(np.bincount(self.oils)[self.oils] ** -0.5)

    def take(self, rows: Mask | Indices) -> Training:
        return replace(
            self,
            inputs={name: values[rows] for name, values in self.inputs.items()},
            measured=self.measured[rows],
            groups=self.groups[rows],
            oils=self.oils[rows],
            flagged=self.flagged[rows],
            published={correlation: values[rows] for correlation, values in self.published.items()},
        )

    def thinned(self, random: np.random.Generator) -> Training:
        """The rows at the ends of each input's range always stay."""
        if len(self) <= MOST_SAMPLES:
            return self
        order = random.random(len(self))
        order[[end(x) for x in self.inputs.values() for end in (np.argmin, np.argmax)]] = -1
        return self.take(np.argsort(order)[:MOST_SAMPLES])

    def validation_sets(self, count: int, random: np.random.Generator) -> list[Mask]:
        """Folds for a method's own choices. Groups stay whole while there are enough of them."""
        units = next((x for x in (self.groups, self.oils) if len(np.unique(x)) > 2), np.arange(len(self)))
        folds = assign_folds(units, count, random)
        return [folds == fold for fold in range(folds.max() + 1)]


def assign_folds(groups: Indices, count: int, random: np.random.Generator) -> Indices:
    """Each row's fold, from 0. Groups stay whole, so there are no more folds than groups."""
    _, group, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    order = random.permutation(len(sizes))
    filled = [0] * min(count, len(sizes))
    fold = np.empty(len(sizes), dtype=np.intp)
    for index in order[np.argsort(-sizes[order], kind="stable")]:
        fold[index] = emptiest = filled.index(min(filled))
        filled[emptiest] += sizes[index]
    return fold[group]


@dataclass(frozen=True, eq=False)
class Draft:
    """A fitted equation in field units, and a sentence that says what it is."""

    equation: Expr
    description: str


Search: TypeAlias = Iterator[Callable[[], Draft]]
"""A method at work. After each step it yields the way to write out its best so far, which later steps leave alone."""


def error_sizes(measured: Floats, predicted: Floats) -> Floats:
    """In percent. As in the ranking, a row with no possible result counts as 100%."""
    with np.errstate(all="ignore"):
        sizes = np.abs(relative_error(measured, predicted))
    return np.where((predicted > 0) & np.isfinite(sizes), sizes, FAILURE_PERCENT)


def score(measured: Floats, predicted: Floats) -> float:
    return float(error_sizes(measured, predicted).mean())


def rounded(number: float, digits: int = DIGITS) -> float:
    return float(f"{number:.{digits}g}")
