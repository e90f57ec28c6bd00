"""Rows or columns in another unit than their header says, or under each other's header.

Each such hypothesis is tested by undoing it. One that makes the misfit of rows ordinary is reported as its cause.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pvt_xl.analysis.screening.misfit import misfit
from pvt_xl.analysis.screening.values import in_user_units
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.messages import Message, listed, separated, unit_option
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit, find_unit
from pvt_xl.lab.samples import Flag, Samples

Finding: TypeAlias = tuple[Flag, tuple[str, ...]]
"""A flag, and every column that it accounts for."""

# Thresholds on the fall in misfit when an error is undone.
_GAIN_FOR_ONE_ROW = 18.0
_GAIN_WITH_OTHER_ROWS = 7.0  # once several other rows have shown the same error
_GAIN_FOR_COLUMN = 5.0  # of the median row, to flag a whole column
_GAIN_IN_RUN = 2.0  # of each row in a run of neighbours; and of the median row, to warn without flagging
_PENALTY_PER_COLUMN = 5.0
_ORDINARY_MISFIT = 12.0
_ROWS_TRIED = 400
_MAX_CAUSES = 12

_COMMON_UNITS = {
    "temperature": ("degF", "degC", "K", "degR"),
    "gas-oil ratio": ("scf/STB", "sm3/sm3", "Mscf/STB"),
    "pressure": ("psia", "bar", "kPa", "MPa"),
    "oil gravity": ("API", "SG"),
    "density": ("lb/ft3", "kg/m3", "g/cc"),
    "viscosity": ("cP", "Pa.s"),
    "compressibility": ("1/psi", "1/bar", "1/kPa", "1/MPa"),
}
_SWAPPED = ("t", "api", "gg", "rs", "p", "pb", "bo")


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """Either the units that some columns are really in, or two columns that have changed places."""

    units: Mapping[str, Unit] = field(default_factory=dict)
    swapped: tuple[str, ...] = ()

    @property
    def keys(self) -> tuple[str, ...]:
        return self.swapped or tuple(self.units)

    @property
    def prior_penalty(self) -> float:
        """In units of misfit. Several columns from one other system are a single mistake."""
        if self.swapped:
            return 3.0
        dimensions = {unit.dimension for unit in self.units.values()}
        systems = {unit.oilfield for unit in self.units.values()}
        return (len(dimensions) - 1) * (0.3 if len(systems) == 1 else 5.0)

    @property
    def cause(self) -> str:
        symbols = [QUANTITIES[key].symbol for key in self.keys]
        if self.swapped:
            return f"{' and '.join(symbols)} seem to be swapped"
        if "api" in self.units and self.units["api"].reciprocal:
            return "API seems to be the oil's specific gravity"
        first, *others = zip(symbols, self.units.values(), strict=True)
        return listed([f"{first[0]} seems to be in {first[1]}", *(f"{symbol} in {unit}" for symbol, unit in others)])

    def undone(self, samples: Samples, places: NDArray[np.intp]) -> dict[str, Floats]:
        columns = {key: values[places] for key, values in samples.columns.items()}
        numbers = {key: in_user_units(columns[key], samples.unit(key)) for key in self.keys}
        with np.errstate(all="ignore"):
            if self.swapped:
                return columns | {x: samples.unit(x).to_field(numbers[y]) for x, y in itertools.permutations(self.keys)}
            return columns | {key: unit.to_field(numbers[key]) for key, unit in self.units.items()}


def _other_units(samples: Samples, keys: list[str]) -> list[dict[str, Unit]]:
    if not keys:
        return []
    own = samples.unit(keys[0])
    alternatives = (find_unit(name, own.dimension) for name in _COMMON_UNITS.get(own.dimension, ()))
    differing = (
        x for x in alternatives if not 0.9 < x.scale / own.scale < 1.1 or (x.dimension == "temperature" and x != own)
    )
    return [dict.fromkeys(keys, unit) for unit in differing if unit != own]


def _hypotheses(samples: Samples) -> list[Hypothesis]:
    present = [key for key, values in samples.columns.items() if np.isfinite(values).any()]
    groups = [("t",), ("rs", "rsb"), ("p", "pb"), ("rho",)]
    choices = [[{}, *_other_units(samples, [key for key in group if key in present])] for group in groups]
    together = [{key: x for part in parts for key, x in part.items()} for parts in itertools.product(*choices)]
    alone = [units for key in present for units in _other_units(samples, [key]) if units not in together]
    swaps = itertools.combinations([key for key in _SWAPPED if key in present], 2)
    return [
        *(Hypothesis(units) for units in together + alone if units),
        *(Hypothesis(swapped=pair) for pair in swaps if pair != ("p", "pb")),
    ]


def _normalised(key: str, values: Floats) -> Floats:
    return values / 50 if key == "t" else np.log(np.abs(values) + 1)


def _distance_from_rest(samples: Samples, columns: Mapping[str, Floats]) -> Floats:
    """In units of misfit, how far each row of `columns` lies from most of the file."""
    total = np.zeros(len(next(iter(columns.values()))))
    for key in columns.keys() & {"t", "rs", "pb"}:
        known = _normalised(key, samples.columns[key][np.isfinite(samples.columns[key])])
        if len(known) >= 10:
            middle = np.median(known)
            spread = max(1.48 * np.median(np.abs(known - middle)), 0.4)
            distance = np.abs(_normalised(key, columns[key]) - middle) / spread
            total += np.nan_to_num(2 * np.clip(distance - 2, 0, 2.2) ** 2)
    return total


def _undone(samples: Samples, hypotheses: list[Hypothesis], places: NDArray[np.intp]) -> dict[str, Floats]:
    """The rows once for each hypothesis, end to end, because one long pass is far quicker than many short ones."""
    trials = [hypothesis.undone(samples, places) for hypothesis in hypotheses]
    return {key: np.concatenate([trial[key] for trial in trials]) for key in samples.columns}


def _misfits_after(undone: Mapping[str, Floats], hypotheses: list[Hypothesis]) -> Floats:
    """One row for each hypothesis and one column for each sample."""
    return np.asarray(misfit(undone).reshape(len(hypotheses), -1) + np.array([[x.prior_penalty] for x in hypotheses]))


def _gains(samples: Samples, hypotheses: list[Hypothesis], places: NDArray[np.intp], before: Floats) -> Floats:
    """The fall in misfit, and in distance from the other rows, for rows that become ordinary; 0 for the others."""
    undone = _undone(samples, hypotheses, places)
    after = _misfits_after(undone, hypotheses)
    closer = _distance_from_rest(samples, Hypothesis().undone(samples, places)) - _distance_from_rest(
        samples, undone
    ).reshape(after.shape)
    return np.where(after < _ORDINARY_MISFIT, before[places] - after + np.maximum(closer, 0), 0)


def _subsample(places: NDArray[np.intp]) -> NDArray[np.intp]:
    return places[:: len(places) // _ROWS_TRIED + 1]


def _flags(samples: Samples, hypothesis: Hypothesis, rows: Mask) -> Iterator[Finding]:
    alternative = ", or something is mistyped" * int(rows.sum() < 3)
    for place in np.flatnonzero(rows).tolist():
        keys = [key for key in hypothesis.keys if np.isfinite(samples.columns[key][place])] or list(hypothesis.keys)
        given = [f"{QUANTITIES[x].symbol} of {samples.unit(x).text(samples.columns[x][place])}" for x in keys]
        verb = "do" if len(keys) > 1 else "does"
        detail, cause = f"{listed(given)} {verb} not fit the rest of the row", hypothesis.cause
        yield (
            Flag(int(samples.rows[place]), keys[0], f"{detail}; {cause}{alternative}", cause, detail=detail),
            hypothesis.keys,
        )


def _column_warning(hypothesis: Hypothesis, certain: bool) -> Message:
    options = separated(" and ", *(unit_option(key, unit) for key, unit in hypothesis.units.items()))
    remedy = ("if so, ", ("add ", options) if options else "exchange their headers", ".")
    if certain:
        return Message(f"Throughout the data, {hypothesis.cause}, which makes the results wrong", remedy)
    return Message(f"Check the headers: on weak evidence from the correlations, {hypothesis.cause}", remedy)


def _temperature_warnings(samples: Samples) -> Iterator[str]:
    """The correlations change too little with T to show its unit, but reservoirs have a usual range."""
    t, unit = samples.column("t"), samples.unit("t")
    live = t[np.isfinite(t) & (np.fmax(samples.column("pb"), samples.column("p")) > 500)]
    if len(live) and unit.name in ("degF", "degC") and (np.median(live) < 100 or np.median(live) > 310):
        cold = bool(np.median(live) < 100)
        if other := {("degF", True): "degC", ("degF", False): "K", ("degC", False): "degF"}.get((unit.name, cold)):
            yield Message(
                f"T is typically {unit.text(np.median(live))}, which is {'cold' if cold else 'hot'} for a reservoir",
                (f"if it is in {other}, add ", unit_option("t", other), "."),
            )


def _whole_columns(samples: Samples, hypotheses: list[Hypothesis], before: Floats) -> tuple[Hypothesis, bool] | None:
    """The hypothesis that helps nearly every row, and whether it is certain."""
    places = _subsample(np.arange(len(samples)))
    after = _misfits_after(_undone(samples, hypotheses, places), hypotheses)
    best = int(np.argmin(np.minimum(after, 4 * _ORDINARY_MISFIT).mean(axis=1)))
    changed = np.abs(after[best] - hypotheses[best].prior_penalty - before[places]) > 1e-9
    gains = (before[places] - after[best])[changed]
    if (
        len(gains) < min(3, len(samples))
        or np.median(after[best][changed]) > _ORDINARY_MISFIT
        or np.mean(gains > 0) < 0.8
    ):
        return None
    if np.median(gains) > (_GAIN_FOR_COLUMN if len(gains) > 4 else _GAIN_FOR_ONE_ROW):
        return hypotheses[best], True
    return (hypotheses[best], False) if np.median(gains) > _GAIN_IN_RUN and len(gains) > 4 else None


def _runs(gains: Floats) -> Mask:
    """Neighbouring rows that each gain a little and together gain much."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], gains > _GAIN_IN_RUN, [0]]))).reshape(-1, 2)
    rows = np.zeros(len(gains), dtype=bool)
    for start, stop in edges[edges[:, 1] - edges[:, 0] >= 3].tolist():
        rows[start:stop] = gains[start:stop].sum() > 2 * _GAIN_FOR_ONE_ROW
    return rows


