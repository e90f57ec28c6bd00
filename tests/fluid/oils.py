"""Seeded random oils from 10 to 55 API, as keywords of `black_oil`."""

import numpy as np


def random_oils(count, seed):
    """Heavier oils hold less gas. A third are given by Rsb, a third by Pb, and a third by both."""
    rng = np.random.default_rng(seed)
    for index, api in enumerate(np.linspace(10, 55, count)):
        oil = {"t": rng.uniform(100, 300), "api": api, "gg": rng.uniform(0.6, 1.2)}
        rsb = np.exp(rng.uniform(np.log(30), np.log(35 * api)))
        pb = rsb / api * rng.uniform(100, 180) + 100
        yield oil | [{"rsb": rsb}, {"pb": pb}, {"rsb": rsb, "pb": pb}][index % 3]
