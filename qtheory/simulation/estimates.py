"""A simulated value with its 95% interval, from batch means or replications."""

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import stdev
from typing import Any, TypeAlias

from qtheory.core.arithmetic import Number
from qtheory.core.display import format_number

TOO_SHORT = "the run is too short to trust"
UNSEEN = "never seen in this run"
_RARE = "seen too seldom to trust"
#: A quantity that was above zero in fewer batches than this has too skewed a law for its interval.
_FEWEST_SIGHTINGS = 5

Operation: TypeAlias = Callable[[float, float], Any]
Slopes: TypeAlias = tuple[Operation, Operation]

_SUM = operator.add, (lambda x, y: 1, lambda x, y: 1)
_DIFFERENCE = operator.sub, (lambda x, y: 1, lambda x, y: -1)
_PRODUCT = operator.mul, (lambda x, y: y, lambda x, y: x)
_QUOTIENT = operator.truediv, (lambda x, y: 1 / y, lambda x, y: -x / y**2)
_POWER = math.pow, (lambda x, y: y * math.pow(x, y - 1), lambda x, y: x**y * math.log(x))


def _arithmetic(operation: Operation, slopes: Slopes, *, reflected: bool = False) -> Any:
    """The method for an operator, given its derivatives by its two operands."""

    def method(self: "Estimate", other: Any) -> Any:
        if not isinstance(other, numbers.Real | Estimate):
            return NotImplemented
        operands = [self, other if isinstance(other, Estimate) else exact(float(other))]
        first, second = reversed(operands) if reflected else operands
        value = operation(first.value, second.value)
        terms = zip(slopes, (first, second), strict=True)
        uncertain = [(by(first.value, second.value), x) for by, x in terms if x.standard_error]
        caveat = first.caveat or second.caveat
        return replace(_linearized(value, [term for term in uncertain if term[0]]), caveat=caveat)

    return method


def _linearized(value: float, terms: Sequence[tuple[float, "Estimate"]]) -> "Estimate":
    """A value that moves by a slope times the error in each of these estimates."""
    if not terms:
        return exact(value)
    # Whatever the estimates have in common, the errors can do no worse than add up.
    error = sum(abs(slope) * each.standard_error for slope, each in terms)
    ends = [sorted(slope * (end - x.value) for end in (x.low, x.high)) for slope, x in terms]
    below, above = map(math.fsum, zip(*ends, strict=True))
    batches: list[float] = []
    if len({len(each.batch_means) for _, each in terms}) == 1:
        shifts = ([slope * (mean - x.value) for mean in x.batch_means] for slope, x in terms)
        batches = [value + sum(each) for each in zip(*shifts, strict=True)]
    if len(terms) > 1 and len(batches) > 1 and error < math.inf:
        # Batch by batch, what they have in common is seen. Batches weigh a little unequally.
        plain = sum(abs(slope) * stdev(each.batch_means) for slope, each in terms)
        error *= stdev(batches) / plain if plain else 1
        above = student_quantile(len(batches) - 1) * error
        below = -above
    return Estimate(
        value=value,
        low=value + below,
        high=value + above,
        standard_error=error,
        batch_means=tuple(batches),
    )


def _comparison(operation: Operation) -> Any:
    def method(self: "Estimate", other: Any) -> Any:
        is_number = isinstance(other, numbers.Real | Estimate)
        return operation(self.value, float(other)) if is_number else NotImplemented

    return method


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate:
    """A simulated value.

    Arithmetic gives another estimate, with its own interval: ``run.Wq * 60`` is in minutes, and
    ``run.L / run.throughput`` is combined batch by batch. ``value`` is the plain float.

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

    __add__, __radd__ = _arithmetic(*_SUM), _arithmetic(*_SUM, reflected=True)
    __sub__, __rsub__ = _arithmetic(*_DIFFERENCE), _arithmetic(*_DIFFERENCE, reflected=True)
    __mul__, __rmul__ = _arithmetic(*_PRODUCT), _arithmetic(*_PRODUCT, reflected=True)
    __truediv__, __rtruediv__ = _arithmetic(*_QUOTIENT), _arithmetic(*_QUOTIENT, reflected=True)
    __pow__ = _arithmetic(*_POWER)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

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
