"""Weights that keep a few large errors from dominating a least-squares fit."""

from __future__ import annotations

import numpy as np

from pvt_xl.core.evaluation import Floats

MAD_TO_SIGMA = 1.4826
_HUBER_THRESHOLD = 1.345  # Huber's: 95% as efficient as least squares where errors are normal
_RIDGE = 1e-9


def robust_sigma(residuals: Floats) -> Floats:
    """Along the last axis, from the median size. Never quite 0."""
    return np.asarray(np.maximum(MAD_TO_SIGMA * np.median(np.abs(residuals), axis=-1), 1e-9))


def huber_weights(residuals: Floats) -> Floats:
    """1 for an ordinary residual, and falling as 1/size beyond. Along the last axis."""
    threshold = _HUBER_THRESHOLD * robust_sigma(residuals)[..., None]
    return np.asarray(threshold / np.maximum(np.abs(residuals), threshold))


def weighted_solution(design: Floats, target: Floats, weights: Floats) -> Floats:
    """Least squares. Leading axes of `design` and `weights` are separate problems.

    A very small ridge term resolves columns that repeat one another, and gives a column of zeros no coefficient.
    """
    weighted = np.swapaxes(design * weights[..., None], -1, -2)
    normal = weighted @ design
    sizes = np.sqrt(np.diagonal(normal, axis1=-2, axis2=-1)) + 1e-100
    normal = normal / sizes[..., None] / sizes[..., None, :] + _RIDGE * np.eye(design.shape[-1])
    return np.asarray(np.linalg.solve(normal, (weighted @ target / sizes)[..., None])[..., 0] / sizes)


def robust_solution(design: Floats, target: Floats, weights: Floats) -> Floats:
    coefficients = weighted_solution(design, target, weights)
    for _ in range(8):
        coefficients = weighted_solution(design, target, weights * huber_weights(target - design @ coefficients))
    return coefficients
