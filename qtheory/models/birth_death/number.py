"""The law that the cut equations give: each weight is the one before it times a ratio of rates."""

import math
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from operator import mul

from qtheory.core.arithmetic import Arithmetic, Count, Number, Result, has_symbols, precise
from qtheory.core.validation import MAX_SIZE
from qtheory.distributions.base import CountLaw

#: How many states of a chain with no last one are listed before giving up.
MAX_LISTED = 300_000

_NEGLIGIBLE = Arithmetic.FLOAT.lift(Decimal("1e-25"))
_BELOW_ANY_FLOAT = Arithmetic.FLOAT.lift(Decimal("1e-350"))


class ProductLaw(CountLaw):
    """Weights 1, r1, r1 r2, ... for the given ratios, then a geometric tail or none.

    The ratios are working values of ``arithmetic``. So are the results of ``total``, ``mass``,
    ``mass_above`` and ``excess``, which the models build on under ``precise()``.
    """

    @precise()
    def __init__(
        self, ratios: Iterable[Number], arithmetic: Arithmetic, tail_ratio: Number = 0
    ) -> None:
        self.arithmetic = arithmetic
        self._weights: list[Number] = list(accumulate(ratios, mul, initial=arithmetic.lift(1)))
        self._tail_ratio = arithmetic.lift(tail_ratio)

    @property
    def last_listed(self) -> int:
        """The last state before the geometric tail, or the last of all."""
        return len(self._weights) - 1

    @property
    def total(self) -> Number:
        """The sum of the weights, which is 1 / P(X = 0)."""
        return self._weights_above[0] + 1

    def mass(self, n: int) -> Number:
        """P(X = n)."""
        return self._continued(self._weights, n) / self.total

    def mass_above(self, n: int) -> Number:
        """P(X > n)."""
        return self._continued(self._weights_above, n) / self.total

    def excess(self, level: int) -> tuple[Number, Number]:
        """The mean and the variance of max(X - level, 0)."""
        first = second = self.arithmetic.lift(0)
        for over, weight in enumerate(self._weights[level + 1 :], start=1):
            first += over * weight
            second += over * over * weight
        # Past `start`, X - start is geometric on 1, 2, ..., with mean `run`.
        start = max(level, self.last_listed)
        over, run = start - level, 1 / (1 - self._tail_ratio)
        tail = self._continued(self._weights_above, start)
        mean = (first + tail * (over + run)) / self.total
        square = (second + tail * (over * over + (2 * over - 1) * run + 2 * run * run)) / self.total
        if self.arithmetic is Arithmetic.FLOAT and square - mean * mean < square * _NEGLIGIBLE:
            return mean, self._spread_about(mean, level)
        return mean, square - mean * mean

    def list_whole_tail(self) -> None:
        """List every state whose probability a float can tell from zero."""

    @precise()
    def mean(self) -> Result:
        return self.arithmetic.lower(self.excess(0)[0])

    @precise()
    def var(self) -> Result:
        return self.arithmetic.lower(self.excess(0)[1])

    @precise()
    def _pmf(self, n: Count) -> Result:
        if has_symbols(n):
            return self._formula(self._weights, n)
        return self.arithmetic.lower(self.mass(int(n)))

    @precise()
    def _sf(self, n: Count) -> Result:
        if has_symbols(n):
            return self._formula(self._weights_above, n)
        return self.arithmetic.lower(self.mass_above(int(n)))

    @precise()
    def _cdf(self, n: Count) -> Result:
        if has_symbols(n):
            return 1 - self._sf(n)
        if n > self.last_listed:
            return self.arithmetic.lower(1 - self.mass_above(int(n)))
        return self.arithmetic.lower(self._weights_up_to[n] / self.total)

    def _upper_end(self) -> float:
        if self._tail_ratio != 0:
            return math.inf
        return max(n for n, weight in enumerate(self._weights) if weight != 0)

    def _spread_about(self, mean: Number, level: int) -> Number:
        """The variance of a law so nearly constant that E[X^2] - E[X]^2 would cancel."""
        terms = (w * (max(n - level, 0) - mean) ** 2 for n, w in enumerate(self._weights))
        return sum(terms) / self.total

    @cached_property
    def _weights_above(self) -> list[Number]:
        tail = self._weights[-1] * self._tail_ratio / (1 - self._tail_ratio)
        return list(accumulate(self._weights[:0:-1], initial=tail))[::-1]

    @cached_property
    def _weights_up_to(self) -> list[Number]:
        return list(accumulate(self._weights))

    def _continued(self, listed: list[Number], n: int) -> Number:
        steps = n - self.last_listed
        if steps > MAX_SIZE and self._tail_ratio != 0 and self.arithmetic is Arithmetic.EXACT:
            raise ValueError(f"With Fractions, n is limited to {MAX_SIZE:,}. Use floats beyond.")
        return listed[n] if steps <= 0 else listed[-1] * self._tail_ratio**steps

    def _formula(self, listed: list[Number], n: Number) -> Result:
        sympy, show = sys.modules["sympy"], Arithmetic.SYMBOLIC.lower
        values = [show(value / self.total) for value in listed]
        rest: Result
        if self._tail_ratio == 0:
            cases, rest = values, 0
        else:
            cases, rest = values[:-1], values[-1] * show(self._tail_ratio) ** (n - self.last_listed)
        return sympy.Piecewise(*((p, sympy.Eq(n, k)) for k, p in enumerate(cases)), (rest, True))


