"""Which rows serve which property, and with what inputs. The review, the fits and the workbooks share these rules."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import PROPERTIES, SEPARATOR
from pvt_xl.lab.samples import Samples

SATURATION_TOLERANCE = 1e-4
"""P within this fraction of Pb is at the bubble point: reports round the two differently."""


@dataclass(frozen=True, eq=False)
class Case:
    """The included rows that have a property's measurement and its shared inputs, in field units."""

    quantity: str
    inputs: Mapping[str, Floats]
    """The shared inputs, and every extra one, which is NaN where it was not measured or would give the answer away."""
    measured: Floats
    index: NDArray[np.intp]
    """Positions in the samples."""
    rows: NDArray[np.int64]
    skipped: int
    """Included rows that do not serve: in another state, lacking an input, or with no measurement above 0."""

    def __len__(self) -> int:
        return len(self.measured)

    @property
    def shared_inputs(self) -> dict[str, Floats]:
        return {name: self.inputs[name] for name in PROPERTIES[self.quantity]}

    def inputs_for(self, correlation: Correlation) -> dict[str, Floats]:
        """Its required inputs. The only optional ones passed are TSEP and PSEP, in rows that have both."""
        inputs = {name: self.inputs.get(name, np.full(len(self), np.nan)) for name in correlation.required}
        if correlation.pairs_separator:
            both = ~np.isnan(self.inputs["tsep"]) & ~np.isnan(self.inputs["psep"])
            inputs |= {name: np.where(both, self.inputs[name], np.nan) for name in SEPARATOR}
        return inputs

    def attempted_by(self, correlation: Correlation) -> Mask:
        """Rows that have the correlation's extra inputs."""
        inputs = self.inputs_for(correlation)
        return np.asarray(~np.isnan([inputs[name] for name in correlation.required]).any(axis=0))

    def predict(self, correlation: Correlation) -> Floats:
        return correlation.evaluate(self.inputs_for(correlation))


def _first(preferred: Floats, fallback: Floats) -> Floats:
    return np.where(np.isnan(preferred), fallback, preferred)


def _only(rows: Mask, values: Floats) -> Floats:
    return np.where(rows, values, np.nan)


def pressure_states(samples: Samples) -> tuple[Mask, Mask]:
    """The rows below their bubble point, and those above it. A row with one pressure is saturated at it."""
    p, pb = samples.column("p"), samples.column("pb")
    with np.errstate(over="ignore"):
        return p < pb * (1 - SATURATION_TOLERANCE), p > pb * (1 + SATURATION_TOLERANCE)


def columns_for(samples: Samples, quantity: str) -> dict[str, Floats]:
    """Every row's inputs for a property and, under its own key, its measurement. NaN where the row's state is wrong."""
    column = samples.column
    below, above = pressure_states(samples)
    # Where the file has both pressures, a row that lacks Pb is in no known state and says nothing about Pb.
    has_both = not np.isnan(column("p")).all() and not np.isnan(column("pb")).all()
    pb = column("pb") if has_both else _first(column("pb"), column("p"))
    unknown = np.isnan(pb) & has_both
    p = np.where(below | above | unknown, column("p"), pb)
    rs = _first(column("rs"), _only(~below, column("rsb")))
    saturated = ~above & ~unknown
    values = {name: column(name) for name in ("t", "api", "gg", "muod", *SEPARATOR)}
    values |= {"p": p, "pb": pb, "rs": rs, "bo": _only(saturated, column("bo"))}
    if quantity == "pb":
        values["pb"] = _only(~below, pb)
    elif quantity == "rs":
        values |= {"rs": _only(saturated, rs), "pb": _only(below, pb), "rsb": _only(below, column("rsb"))}
    elif quantity == "rho":
        values["rho"] = _only(saturated, column("rho"))
    elif quantity == "muod":
        values["rs"] = np.where(below, column("rsb"), rs)
    elif quantity == "muob":
        values["muob"] = _first(_only(saturated, column("muo")), column("muob"))
    elif quantity == "muo":
        values |= {"muo": _only(above, column("muo")), "muob": column("muob")}
    elif quantity == "co":
        values["co"] = _only(~below & ~unknown, column("co"))
    return values


def case_for(samples: Samples, quantity: str) -> Case:
    values = columns_for(samples, quantity)
    measured = values.pop(quantity)
    complete = ~np.isnan([values[name] for name in PROPERTIES[quantity]]).any(axis=0)
    index = np.flatnonzero(samples.included & complete & (measured > 0) & np.isfinite(measured))
    inputs = {name: column[index] for name, column in values.items()}
    return Case(quantity, inputs, measured[index], index, samples.rows[index], int(samples.included.sum()) - len(index))


def lacking_inputs(samples: Samples, quantity: str) -> list[str]:
    """The shared inputs of a property for which the data have no value at all."""
    values = columns_for(samples, quantity)
    return [name for name in PROPERTIES[quantity] if np.isnan(values[name]).all()]


def without_p(samples: Samples) -> str:
    """The options that take every row at its bubble point. What was measured at P must go with it."""
    return " ".join(f"--column {key}=none" for key in ("p", "muo", "co") if key in samples.columns)
