"""An ensemble of small networks in the logarithms of the inputs. Averaging them reduces the variance."""

from __future__ import annotations

import functools
import operator
from collections.abc import Sequence

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.expression import Expr
from pvt_xl.fitting.features import log_input, log_inputs
from pvt_xl.fitting.methods.blend import log_misfit
from pvt_xl.fitting.methods.network import Network
from pvt_xl.fitting.training import Training


class NetworkTarget:
    """A target for networks to learn, one value for each sample, with inputs and target standardised."""

    def __init__(self, training: Training, target: Floats, sample_weights: Floats) -> None:
        self.names, self.sample_weights = training.varying, sample_weights
        logs = log_inputs(training, self.names)
        # The floor keeps an input that hardly varies from acting as a switch just outside its range.
        self.centres, self.spreads = logs.mean(axis=0), np.maximum(logs.std(axis=0), 0.01)
        self.level, self.scatter = float(target.mean()), float(target.std()) or 1.0
        self.inputs, self.target = (logs - self.centres) / self.spreads, (target - self.level) / self.scatter

    @classmethod
    def to_correct(cls, excess: Floats, training: Training) -> NetworkTarget:
        """The log of the factor on `excess` that would fit each sample, weighted by its effect on the property."""
        target, sensitivity = log_misfit(excess, training)
        return cls(training, target, training.sample_weights * sensitivity**2)

    def train(self, network: Network, steps: int, held_out_rows: Mask | None = None) -> Network:
        rows = slice(None) if held_out_rows is None else ~held_out_rows
        return network.trained(self.inputs[rows], self.target[rows], self.sample_weights[rows], steps)

    def predict(self, network: Network, rows: Mask) -> Floats:
        return self.level + self.scatter * network(self.inputs[rows])

    def mean_of(self, networks: Sequence[Network], share: float = 1.0) -> Expr:
        """`share` of their mean prediction."""
        inputs, each = [log_input(name) for name in self.names], share / len(networks)
        terms = (
            x.rescaled(self.centres, self.spreads, each * self.scatter, each * self.level).expression(inputs)
            for x in networks
        )
        return functools.reduce(operator.add, terms)
