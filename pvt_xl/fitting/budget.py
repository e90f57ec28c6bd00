"""Run the searches of one fit side by side, for a number of steps or of seconds."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pvt_xl.core.cell_rules import as_float
from pvt_xl.core.errors import InputError
from pvt_xl.fitting.training import FittedEquation, Search

DEFAULT_SECONDS = 10.0
# The rest is kept for building and checking the equations.
_SEARCH_SHARE = 0.95

Progress = Callable[[int, float], None]
"""Called with the steps done, and the part of the budget that is spent, from 0 to 1."""


@dataclass(frozen=True)
class Outcome:
    equations: list[FittedEquation]
    steps: int
    interrupted: bool


class Budget:
    """With `steps`, the clock is never read. Otherwise the seconds count from now."""

    def __init__(
        self, seconds: float | None = None, steps: int | None = None, clock: Callable[[], float] | None = None
    ) -> None:
        if seconds is not None and steps is not None:
            raise InputError("both seconds and steps are given", "give one of them")
        if steps is not None and not (as_float(steps) >= 1 and as_float(steps).is_integer()):
            raise InputError(f"steps is {steps!r}", "give a whole number, 1 or more")
        if seconds is not None and not 0 < as_float(seconds) < math.inf:
            raise InputError(f"seconds is {seconds!r}", "give a number above 0")
        self._steps, self._seconds = steps, float(seconds or DEFAULT_SECONDS)
        self._clock = clock or time.monotonic
        self._start = 0.0 if steps else self._clock()

    def _spent(self, steps: int) -> float:
        return steps / self._steps if self._steps else (self._clock() - self._start) / (_SEARCH_SHARE * self._seconds)

    def run(self, searches: Sequence[Search], progress: Progress | None = None) -> Outcome:
        """Step each search in turn, and keep the last round that all of them completed.

        However the run ends, Ctrl-C included, the folds have had exactly the steps of the final model. So their error
        is that model's, and the same number of steps makes it again. The first round always runs.
        """
        best = [next(search) for search in searches]
        steps, interrupted = 1, False
        try:
            while latest := self._round(searches, best, steps):
                best, steps = latest, steps + 1
                if progress:
                    progress(steps, min(self._spent(steps), 1.0))
        except KeyboardInterrupt:
            interrupted = True
        return Outcome([build() for build in best], steps, interrupted)

    def _round(
        self, searches: Sequence[Search], best: Sequence[Callable[[], FittedEquation]], steps: int
    ) -> list[Callable[[], FittedEquation]]:
        """Empty if the budget runs out on the way, or every search has ended."""
        latest = []
        for search in searches:
            if self._spent(steps) >= 1:
                return []
            latest.append(next(search, None))
        return [new or old for new, old in zip(latest, best, strict=True)] if any(latest) else []
