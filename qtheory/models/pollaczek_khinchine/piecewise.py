"""Functions on [0, end] as polynomials on panels, each accurate relative to its own size."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import mul
from typing import TypeAlias

from qtheory.distributions.accuracy import AccuracyError
from qtheory.distributions.quadrature import GAUSS

#: Coefficients, highest power first, in a variable that runs from -1 to 1 across the panel.
Polynomial: TypeAlias = list[float]

ORDER = 12
#: Chebyshev's extrema, drawn in by a hair so that a jump at a panel's edge stays outside it.
NODES = [-math.cos(math.pi * i / (ORDER - 1)) * (1 - 1e-9) for i in range(ORDER)]
POWERS = [[z**m for m in reversed(range(ORDER))] for z in NODES]

_TOLERANCE = 3e-8
_MAX_PANELS = 500
#: Over this share of a panel, a polynomial is as good as a straight line.
STRAIGHT = 1e-5


class Piecewise:
    """Polynomials between ``edges``. In an integral, the function is 0 past the last edge."""

    def __init__(self, edges: list[float], polynomials: list[Polynomial]) -> None:
        self.edges, self.polynomials = edges, polynomials
        self._moments = [(0.0, 0.0)]

    @property
    def end(self) -> float:
        return self.edges[-1]

    def __call__(self, t: float) -> float:
        i = min(bisect_right(self.edges, t), len(self.polynomials)) - 1
        low, high = self.edges[i : i + 2]
        return horner(self.polynomials[i], 2 * (t - low) / (high - low) - 1)

    def panels(self, first: int = 0) -> Iterator[tuple[float, float, Polynomial]]:
        return zip(
            self.edges[first:], self.edges[first + 1 :], self.polynomials[first:], strict=False
        )

    def lump(self, reach: float) -> tuple[int, float, float]:
        """The panels that end by ``reach`` as one point mass: their count, mass and centre.

        This keeps the work per panel constant along a tail that spans many powers of ten.
        """
        for low, high, polynomial in self.panels(len(self._moments) - 1):
            mass, moment = self._moments[-1]
            for node, weight in GAUSS:
                part = (high - low) * weight * horner(polynomial, 2 * node - 1)
                mass, moment = mass + part, moment + part * (low + (high - low) * node)
            self._moments.append((mass, moment))
        count = bisect_right(self.edges, reach) - 1
        mass, moment = self._moments[count]
        return count, mass, mass and moment / mass

    def integral_to_end(self, beyond: float) -> "Piecewise":
        """The function ``t -> beyond + (the integral from t to the end)``."""
        polynomials = []
        for low, high, polynomial in reversed(list(self.panels())):
            primitive = [(low - high) / 2 * c / (ORDER - i) for i, c in enumerate(polynomial)]
            primitive.append(beyond - sum(primitive))
            beyond = horner(primitive, -1)
            polynomials.append(primitive)
        return Piecewise(self.edges.copy(), polynomials[::-1])


class Marching(Piecewise):
    """A positive function that grows panel by panel, each as wide as accuracy allows.

    ``fit(times)`` gives the polynomial for the next panel, whose nodes are at those times.
    ``scale`` is a typical time, and ``noise`` an absolute error that cannot be avoided.
    """

    def __init__(
        self,
        fit: Callable[[list[float]], Polynomial],
        scale: float,
        kinks: Iterable[float],
        noise: float = 0.0,
    ) -> None:
        super().__init__([0.0], [])
        self._fit, self._scale, self._noise = fit, scale, noise
        self._kinks = [*sorted(kinks), math.inf]
        self._width = scale

    def extend(self, t: float) -> None:
        """Add panels until one holds t, or the function has become negligible."""
        while self.end <= t and not self.is_finished():
            if len(self.polynomials) == _MAX_PANELS:
                raise AccuracyError.about("the law of the wait this far out")
            self._add_panel()

    def is_finished(self) -> bool:
        """Whether the rest of the function no longer matters."""
        return False

    def _add_panel(self) -> None:
        low = self.end
        kink = self._kinks[bisect_right(self._kinks, low * (1 + 1e-12))]
        while True:
            high = kink if low + 1.05 * self._width > kink else low + self._width
            width = high - low
            polynomial = self._fit([low + width * (z + 1) / 2 for z in NODES])
            strain = self._strain(polynomial, width)
            if strain <= 1 or width <= 1e-11 * max(low, self._scale):
                break
            self._width = width * (0.125 if low == 0 else min(max(strain**-0.1, 0.3), 0.7))
        self.edges.append(high)
        self.polynomials.append(polynomial)
        growth = min(0.9 * max(strain, 1e-9) ** -0.1, 4.0)
        if high == kink:
            self._width = max(self._width, width * growth)
        else:  # A power of t looks the same on panels that grow in proportion to t.
            self._width = width * max(growth, 0.7) * (min(high / low, 2) ** 0.8 if low else 1)

    def _strain(self, polynomial: Polynomial, width: float) -> float:
        """The error, judged by the last two Chebyshev coefficients, over the error allowed."""
        error = (abs(polynomial[0]) / 2 + abs(polynomial[1])) / 2.0 ** (ORDER - 3)
        small, large = sorted(abs(horner(polynomial, z)) for z in (-1, 1))
        # Only integrals of the function are used, so a very narrow panel may be rougher.
        allowed = _TOLERANCE * small * max(1, 1e-2 * self._scale / width)
        return error / (allowed + 1e-14 * large + self._noise + 1e-300)


def horner(polynomial: Polynomial, z: float) -> float:
    """The value of a polynomial."""
    value = 0.0
    for coefficient in polynomial:
        value = value * z + coefficient
    return value


def solve(matrix: Sequence[Sequence[float]], values: Sequence[float]) -> Polynomial:
    """Gaussian elimination with pivoting."""
    rows = [[*row, value] for row, value in zip(matrix, values, strict=True)]
    pivots = []
    while rows:
        rows.sort(key=lambda row: abs(row[0]))
        lead, *rest = rows.pop()
        pivot = [x / lead for x in rest]
        pivots.append(pivot)
        rows = [[x - row[0] * p for x, p in zip(row[1:], pivot, strict=True)] for row in rows]
    solution: Polynomial = []
    for pivot in reversed(pivots):
        solution.insert(0, pivot[-1] - sum(map(mul, pivot, solution)))
    return solution


def convolve(f: Piecewise, g: Piecewise, t: float) -> float:
    """The integral of ``f(x) * g(t - x)`` from 0 to t."""
    # In halves, because a small x is lost in t - x when t is huge.
    return _first_half(f, g, t) + _first_half(g, f, t)


def _first_half(f: Piecewise, g: Piecewise, t: float) -> float:
    x, stop, total = max(t - g.end, 0.0), min(t / 2, f.end), 0.0
    i, j = bisect_right(f.edges, x) - 1, min(bisect_right(g.edges, t), len(g.polynomials)) - 1
    if x == 0 < stop:
        i, mass, centre = f.lump(
            min(stop, t - g.edges[j], STRAIGHT * (g.edges[j + 1] - g.edges[j]))
        )
        x, total = f.edges[i], mass * g(t - centre)
    while x < stop:
        f_low, f_high, g_low, g_high = f.edges[i], f.edges[i + 1], g.edges[j], g.edges[j + 1]
        width = min(f_high, t - g_low, stop) - x
        f_scale, g_scale = 2 / (f_high - f_low), 2 / (g_high - g_low)
        f_start, g_start = (x - f_low) * f_scale - 1, (t - g_low - x) * g_scale - 1
        p, q = f.polynomials[i], g.polynomials[j]
        for node, weight in GAUSS:
            step = width * node
            product = horner(p, f_start + step * f_scale) * horner(q, g_start - step * g_scale)
            total += width * weight * product
        x = min(f_high, t - g_low, stop)
        i, j = i + (x == f_high), j - (x == t - g_low)
    return total
