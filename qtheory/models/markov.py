"""Poisson arrivals and identical exponential servers: M/M/1 and its relatives.

>>> from fractions import Fraction
>>> MM1(arrival_rate=Fraction(2), service_rate=3).Lq
Fraction(4, 3)
>>> round(MMc(arrival_rate=50, service_rate=5, servers=20).prob_wait, 5)
0.00373
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, is_infinite
from qtheory.core.keywords import by_name
from qtheory.distributions import Exponential
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.distributions.birth_death import ProductLaw
from qtheory.distributions.markov_waits import ExponentialWait
from qtheory.distributions.poisson import Poisson
from qtheory.models.base import Means
from qtheory.models.chain import Chain, checked_capacity
from qtheory.models.loads import overload


@dataclass(frozen=True, kw_only=True)
class MarkovQueue(Chain):
    """The rates of M/M/c/K. Each model below fixes or frees ``servers`` and ``capacity``."""

    arrival_rate: Number
    service_rate: Number

    def __post_init__(self) -> None:
        self._store(
            arrival_rate=validation.non_negative("arrival_rate", self.arrival_rate),
            service_rate=validation.positive("service_rate", self.service_rate),
            servers=validation.server_count("servers", self.servers),
        )

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(self.arrival_rate, self.service_rate)

    @cached_property
    def _rates(self) -> tuple[Number, Number]:
        return self._arithmetic.lift(self.arrival_rate), self._arithmetic.lift(self.service_rate)

    def _birth(self, n: int) -> Number:
        return self._rates[0]

    def _death(self, n: int) -> Number:
        return self._rates[1] * (n if n < self.servers else self.servers)

    def _offered_load(self) -> Number:
        return self._birth(0) / self._death(1)


@dataclass(frozen=True, kw_only=True)
class _UnlimitedRoom(MarkovQueue):
    capacity: None = field(default=None, init=False, repr=False)

    @property
    def _constant_from(self) -> int:
        return int(self.servers)

    @property
    def _seen(self) -> ProductLaw:
        return self._law  # Poisson arrivals see time averages.

    def _overload(self) -> str | None:
        return overload(self.arrival_rate, self.servers, service_rate=self.service_rate)

    def _solve(self) -> Means:
        if not is_infinite(self.servers):
            return super()._solve()
        arrival, service = self._rates
        return Means(admitted_rate=arrival, W=1 / service, Wq=0, utilization=0, prob_wait=0)

    def _number(self) -> CountLaw:
        return Poisson(self.offered_load) if is_infinite(self.servers) else self._law

    def _wait(self) -> DurationLaw:
        return ExponentialWait(self._prob_wait, self._decay, self._arithmetic)

    def _sojourn(self) -> DurationLaw:
        if self.servers == 1 or is_infinite(self.servers):  # Simply exponential.
            return ExponentialWait(self._arithmetic.lift(1), self._decay, self._arithmetic)
        return ExponentialWait(self._prob_wait, self._decay, self._arithmetic, self._death(1))

    @property
    def _prob_wait(self) -> Number:
        return self._arithmetic.lift(self._means.prob_wait)

    @property
    def _decay(self) -> Number:
        """The rate at which the tail of the wait falls, or with no line that of the service."""
        if is_infinite(self.servers):
            return self._death(1)
        return self._death(self.servers) - self._birth(0)


@dataclass(frozen=True, kw_only=True)
class _LimitedRoom(MarkovQueue):
    capacity: int

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(capacity=checked_capacity(self.capacity, self.servers))


@by_name
@dataclass(frozen=True, kw_only=True)
class MM1(_UnlimitedRoom):
    """One server and unlimited room. The number present is geometric: p(n) = (1 - rho) rho^n.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. A steady state needs ``arrival_rate < service_rate``.
    """

    servers: int = field(default=1, init=False, repr=False)

    @cached_property
    def busy_period(self) -> DurationLaw:
        """The law of an unbroken stretch of work.

        >>> MM1(arrival_rate=2, service_rate=3).busy_period.mean()
        1.0
        """
        from qtheory.models.mg1 import MG1  # It imports this module.

        service = Exponential(rate=self.service_rate)
        return MG1(arrival_rate=self.arrival_rate, service=service).busy_period


@by_name
@dataclass(frozen=True, kw_only=True)
class MMc(_UnlimitedRoom):
    """Several servers fed by one line, with unlimited room: the Erlang C model.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one server's.
    servers
        A whole number, or ``math.inf``. A steady state needs more than the offered load.
    """

    servers: Number


@by_name
@dataclass(frozen=True, kw_only=True)
class MMInf(_UnlimitedRoom):
    """Self-service: nobody waits, and the number present is Poisson with the offered load as mean.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one over the mean stay.
    """

    servers: float = field(default=math.inf, init=False, repr=False)


@by_name
@dataclass(frozen=True, kw_only=True)
class MM1K(_LimitedRoom):
    """One server and limited room, stable at any load. Arrivals who find it full are lost.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``arrival_rate`` includes those turned away.
    capacity
        The most that can be present, the one in service included.
    """

    servers: int = field(default=1, init=False, repr=False)


@by_name
@dataclass(frozen=True, kw_only=True)
class MMcK(_LimitedRoom):
    """Several servers and limited room. With ``capacity == servers`` it is the Erlang B model.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``arrival_rate`` includes those turned away.
    servers
        A whole number.
    capacity
        The most that can be present, those in service included.
    """

    servers: int
