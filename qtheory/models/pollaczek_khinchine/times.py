"""The wait, the time in the system and the busy period of M/G/1, and the method for each."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, Protocol

from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Point,
    Result,
    is_infinite,
    precise,
    to_float,
)
from qtheory.core.errors import NoFormulaError
from qtheory.distributions.accuracy import require_ordinary_unit
from qtheory.distributions.base import DurationLaw
from qtheory.distributions.discrete import DiscreteTimeLaw
from qtheory.distributions.gamma import GammaMixture
from qtheory.distributions.time_law import TimeLaw
from qtheory.models.pollaczek_khinchine import collocation, grid, transforms


class Curves(Protocol):
    """A law in floats, as a numerical method delivers it."""

    def below(self, t: float) -> float:
        """P(X <= t)."""

    def above(self, t: float) -> float:
        """P(X > t)."""

    def density(self, t: float) -> float:
        """The density, without any atoms."""


class QueueTime(DurationLaw):
    """A time whose moments are formulas, and whose probabilities are found when first asked for."""

    def __init__(self, queue: "Queue", kind: str) -> None:
        self._queue, self._kind = queue, kind

    @precise()
    def mean(self) -> Result:
        return self._queue.arithmetic.lower(self._queue.mean(self._kind))

    @precise()
    def var(self) -> Result:
        return self._queue.arithmetic.lower(self._queue.variance(self._kind))

    @cached_property
    def _curves(self) -> Curves:
        return self._queue.curves(self._kind)

    def _cdf(self, x: Point) -> Result:
        return min(self._value(self._curves.below, x), 1.0)

    def _sf(self, x: Point) -> Result:
        return min(self._value(self._curves.above, x), 1.0)

    def _pdf(self, t: Point) -> Result:
        return self._value(self._curves.density, t)

    def _value(self, curve: Callable[[float], float], t: Number) -> float:
        return max(curve(to_float(t)), 0.0)


class _Floats(NamedTuple):
    rate: float
    load: float
    idle: float  # 1 - load, with the digits that the subtraction would lose


class Queue:
    """A stable M/G/1 queue that has some work to do, served in order of arrival or its reverse.

    Its times are of three kinds: "wait", "sojourn" and "busy". ``rate`` and ``mean_wait``, the
    model's Wq, are working values.
    """

    def __init__(
        self,
        rate: Number,
        service: TimeLaw,
        arithmetic: Arithmetic,
        *,
        mean_wait: Number,
        last_first: bool = False,
    ) -> None:
        self.service, self.arithmetic = service, arithmetic
        self._rate, self._mean_wait, self._last_first = rate, mean_wait, last_first
        self._load = rate * self._moment(1)

    def mean(self, kind: str) -> Number:
        """The mean of one kind of time, as a working value."""
        if kind == "busy":
            return self._moment(1) / (1 - self._load)
        return self._mean_wait + self._moment(1) if kind == "sojourn" else self._mean_wait

    def variance(self, kind: str) -> Number:
        """The variance of one kind of time, as a working value."""
        idle, own = 1 - self._load, self.service._variance(self.arithmetic)
        if kind == "busy":
            return (own + self._load * self._moment(1) ** 2) / idle**3
        if is_infinite(third := self._moment(3)):
            return third
        mean = self.mean("wait")
        second = 2 * mean**2 + self._rate * third / (3 * idle)  # Takács's recurrence.
        wait = (second / idle if self._last_first else second) - mean**2
        return wait + own if kind == "sojourn" else wait

    def curves(self, kind: str) -> Curves:
        """The probabilities of one kind of time, by the method that suits the service law."""
        service = self.service
        require_ordinary_unit(to_float(service.mean()))
        if isinstance(service, GammaMixture):
            queue = transforms.Queue(service, *self._floats)
            return queue.curves(kind, last_first=self._last_first)
        if self._last_first or kind == "busy":
            raise NoFormulaError.about(
                "the probabilities of a busy period, or of a time under LIFO, unless service is "
                "Exponential, Erlang, Gamma or HyperExponential (the mean and variance are known)"
            )
        if kind == "wait":
            return self._wait
        if isinstance(self._wait, collocation.Wait) and not isinstance(service, DiscreteTimeLaw):
            return collocation.Sojourn(self._wait)
        return _PlusDiscreteService(self._wait, service)

    @cached_property
    def _wait(self) -> Curves:
        if isinstance(self.service, DiscreteTimeLaw) and len(self.service._kinks) > 2:
            return grid.Wait(self.service, *self._floats)
        return collocation.Wait(self.service, *self._floats)

    @cached_property
    @precise()
    def _floats(self) -> _Floats:
        return _Floats(*map(to_float, (self._rate, self._load, 1 - self._load)))

    def _moment(self, k: int) -> Number:
        return self.service._moment(k, self.arithmetic)


class _PlusDiscreteService:
    """The wait plus a service time that takes finitely many values."""

    def __init__(self, wait: Curves, service: TimeLaw) -> None:
        self._wait, self._service = wait, service

    def below(self, t: float) -> float:
        return self._mixed(self._wait.below, t)

    def above(self, t: float) -> float:
        return math.fsum([self._service._above(t), self._mixed(self._wait.above, t)])

    def density(self, t: float) -> float:
        return self._mixed(self._wait.density, t)

    def _mixed(self, curve: Callable[[float], float], t: float) -> float:
        return self._service._expect(lambda x: curve(t - x), up_to=t)
