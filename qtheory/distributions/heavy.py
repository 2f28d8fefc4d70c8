"""Laws that can have a heavy tail: lognormal, Weibull and Pareto."""

import math
from functools import cached_property
from random import Random

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, surely, to_decimal
from qtheory.core.keywords import by_name
from qtheory.distributions.special import gamma_tails, normal_pdf, normal_quantile, normal_sf
from qtheory.distributions.time_law import Floats, Generator, TimeLaw


@by_name
class LogNormal(TimeLaw):
    """A time whose logarithm is normal. ``mean`` and ``sd`` are those of the time itself.

    >>> LogNormal(mean=2, sd=5).var()
    25.0
    """

    sd: Number

    def __init__(self, *, mean: Number, sd: Number) -> None:
        super().__init__(mean=validation.positive("mean", mean), sd=validation.positive("sd", sd))

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        import numpy as np

        mu, sigma = self._normal
        values = rng.normal(mu, sigma, size)
        return np.exp(values, out=values)

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        return rng.lognormvariate(*self._normal)

    @cached_property
    def _normal(self) -> tuple[float, float]:
        """The mean and standard deviation of the logarithm."""
        mean, sd = self._floats("mean", "sd")
        if not 1e-150 < sd / mean < 1e150:
            raise ValueError(f"sd must be from 1e-150 to 1e150 times the mean for this, not {sd}")
        variance = math.log1p((sd / mean) ** 2)
        return math.log(mean) - variance / 2, math.sqrt(variance)

    def _score(self, t: float) -> float:
        mu, sigma = self._normal
        return (math.log(t) - mu) / sigma if t > 0 else -math.inf

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        mean, sd = map(arithmetic.lift, self._arguments.values())
        return mean**k * (1 + (sd / mean) ** 2) ** math.comb(k, 2)

    def _density(self, t: float) -> float:
        return normal_pdf(self._score(t)) / self._normal[1] / t if t > 0 else 0.0

    def _below(self, t: float) -> float:
        return normal_sf(-self._score(t))

    def _above(self, t: float) -> float:
        return normal_sf(self._score(t))

    def _quantile(self, q: float) -> float:
        mu, sigma = self._normal
        return math.exp(mu + sigma * normal_quantile(q)) if q > 0 else 0.0

    def _partial_moment(self, k: int, t: float) -> float:
        mu, sigma = self._normal
        return math.exp(k * mu + (k * sigma) ** 2 / 2) * normal_sf(k * sigma - self._score(t))


