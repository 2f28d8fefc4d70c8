"""A queue whose customers come from a small population: machine repair, and Engset's lines."""

from dataclasses import dataclass

from qtheory.core import validation
from qtheory.core.arithmetic import Number, is_infinite, to_float
from qtheory.core.keywords import by_name
from qtheory.models.base import Description
from qtheory.models.birth_death.chain import checked_capacity
from qtheory.models.markov.base import MarkovQueue


@by_name
@dataclass(frozen=True, kw_only=True)
class FiniteSource(MarkovQueue):
    """A fixed population of sources, each of which calls for service only while it is idle.

    Arrivals slow down as the station fills, so they do not see time averages: they see the
    station as it would be with one source fewer. ``prob_wait``, ``prob_block`` and the laws of
    the times are theirs. The steady state holds for any law of the idle time with this mean.

    ``offered_load`` is the number of servers that would be busy if nobody ever waited or was lost.

    Derived in the chapter "Loss, unlimited servers and finite sources", for n up to M and with no
    capacity::

        r = arrival_rate / service_rate
        M = population
        w(n) = prod((M - k) * r / min(k + 1, servers) for k in range(n))
        number.pmf(n) = w(n) / sum(w(k) for k in range(M + 1))
        throughput = arrival_rate * (M - L)
        W = L / throughput

    Parameters
    ----------
    arrival_rate
        The rate of one idle source: one over the mean time that a machine runs.
    service_rate
        One server's rate.
    servers
        A whole number, or ``math.inf``.
    population
        The number of sources.
    capacity
        The most that can be present. A source that is turned away starts a new idle time. With
        ``capacity == servers`` this is the Engset model.

    Examples
    --------
    >>> shop = FiniteSource(arrival_rate=1 / 20, service_rate=1 / 5, servers=2, population=10)
    >>> round(shop.L, 3)
    3.166
    """

    servers: float
    population: int
    capacity: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(population=validation.whole("population", self.population))
        if self.capacity is not None:
            self._store(capacity=checked_capacity(self.capacity, self.servers))

    @property
    def _room(self) -> int:
        return min(self.population, self.capacity or self.population)

    @property
    def _last_state(self) -> int:
        return self._room

    def _birth(self, n: int) -> Number:
        return self._rates[0] * (self.population - n)

    def _offered_load(self) -> Number:
        arrival, service = self._rates
        return self.population * arrival / (arrival + service)

    @property
    def _usable_servers(self) -> int:
        return self.population if is_infinite(self.servers) else int(self.servers)

    def _simulated_as(self) -> Description:
        rate, population = to_float(self.arrival_rate), self.population
        return self._markov_station() | {"arrival_rate": lambda n: rate * max(population - n, 0)}