class EndlessLaw(ProductLaw):
    """A product law with no last state, in floats. ``ratio(n)`` leads from state n - 1 to n.

    States are listed as questions need them, until the weights are falling and negligible beside
    the one asked about. Past the state ``rises_until``, they are assumed to stay so.
    """

    def __init__(self, ratio: Callable[[int], Number], rises_until: int = 0) -> None:
        if rises_until > 2 * MAX_LISTED:
            raise _not_settled()
        super().__init__([], Arithmetic.FLOAT)
        self._ratio, self._rises_until = ratio, rises_until
        self._sum = self._weights[0]
        self._covered: float = -1
        self._cover(2)

    def mass(self, n: int) -> Number:
        self._cover(n)
        return super().mass(n)

    def mass_above(self, n: int) -> Number:
        self._cover(n + 1)
        return super().mass_above(n)

    def excess(self, level: int) -> tuple[Number, Number]:
        self._cover(level + 1)
        return super().excess(level)

    def list_whole_tail(self) -> None:
        self._cover(math.inf)

    def _upper_end(self) -> float:
        self._cover(self.last_listed)
        return super()._upper_end() if self._weights[-1] == 0 else math.inf

    def _formula(self, listed: list[Number], n: Number) -> Result:
        raise ValueError("n must be a number here. For a formula in n, use qtheory.symbolic.")

    @precise()
    def _cover(self, wanted: float) -> None:
        """List states until those left out do not matter to any state up to ``wanted``."""
        if wanted <= self._covered:
            return
        # Overshooting keeps a rising run of questions from re-summing the list each time.
        wanted += min(wanted // 4, 1000) if wanted < math.inf else 0
        self.__dict__.pop("_weights_above", None)
        self.__dict__.pop("_weights_up_to", None)
        weights = self._weights
        since_wanted: Number = sum(weights[int(min(wanted, len(weights))) :])
        while weights[-1] != 0:
            n, ratio = len(weights), self._ratio(len(weights))
            weight = weights[-1] * ratio
            weights.append(weight)
            self._sum += weight
            since_wanted += weight if n >= wanted else 0
            falling = ratio < 1 and n >= self._rises_until
            if falling and weight < since_wanted * _NEGLIGIBLE:
                self._covered = wanted
                return
            if falling and weight < self._sum * _BELOW_ANY_FLOAT:
                break
            if n > MAX_LISTED:
                raise _not_settled()
        self._covered = math.inf


def _not_settled() -> ValueError:
    return ValueError(
        f"The probabilities have not become negligible by state {MAX_LISTED:,}, which is the "
        "limit. Give a capacity, or use a model with a closed form such as MMc."
    )