@by_name
class Weibull(TimeLaw):
    """The law with tail ``exp(-(t / scale)**shape)``, scaled to have the given ``mean``.

    Shape 1 is the exponential law, and a smaller shape has a heavier tail.

    >>> round(Weibull(shape=0.5, mean=1).scv(), 10)
    5.0
    """

    shape: Number
    _has_rational_moments = False

    def __init__(self, *, shape: Number, mean: Number) -> None:
        super().__init__(
            shape=validation.positive("shape", shape), mean=validation.positive("mean", mean)
        )
        if surely(self.shape < 0.01):
            raise ValueError(f"shape must be at least 0.01, not {shape}")

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        scale, shape = self._scale_and_shape
        values = rng.standard_exponential(size)
        values **= 1 / shape
        values *= scale
        return values

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        return rng.weibullvariate(*self._scale_and_shape)

    @cached_property
    def _scale_and_shape(self) -> tuple[float, float]:
        shape, mean = self._floats("shape", "mean")
        return mean / math.gamma(1 + 1 / shape), shape

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        shape, mean = map(arithmetic.lift, self._arguments.values())
        if k == 1:
            return mean
        if arithmetic is Arithmetic.SYMBOLIC:
            from sympy import gamma

            return arithmetic.lift(mean**k * gamma(1 + k / shape) / gamma(1 + 1 / shape) ** k)
        if shape > 100:  # So nearly constant that floats would lose the variance.
            import mpmath

            with mpmath.workdps(60):
                step = 1 / mpmath.mpf(str(shape))
                logarithm: str | float = str(
                    mpmath.loggamma(1 + k * step) - k * mpmath.loggamma(1 + step)
                )
        else:
            logarithm = math.lgamma(1 + k / shape) - k * math.lgamma(1 + 1 / shape)
        return mean**k * to_decimal(logarithm).exp()

    def _hazard_to(self, t: float) -> float:
        scale, shape = self._scale_and_shape
        try:
            return math.pow(t / scale, shape)
        except OverflowError:
            return math.inf

    def _density(self, t: float) -> float:
        scale, shape = self._scale_and_shape
        if t == 0:
            return math.inf if shape < 1 else 1 / scale if shape == 1 else 0.0
        tail = self._above(t)
        return tail and shape * self._hazard_to(t) / t * tail

    def _below(self, t: float) -> float:
        return -math.expm1(-self._hazard_to(t))

    def _above(self, t: float) -> float:
        return math.exp(-self._hazard_to(t))

    def _quantile(self, q: float) -> float:
        scale, shape = self._scale_and_shape
        return scale * math.pow(-math.log1p(-q), 1 / shape)

    def _partial_moment(self, k: int, t: float) -> float:
        scale, shape = self._scale_and_shape
        order = 1 + k / shape
        return scale**k * math.gamma(order) * gamma_tails(order, self._hazard_to(t))[0]


@by_name
class Pareto(TimeLaw):
    """The power law with tail ``(least / t)**shape``, scaled to have the given ``mean``.

    No time is shorter than ``least = mean * (shape - 1) / shape``. Moments of order ``shape`` and
    above are infinite, so the shape must exceed 1.

    >>> Pareto(shape=1.5, mean=3).var()
    inf
    """

    shape: Number

    def __init__(self, *, shape: Number, mean: Number) -> None:
        super().__init__(
            shape=validation.real("shape", shape), mean=validation.positive("mean", mean)
        )
        if surely(self.shape <= 1):
            raise ValueError(f"shape must be above 1 for the mean to be finite, not {shape}")

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        import numpy as np

        least, shape = self._least_and_shape
        values = rng.standard_exponential(size)
        values /= shape
        np.exp(values, out=values)
        values *= least
        return values

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        return self._quantile(rng.random())

    @cached_property
    def _least_and_shape(self) -> tuple[float, float]:
        shape, mean = self._floats("shape", "mean")
        return mean * (shape - 1) / shape, shape

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        shape, mean = map(arithmetic.lift, self._arguments.values())
        if k == 1:
            return mean
        if surely(shape <= k):
            return arithmetic.lift(math.inf)
        return (mean * (shape - 1) / shape) ** k * shape / (shape - k)

    def _density(self, t: float) -> float:
        least, shape = self._least_and_shape
        return shape / t * self._above(t) if t >= least else 0.0

    def _below(self, t: float) -> float:
        least, shape = self._least_and_shape
        return -math.expm1(-shape * math.log1p((t - least) / least)) if t > least else 0.0

    def _above(self, t: float) -> float:
        least, shape = self._least_and_shape
        return math.pow(least / t, shape) if t > least else 1.0

    def _quantile(self, q: float) -> float:
        least, shape = self._least_and_shape
        return least * math.pow(1 - q, -1 / shape)

    @property
    def _kinks(self) -> tuple[float, ...]:
        return self._least_and_shape[:1]

    def _excess(self, t: float) -> float:
        least, shape = self._least_and_shape
        return max(least - t, 0.0) + least * math.pow(least / max(t, least), shape - 1) / (
            shape - 1
        )

    def _partial_moment(self, k: int, t: float) -> float:
        least, shape = self._least_and_shape
        span, power = math.log(max(t, least) / least), k - shape
        return shape * least**k * (math.expm1(power * span) / power if power else span)
