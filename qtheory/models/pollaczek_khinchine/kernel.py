"""The tail of a service law as a table, so that integrals over it are cheap."""

import math

from qtheory.distributions.quadrature import GAUSS
from qtheory.distributions.time_law import TimeLaw
from qtheory.models.pollaczek_khinchine.piecewise import (
    POWERS,
    Marching,
    Piecewise,
    Polynomial,
    solve,
)

#: The table ends where about this share of the mean is left.
_NEGLIGIBLE = 1e-30


class Kernel(Marching):
    """``rate * P(S > t)``, and in ``excess`` its integral from t onwards."""

    def __init__(self, service: TimeLaw, rate: float) -> None:
        self._service, self._rate, self._last = service, rate, float(service._upper_end())
        noise = 1e-15 * rate if self._last < math.inf else 0.0
        super().__init__(self._interpolate, float(service.mean()), service._kinks, noise)
        self.excess = Piecewise([0.0], [])

    def cover(self, t: float) -> None:
        """Reach past t, and well past it, since ``excess`` is summed from the far end."""
        if self.end <= t and not self.is_finished():
            self.extend(100 * max(t, self._scale))
            beyond = 0.0 if self.is_finished() else self._service._excess(self.end)
            self.excess = self.integral_to_end(self._rate * beyond)

    def is_finished(self) -> bool:
        left = self._service._above(self.end) * (self.end / self._scale + 1)
        return self.end >= self._last or left < _NEGLIGIBLE

    def exactly(self, t: float) -> float:
        return self._rate * self._service._above(t)

    def partial_moment(self, k: int, t: float) -> float:
        """``rate * E[S**k; S <= t]`` for k = 1 or 2, by parts."""
        self.extend(t)
        t = min(t, self.end)
        count, mass, centre = self.lump(t)
        start = self.edges[count]
        points = [(start + (t - start) * node, (t - start) * weight) for node, weight in GAUSS]
        rest = sum(weight * x ** (k - 1) * self(x) for x, weight in points)
        return max(k * (mass * centre ** (k - 1) + rest) - t**k * self(t), 0.0)

    def _interpolate(self, times: list[float]) -> Polynomial:
        return solve(POWERS, [self.exactly(t) for t in times])
