"""Rows or columns in another unit than their header says, or under each other's header.

Each possible mix-up is undone in turn, and one that makes misfit rows ordinary is reported as their likely cause.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pvt_xl.analysis.screening.misfit import misfit
from pvt_xl.analysis.screening.values import amount, typed
from pvt_xl.core.errors import listed
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit, find_unit
from pvt_xl.lab.samples import Flag, Samples

Finding: TypeAlias = tuple[Flag, tuple[str, ...]]
"""A flag, and every column that it accounts for."""

_ALONE = 18.0
"""The fall in misfit that is enough to doubt one row."""
_IN_COMPANY = 7.0
"""The same, once several other rows have shown that mix-up."""
_THROUGHOUT = 5.0
"""The same for the median row, to doubt a whole column."""
_IN_A_RUN = 2.0
"""The same for each row of a run of neighbours; and for the median row, to warn of a column without flagging it."""
_PER_COLUMN = 5.0
"""What blaming one more column must gain, over all the rows that it would explain."""
_ORDINARY = 12.0
_ROWS_TRIED = 400
_MOST_CAUSES = 12

_RIVALS = {
    "temperature": ("degF", "degC", "K", "degR"),
    "gas-oil ratio": ("scf/STB", "sm3/sm3", "Mscf/STB"),
    "pressure": ("psia", "bar", "kPa", "MPa"),
    "oil gravity": ("API", "SG"),
    "density": ("lb/ft3", "kg/m3", "g/cc"),
    "viscosity": ("cP", "Pa.s"),
    "compressibility": ("1/psi", "1/bar", "1/kPa", "1/MPa"),
}
_FIELD = frozenset({"degF", "degR", "scf/STB", "Mscf/STB", "psia", "lb/ft3", "1/psi"})
_SWAPPED = ("t", "api", "gg", "rs", "p", "pb", "bo")


@dataclass(frozen=True, eq=False)
class MixUp:
    """Either the units that some columns are really in, or two columns that have changed places."""

    units: Mapping[str, Unit] = field(default_factory=dict)
    swapped: tuple[str, ...] = ()

    @property
    def keys(self) -> tuple[str, ...]:
        return self.swapped or tuple(self.units)

    @property
    def rarity(self) -> float:
        """In units of misfit. Several columns from one other system are a single slip."""
        if self.swapped:
            return 3.0
        dimensions = {unit.dimension for unit in self.units.values()}
        systems = {unit.name in _FIELD for unit in self.units.values()}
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
        numbers = {key: typed(columns[key], samples.unit(key)) for key in self.keys}
        with np.errstate(all="ignore"):
            if self.swapped:
                return columns | {x: samples.unit(x).to_field(numbers[y]) for x, y in itertools.permutations(self.keys)}
            return columns | {key: unit.to_field(numbers[key]) for key, unit in self.units.items()}


def _other_units(samples: Samples, keys: list[str]) -> list[dict[str, Unit]]:
    if not keys:
        return []
    own = samples.unit(keys[0])
    rivals = (find_unit(name, own.dimension) for name in _RIVALS.get(own.dimension, ()))
    differing = (
        x for x in rivals if not 0.9 < x.scale / own.scale < 1.1 or (x.dimension == "temperature" and x != own)
    )
    return [dict.fromkeys(keys, unit) for unit in differing if unit != own]


def _mix_ups(samples: Samples) -> list[MixUp]:
    present = [key for key, values in samples.columns.items() if np.isfinite(values).any()]
    groups = [("t",), ("rs", "rsb"), ("p", "pb"), ("rho",)]
    choices = [[{}, *_other_units(samples, [key for key in group if key in present])] for group in groups]
    together = [{key: x for part in parts for key, x in part.items()} for parts in itertools.product(*choices)]
    alone = [units for key in present for units in _other_units(samples, [key]) if units not in together]
    swaps = itertools.combinations([key for key in _SWAPPED if key in present], 2)
    return [
        *(MixUp(units) for units in together + alone if units),
        *(MixUp(swapped=pair) for pair in swaps if pair != ("p", "pb")),
    ]


def _on_even_scale(key: str, values: Floats) -> Floats:
    return values / 50 if key == "t" else np.log(np.abs(values) + 1)


def _isolation(samples: Samples, columns: Mapping[str, Floats]) -> Floats:
    """In units of misfit, how far each row of `columns` lies from most of the file."""
    total = np.zeros(len(next(iter(columns.values()))))
    for key in columns.keys() & {"t", "rs", "pb"}:
        known = _on_even_scale(key, samples.columns[key][np.isfinite(samples.columns[key])])
        if len(known) >= 10:
            middle = np.median(known)
            spread = max(1.48 * np.median(np.abs(known - middle)), 0.4)
            distance = np.abs(_on_even_scale(key, columns[key]) - middle) / spread
            total += np.nan_to_num(2 * np.clip(distance - 2, 0, 2.2) ** 2)
    return total


def _undone(samples: Samples, mix_ups: list[MixUp], places: NDArray[np.intp]) -> dict[str, Floats]:
    """The rows once for each mix-up, end to end, because one long pass is far quicker than many short ones."""
    trials = [mix_up.undone(samples, places) for mix_up in mix_ups]
    return {key: np.concatenate([trial[key] for trial in trials]) for key in samples.columns}


def _misfits_after(undone: Mapping[str, Floats], mix_ups: list[MixUp]) -> Floats:
    """One row for each mix-up and one column for each sample."""
    return np.asarray(misfit(undone).reshape(len(mix_ups), -1) + np.array([[x.rarity] for x in mix_ups]))


def _gains(samples: Samples, mix_ups: list[MixUp], places: NDArray[np.intp], before: Floats) -> Floats:
    """The fall in misfit, and in isolation, for rows that become ordinary; 0 for the others."""
    undone = _undone(samples, mix_ups, places)
    after = _misfits_after(undone, mix_ups)
    closer = _isolation(samples, MixUp().undone(samples, places)) - _isolation(samples, undone).reshape(after.shape)
    return np.where(after < _ORDINARY, before[places] - after + np.maximum(closer, 0), 0)


def _spread_out(places: NDArray[np.intp]) -> NDArray[np.intp]:
    return places[:: len(places) // _ROWS_TRIED + 1]


def _flags(samples: Samples, mix_up: MixUp, rows: Mask) -> Iterator[Finding]:
    doubt = ", or something is mistyped" * int(rows.sum() < 3)
    for place in np.flatnonzero(rows).tolist():
        keys = [key for key in mix_up.keys if np.isfinite(samples.columns[key][place])] or list(mix_up.keys)
        given = [f"{QUANTITIES[x].symbol} of {amount(x, samples.columns[x][place], samples.unit(x))}" for x in keys]
        verb = "do" if len(keys) > 1 else "does"
        reason = f"{listed(given)} {verb} not fit the rest of the row; {mix_up.cause}{doubt}"
        yield Flag(int(samples.rows[place]), keys[0], reason, mix_up.cause), mix_up.keys


def _column_warning(mix_up: MixUp, certain: bool) -> str:
    remedy = " ".join(f"--unit {key}={unit}" for key, unit in mix_up.units.items())
    remedy = f"add {remedy}" if remedy else "exchange their headers"
    if certain:
        return f"Throughout the data, {mix_up.cause}, which makes the results wrong; if so, {remedy}."
    return f"Check the headers: on weak evidence from the correlations, {mix_up.cause}; if so, {remedy}."


def _temperature_warnings(samples: Samples) -> Iterator[str]:
    """The correlations change too little with T to show its unit, but reservoirs have a usual range."""
    t, unit = samples.column("t"), samples.unit("t")
    live = t[np.isfinite(t) & (np.fmax(samples.column("pb"), samples.column("p")) > 500)]
    if len(live) and unit.name in ("degF", "degC") and (np.median(live) < 100 or np.median(live) > 310):
        cold = bool(np.median(live) < 100)
        if other := {("degF", True): "degC", ("degF", False): "K", ("degC", False): "degF"}.get((unit.name, cold)):
            yield (
                f"T is typically {amount('t', float(np.median(live)), unit)}, which is {'cold' if cold else 'hot'} "
                f"for a reservoir; if it is in {other}, add --unit t={other}."
            )


def _whole_columns(samples: Samples, mix_ups: list[MixUp], before: Floats) -> tuple[MixUp, bool] | None:
    """The mix-up that helps nearly every row, and whether it helps beyond doubt."""
    places = _spread_out(np.arange(len(samples)))
    after = _misfits_after(_undone(samples, mix_ups, places), mix_ups)
    best = int(np.argmin(np.minimum(after, 4 * _ORDINARY).mean(axis=1)))
    judged = np.abs(after[best] - mix_ups[best].rarity - before[places]) > 1e-9
    gains = (before[places] - after[best])[judged]
    if len(gains) < min(3, len(samples)) or np.median(after[best][judged]) > _ORDINARY or np.mean(gains > 0) < 0.8:
        return None
    if np.median(gains) > (_THROUGHOUT if len(gains) > 4 else _ALONE):
        return mix_ups[best], True
    return (mix_ups[best], False) if np.median(gains) > _IN_A_RUN and len(gains) > 4 else None


def _runs(gains: Floats) -> Mask:
    """Neighbouring rows that each gain a little and together gain much."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], gains > _IN_A_RUN, [0]]))).reshape(-1, 2)
    rows = np.zeros(len(gains), dtype=bool)
    for start, stop in edges[edges[:, 1] - edges[:, 0] >= 3].tolist():
        rows[start:stop] = gains[start:stop].sum() > 2 * _ALONE
    return rows