def _rows_with_similar_t(samples: Samples, hypothesis: Hypothesis, found: Mask) -> Mask:
    """Rows whose T lies among that of the rows found, where those stand well clear of the rest of the file."""
    t = samples.column("t")
    theirs = t[found & np.isfinite(t)]
    if "t" in hypothesis.units and len(theirs) >= 3:
        within = (t >= theirs.min()) & (t <= theirs.max())
        rest = t[~within & np.isfinite(t)]
        if len(rest) >= 3 and found[within].mean() >= 0.7:
            low, high = np.percentile(rest, [2, 98])
            if theirs.min() > high + 15 or theirs.max() < low - 15:
                return np.asarray(within)
    return np.zeros(len(samples), dtype=bool)


def unit_error_findings(samples: Samples, before: Floats) -> tuple[list[Finding], list[str]]:
    """The flags and the warnings. `before` is each row's misfit as it was read."""
    hypotheses, everywhere = _hypotheses(samples), np.arange(len(samples))
    if not hypotheses:
        return [], []
    warnings: list[str] = []
    if np.median(before) > _GAIN_IN_RUN and (whole := _whole_columns(samples, hypotheses, before)):
        hypothesis, certain = whole
        warnings.append(_column_warning(hypothesis, certain))
        if certain:
            helped = misfit(hypothesis.undone(samples, everywhere)) < before
            return list(_flags(samples, hypothesis, helped)), warnings
    warnings = warnings or list(_temperature_warnings(samples))
    flags: list[Finding] = []
    unexplained = np.ones(len(samples), dtype=bool)
    suspect = before + _distance_from_rest(samples, samples.columns) > _GAIN_WITH_OTHER_ROWS
    for _ in range(_MAX_CAUSES):
        places = _subsample(np.flatnonzero(unexplained & suspect))
        if not len(places) or not hypotheses:
            break
        gains = _gains(samples, hypotheses, places, before)
        support = np.where(gains > _GAIN_WITH_OTHER_ROWS, gains, 0).sum(axis=1)
        if support.max() < _GAIN_FOR_ONE_ROW:
            break
        hypothesis = hypotheses.pop(int(np.argmax(support - [_PENALTY_PER_COLUMN * len(x.keys) for x in hypotheses])))
        gain = _gains(samples, [hypothesis], everywhere, before)[0] * unexplained
        sure = (gain > _GAIN_FOR_ONE_ROW) | _runs(gain)
        rows = sure | (
            (gain > _GAIN_WITH_OTHER_ROWS)
            & (sure.sum() >= 3 and sure.sum() >= (gain > _GAIN_WITH_OTHER_ROWS).sum() / 2)
        )
        rows |= _rows_with_similar_t(samples, hypothesis, rows) & unexplained
        flags.extend(_flags(samples, hypothesis, rows))
        unexplained &= ~rows
    return flags, warnings
