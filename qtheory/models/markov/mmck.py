"""Markov queues of finite capacity: M/M/1/K and M/M/c/K."""

from dataclasses import dataclass, field

from qtheory.core.keywords import by_name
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
