"""The number A of customers who arrive during one service, by its tails.

Two sequences drive the chain at departures: ``more[k]`` is P(A > k), and ``surplus[k]`` is the sum
of the later ones, E[max(A - k - 1, 0)]. Both are built from positive terms only. A list that is
shorter than was asked for goes on with zeros.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cache, cached_property, partial
from itertools import accumulate
from typing import NamedTuple

from qtheory.distributions.accuracy import AccuracyError
from qtheory.distributions.discrete import DiscreteTimeLaw
from qtheory.distributions.gamma import GammaMixture
from qtheory.distributions.quadrature import Function, integrate
from qtheory.distributions.special import gamma_tails, poisson_term
from qtheory.distributions.time_law import TimeLaw

#: The most states that are worked through one by one.
MAX_TERMS = 4096
_TINY = 1e-305


class Tails(NamedTuple):
    """The two sequences of the module's docstring."""

    more: list[float]
    surplus: list[float]


def check_term_count(count: int) -> None:
    """Refuse at once a length that would take too long."""
    if count > MAX_TERMS:
        raise AccuracyError.about(
            f"probabilities past {MAX_TERMS:,} customers, where they are not yet geometric,"
        )


class Arrivals:
    """Poisson arrivals, one at a time."""

    def __init__(self, service: TimeLaw, rate: float) -> None:
        self._service, self._rate = service, rate
        self._more: list[float] = []
        self._whole: Tails | None = None
        if masses := self._closed_form():
            more = _later_sums(masses, 0.0)
            self._whole = Tails(more, _later_sums(more, 0.0))
        #: Whether each state costs a quadrature or a long sum.
        self.is_costly = not 0 < len(masses) < 3000

    @cached_property
    def none(self) -> float:
        """P(A = 0), kept above zero so that it can be divided by."""
        return max(float(self._service.transform(self._rate)), _TINY)

    def tails(self, count: int) -> Tails:
        """The first ``count`` terms."""
        if self._whole is not None:
            return Tails(self._whole.more[:count], self._whole.surplus[:count])
        above = cache(self._service._above)  # Successive integrals share most of their nodes.
        while len(self._more) < count:
            k = len(self._more)
            check_term_count(k + 1)
            self._more.append(self._around(k, partial(poisson_term, k), above))
            if self._more[-1] < _TINY:
                self._whole = Tails(self._more, _later_sums(self._more, 0.0))
                return self._whole
        more = self._more[:count]
        last = self._around(count, lambda m: gamma_tails(count, m)[0], above)
        last += self._rate * self._service._excess(_reach(count)[-1] / self._rate)
        return Tails(more, _later_sums(more, last))

    def generating_function(self, z: float) -> float:
        """The sum of ``more[k] * z**k``, or infinity while the terms are not all known."""
        if self._whole is None:
            return math.inf
        total = 0.0
        for term in reversed(self._whole.more):
            total = total * z + term
        return total

    def _around(self, k: int, weight: Function, above: Function) -> float:
        """The integral of ``weight(m) * P(rate * S > m)``, as far as a count of k can feel it."""
        cuts = _reach(k)
        end = min(cuts[-1], self._rate * float(self._service._upper_end()))
        cuts += [self._rate * mark for mark in self._service._landmarks]
        return integrate(lambda m: (w := weight(m)) and w * above(m / self._rate), 0, end, cuts)

    def _closed_form(self) -> list[float]:
        """P(A = k) until it underflows, where that is a short list; otherwise nothing."""
        service, rate = self._service, self._rate
        if rate == 0:
            return [1.0]
        if isinstance(service, GammaMixture):
            branches = [(p, shape, rate * scale) for p, shape, scale in service._float_branches]
            if all(odds < 300 and shape * odds < 1e5 for _, shape, odds in branches):
                return _mixture((p, _negative_binomial(shape, odds)) for p, shape, odds in branches)
        elif isinstance(service, DiscreteTimeLaw) and rate * service._upper_end() < 1e5:
            return _mixture((p, _poisson(rate * x)) for x, p in service._atoms)
        return []


