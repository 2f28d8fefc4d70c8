"""Times in line and in the system, first come first served, when service is exponential.

Both laws take working values of their arithmetic. Given a ``service_rate``, they add the
customer's own service to the wait.
"""

import math
import sys
from abc import abstractmethod
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Point,
    Result,
    Working,
    exp,
    expm1,
    is_symbolic,
    log,
    precise,
    surely,
)
from qtheory.distributions.base import DurationLaw
from qtheory.models.birth_death.number import EndlessLaw, ProductLaw


class _Values(NamedTuple):
    cdf: Result
    sf: Result
    pdf: Result


class _QueueTime(DurationLaw):
    """What the two laws share: adding the service, and choosing the arithmetic."""

    def __init__(self, arithmetic: Arithmetic, service_rate: Number | None) -> None:
        self._arithmetic = arithmetic
        self._service_rate = service_rate
        self._mean_service = 0 if service_rate is None else 1 / service_rate

    @precise()
    def mean(self) -> Result:
        return self._arithmetic.lower(self._wait_moments()[0] + self._mean_service)

    @precise()
    def var(self) -> Result:
        return self._arithmetic.lower(self._wait_moments()[1] + self._mean_service**2)

    def _cdf(self, t: Point) -> Result:
        return self._lowered(t).cdf

    def _sf(self, t: Point) -> Result:
        return self._lowered(t).sf

    def _pdf(self, t: Point) -> Result:
        return self._lowered(t).pdf

    def _upper_end(self) -> float:
        return 0.0 if self._service_rate is None and self._waits_never() else math.inf

    @precise()
    def _waits_never(self) -> bool:
        return bool(self._wait_moments()[0] == 0)

    def _arithmetic_for(self, x: Number) -> Arithmetic:
        return Arithmetic.SYMBOLIC if is_symbolic(x) else self._arithmetic.transcendental

    @precise()
    def _lowered(self, t: Number) -> _Values:
        arithmetic = self._arithmetic_for(t)
        return _Values(*map(arithmetic.lower, self._values(arithmetic.lift(t), arithmetic)))

    @abstractmethod
    def _wait_moments(self) -> tuple[Number, Number]:
        """The mean and the variance of the wait alone."""

    @abstractmethod
    def _values(self, t: Working, arithmetic: Arithmetic) -> _Values: ...


class ExponentialWait(_QueueTime):
    """No wait, or with probability ``prob_wait`` an exponential one at rate ``decay``: M/M/c."""

    def __init__(
        self,
        prob_wait: Number,
        decay: Number,
        arithmetic: Arithmetic,
        service_rate: Number | None = None,
    ) -> None:
        super().__init__(arithmetic, service_rate)
        self._prob_wait, self._decay = prob_wait, decay

    def _wait_moments(self) -> tuple[Number, Number]:
        mean = self._prob_wait / self._decay
        return mean, mean * (2 - self._prob_wait) / self._decay

    def _values(self, t: Working, arithmetic: Arithmetic) -> _Values:
        waits, decay = arithmetic.lift(self._prob_wait), arithmetic.lift(self._decay)
        if self._service_rate is None:
            tail = waits * exp(-decay * t)
            return _Values(1 - waits - waits * expm1(-decay * t), tail, decay * tail)
        rate = arithmetic.lift(self._service_rate)
        service_tail, overlap = exp(-rate * t), _convolved_exponentials(rate, decay, t)
        both_done = -expm1(-rate * t) - rate * overlap
        if not is_symbolic(t) and max(rate, decay) * t < Decimal("1e-15"):
            both_done = rate * decay * t * t / 2
        return _Values(
            cdf=waits * both_done - (1 - waits) * expm1(-rate * t),
            sf=service_tail + waits * rate * overlap,
            pdf=(1 - waits) * rate * service_tail + waits * rate * decay * overlap,
        )

    @precise()
    def _ppf(self, q: Point) -> Result:
        if self._service_rate is not None:
            return super()._ppf(q)
        arithmetic = self._arithmetic_for(q)
        waits, beyond = arithmetic.lift(self._prob_wait), 1 - arithmetic.lift(q)
        if waits == 1 and arithmetic is Arithmetic.FLOAT and q < 1e-20:
            return float(arithmetic.lift(q) / arithmetic.lift(self._decay))
        if waits == 0 or surely(beyond >= waits):
            return 0.0
        time = log(waits / beyond) / arithmetic.lift(self._decay)
        if is_symbolic(time) and self._prob_wait != 1:
            return sys.modules["sympy"].Max(0, time)
        return arithmetic.lower(time)


def _convolved_exponentials(first: Working, second: Working, t: Working) -> Working:
    """The integral of exp(-first u - second (t - u)) for u from 0 to t."""
    slow, fast = (second, first) if surely(second < first) else (first, second)
    gap = fast - slow
    return exp(-slow * t) * (t if gap == 0 else -expm1(-gap * t) / gap)


