"""A feed-forward network, trained by Levenberg-Marquardt with Bayesian regularisation.

The penalty on the weights is set by the evidence, as in MacKay 1992 and Foresee and Hagan 1997.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvt_xl.core.evaluation import ACTIVATIONS, Floats
from pvt_xl.core.expression import Activation, Expr, Layer, network
from pvt_xl.fitting.robust import huber_weights

WEIGHT_LIMIT = 380
"""For all the networks of one model, so that its formula fits in a cell."""
_DECIMALS = 4
_SLOPES: dict[str, Callable[[Floats], Floats]] = {"tanh": lambda y: 1 - y * y, "logistic": lambda y: y * (1 - y)}
# The evidence estimate is unreliable while the weights are still random.
_STEPS_BEFORE_EVIDENCE = 3
_SMALLEST_PENALTY, _LARGEST_PENALTY = 1e-7, 1e3


@dataclass(frozen=True)
class Shape:
    inputs: int
    hidden: tuple[int, ...]
    activation: Activation

    @property
    def matrices(self) -> list[tuple[int, int]]:
        """Each layer's rows and columns. The last row holds the biases."""
        return [(before + 1, after) for before, after in itertools.pairwise((self.inputs, *self.hidden, 1))]

    @property
    def size(self) -> int:
        return sum(rows * columns for rows, columns in self.matrices)

    def __str__(self) -> str:
        return f"{'-'.join(map(str, (self.inputs, *self.hidden, 1)))} {self.activation}"


@dataclass(frozen=True, eq=False)
class Network:
    """Its inputs and its target should have a mean of 0 and a deviation of about 1."""

    shape: Shape
    weights: Floats
    penalty: float = 0.05
    steps: int = 0

    @classmethod
    def at_random(cls, shape: Shape, random: np.random.Generator) -> Network:
        gain = 2 if shape.activation == "logistic" else 1
        parts = [random.normal(0, gain / np.sqrt(rows), rows * columns) for rows, columns in shape.matrices]
        return cls(shape, np.concatenate([*parts[:-1], 0.1 * parts[-1]]))

    @classmethod
    def mean_of(cls, networks: Sequence[Network]) -> Network:
        """Networks with one hidden layer and one activation, as a single wide one, whose formula is shorter."""
        hidden, last = zip(*(x._matrices() for x in networks), strict=True)
        outputs = np.vstack([*(x[:-1] for x in last), sum(x[-1:] for x in last)]) / len(networks)
        shape = replace(networks[0].shape, hidden=(len(outputs) - 1,))
        return cls(shape, np.concatenate([np.hstack(hidden).ravel(), outputs.ravel()]))

    def _matrices(self) -> list[Floats]:
        matrices, start = [], 0
        for rows, columns in self.shape.matrices:
            matrices.append(self.weights[start : start + rows * columns].reshape(rows, columns))
            start += rows * columns
        return matrices

    def _signals(self, inputs: Floats) -> list[Floats]:
        *hidden, last = self._matrices()
        signals = [inputs]
        for matrix in hidden:
            signals.append(ACTIVATIONS[self.shape.activation](signals[-1] @ matrix[:-1] + matrix[-1]))
        return [*signals, (signals[-1] @ last[:-1] + last[-1])[:, 0]]

    def __call__(self, inputs: Floats) -> Floats:
        return self._signals(inputs)[-1]

    def jacobian(self, inputs: Floats, row_factors: Floats) -> Floats:
        """The derivative of the output by each weight: a row for each sample, times its factor."""
        blocks, gradient = [], row_factors[:, None]
        for matrix, signal in zip(self._matrices()[::-1], self._signals(inputs)[-2::-1], strict=True):
            blocks += [gradient, (signal[:, :, None] * gradient[:, None, :]).reshape(len(inputs), -1)]
            if signal is not inputs:
                gradient = (gradient @ matrix[:-1].T) * _SLOPES[self.shape.activation](signal)
        return np.hstack(blocks[::-1])

    def trained(self, inputs: Floats, target: Floats, sample_weights: Floats, steps: int) -> Network:
        """`sample_weights` multiplies each sample's squared error, as do Huber's weights."""
        best, damping, identity = self, 1.0, np.eye(self.shape.size)
        residuals, sensitivity = target - self(inputs), np.sqrt(sample_weights)
        for _ in range(steps):
            root = sensitivity * np.sqrt(huber_weights(sensitivity * residuals))
            jacobian, errors = best.jacobian(inputs, root), root * residuals
            curvature = jacobian.T @ jacobian
            if best.steps >= _STEPS_BEFORE_EVIDENCE and best.steps % 2:
                best = replace(best, penalty=best._evidence_penalty(curvature, errors, sample_weights.sum()))
            cost = errors @ errors + best.penalty * best.weights @ best.weights
            gradient = jacobian.T @ errors - best.penalty * best.weights
            while damping < 1e8:
                move = np.linalg.solve(curvature + (best.penalty + damping) * identity, gradient)
                trial = replace(best, weights=best.weights + move, steps=best.steps + 1)
                missed = target - trial(inputs)
                if np.sum((root * missed) ** 2) + best.penalty * trial.weights @ trial.weights < cost:
                    best, residuals, damping = trial, missed, damping / 3
                    break
                damping *= 5
            else:
                break
        return best

    def _evidence_penalty(self, curvature: Floats, errors: Floats, samples: float) -> float:
        size = len(curvature)
        determined = size - self.penalty * np.trace(np.linalg.inv(curvature + self.penalty * np.eye(size)))
        noise = errors @ errors / max(samples - determined, 1)
        penalty = noise * determined / (self.weights @ self.weights + 1e-12)
        return float(np.clip(penalty, _SMALLEST_PENALTY, _LARGEST_PENALTY))

    def rescaled(self, centres: Floats, spreads: Floats, factor: float, offset: float) -> Network:
        """The network that gives ``offset + factor*self((inputs - centres)/spreads)``, with rounded weights."""
        first, *middle, last = (matrix.copy() for matrix in self._matrices())
        first[:-1] = (first[:-1] / spreads[:, None]).round(_DECIMALS)
        first[-1] -= centres @ first[:-1]
        last *= factor
        last[-1] += offset
        parts = [*(x.round(_DECIMALS) for x in (first, *middle)), last.round(_DECIMALS + 2)]
        return replace(self, weights=np.concatenate([x.ravel() for x in parts]) + 0.0)  # + 0.0 turns -0.0 into 0.0

    def expression(self, inputs: Sequence[Expr]) -> Expr:
        activations: list[Activation] = [self.shape.activation] * len(self.shape.hidden)
        layers = [
            Layer(tuple(map(tuple, matrix[:-1].T.tolist())), tuple(matrix[-1].tolist()), activation)
            for matrix, activation in zip(self._matrices(), [*activations, "linear"], strict=True)
        ]
        return network(inputs, layers)
