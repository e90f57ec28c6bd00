"""How the errors are spread: the histogram and the cumulative frequency, on steps that suit their size."""

from __future__ import annotations

from dataclasses import dataclass

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import SERIES, Sheet
from pvt_xl.spreadsheet.toolkit.charts import Chart
from pvt_xl.spreadsheet.toolkit.feed import legend
from pvt_xl.spreadsheet.toolkit.formulas import Formula, joined
from pvt_xl.spreadsheet.toolkit.working import Workings
from pvt_xl.spreadsheet.workbooks.review.picks import Picks

_STEPS_EACH_WAY, _CURVE_POINTS, _POINTS_PER_STEP = 4, 41, 5
_ERROR_STEPS = (1, 2, 5, 10)
_DASHES = ("solid", "dash", "round_dot")
CUMULATIVE_DESCRIPTION = "The share of samples within a given error, for up to three correlations"


def round_step(workings: Workings, label: str, least: Area, steps: tuple[float, ...]) -> Area:
    """The first of `steps`, times a power of ten, that is no smaller than `least`, which is above 0."""
    power = workings.figure(f"{label}: power of ten", f"10^INT(LOG10({least})+1E-9)")
    choices = workings.constants(f"{label}: round numbers", steps)
    formula = f"{power}*INDEX({choices},1+SUMPRODUCT(--({choices}<{least}/{power}-1E-9)))"
    return workings.figure(label, formula)


def multiple(step: Area, times: float | Area, more: int = 0) -> Formula:
    """A round number, free of binary noise so that it reads well in a label."""
    return Formula(f"ROUND(({times}+{more})*{step},12)" if more else f"ROUND({times}*{step},12)")


@dataclass(frozen=True, eq=False)
class Distribution:
    bins: Area
    counts: Area
    limits: Area
    curves: list[tuple[Area, Area]]

    def cumulative_chart(self, sheet: Sheet) -> Chart:
        titles = "Cumulative frequency of error", "Size of the relative error (%)", "Samples within it (%)"
        chart = Chart(sheet, "scatter", *titles, legend=True, x={"min": 0}, y={"min": 0, "max": 100, "major_unit": 20})
        for (name, shares), colour, dash in zip(self.curves, SERIES, _DASHES, strict=False):
            chart.line(name, self.limits, shares, colour, dash, 2)
        return chart


def write_distribution(picks: Picks) -> Distribution:
    workings, error = picks.workings, picks.correlations[0].error
    workings.section("Spread of the errors")
    sizes = [
        picks.columns.add(f"Correlation {rank}: size of the error", f'IFERROR(ABS({x.error.here}),"")', "%")
        for rank, x in enumerate(picks.correlations, 1)
    ]
    least = workings.figure(
        "Least step, from the 90th percentile", f"MAX(0.01,IFERROR(PERCENTILE({sizes[0]},0.9),0)/{_STEPS_EACH_WAY})"
    )
    step = round_step(workings, "Step", least, _ERROR_STEPS)
    edges = workings.series("Edges", [multiple(step, k) for k in range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1)])
    inner = [joined(edges[k], " to ", edges[k + 1]) for k in range(len(edges) - 1)]
    bins = workings.series("Bins", [joined("under ", edges[0]), *inner, joined(edges[-1], " up")])
    under = [Formula(f"SUMPRODUCT(--({error}<{edges[k]}))") for k in range(len(edges))]
    running = workings.series("Samples under each edge, and in all", ["0", *under, f"COUNT({error})"])
    counts = workings.series(
        "Samples in each bin",
        [f"{running[k + 1]}-{running[k]}" for k in range(len(bins))],
    )
    limits = workings.series("Size of the error", [multiple(step, k / _POINTS_PER_STEP) for k in range(_CURVE_POINTS)])
    curves = []
    for correlation, size in zip(picks.correlations, sizes, strict=True):
        tried = correlation.tried
        shares = [Formula(f"IFERROR(100*SUMPRODUCT(--({size}<={limits[k]}))/{tried},NA())") for k in range(len(limits))]
        curves.append((legend(workings, correlation.name), workings.series("    % of samples within it", shares)))
    return Distribution(bins, counts, limits, curves)
