"""Adaptive Gauss quadrature in floats.

mpmath's quadrature is a hundred times slower and SciPy's is missing in the browser. The
integrands here are never negative, so a small integral is found to the same relative accuracy as
a large one.
"""

import heapq
import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import TypeAlias

from qtheory.distributions.accuracy import AccuracyError

Function: TypeAlias = Callable[[float], float]

_MAX_SPLITS = 3000
_UNDERFLOW = 1e-305


def _gauss_legendre(order: int) -> list[tuple[float, float]]:
    """Nodes and weights on [0, 1], by Newton's method on the Legendre polynomial."""
    rule = []
    for i in range(order):
        x = math.cos(math.pi * (i + 0.75) / (order + 0.5))
        for _ in range(8):
            below, value = 1.0, x
            for n in range(2, order + 1):
                below, value = value, ((2 * n - 1) * x * value - (n - 1) * below) / n
            slope = order * (x * value - below) / (x * x - 1)
            x -= value / slope
        rule.append(((1 - x) / 2, 1 / ((1 - x * x) * slope * slope)))
    return rule


GAUSS = _gauss_legendre(8)


def integrate(
    function: Function,
    low: float,
    high: float,
    cuts: Iterable[float] = (),
    tolerance: float = 1e-11,
) -> float:
    """The integral from ``low`` to ``high``, which may be infinite.

    ``cuts`` are places where the integrand has a kink or changes quickly.

    >>> round(integrate(lambda x: x**-1.5, 1, math.inf), 10)
    2.0
    """
    if high <= low:
        return 0.0
    points = sorted({low, *(cut for cut in cuts if low < cut < high)})
    if high < math.inf:
        return _bisect_worst(function, [*points, high], tolerance)
    start = points[-1] or 1.0
    head = _bisect_worst(function, sorted({*points, start}), tolerance)
    return _add_tail(function, start, head, tolerance)


def _gauss(function: Function, low: float, high: float) -> float:
    width = high - low
    return width * sum([weight * function(low + width * node) for node, weight in GAUSS])


def _bisect_worst(function: Function, points: list[float], tolerance: float) -> float:
    def halved(low: float, high: float, whole: float) -> tuple[float, float, float, float, float]:
        middle = (low + high) / 2
        left, right = _gauss(function, low, middle), _gauss(function, middle, high)
        return -abs(left + right - whole), low, high, left, right

    parts = [halved(low, high, _gauss(function, low, high)) for low, high in pairwise(points)]
    heapq.heapify(parts)
    for _ in range(_MAX_SPLITS):
        total = sum([part[3] + part[4] for part in parts])
        if -sum([part[0] for part in parts]) <= tolerance * abs(total) + _UNDERFLOW:
            return total
        _, low, high, left, right = heapq.heappop(parts)
        heapq.heappush(parts, halved(low, (low + high) / 2, left))
        heapq.heappush(parts, halved((low + high) / 2, high, right))
    raise AccuracyError.about("an integral over this time law")


def _add_tail(function: Function, start: float, total: float, tolerance: float) -> float:
    """Add stretches that double in length. Under a power law they form a geometric series."""
    first, last, estimate = start, 0.0, math.inf
    while start < 1e100 * first:
        part = _bisect_worst(function, [start, 2 * start], tolerance)
        total += part
        if part <= 1e-3 * tolerance * total:
            return total
        if part < last:
            ratio = part / last
            previous, estimate = estimate, total + part * ratio / (1 - ratio)
            if abs(estimate - previous) <= 0.01 * tolerance * estimate:
                return estimate
        start, last = 2 * start, part
    raise AccuracyError.about("an integral over the tail of this time law")
