"""The number present in M/G/1, with arrivals singly or in batches."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property

from qtheory.core.arithmetic import (
    Arithmetic,
    Count,
    Number,
    Result,
    is_infinite,
    precise,
    to_float,
)
from qtheory.distributions.accuracy import warn_inaccurate
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.distributions.quadrature import integrate
from qtheory.distributions.special import poisson_term
from qtheory.distributions.time_law import TimeLaw
from qtheory.models.pollaczek_khinchine.arrivals import MAX_TERMS, Arrivals, BatchArrivals
from qtheory.models.pollaczek_khinchine.chain import CutRecursion

#: From here on, an integral over the wait is cheaper than a quadrature for every state.
_FAR = 256


def factorial_moment(sizes: Mapping[int, Number], k: int) -> Number:
    """E[X (X - 1) ... (X - k + 1)] of a batch's size X."""
    return sum(share * math.perm(size, k) for size, share in sizes.items())


class NumberPresent(CountLaw):
    """The law at a random moment, when service is not interrupted and ignores the sizes of jobs.

    ``rate`` and the probabilities in ``sizes`` are working values. ``fifo_wait``, for single
    arrivals, opens a way to states too far out for the recursion.
    """

    def __init__(
        self,
        rate: Number,
        service: TimeLaw,
        arithmetic: Arithmetic,
        sizes: Mapping[int, Number],
        fifo_wait: DurationLaw | None = None,
    ) -> None:
        self.arithmetic, self.sizes = arithmetic, sizes
        self._rate, self._service, self._fifo_wait = rate, service, fifo_wait

    @precise()
    def mean(self) -> Result:
        return self.arithmetic.lower(self._arriving(1) + self._mean_in_line())

    @precise()
    def var(self) -> Result:
        if is_infinite(third := self._service._moment(3, self.arithmetic)):
            return self.arithmetic.lower(third)
        load, line = self._arriving(1), self._mean_in_line()
        during_service = self._arriving(2) + load - load**2
        return self.arithmetic.lower(
            during_service + line + line**2 + self._arriving(3) / (3 * (1 - load))
        )

    def _mean_in_line(self) -> Number:
        return self._arriving(2) / (2 * (1 - self._arriving(1)))

    def _arriving(self, k: int) -> Number:
        """The k-th factorial moment, for k up to 3, of the arrivals during one service."""
        x1, x2, x3 = (factorial_moment(self.sizes, i) for i in (1, 2, 3))
        weights = {1: [x1], 2: [x2, x1**2], 3: [x3, 3 * x1 * x2, x1**3]}[k]
        return sum(
            weight * self._rate**i * self._service._moment(i, self.arithmetic)
            for i, weight in enumerate(weights, 1)
        )

    @cached_property
    @precise()
    def _idle(self) -> float:
        idle = to_float(1 - self._arriving(1))
        if idle < 1e-7:
            warn_inaccurate("the load is within a ten-millionth of 1")
        return idle

    @cached_property
    def _arrivals(self) -> Arrivals | BatchArrivals:
        single = Arrivals(self._service, to_float(self._rate))
        if max(self.sizes) == 1:
            return single
        return BatchArrivals(single, {size: to_float(p) for size, p in self.sizes.items()})

    @cached_property
    def _masses(self) -> CutRecursion:
        return CutRecursion(self._arrivals)

    @cached_property
    def _tails(self) -> CutRecursion:
        return CutRecursion(self._arrivals, self._idle)

    def _pmf(self, n: Count) -> Result:
        if (wait := self._wait_if_far(n)) is not None:
            return self._over_poisson(n - 1, wait.pdf) / float(self._rate)
        return self._idle * float(self._masses[n - 1]) if n else self._idle

    def _sf(self, n: Count) -> Result:
        if (wait := self._wait_if_far(n)) is not None:
            return self._over_poisson(n - 1, wait.sf)
        return min(float(self._tails[n]), 1.0)

    def _cdf(self, n: Count) -> Result:
        if (above := self._sf(n)) < 0.99 or n > MAX_TERMS:
            return 1 - above
        return self._idle * (1 + math.fsum(self._masses.first(n)))

    def _wait_if_far(self, n: Number) -> DurationLaw | None:
        return self._fifo_wait if to_float(n) >= _FAR and self._arrivals.is_costly else None

    def _over_poisson(self, k: int, curve: Callable[[float], float]) -> float:
        """Those in line when a service starts are those who arrived during that customer's wait."""
        rate = float(self._rate)
        if k > 1e12:  # The Poisson law is as good as a point.
            return curve(k / rate)
        low, *cuts, high = (max(k + z * math.sqrt(k), 0) for z in (-40, -15, -8, -3, 2, 9))
        return integrate(lambda m: poisson_term(k, m) * curve(m / rate), low, high, cuts, 1e-7)


class NumberLeftBehind(CountLaw):
    """The law just after a departure.

    It is also the number that a customer finds on arrival: the number present, plus those ahead
    in the same batch.
    """

    def __init__(self, present: NumberPresent) -> None:
        self._present = present

    @precise()
    def mean(self) -> Result:
        return self._plus(self._present.mean(), self._ahead(1))

    @precise()
    def var(self) -> Result:
        mean = self._ahead(1)
        return self._plus(self._present.var(), self._ahead(2) + mean - mean**2)

    def _plus(self, result: Number, working: Number) -> Result:
        arithmetic = self._present.arithmetic
        return arithmetic.lower(arithmetic.lift(result) + working)

    def _ahead(self, k: int) -> Number:
        """The k-th factorial moment of the number ahead in a customer's own batch."""
        sizes = self._present.sizes
        return factorial_moment(sizes, k + 1) / ((k + 1) * factorial_moment(sizes, 1))

    def _pmf(self, n: Count) -> Result:
        return self._shifted(self._present.pmf, n)

    def _cdf(self, n: Count) -> Result:
        return self._shifted(self._present.cdf, n)

    def _sf(self, n: Count) -> Result:
        return self._shifted(self._present.sf, n)

    def _shifted(self, curve: Callable[[int], float], n: int) -> float:
        arrivals = self._present._arrivals
        larger = arrivals.larger if isinstance(arrivals, BatchArrivals) else [1.0]
        return math.fsum(p * curve(n - j) for j, p in enumerate(larger)) / math.fsum(larger)
