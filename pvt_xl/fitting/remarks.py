"""What the user should be told about a fit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from pvt_xl.analysis.cases import Case
from pvt_xl.analysis.statistics import varies
from pvt_xl.fitting.results import Results
from pvt_xl.fitting.suspects import Suspects
from pvt_xl.fitting.training import FEWEST_TO_VALIDATE, MOST_SAMPLES
from pvt_xl.lab.samples import Flag, Samples
from pvt_xl.lab.sheet import row_list

_ROUGH_BELOW = 20


def name_suspects(samples: Samples, case: Case, suspects: Suspects, flags: dict[int, Flag]) -> Iterator[Flag]:
    """`flags` are those that the screening raised, by row."""

    def amount(key: str, value: float) -> str:
        unit = samples.unit(key)
        shown = float(f"{unit.from_field(value):.4g}")
        return f"{shown:g}" if unit.dimension.endswith("gravity") else f"{shown:g} {unit}"

    for index in np.flatnonzero(suspects.rows):
        row, odd, expected = int(case.rows[index]), suspects.odd_input[index], suspects.expected[index]
        if row in flags:
            yield flags[row]
            continue
        reason = f"{case.quantity.upper()} is {amount(case.quantity, case.measured[index])}, "
        reason += f"where the other rows suggest {amount(case.quantity, expected)}" if expected > 0 else "unexplained"
        if odd:
            reason += f"; its {odd.upper()}, {amount(odd, case.inputs[odd][index])}, is far from theirs"
        yield Flag(row, odd or case.quantity, reason)


def fit_warnings(results: Results, names: Sequence[str]) -> Iterator[str]:
    """`names` are the inputs that the method was offered."""
    count, best = len(results.case), results.best_published
    if count < FEWEST_TO_VALIDATE:
        yield (
            f"With {count} sample{'s' * (count > 1)} the error is not measured, and the fit to "
            f"{'them' if count > 1 else 'it'} says nothing of other oils; {FEWEST_TO_VALIDATE} are needed."
        )
    elif results.held_out is not None:
        if best and results.score("held_out") > results.score("published") + 0.005:
            yield (
                f"On samples that it has not seen, this model ({results.score('held_out'):.3g}%) is no better than "
                f"{best.name} as published ({results.score('published'):.3g}%). Consider using that instead."
            )
        if count < _ROUGH_BELOW:
            yield f"The held-out error and the interval rest on only {count} samples, so take them as rough."
        if failed := results.case.rows[np.isnan(results.held_out)].tolist():
            yield f"There was no prediction for {row_list(failed)} while held out, which counts as 100% off."
    if failed := results.case.rows[np.isnan(results.training)].tolist():
        yield f"The model gives no number for {row_list(failed)}."
    if suspects := [x.row for x in results.suspects]:
        yield f"Too far from the rest, and left out of the fit but not of its errors: {row_list(suspects)}."
    if count > 1 and (constant := [name.upper() for name in names if not varies(results.case.inputs[name])]):
        yield f"Every sample has the same {', '.join(constant)}, so the fit is untested at any other."
    if count > MOST_SAMPLES:
        yield f"The constants were fitted to a random {MOST_SAMPLES:,} of the {count:,} samples."
    if results.interrupted:
        yield f"Stopped by Ctrl-C after {results.steps} steps; this is the best model so far."
