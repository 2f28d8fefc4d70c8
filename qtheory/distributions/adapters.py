"""Turn what a reader passes as a time law into a ``TimeLaw``."""

import math
import numbers
import reprlib
import sys
from functools import cached_property
from random import Random
from typing import Any

from qtheory.core.arithmetic import Arithmetic, Number, is_symbolic
from qtheory.distributions.time_law import Floats, Generator, TimeLaw


def as_time_law(name: str, value: Any) -> TimeLaw:
    """The time law that the argument called ``name`` stands for.

    Parameters
    ----------
    name
        The argument's name, for error messages.
    value
        A ``TimeLaw``, or a frozen continuous ``scipy.stats`` law that is never negative. A bare
        number is refused, because it could be a rate or a mean.
    """
    if isinstance(value, TimeLaw):
        return value
    stats = sys.modules.get("scipy.stats")
    if stats is not None and isinstance(getattr(value, "dist", None), stats.rv_continuous):
        low = value.support()[0]
        if getattr(low, "ndim", 0) > 0 or math.isnan(low):
            raise ValueError(f"{name} must be one scipy.stats law with valid parameters")
        if low < 0:
            raise ValueError(
                f"{name} must never be negative, but this {value.dist.name} law starts at {low}. "
                "For a normal law cut off at 0, use TruncatedNormal(loc=..., scale=...)."
            )
        return SciPyLaw(value)
    if isinstance(value, type) and issubclass(value, TimeLaw):
        raise ValueError(f"{name} must be a time law with its arguments: {value.__name__}(...)")
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0:
        raise ValueError(
            f"{name} must be one time law, not a list. For observed times, use Empirical(times)."
        )
    if (isinstance(value, numbers.Number) and not isinstance(value, bool)) or is_symbolic(value):
        raise ValueError(
            f"{name} must be a time law, since {value} could be a rate or a mean. Write "
            f"Exponential(mean={value}), Exponential(rate={value}) or Deterministic({value})."
        )
    raise ValueError(
        f"{name} must be a time law such as Exponential(mean=2), or a frozen continuous "
        f"scipy.stats law such as scipy.stats.gamma(2, scale=3), not {reprlib.repr(value)}"
    )


class SciPyLaw(TimeLaw):
    """A frozen continuous ``scipy.stats`` law, seen as a time law."""

    frozen: Any
    _has_rational_moments = False

    def __init__(self, frozen: Any) -> None:
        super().__init__(frozen=frozen)

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        values: Floats = self.frozen.rvs(size=size, random_state=rng).astype(float, copy=False)
        return values

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``."""
        return self._quantile(rng.random())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SciPyLaw) and other._identity == self._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        named = (f"{key}={value}" for key, value in self.frozen.kwds.items())
        arguments = ", ".join([*map(str, self.frozen.args), *named])
        return f"scipy.stats.{self.frozen.dist.name}({arguments})"

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        # Histograms differ in their data and not in their arguments, so look at the law too.
        return type(self.frozen.dist), repr(self), self._landmarks

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        value = float(self.frozen.mean() if k == 1 else self.frozen.moment(k))
        # For a moment that diverges SciPy may give NaN, a negative number or a finite one.
        wrong = value < self._least_mean if k == 1 else value < 0 or self._diverges(k)
        if math.isnan(value) or wrong:
            value = math.inf
        return arithmetic.lift(value)

    @cached_property
    def _least_mean(self) -> float:
        """A bound from Markov's inequality, with room for error in the quantile."""
        return max(0.0, 0.5e-4 * self._quantile(1 - 1e-4))

    def _diverges(self, k: int) -> bool:
        """Whether the far tail falls no faster than ``t**-k``."""
        far = 1e6 * self._landmarks[-1]
        near_tail, far_tail = self._above(far), self._above(10 * far)
        return far_tail > 0 and far_tail * 10.0**k >= near_tail * (1 - 1e-9)

    def _density(self, t: float) -> float:
        import numpy as np

        with np.errstate(all="ignore"):
            return float(self.frozen.pdf(t))

    def _below(self, t: float) -> float:
        return float(self.frozen.cdf(t))

    def _above(self, t: float) -> float:
        return float(self.frozen.sf(t))

    def _quantile(self, q: float) -> float:
        return float(self.frozen.ppf(q))

    def _upper_end(self) -> float:
        return float(self.frozen.support()[1])

    @property
    def _kinks(self) -> tuple[float, ...]:
        return tuple(float(end) for end in self.frozen.support() if 0 < end < math.inf)
