"""Climb a concave function that has corners, by Shor's r-algorithm.

Each turn stretches the space along the change in subgradient, so that narrow ridges become wide. On the
duals here it needs a few times fewer evaluations than a plain or an averaged subgradient.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from dueline.methods.proving.settings import ASCENT

Floats = NDArray[np.float64]


def ascend(
    evaluate: Callable[[Floats], tuple[float, Floats]],
    start: Floats,
    limits: tuple[Floats, Floats],
    scales: Floats,
    top: Callable[[], float],
) -> Iterator[Floats]:
    """Yield the best point so far after each evaluation, until the gap to `top` stops closing.

    Args:
        evaluate: Returns the value and a subgradient.
        limits: The least and the greatest of each coordinate.
        scales: How far each coordinate is likely to move, relative to the others. Or a matrix, whose
            columns are the likely moves.
        top: Returns about the highest that the value could be.
    """
    low, high = limits
    best = point = np.clip(start, low, high)
    value, slope = evaluate(point)
    records = deque([value], maxlen=ASCENT.window + len(start) // 2)
    space, stride, strides = np.diag(scales) if scales.ndim == 1 else scales.copy(), 0.0, 0
    yield best
    while value < top() and (norm := _norm(seen := _product(space.T, slope))) > 1e-12:
        direction, stride = _product(space, seen) / norm, stride or (top() - value) / norm
        onward, strides = slope, 0
        while strides == 0 or (direction * onward).sum() > 0:
            point = np.clip(point + stride * direction, low, high)
            value, onward = evaluate(point)
            onward = np.where(np.where(onward > 0, point < high, point > low), onward, 0)
            best = point if value > records[-1] else best
            records.append(max(value, records[-1]))
            yield best
            if len(records) == records.maxlen and records[-1] - records[0] <= ASCENT.least_gain * (
                top() - records[0]
            ):
                return
            strides += 1
            stride *= ASCENT.longer if strides > 1 else 1
        stride *= ASCENT.shorter if strides == 1 else 1
        if norm := _norm(turn := _product(space.T, onward - slope)):
            space += np.outer(_product(space, turn), turn * ((1 / ASCENT.stretch - 1) / norm**2))
        slope = onward


def _product(matrix: Floats, vector: Floats) -> Floats:
    """Multiply without BLAS, whose sums differ from one machine to another."""
    product: Floats = (matrix * vector).sum(axis=1)
    return product


def _norm(vector: Floats) -> float:
    return math.sqrt((vector * vector).sum())