class BatchArrivals:
    """Poisson arrivals of batches, whose sizes have the given probabilities."""

    is_costly = True

    def __init__(self, batches: Arrivals, sizes: Mapping[int, float]) -> None:
        self._batches, self._sizes = batches, sizes
        #: P(size > j).
        self.larger = _later_sums([sizes.get(j, 0.0) for j in range(max(sizes) + 1)], 0.0)[:-1]

    @property
    def none(self) -> float:
        """P(A = 0)."""
        return self._batches.none

    def tails(self, count: int) -> Tails:
        """The first ``count`` terms, by putting the batches' generating function into A's."""
        check_term_count(count)
        batches = self._batches.tails(count // min(self._sizes) + 1)
        larger = dict(enumerate(self.larger[:count]))
        more = _times(self._composed(batches.more, count), larger, count)
        surplus = self._composed(batches.surplus, count)
        surplus = _times(_times(surplus, larger, count), larger, count)
        mean = batches.more[0] + batches.surplus[0]
        for j, later in enumerate(_later_sums(self.larger, 0.0)[:count]):
            surplus[j] += mean * later
        return Tails(more, surplus)

    def generating_function(self, z: float) -> float:
        """The sum of ``more[k] * z**k``, or infinity while the terms are not all known."""
        if math.log(z) * max(self._sizes) > 700:
            return math.inf
        inner = self._batches.generating_function(sum(p * z**j for j, p in self._sizes.items()))
        return inner * sum(p * z**j for j, p in enumerate(self.larger))

    def _composed(self, series: list[float], count: int) -> list[float]:
        result: list[float] = []
        for k in reversed(range(len(series))):
            result = _times(result, self._sizes, max(count - k * min(self._sizes), 1))
            result[0] = series[k]
        return result


def _reach(k: int) -> list[float]:
    """Cuts around a Poisson mean of k, on a lattice that neighbouring k share."""
    centre = round(math.sqrt(k))
    return [float(max(centre + i, 0) ** 2) for i in (-8, -4, -2, -1, 0, 1, 2, 3, 4, 6, 9)]


def _later_sums(terms: list[float], beyond: float) -> list[float]:
    """For each place, the sum of the terms after it."""
    return list(accumulate(terms[:0:-1], initial=beyond))[::-1]


def _times(series: list[float], factor: Mapping[int, float], count: int) -> list[float]:
    """The first ``count`` coefficients of a product of power series."""
    product = [0.0] * count
    for shift, weight in factor.items():
        span = slice(shift, shift + len(series))
        product[span] = [a + weight * b for a, b in zip(product[span], series, strict=False)]
    return product


def _mixture(parts: Iterator[tuple[float, list[float]]]) -> list[float]:
    total: list[float] = []
    for share, masses in parts:
        total += [0.0] * (len(masses) - len(total))
        total[: len(masses)] = [a + share * b for a, b in zip(total, masses, strict=False)]
    return total


def _negative_binomial(shape: float, odds: float) -> list[float]:
    chance = odds / (1 + odds)
    return _from_ratios(shape * chance, chance, max(int((shape - 1) * odds), 0))


def _poisson(mean: float) -> list[float]:
    return _from_ratios(mean, 0.0, int(mean))


def _from_ratios(first: float, slope: float, mode: int) -> list[float]:
    """The law with ``p(k + 1) / p(k) = (first + slope * k) / (k + 1)``, outwards from its mode."""
    masses = [1.0]
    for k in reversed(range(mode)):
        masses.append(masses[-1] * (k + 1) / (first + slope * k))
    masses.reverse()
    k, mass = mode, 1.0
    while mass > _TINY:
        mass *= (first + slope * k) / (k + 1)
        masses.append(mass)
        k += 1
    total = math.fsum(masses)
    return [mass / total for mass in masses]
