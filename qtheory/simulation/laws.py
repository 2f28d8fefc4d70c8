"""The empirical laws of a simulation, built from one histogram for each batch."""

import math
from abc import abstractmethod
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from qtheory.core import validation
from qtheory.core.elementwise import elementwise
from qtheory.distributions.base import CountLaw, Distribution, DurationLaw
from qtheory.simulation.estimates import Estimate, ratio
from qtheory.simulation.kernel.durations import bin_of
from qtheory.simulation.kernel.state import BINS_PER_OCTAVE
from qtheory.simulation.pieces import Part, Pieces
from qtheory.simulation.time_scale import TimeScale


class _Histogram:
    """Weights by bin."""

    def __init__(self, weights: Mapping[int, float]) -> None:
        self.weights = weights
        self.bins = sorted(weights)
        self.below = [0.0, *accumulate(weights[number] for number in self.bins)]
        self.total = self.below[-1]

    def beyond(self, number: int) -> float:
        """The weight in the bins after this one."""
        return self.total - self.below[bisect_left(self.bins, number + 1)]


class _Observed(Distribution):
    def __init__(self, batches: Sequence[Mapping[int, float]], caveat: str) -> None:
        self._batches = [_Histogram(batch) for batch in batches]
        self._caveat = caveat
        pooled: Counter[int] = Counter()
        for batch in batches:
            pooled.update(batch)
        self._pooled = _Histogram(pooled)
        if not self._pooled.total:
            raise ValueError("Nothing was observed to make this law from: simulate for longer")

    def estimate_sf(self, x: Any) -> Any:
        """P(X > x) as an ``Estimate``, with its interval."""
        return self._estimates(x, self._weights_above)

    def __repr__(self) -> str:
        return f"<simulated law with mean {self.mean():.4g}>"

    @abstractmethod
    def _weights_above(self, x: float) -> Sequence[float]:
        """The weight above x in each batch."""

    def _cdf(self, x: float) -> float:
        return float(1 - self._sf(x))

    def _estimates(self, x: Any, weights: Callable[[float], Sequence[float]]) -> Any:
        def at(point: Any) -> Estimate:
            found = weights(float(validation.non_negative("x", point)))
            pairs = zip(found, (batch.total for batch in self._batches), strict=True)
            return ratio(list(pairs), most=1.0, caveat=self._caveat)

        return elementwise(at, x)


class ObservedCounts(_Observed, CountLaw):
    """How often each number was seen."""

    def estimate_pmf(self, n: Any) -> Any:
        """P(X = n) as an ``Estimate``, with its interval."""
        return self._estimates(
            n, lambda x: [batch.weights.get(int(x), 0.0) * (x % 1 == 0) for batch in self._batches]
        )

    def mean(self) -> float:
        return self._average(lambda n: n)

    def var(self) -> float:
        mean = self.mean()
        return self._average(lambda n: (n - mean) ** 2)

    def _average(self, function: Callable[[int], float]) -> float:
        weights = self._pooled.weights.items()
        return math.fsum(function(n) * weight for n, weight in weights) / self._pooled.total

    def _weights_above(self, x: float) -> Sequence[float]:
        return [batch.beyond(math.floor(x)) for batch in self._batches]

    def _sf(self, x: float) -> float:
        return self._pooled.beyond(math.floor(x)) / self._pooled.total

    def _pmf(self, n: int) -> float:
        return self._pooled.weights.get(n, 0.0) / self._pooled.total

    def _upper_end(self) -> int:
        return self._pooled.bins[-1]


class ObservedDurations(_Observed, DurationLaw):
    """How often each length of time was seen. Atoms are exact, and the rest is binned to 1.6%."""

    def __init__(
        self,
        batches: Sequence[Mapping[int, float]],
        caveat: str,
        scale: TimeScale,
        mean: float,
        pieces: Pieces | None,
    ) -> None:
        super().__init__(batches, caveat)
        self._scale, self._mean, self._pieces = scale, mean, pieces

    def mean(self) -> float:
        """The mean, which is exact: it does not go through the bins."""
        return self._mean

    def var(self) -> float:
        parts = [part for number in self._pooled.bins for part in self._parts(number)]
        centre = math.fsum(part.weight * part.middle for part in parts) / self._pooled.total
        squares = math.fsum(part.weight * (part.middle - centre) ** 2 for part in parts)
        variance = squares / self._pooled.total
        return variance if variance > self._scale.slack(centre) ** 2 else 0.0

    def _bin_of(self, x: float) -> int:
        return bin_of(min(x * self._scale.bin_scale, 1e300))

    def _edges(self, number: int) -> tuple[float, float]:
        if number == 0:
            return 0.0, 0.0
        octave, within = divmod(number - 1, BINS_PER_OCTAVE)
        width = math.ldexp(1 / BINS_PER_OCTAVE, octave) / self._scale.bin_scale
        return (BINS_PER_OCTAVE + within) * width, (BINS_PER_OCTAVE + within + 1) * width

    def _parts(self, number: int) -> list[Part]:
        """How the weight of one bin lies within it."""
        if self._pieces is not None:
            return self._pieces.pooled(number)
        weight = self._pooled.weights.get(number)
        return [Part(*self._edges(number), weight)] if weight else []

    def _just_past(self, x: float) -> float:
        """A duration that every atom at x lies below, however it was rounded."""
        return x + self._scale.slack(x) if x and self._pieces is not None else x

    def _weights_above(self, x: float) -> Sequence[float]:
        x = self._just_past(x)
        number = self._bin_of(x)
        if self._pieces is not None:
            parts = self._pieces.by_batch(number)
        else:
            edges = self._edges(number)
            parts = [[Part(*edges, batch.weights.get(number, 0.0))] for batch in self._batches]
        return [
            batch.beyond(number) + sum(part.above(x) for part in own)
            for batch, own in zip(self._batches, parts, strict=True)
        ]

    def _sf(self, x: float) -> float:
        x = self._just_past(float(x))
        number = self._bin_of(x)
        within = sum(part.above(x) for part in self._parts(number))
        return (self._pooled.beyond(number) + within) / self._pooled.total

    def _pdf(self, t: float) -> float:
        number = max(self._bin_of(float(t)), 1)
        low, high = self._edges(number)
        slack = self._scale.slack(high)
        spread = [p.weight for p in self._parts(number) if p.weight == 1 or p.high - p.low > slack]
        return sum(spread) / self._pooled.total / (high - low) if low <= t < high else 0.0

    def _reaches(self, x: float, q: float) -> bool:
        # Counts give round shares, such as 1 - 0.9, which must not fall short by rounding.
        return self._sf(x) <= 1 - q + 1e-15 and self._sf(x) < 1

    def _ppf(self, q: float) -> float:
        return self._tidied(super()._ppf(q))

    def _upper_end(self) -> float:
        return self._tidied(max(part.high for part in self._parts(self._pooled.bins[-1])))

    def _tidied(self, x: float) -> float:
        """The shortest decimal that stands for x, so that an atom at 5 is 5 and not nearly 5."""
        if self._pieces is None or x == 0:
            return x
        reach = 2 * self._scale.slack(x)
        decimals = (float(f"{x:.{digits}g}") for digits in range(1, 18))
        return next(
            each for each in decimals if abs(each - x) <= reach and self._sf(each) <= self._sf(x)
        )
