"""How the errors are spread: the histogram and the cumulative frequency, on steps that suit their size."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pvt_xl.spreadsheet.workbooks.book import SERIES, Sheet
from pvt_xl.spreadsheet.workbooks.charts import Chart
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Series, Step, joined
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.picks import Picks

_STEPS_EACH_WAY, _CURVE_POINTS, _POINTS_PER_STEP = 4, 41, 5
_ERROR_STEPS = (1, 2, 5, 10)
_DASHES = ("solid", "dash", "round_dot")
CUMULATIVE_DESCRIPTION = "The share of samples within a given error, for up to three correlations"


def round_step(ledger: Ledger, label: str, least: Figure, steps: tuple[float, ...]) -> Figure:
    """The first of `steps`, times a power of ten, that is no smaller than `least`, which is above 0."""
    power = ledger.figure(
        f"{label}: power of ten", f"10^INT(LOG10({least})+1E-9)", 10.0 ** math.floor(math.log10(least.value) + 1e-9)
    )
    choices = ledger.constants(f"{label}: round numbers", steps)
    smaller = sum(step < least.value / power.value - 1e-9 for step in steps)
    formula = f"{power}*INDEX({choices},1+SUMPRODUCT(--({choices}<{least}/{power}-1E-9)))"
    return ledger.figure(label, formula, power.value * steps[smaller])


def multiple(step: Figure, times: float | Figure, more: int = 0) -> Step:
    """A round number, free of binary noise so that it reads well in a label."""
    count = times.value if isinstance(times, Figure) else times
    return f"ROUND(({times}+{more})*{step},12)" if more else f"ROUND({times}*{step},12)", round(
        (count + more) * step.value, 12
    )


@dataclass(frozen=True, eq=False)
class Distribution:
    bins: Series
    counts: Series
    limits: Series
    curves: list[tuple[Figure, Series]]

    def cumulative_chart(self, sheet: Sheet) -> Chart:
        titles = "Cumulative frequency of error", "Size of the relative error (%)", "Samples within it (%)"
        chart = Chart(sheet, "scatter", *titles, legend=True, x={"min": 0}, y={"min": 0, "max": 100, "major_unit": 20})
        for (name, shares), colour, dash in zip(self.curves, SERIES, _DASHES, strict=False):
            chart.line(name.area, self.limits.area, shares.area, colour, dash, 2)
        return chart


def write_distribution(picks: Picks) -> Distribution:
    ledger, error = picks.ledger, picks.correlations[0].error
    ledger.section("Spread of the errors")
    sizes = [
        picks.columns.add(
            f"Correlation {rank}: size of the error", f'IFERROR(ABS({x.error.here}),"")', np.abs(x.error.values), "%"
        )
        for rank, x in enumerate(picks.correlations, 1)
    ]
    known = sizes[0].values[np.isfinite(sizes[0].values)]
    least = ledger.figure(
        "Least step, from the 90th percentile",
        f"MAX(0.01,IFERROR(PERCENTILE({sizes[0]},0.9),0)/{_STEPS_EACH_WAY})",
        max(0.01, float(np.percentile(known, 90)) / _STEPS_EACH_WAY if len(known) else 0),
    )
    step = round_step(ledger, "Step", least, _ERROR_STEPS)
    edges = ledger.series("Edges", [multiple(step, k) for k in range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1)])
    inner = [joined(edges[k], " to ", edges[k + 1]) for k in range(len(edges) - 1)]
    bins = ledger.series("Bins", [joined("under ", edges[0]), *inner, joined(edges[len(edges) - 1], " up")])
    under = [
        (f"SUMPRODUCT(--({error}<{edges[k]}))", int(np.sum(error.values < edges.values[k]))) for k in range(len(edges))
    ]
    running = ledger.series("Samples under each edge, and in all", [("0", 0), *under, (f"COUNT({error})", len(known))])
    counts = ledger.series(
        "Samples in each bin",
        [(f"{running[k + 1]}-{running[k]}", running.values[k + 1] - running.values[k]) for k in range(len(bins))],
    )
    limits = ledger.series("Size of the error", [multiple(step, k / _POINTS_PER_STEP) for k in range(_CURVE_POINTS)])
    curves = []
    for correlation, size in zip(picks.correlations, sizes, strict=True):
        tried = correlation.tried
        shares = [
            (
                f"IFERROR(100*SUMPRODUCT(--({size}<={limits[k]}))/{tried},NA())",
                100 * int(np.sum(size.values <= limits.values[k])) / tried.value if tried.value else math.nan,
            )
            for k in range(len(limits))
        ]
        curves.append(
            (look.legend(ledger, correlation.name), ledger.series("    % of samples within it", shares, charted=True))
        )
    return Distribution(bins, counts, limits, curves)
