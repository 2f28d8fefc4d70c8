"""The M/M/c queue, and its limit M/M/inf."""

import math
from dataclasses import dataclass, field

from qtheory.core.arithmetic import Number, is_infinite
from qtheory.core.keywords import by_name
from qtheory.models.base import Description, Means
from qtheory.models.markov.base import UnlimitedQueue


@by_name
@dataclass(frozen=True, kw_only=True)
class MMc(UnlimitedQueue):
    """Several servers fed by one line, with unlimited room: the Erlang C model.

    Derived in the chapter "Many servers: M/M/c", where ``prob_wait`` is Erlang C::

        a = arrival_rate / service_rate
        c = servers
        some_free = sum(a**n / factorial(n) for n in range(c))
        all_busy = a**c / factorial(c) / (1 - a / c)
        prob_wait = all_busy / (some_free + all_busy)
        Wq = prob_wait / (c * service_rate - arrival_rate)
        W = Wq + 1 / service_rate
        L = arrival_rate * W
        wait.sf(t) = prob_wait * exp(-(c - a) * service_rate * t)

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one server's.
    servers
        A whole number, or ``math.inf``. A steady state needs more than the offered load.

    Examples
    --------
    >>> round(MMc(arrival_rate=50, service_rate=5, servers=20).prob_wait, 5)
    0.00373
    """

    servers: float

    def _solve(self) -> Means:
        lam, mu = self._rates
        if is_infinite(self.servers):
            return _self_service(lam, mu)
        c = int(self.servers)
        erlang_c = self._law.mass_above(c - 1)  # An arrival waits if c or more are present.
        Wq = erlang_c / (c * mu - lam)
        return Means(
            admitted_rate=lam, W=Wq + 1 / mu, Wq=Wq, utilization=lam / (c * mu), prob_wait=erlang_c
        )

    def _simulated_as(self) -> Description:
        return self._markov_station()


@by_name
@dataclass(frozen=True, kw_only=True)
class MMInf(UnlimitedQueue):
    """Self-service: nobody waits, and the number present is Poisson with the offered load as mean.

    Derived in the chapter "Loss, unlimited servers and finite sources"::

        a = arrival_rate / service_rate
        number.pmf(n) = exp(-a) * a**n / factorial(n)
        L = a
        W = 1 / service_rate

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one over the mean stay.

    Examples
    --------
    >>> MMInf(arrival_rate=6, service_rate=2).L
    3.0
    """

    servers: float = field(default=math.inf, init=False, repr=False)

    def _solve(self) -> Means:
        return _self_service(*self._rates)

    def _simulated_as(self) -> Description:
        return self._markov_station()


def _self_service(lam: Number, mu: Number) -> Means:
    return Means(admitted_rate=lam, W=1 / mu, Wq=0, utilization=0, prob_wait=0)
