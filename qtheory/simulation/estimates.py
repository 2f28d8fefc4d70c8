"""A simulated value with its 95% interval, from batch means or replications."""

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from qtheory.core.arithmetic import Number
from qtheory.core.display import format_number

TOO_SHORT = "the run is too short to trust"
UNSEEN = "never seen in this run"
_RARE = "seen too seldom to trust"
#: A quantity that was above zero in fewer batches than this has too skewed a law for its interval.
_FEWEST_SIGHTINGS = 5


def _arithmetic(
    operation: Callable[[float, float], Any], slope: Callable[[float], float] | None = None
) -> Any:
    """The method for an operator. With a ``slope``, it is linear and keeps the interval."""

    def method(self: "Estimate", other: Any) -> Any:
        if not isinstance(other, numbers.Real | Estimate):
            return NotImplemented
        number = float(other)
        if slope is None or isinstance(other, Estimate):
            return operation(self.value, number)
        if slope(number) == 0:
            return exact(operation(self.value, number))
        low, high = sorted(operation(end, number) for end in (self.low, self.high))
        return replace(
            self,
            value=operation(self.value, number),
            low=low,
            high=high,
            standard_error=abs(slope(number)) * self.standard_error,
            batch_means=tuple(operation(mean, number) for mean in self.batch_means),
        )

    return method


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate:
    """A simulated value.

    Adding a number to it, or multiplying or dividing it by one, gives another estimate, so
    ``run.Wq * 60`` changes hours to minutes. Other arithmetic, as between two estimates, gives a
    plain float: their intervals are not enough to tell how far to trust the result.

    Attributes
    ----------
    value, low, high
        The estimate, and the ends of its 95% interval.
    standard_error
        The estimated standard deviation of ``value`` from one seed to another.
    batch_means
        The value in each batch of the run, or in each replication if there were several.
    caveat
        Why the interval should not be trusted, or "".
    """

    value: float
    low: float
    high: float
    standard_error: float
    batch_means: tuple[float, ...] = field(default=())
    caveat: str = ""

    def agrees_with(self, expected: Number) -> bool:
        """Whether ``expected`` lies within four standard errors of the estimate."""
        band = 4 * self.standard_error
        rounding = 1e-9 * abs(self.value)
        return math.isfinite(band) and abs(self.value - float(expected)) <= band + rounding

    def __float__(self) -> float:
        return self.value

    __add__ = __radd__ = _arithmetic(operator.add, lambda number: 1)
    __mul__ = __rmul__ = _arithmetic(operator.mul, lambda number: number)
    __sub__ = _arithmetic(operator.sub, lambda number: 1)
    __rsub__ = _arithmetic(lambda x, other: other - x, lambda number: -1)
    __truediv__ = _arithmetic(operator.truediv, lambda number: 1 / number)
    __rtruediv__ = _arithmetic(lambda x, other: other / x)
    __pow__ = _arithmetic(operator.pow)
    __lt__, __le__ = _arithmetic(operator.lt), _arithmetic(operator.le)
    __gt__, __ge__ = _arithmetic(operator.gt), _arithmetic(operator.ge)

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> float:
        return abs(self.value)

    def __round__(self, digits: int | None = None) -> float:
        return round(self.value, digits)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else repr(self)

    def __repr__(self) -> str:
        notes = [f"95% interval {self._interval}"] if self._interval else []
        remarks = "; ".join(filter(None, [*notes, self.caveat]))
        return format_number(self.value) + (f" ({remarks})" if remarks else "")

    @property
    def _interval(self) -> str:
        low, high = format_number(self.low), format_number(self.high)
        return "" if low == high else f"{low} to {high}"


def exact(value: float) -> Estimate:
    """A value with no sampling error."""
    return Estimate(value=value, low=value, high=value, standard_error=0.0)


def ratio(
    pairs: Sequence[tuple[float, float]], *, most: float = math.inf, caveat: str = ""
) -> Estimate:
    """The sum of numerators over the sum of denominators, from independent pairs of them.

    >>> ratio([(1, 1), (2, 1), (3, 1), (4, 1), (5, 1)])
    3 (95% interval 1.037 to 4.963)
    """
    count, weight = len(pairs), math.fsum(bottom for _, bottom in pairs)
    value = math.fsum(top for top, _ in pairs) / weight if weight else 0.0
    if count < 2 or not weight:
        return Estimate(value=value, low=0.0, high=most, standard_error=math.inf, caveat=TOO_SHORT)
    spread = math.hypot(*(top - value * bottom for top, bottom in pairs))
    error = spread * math.sqrt(count / (count - 1)) / weight
    sightings = sum(top > 0 for top, _ in pairs)
    if sightings < min(_FEWEST_SIGHTINGS, count) and not caveat:
        caveat = _RARE if sightings else UNSEEN
    reach = student_quantile(count - 1) * error
    return Estimate(
        value=value,
        low=max(value - reach, 0.0),
        high=min(value + reach, max(most, value)),
        standard_error=error,
        batch_means=tuple(top / bottom for top, bottom in pairs if bottom),
        caveat=caveat,
    )


@cache
def student_quantile(freedom: int) -> float:
    """The t with P(|T| <= t) = 0.95 for Student's law, which a browser has no SciPy to give."""
    odd = freedom % 2

    def central_mass(angle: float) -> float:
        # For whole degrees of freedom it is a finite series in the cosine of atan(t / sqrt(df)).
        cosine = math.cos(angle)
        term, series = cosine**odd, 0.0
        for power in range(odd, freedom - 1, 2):
            series += term
            term *= cosine * cosine * (power + 1) / (power + 2)
        series *= math.sin(angle)
        return (angle + series) * 2 / math.pi if odd else series

    low, high = 0.0, math.pi / 2
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if central_mass(middle) < 0.95 else (low, middle)
    return math.sqrt(freedom) * math.tan(high)
