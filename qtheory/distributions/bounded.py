"""Laws that are cut off: the uniform law, and the normal law above zero."""

from functools import cached_property
from random import Random

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Result,
    exp,
    expm1,
    is_symbolic,
    surely,
    to_decimal,
)
from qtheory.core.keywords import by_name
from qtheory.distributions.quadrature import integrate
from qtheory.distributions.special import normal_pdf, normal_quantile, normal_sf
from qtheory.distributions.time_law import Floats, Generator, TimeLaw


@by_name
class Uniform(TimeLaw):
    """Every time from ``low`` to ``high`` is as likely as any other.

    >>> Uniform(low=1, high=5).ppf(0.25)
    2.0
    """

    low: Number
    high: Number

    def __init__(self, *, low: Number, high: Number) -> None:
        super().__init__(
            low=validation.non_negative("low", low), high=validation.positive("high", high)
        )
        if surely(self.high <= self.low):
            raise ValueError(f"high must be above low, which is {low}, not {high}")

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        low, high = self._ends
        return rng.uniform(low, high, size)

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        return rng.uniform(*self._ends)

    @cached_property
    def _ends(self) -> tuple[float, ...]:
        return self._floats("low", "high")

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        low, high = map(arithmetic.lift, (self.low, self.high))
        moment = (high ** (k + 1) - low ** (k + 1)) / ((k + 1) * (high - low))
        return arithmetic.lift(moment.cancel()) if is_symbolic(moment) else moment

    def _transform(self, s: Number) -> Result:
        arithmetic = Arithmetic.of(s, *self._numbers).transcendental
        s, low, high = map(arithmetic.lift, (s, self.low, self.high))
        spread = s * (high - low)
        return arithmetic.lower(1 if s == 0 else -exp(-s * low) * expm1(-spread) / spread)

    def _density(self, t: float) -> float:
        low, high = self._ends
        return 1 / (high - low) if low <= t <= high else 0.0

    def _below(self, t: float) -> float:
        low, high = self._ends
        return min(max((t - low) / (high - low), 0.0), 1.0)

    def _above(self, t: float) -> float:
        low, high = self._ends
        return min(max((high - t) / (high - low), 0.0), 1.0)

    def _quantile(self, q: float) -> float:
        low, high = self._ends
        return low + q * (high - low)

    def _upper_end(self) -> float:
        return self._ends[1]

    @property
    def _kinks(self) -> tuple[float, ...]:
        return tuple(end for end in self._ends if end > 0)

    @cached_property
    def _landmarks(self) -> tuple[float, ...]:
        return self._kinks

    def _partial_moment(self, k: int, t: float) -> float:
        low, high = self._ends
        return (
            self._below(t) * sum(low**i * min(t, high) ** (k - i) for i in range(k + 1)) / (k + 1)
        )


@by_name
class TruncatedNormal(TimeLaw):
    """A normal time, drawn again whenever it is negative.

    ``loc`` and ``scale`` are the mean and standard deviation before that cut, which raises the
    one and lowers the other.

    >>> round(TruncatedNormal(loc=1, scale=1).mean(), 4)
    1.2876
    """

    loc: Number
    scale: Number
    _has_rational_moments = False

    def __init__(self, *, loc: Number, scale: Number) -> None:
        super().__init__(loc=validation.real("loc", loc), scale=validation.positive("scale", scale))
        if surely(self.loc < -20 * self.scale):
            raise ValueError(f"loc must be at most 20 times scale below 0, not {loc}")

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        import numpy as np

        loc, scale, kept = self._shape
        values = rng.normal(loc, scale, size)
        again = np.flatnonzero(values < 0)
        while again.size and kept > 0.1:
            values[again] = rng.normal(loc, scale, again.size)
            again = again[values[again] < 0]
        values[again] = [self._quantile(q) for q in rng.random(again.size).tolist()]
        return values

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        return self._quantile(rng.random())

    @cached_property
    def _shape(self) -> tuple[float, float, float]:
        """``loc``, ``scale`` and the share of the normal law that is kept."""
        loc, scale = self._floats("loc", "scale")
        return loc, scale, normal_sf(-loc / scale)

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        import mpmath

        # A parabolic cylinder function. The recurrence in k cancels when loc is negative.
        with mpmath.workdps(50):
            loc, scale = (mpmath.mpf(x) for x in self._shape[:2])
            ratio = mpmath.pcfd(-k - 1, -loc / scale) / mpmath.pcfd(-1, -loc / scale)
            digits = str(mpmath.factorial(k) * scale**k * ratio)
        return arithmetic.lift(to_decimal(digits))

    def _density(self, t: float) -> float:
        loc, scale, kept = self._shape
        return normal_pdf((t - loc) / scale) / (scale * kept)

    def _below(self, t: float) -> float:
        loc, scale, kept = self._shape
        if t * max(abs(loc) / scale, 1) < 0.01 * scale:  # Either difference would cancel.
            return integrate(self._density, 0, t)
        if t > loc:
            return 1 - self._above(t)
        return (normal_sf((loc - t) / scale) - normal_sf(loc / scale)) / kept

    def _above(self, t: float) -> float:
        loc, scale, kept = self._shape
        return normal_sf((t - loc) / scale) / kept

    def _quantile(self, q: float) -> float:
        loc, scale, kept = self._shape
        if q < 1e-6:
            return super()._quantile(q)
        return max(loc - scale * normal_quantile((1 - q) * kept), 0.0)
