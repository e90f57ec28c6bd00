"""Samples from a known law with known scatter, so that a fit has a right answer."""

import numpy as np

import pvt_xl
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.candidates import candidates
from pvt_xl.fitting.training import Training, score

LAWS = {
    "pb": pvt_xl.pb_standing,
    "rs": pvt_xl.rs_vazquez_beggs,
    "bo": pvt_xl.bo_standing,
    "rho": pvt_xl.rho_standing,
    "muod": pvt_xl.muod_beal,
    "muob": pvt_xl.muob_beggs_robinson,
    "muo": pvt_xl.muo_vazquez_beggs,
    "co": pvt_xl.co_vazquez_beggs,
}
SPANS = {
    "t": (120, 250),
    "api": (31, 45),
    "gg": (0.65, 1.0),
    "rs": (150, 1200),
    "p": (2000, 5000),
    "pb": (800, 1900),
    "muod": (1, 20),
    "muob": (0.4, 4),
}


def inputs(quantity, count, seed=0):
    random = np.random.default_rng(seed)
    return {name: random.uniform(*SPANS[name], count) for name in PROPERTIES[quantity].arguments}


def field(count, quantity="pb", law=None, scatter=0.0, seed=0):
    columns = inputs(quantity, count, seed)
    noise = np.exp(np.random.default_rng(seed + 1000).normal(0, scatter, count))
    return columns | {quantity: (law or LAWS[quantity])(**columns) * noise}


def training_of(data, quantity="pb"):
    measured = data.pop(quantity)
    rows, published = np.arange(len(measured)), {x: x.evaluate(data) for x in candidates(quantity, data)}
    return Training(quantity, data, measured, rows, rows, rows < 0, published, len(rows))


def true_error(model, law=None):
    """AAPRE against the law itself, on new samples."""
    fresh = inputs(model.quantity, 400, seed=99)
    return score((law or LAWS[model.quantity])(**fresh), model(**fresh))
