"""Laws on the whole numbers that are given by a list of weights."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from qtheory.core.arithmetic import Arithmetic, Count, Number, has_symbols
from qtheory.distributions.base import CountLaw
from qtheory.models.birth_death.number import ProductLaw


class WeightedLaw(ProductLaw):
    """Probabilities of 0, 1, 2, ... in proportion to ``weights``, which are working values."""

    def __init__(self, weights: Sequence[Number], arithmetic: Arithmetic) -> None:
        super().__init__([], arithmetic)
        self._weights = list(weights)

    @property
    def total(self) -> Number:
        """The sum of the weights."""
        return self._weights_above[0] + self._weights[0]


class WindowLaw(CountLaw):
    """Float weights for the states from ``first`` on, where all but a negligible share lies."""

    def __init__(self, first: int, weights: Sequence[float]) -> None:
        total = math.fsum(weights)
        self.first, self.masses = first, [weight / total for weight in weights]

    def mean(self) -> float:
        return math.fsum(n * mass for n, mass in enumerate(self.masses, self.first))

    def var(self) -> float:
        mean = self.mean()
        return math.fsum((n - mean) ** 2 * mass for n, mass in enumerate(self.masses, self.first))

    def _pmf(self, n: Count) -> float:
        place = self._place(n)
        return self.masses[place] if 0 <= place < len(self.masses) else 0.0

    def _cdf(self, n: Count) -> float:
        below, above = self._tails(n)
        return below if below < above else 1 - above

    def _sf(self, n: Count) -> float:
        below, above = self._tails(n)
        return above if above < below else 1 - below

    def _tails(self, n: Number) -> tuple[float, float]:
        return self._splits[min(max(self._place(n) + 1, 0), len(self.masses))]

    @cached_property
    def _splits(self) -> list[tuple[float, float]]:
        """The probability on either side of each gap, summed from its own end."""
        above = list(accumulate(reversed(self.masses), initial=0.0))
        return list(zip(accumulate(self.masses, initial=0.0), reversed(above), strict=True))

    def _place(self, n: Number) -> int:
        if has_symbols(n):
            raise ValueError(f"n must be a number here, not {n}: this law has no formula")
        return int(n) - self.first
