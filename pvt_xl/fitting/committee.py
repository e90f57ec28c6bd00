"""Several small networks in the logarithms of the inputs, averaged. Their quirks cancel where one alone would stray."""

from __future__ import annotations

import functools
import operator
from collections.abc import Sequence

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.expression import Expr
from pvt_xl.fitting.correction import log_misfit
from pvt_xl.fitting.features import log_input, log_inputs
from pvt_xl.fitting.network import Network
from pvt_xl.fitting.training import Training


class Lesson:
    """A target for networks to learn, one value for each sample, with inputs and target standardised."""

    def __init__(self, training: Training, target: Floats, importance: Floats) -> None:
        self.names, self.importance = training.varying, importance
        logs = log_inputs(training, self.names)
        # The floor keeps an input that hardly varies from acting as a switch just outside its range.
        self.centres, self.spreads = logs.mean(axis=0), np.maximum(logs.std(axis=0), 0.01)
        self.level, self.scatter = float(target.mean()), float(target.std()) or 1.0
        self.inputs, self.target = (logs - self.centres) / self.spreads, (target - self.level) / self.scatter

    @classmethod
    def to_correct(cls, excess: Floats, training: Training) -> Lesson:
        """The log of the factor on `excess` that each sample asks for, weighted by its effect on the property."""
        target, reach = log_misfit(excess, training)
        return cls(training, target, training.importance * reach**2)

    def teach(self, network: Network, steps: int, withheld: Mask | None = None) -> Network:
        rows = slice(None) if withheld is None else ~withheld
        return network.trained(self.inputs[rows], self.target[rows], self.importance[rows], steps)

    def answer(self, network: Network, rows: Mask) -> Floats:
        return self.level + self.scatter * network(self.inputs[rows])

    def mean_of(self, networks: Sequence[Network], share: float = 1.0) -> Expr:
        """`share` of their mean answer."""
        inputs, each = [log_input(name) for name in self.names], share / len(networks)
        terms = (
            x.rescaled(self.centres, self.spreads, each * self.scatter, each * self.level).expression(inputs)
            for x in networks
        )
        return functools.reduce(operator.add, terms)
