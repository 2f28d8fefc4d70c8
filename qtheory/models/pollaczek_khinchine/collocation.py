"""The FIFO wait for any service law with few kinks, from its renewal equation.

With k(t) = rate * P(S > t), the density w of the wait satisfies

    w(t) = (1 - load) k(t) + (the integral of k(x) w(t - x) from 0 to t).

Every term is positive, so small values keep their relative accuracy. The equation is solved
panel by panel. Panels end at the kinks, shrink towards a singularity and grow along a heavy tail.
"""

import math
from itertools import combinations_with_replacement
from operator import mul

from qtheory.distributions.accuracy import warn_inaccurate
from qtheory.distributions.quadrature import GAUSS, Function, integrate
from qtheory.distributions.time_law import TimeLaw
from qtheory.models.pollaczek_khinchine.kernel import Kernel
from qtheory.models.pollaczek_khinchine.piecewise import (
    NODES,
    ORDER,
    POWERS,
    STRAIGHT,
    Marching,
    Polynomial,
    convolve,
    horner,
    solve,
)

#: The density of the wait is followed until about this much probability is left.
_LAST_PROBABILITY = 1e-20
#: A sum of more kinks than this is too smooth to need a panel's edge.
_KINK_ORDER = 7


class _Density(Marching):
    """The solution of the renewal equation."""

    def __init__(self, kernel: Kernel, service: TimeLaw, idle: float) -> None:
        sums = combinations_with_replacement((0.0, *service._kinks), _KINK_ORDER)
        super().__init__(self._collocate, float(service.mean()), set(map(math.fsum, sums)))
        self._kernel, self._idle = kernel, idle

    def is_finished(self) -> bool:
        if len(self.polynomials) < 2:
            return False
        return abs(self(self.end)) * (self.end + self._scale) < _LAST_PROBABILITY

    def refined(self, t: float) -> float:
        """The right-hand side of the equation, which is more accurate than the polynomials."""
        return self._idle * self._kernel.exactly(t) + convolve(self._kernel, self, t)

    def _collocate(self, times: list[float]) -> Polynomial:
        self._kernel.cover(times[-1])
        stretch = (NODES[-1] - NODES[0]) / (times[-1] - times[0])
        matrix = [
            [a - b for a, b in zip(row, self._own_share(t, z, stretch), strict=True)]
            for t, z, row in zip(times, NODES, POWERS, strict=True)
        ]
        return solve(matrix, [self.refined(t) for t in times])

    def _own_share(self, t: float, z: float, stretch: float) -> list[float]:
        """What each power of the new panel's variable adds to the integral at its node z."""
        reach = t - self.end
        lumped, mass, centre = self._kernel.lump(min(reach, STRAIGHT / stretch))
        weights, places = [mass], [z - stretch * centre]
        for low, high, polynomial in self._kernel.panels(lumped):
            if low >= reach:
                break
            width = min(high, reach) - low
            span = 2 * width / (high - low)
            weights += [width * w * horner(polynomial, span * x - 1) for x, w in GAUSS]
            places += [z - stretch * (low + width * x) for x, _ in GAUSS]
        shares = [sum(weights)]
        for _ in range(ORDER - 1):
            weights = list(map(mul, weights, places))
            shares.append(sum(weights))
        return shares[::-1]


class Wait:
    """The law of the wait. ``idle`` is ``1 - load``."""

    def __init__(self, service: TimeLaw, rate: float, load: float, idle: float) -> None:
        self.service, self.rate, self.idle, self._load = service, rate, idle, load
        self._kernel = Kernel(service, rate)
        self.table = _Density(self._kernel, service, idle)

    def below(self, t: float) -> float:
        if t == 0:
            return self.idle
        if (above := self.above(t)) < 0.9:
            return 1 - above
        return self.idle + integrate(self.table, 0, t, self.table.edges)

    def above(self, t: float) -> float:
        return self._load if t == 0 else self.continued(self._above, t)

    def density(self, t: float) -> float:
        return self.continued(self.table.refined, t)

    def continued(self, curve: Function, t: float) -> float:
        """A curve's value, continued as an exponential where the table has ended."""
        if self.idle < 1e-6:
            warn_inaccurate("the load is within a millionth of 1")
        self.table.extend(t)
        if t < (end := self.table.end):
            return curve(t)
        early, middle, late = (curve(end * share) for share in (0.8, 0.9, 1.0))
        if not early > middle > late > 0:
            return 0.0
        fall, earlier_fall = math.log(middle / late), math.log(early / middle)
        steps = (t - end) / (0.1 * end)
        if abs(fall - earlier_fall) * min(steps, 750 / fall) > 1e-6:
            warn_inaccurate("a value below 1e-18 has been extrapolated")
        return late * math.exp(-fall * steps)

    def _above(self, t: float) -> float:
        self._kernel.cover(t)
        excess = self._kernel.excess
        return (excess(t) if t < excess.end else 0.0) + convolve(excess, self.table, t) / self.idle


class Sojourn:
    """The law of the wait plus a service time that has a density."""

    def __init__(self, wait: Wait) -> None:
        self._wait, self._service = wait, wait.service

    def below(self, t: float) -> float:
        if (above := self.above(t)) < 0.99:
            return 1 - above
        return self._wait.idle * self._service._below(t) + self._over_wait(
            self._service._below, t, t
        )

    def above(self, t: float) -> float:
        # The work present falls through the level t as often as arrivals lift it over t.
        return self._wait.above(t) + self._wait.density(t) / self._wait.rate

    def density(self, t: float) -> float:
        return self._wait.continued(self._density, t)

    def _density(self, t: float) -> float:
        service, table = self._service, self._wait.table
        total = self._wait.idle * service._density(t)
        if t > 0:
            cuts = [t - edge for edge in table.edges]
            total += service._expect(lambda x: table(t - x), t / 2, cuts)
        return total + self._over_wait(service._density, t, t / 2)

    def _over_wait(self, curve: Function, t: float, up_to: float) -> float:
        """The integral of ``curve(t - y)`` against the wait's density, for y up to ``up_to``."""
        table = self._wait.table
        cuts = [*table.edges, *(t - mark for mark in self._service._landmarks)]
        return integrate(lambda y: table(y) * curve(t - y), 0, up_to, cuts, 1e-9)
