"""Markov queues of finite capacity: M/M/1/K and M/M/c/K."""

from dataclasses import dataclass, field

from qtheory.core.keywords import by_name
from qtheory.models.base import Description
from qtheory.models.birth_death.chain import checked_capacity
from qtheory.models.markov.base import MarkovQueue


@dataclass(frozen=True, kw_only=True)
class _LimitedRoom(MarkovQueue):
    capacity: int

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(capacity=checked_capacity(self.capacity, self.servers))


@by_name
@dataclass(frozen=True, kw_only=True)
class MM1K(_LimitedRoom):
    """One server and limited room, stable at any load. Arrivals who find it full are lost.

    Derived in the chapter "Finite waiting room", for rho other than 1 and n up to K::

        rho = arrival_rate / service_rate
        K = capacity
        number.pmf(n) = (1 - rho) * rho**n / (1 - rho**(K + 1))
        prob_block = number.pmf(K)
        L = rho / (1 - rho) - (K + 1) * rho**(K + 1) / (1 - rho**(K + 1))
        W = L / (arrival_rate * (1 - prob_block))

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``arrival_rate`` includes those turned away.
    capacity
        The most that can be present, the one in service included.

    Examples
    --------
    >>> round(MM1K(arrival_rate=3, service_rate=2, capacity=4).prob_block, 4)
    0.3839
    """

    servers: int = field(default=1, init=False, repr=False)

    def _simulated_as(self) -> Description:
        return self._markov_station()


@by_name
@dataclass(frozen=True, kw_only=True)
class MMcK(_LimitedRoom):
    """Several servers and limited room. With ``capacity == servers`` it is the Erlang B model.

    Derived in the chapter "Finite waiting room", for n up to K::

        a = arrival_rate / service_rate
        c = servers
        K = capacity
        w(n) = a**n / (factorial(min(n, c)) * c**max(n - c, 0))
        number.pmf(n) = w(n) / sum(w(k) for k in range(K + 1))
        prob_block = number.pmf(K)
        Lq = sum((n - c) * number.pmf(n) for n in range(c, K + 1))
        Wq = Lq / (arrival_rate * (1 - prob_block))

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``arrival_rate`` includes those turned away.
    servers
        A whole number.
    capacity
        The most that can be present, those in service included.

    Examples
    --------
    >>> MMcK(arrival_rate=3, service_rate=3, servers=2, capacity=2).prob_block
    0.2
    """

    servers: int

    def _simulated_as(self) -> Description:
        return self._markov_station()