class ErlangWait(_QueueTime):
    """A wait through one departure for each customer too many, who leave at rate ``drain``.

    ``seen`` is the law of the number that an admitted customer finds. The customer's own service
    is counted in the same exponential phases, each the last with probability 1 / ``servers``. So
    either time exceeds t when its phases outnumber a Poisson count with mean ``drain * t``, and
    every sum has only positive terms.
    """

    def __init__(
        self, seen: ProductLaw, servers: int, drain: Number, *, with_service: bool = False
    ) -> None:
        super().__init__(seen.arithmetic, drain / servers if with_service else None)
        self._seen, self._servers, self._drain = seen, servers, drain

    def _wait_moments(self) -> tuple[Number, Number]:
        mean, variance = self._seen.excess(self._servers - 1)
        return mean / self._drain, (mean + variance) / self._drain**2

    def _arithmetic_for(self, x: Number) -> Arithmetic:
        # A law with no last state would make a formula with no last term.
        return (
            Arithmetic.FLOAT if isinstance(self._seen, EndlessLaw) else super()._arithmetic_for(x)
        )

    def _values(self, t: Working, arithmetic: Arithmetic) -> _Values:
        drain = arithmetic.lift(self._drain)
        if arithmetic is Arithmetic.SYMBOLIC:
            return self._formulas(drain, t)
        cdf, sf, pdf = self._numbers(float(drain * t))
        return _Values(min(cdf, 1), min(sf, 1), drain * Decimal(pdf))

    def _phase_table(self, arithmetic: Arithmetic) -> tuple[list[_Values], Result]:
        """P(phases <= k), P(phases > k) and P(phases = k + 1), and the chance of a last phase.

        Past the last row, P(phases > k) falls geometrically.
        """
        seen, servers, lower = self._seen, self._servers, arithmetic.lower
        seen.list_whole_tail()
        found = range(servers - 1, max(seen.last_listed, servers) + 1)
        exactly = [lower(seen.mass(n)) for n in found]
        exactly[0] = lower(seen.cdf(servers - 1))
        at_most = [lower(seen.cdf(n)) for n in found]
        more = [lower(seen.mass_above(n)) for n in found]
        if self._service_rate is None:
            return list(map(_Values, at_most, more, [*exactly[1:], 0])), lower(1)
        last = lower(1) / servers
        table = [_Values(0, 1, last * exactly[0])]
        for row in zip(at_most, more, [*exactly[1:], 0], strict=True):
            mixed = (last * new + (1 - last) * old for new, old in zip(row, table[-1], strict=True))
            table.append(_Values(*mixed))
        return table, last

    @cached_property
    def _float_table(self) -> tuple[list[_Values], float]:
        return self._phase_table(Arithmetic.FLOAT)

    def _numbers(self, mean_count: float) -> _Values:
        table, last = self._float_table
        end = len(table) - 1
        log_survival = math.log1p(-last) if last < 1 else -math.inf

        def past_the_table(exponent: float) -> _Values:
            sf = table[end].sf * math.exp(exponent)
            return _Values(table[end].cdf - table[end].sf * math.expm1(exponent), sf, last * sf)

        if mean_count > end + 40 * math.sqrt(min(mean_count, 1e300)) and last == 1:
            return past_the_table(-math.inf)
        if (1 - last) * mean_count > end + 40 * math.sqrt(min(mean_count, 1e300)):
            return past_the_table(-last * mean_count - end * log_survival)
        cdf = sf = pdf = total = 0.0
        for k, weight in _poisson_weights(mean_count):
            row = table[k] if k <= end else past_the_table((k - end) * log_survival)
            total += weight
            cdf += weight * row.cdf
            sf += weight * row.sf
            pdf += weight * row.pdf
        return _Values(cdf / total, sf / total, pdf / total)

    def _formulas(self, drain: Working, t: Working) -> _Values:
        sympy = sys.modules["sympy"]
        table, last = self._phase_table(Arithmetic.SYMBOLIC)
        time = sympy.Dummy("t")
        terms = [(drain * time) ** k / sympy.factorial(k) for k in range(len(table))]
        sf = exp(-drain * time) * sum(row.sf * x for row, x in zip(table, terms, strict=True))
        if last != 1:
            listed = sum((1 - last) ** k * x for k, x in enumerate(terms))
            rest = exp(-last * drain * time) - exp(-drain * time) * listed
            sf += table[-1].sf / (1 - last) ** (len(table) - 1) * rest
        return _Values(*(value.subs(time, t) for value in (1 - sf, sf, -sf.diff(time))))


def _poisson_weights(mean: float) -> Iterator[tuple[int, float]]:
    """Counts with weights in proportion to their Poisson probabilities, as far as floats reach."""
    peak, floor, mode = 1e150, 1e-180, int(mean)
    k, weight = mode, peak
    while weight > floor:
        yield k, weight
        k += 1
        weight *= mean / k
    k, weight = mode, peak
    while k > 0 and weight > floor:
        weight *= k / mean
        k -= 1
        yield k, weight