def _kin(samples: Samples, mix_up: MixUp, found: Mask) -> Mask:
    """Rows whose T lies among that of the rows found, where those stand well clear of the rest of the file."""
    t = samples.column("t")
    theirs = t[found & np.isfinite(t)]
    if "t" in mix_up.units and len(theirs) >= 3:
        within = (t >= theirs.min()) & (t <= theirs.max())
        rest = t[~within & np.isfinite(t)]
        if len(rest) >= 3 and found[within].mean() >= 0.7:
            low, high = np.percentile(rest, [2, 98])
            if theirs.min() > high + 15 or theirs.max() < low - 15:
                return np.asarray(within)
    return np.zeros(len(samples), dtype=bool)


def mix_up_findings(samples: Samples, before: Floats) -> tuple[list[Finding], list[str]]:
    """The flags and the warnings. `before` is each row's misfit as it was read."""
    mix_ups, everywhere = _mix_ups(samples), np.arange(len(samples))
    if not mix_ups:
        return [], []
    warnings = []
    if np.median(before) > _IN_A_RUN and (whole := _whole_columns(samples, mix_ups, before)):
        mix_up, certain = whole
        warnings.append(_column_warning(mix_up, certain))
        if certain:
            helped = misfit(mix_up.undone(samples, everywhere)) < before
            return list(_flags(samples, mix_up, helped)), warnings
    warnings = warnings or list(_temperature_warnings(samples))
    flags: list[Finding] = []
    unexplained = np.ones(len(samples), dtype=bool)
    suspect = before + _isolation(samples, samples.columns) > _IN_COMPANY
    for _ in range(_MOST_CAUSES):
        places = _spread_out(np.flatnonzero(unexplained & suspect))
        if not len(places) or not mix_ups:
            break
        gains = _gains(samples, mix_ups, places, before)
        support = np.where(gains > _IN_COMPANY, gains, 0).sum(axis=1)
        if support.max() < _ALONE:
            break
        mix_up = mix_ups.pop(int(np.argmax(support - [_PER_COLUMN * len(x.keys) for x in mix_ups])))
        gain = _gains(samples, [mix_up], everywhere, before)[0] * unexplained
        sure = (gain > _ALONE) | _runs(gain)
        rows = sure | ((gain > _IN_COMPANY) & (sure.sum() >= 3 and sure.sum() >= (gain > _IN_COMPANY).sum() / 2))
        rows |= _kin(samples, mix_up, rows) & unexplained
        flags.extend(_flags(samples, mix_up, rows))
        unexplained &= ~rows
    return flags, warnings
