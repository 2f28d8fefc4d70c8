"""Stations with no line, whose steady state depends on the service law only through its mean."""

import math
import sys
from dataclasses import dataclass
from functools import cached_property

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    has_symbols,
    is_infinite,
    to_float,
)
from qtheory.core.keywords import by_name
from qtheory.distributions import Deterministic
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.distributions.gamma import GammaMixture
from qtheory.models.base import Description, Means
from qtheory.models.birth_death.poisson import Poisson
from qtheory.models.general_service.base import GeneralServiceModel
from qtheory.models.markov.mmck import MMcK


@dataclass(frozen=True, kw_only=True)
class _NoLine(GeneralServiceModel):
    def _wait(self) -> DurationLaw:
        return Deterministic(0)

    def _sojourn(self) -> DurationLaw:
        return self.service


@by_name
@dataclass(frozen=True, kw_only=True)
class MGInf(_NoLine):
    """Self-service with any law of service. The number present is Poisson at every time.

    Derived in the chapter "When the service law does not matter", where S is a service time::

        a = arrival_rate * E[S]
        number.pmf(n) = exp(-a) * a**n / factorial(n)
        L = a
        W = E[S]

    Parameters
    ----------
    arrival_rate
        Customers per unit of time.
    service
        The law of a customer's stay. ``Moments`` is enough for the steady state.

    Examples
    --------
    >>> from qtheory.distributions import Uniform
    >>> park = MGInf(arrival_rate=3, service=Uniform(low=0, high=4))
    >>> park.L, round(park.number_at(2).mean(), 9), round(park.departures_by(2).mean(), 9)
    (6.0, 4.5, 1.5)
    """

    def number_at(self, t: Number) -> CountLaw:
        """The law of the number present at time t, if the system was empty at time 0."""
        return self._thinned(t, staying=True)

    def departures_by(self, t: Number) -> CountLaw:
        """The law of the number who have left by time t. It is independent of ``number_at(t)``."""
        return self._thinned(t, staying=False)

    def _thinned(self, t: Number, *, staying: bool) -> CountLaw:
        t, service = validation.non_negative("t", t), self.service
        if Arithmetic.of(t, *service._numbers) is Arithmetic.SYMBOLIC and isinstance(
            service, GammaMixture
        ):
            sympy = sys.modules["sympy"]
            age = sympy.Dummy("age", positive=True)
            formula = sympy.integrate(service.sf(age) if staying else service.cdf(age), (age, 0, t))
            if has_symbols(formula) or not formula.has(sympy.Integral):
                return Poisson(self.arrival_rate * formula)
        exposure = service._integrate(service._above if staying else service._below, 0, to_float(t))
        return Poisson(self.arrival_rate * exposure)

    def _overload(self) -> str | None:
        if self.arrival_rate != 0 and is_infinite(self.service.mean()):
            return "The mean service time is infinite, so the number present grows without end."
        return None

    def _solve(self) -> Means:
        stay = self._service_moment(1)
        return Means(admitted_rate=self._rate, W=stay, Wq=0, utilization=0, prob_wait=0)

    def _number(self) -> CountLaw:
        return Poisson(self.offered_load)

    def _simulated_as(self) -> Description:
        return self._poisson_station(servers=math.inf)


@by_name
@dataclass(frozen=True, kw_only=True)
class MGcc(_NoLine):
    """Several servers and no room to wait. Erlang's loss formula holds for any law of service.

    Derived in the chapter "When the service law does not matter", where S is a service time and n
    is at most c::

        a = arrival_rate * E[S]
        c = servers
        w(n) = a**n / factorial(n)
        number.pmf(n) = w(n) / sum(w(k) for k in range(c + 1))
        prob_block = number.pmf(c)
        L = a * (1 - prob_block)

    Parameters
    ----------
    arrival_rate
        Customers per unit of time, those turned away included.
    service
        A time law. ``Moments`` is enough.
    servers
        A whole number.

    Examples
    --------
    >>> MGcc(arrival_rate=1, service=Deterministic(1), servers=2).prob_block
    0.2
    """

    servers: int

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_finite_mean()
        self._store(servers=validation.whole("servers", self.servers))

    @cached_property
    def _markov(self) -> MMcK:
        """The same system with exponential service, timed in mean services."""
        return MMcK(
            arrival_rate=self.offered_load,
            service_rate=1,
            servers=self.servers,
            capacity=self.servers,
        )

    def _solve(self) -> Means:
        law = self._markov._law
        admitted = self._arithmetic.lift(self._markov._seen.total / law.total)
        return Means(
            admitted_rate=self._rate * admitted,
            W=self._service_moment(1),
            Wq=0,
            utilization=self._offered_load() * admitted / self.servers,
            prob_wait=0,
            prob_block=law.mass(self.servers),
        )

    def _number(self) -> CountLaw:
        return self._markov.number

    def _simulated_as(self) -> Description:
        return self._poisson_station(servers=self.servers, capacity=self.servers)
