"""Laws that take only a few values: a constant, and a list of observations."""

import math
from abc import abstractmethod
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, pairwise
from random import Random

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, Result, exp, to_float
from qtheory.distributions.quadrature import Function
from qtheory.distributions.time_law import Floats, Generator, TimeLaw


class DiscreteTimeLaw(TimeLaw):
    """A law that gives the same chance to each entry of a list. It has no density."""

    @property
    @abstractmethod
    def _values(self) -> tuple[Number, ...]: ...

    @cached_property
    def _sorted(self) -> list[float]:
        return sorted(map(to_float, self._values))

    @cached_property
    def _atoms(self) -> list[tuple[float, float]]:
        """Each distinct value, in order, with its probability."""
        return [(x, count / len(self._sorted)) for x, count in Counter(self._sorted).items()]

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        return sum(arithmetic.lift(x) ** k for x in self._values) / len(self._values)

    def _variance(self, arithmetic: Arithmetic) -> Number:
        # Measured from one of the values, so that equal values give exactly zero.
        origin, count = arithmetic.lift(self._values[0]), len(self._values)
        gaps = [arithmetic.lift(x) - origin for x in self._values]
        return sum(gap * gap for gap in gaps) / count - (sum(gaps) / count) ** 2

    def _chance_of_zero(self, arithmetic: Arithmetic) -> Number:
        return arithmetic.lift(self._values.count(0)) / len(self._values)

    def _transform(self, s: Number) -> Result:
        if Arithmetic.of(s, *self._numbers) is Arithmetic.SYMBOLIC:
            lift = Arithmetic.SYMBOLIC.lift
            return sum(exp(-lift(s) * x) for x in self._values) / len(self._values)
        return self._expect(lambda x: math.exp(-s * x))

    def _density(self, t: float) -> float:
        return 0.0

    def _below(self, t: float) -> float:
        return bisect_right(self._sorted, t) / len(self._sorted)

    def _above(self, t: float) -> float:
        return (len(self._sorted) - bisect_right(self._sorted, t)) / len(self._sorted)

    def _quantile(self, q: float) -> float:
        count = len(self._sorted)
        return self._sorted[bisect_left(range(1, count), q, key=lambda rank: rank / count)]

    def _upper_end(self) -> float:
        return self._sorted[-1]

    @property
    def _kinks(self) -> tuple[float, ...]:
        return tuple(x for x, _ in self._atoms if x > 0)

    def _integrate(self, function: Function, low: float = 0.0, high: float = math.inf) -> float:
        edges = [low, *(x for x in self._kinks if low < x < high), high]
        return math.fsum([(b - a) * function(a) for a, b in pairwise(edges) if a < b])

    @cached_property
    def _running_sums(self) -> dict[int, list[float]]:
        return {k: [0.0, *accumulate(x**k for x in self._sorted)] for k in (1, 2)}

    def _partial_moment(self, k: int, t: float) -> float:
        return self._running_sums[k][bisect_right(self._sorted, t)] / len(self._sorted)

    def _expect(
        self, function: Function, up_to: float = math.inf, cuts: Iterable[float] = ()
    ) -> float:
        return math.fsum([share * function(x) for x, share in self._atoms if x <= up_to])


class Deterministic(DiscreteTimeLaw):
    """A time that is always ``value``.

    >>> Deterministic(3).cdf([2.9, 3])
    [0.0, 1.0]
    """

    value: Number

    def __init__(self, value: Number) -> None:
        super().__init__(value=validation.non_negative("value", value))

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` copies of the value. ``rng`` is left untouched."""
        import numpy as np

        return np.full(size, self._sorted[0])

    def draw(self, rng: Random) -> float:
        """The value. ``rng`` is left untouched."""
        return self._sorted[0]

    def __repr__(self) -> str:
        return f"Deterministic({self.value!r})"

    @property
    def _values(self) -> tuple[Number, ...]:
        return (self.value,)


class Empirical(DiscreteTimeLaw):
    """The law of a time picked at random from the observed ``samples``.

    ``var`` is the variance of that pick, so it divides by n and not by n - 1.

    >>> Empirical([1, 2, 2, 7]).sf(2)
    0.25
    """

    samples: tuple[Number, ...]

    def __init__(self, samples: Iterable[Number]) -> None:
        if isinstance(samples, set | frozenset):  # Their order does not matter here.
            samples = list(samples)
        super().__init__(samples=validation.listed("samples", samples, validation.non_negative))

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        return self._array[rng.integers(len(self._array), size=size)]

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        return rng.choice(self._sorted)

    def __repr__(self) -> str:
        return f"Empirical({list(self.samples)!r})"

    @property
    def _values(self) -> tuple[Number, ...]:
        return self.samples

    @cached_property
    def _array(self) -> Floats:
        import numpy as np

        return np.array(self._sorted)
