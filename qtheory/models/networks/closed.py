"""Closed networks: a fixed population circulates among the stations.

Mean value analysis finds the chance that a multi-server station is empty by subtracting from 1,
and loses every digit within a few hundred customers. Convolution gives the same results from sums
of positive terms, and the working numbers have the range for its normalizing constants.
"""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain
from operator import mul

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, is_infinite, precise, to_float
from qtheory.core.keywords import by_name
from qtheory.distributions import Exponential
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Description, Means, Model
from qtheory.models.birth_death.chain import check_state_count
from qtheory.models.birth_death.tabulated import WeightedLaw
from qtheory.models.birth_death.waits import ErlangWait
from qtheory.models.networks.base import ProductFormNetwork
from qtheory.models.networks.routing import Routing, checked_routing, solve_cycle


@by_name
@dataclass(frozen=True, kw_only=True)
class ClosedNetwork(ProductFormNetwork):
    """A Gordon-Newell network, in which customers go round for ever and may pause to think.

    ``throughput`` counts cycles. ``W`` is the time that a cycle spends at the stations, which is
    the response time, and ``L`` the number there: both leave out thinking. The measures of
    ``stations[i]`` cover one visit. The chance of a placing of the customers is in proportion to a
    product over the stations, in which a single server with n present has the factor
    ``(visits[i] / service_rates[i])**n``.

    Derived in the chapter "Networks of queues", for station k with ``visits`` given::

        stations[k].throughput = visits[k] * throughput
        W = sum(visits[i] * stations[i].W for i in range(len(visits)))
        throughput = population / (W + think_time)
        L = throughput * W

    Parameters
    ----------
    population
        The number of customers.
    service_rates
        The rate of one server, at each station.
    visits
        The mean number of visits to each station in a cycle.
    routing
        In place of ``visits``: ``routing[i][j]`` is the chance of going to station j after station
        i. Each row adds up to 1, and a cycle is one visit to station 0.
    servers
        A whole number or ``math.inf`` for each station. One each by default.
    think_time
        The mean time in each cycle spent away from the stations, with any law.

    Examples
    --------
    >>> from fractions import Fraction
    >>> loop = ClosedNetwork(population=2, service_rates=[Fraction(1), 2], visits=[1, 1])
    >>> loop.throughput, loop.stations[0].L
    (Fraction(6, 7), Fraction(10, 7))
    """

    population: int
    visits: Sequence[Number] | None = None
    routing: Routing | None = None
    think_time: Number = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(
            population=validation.whole("population", self.population),
            think_time=validation.non_negative("think_time", self.think_time),
        )
        size = len(self.service_rates)
        if self.visits is None and self.routing is None:
            raise ValueError(
                "Give either visits or routing, to say where customers go. "
                f"For a simple loop, visits={reprlib.repr([1] * size)}."
            )
        if self.visits is not None and self.routing is not None:
            raise ValueError("Give either visits or routing, and not both")
        if self.routing is not None:
            self._store(routing=checked_routing(self.routing, size, closed=True))
            return
        visits = validation.listed(
            "visits",
            self.visits,
            validation.non_negative,
            count=size,
            one_for="each of service_rates",
        )
        if all(count == 0 for count in visits):
            raise ValueError("visits must have an entry above 0")
        self._store(visits=visits)

    @cached_property
    def stations(self) -> tuple[Model, ...]:
        """Each station, with measures and laws for one visit."""
        return tuple(ClosedStation(network=self, index=i) for i in range(len(self.service_rates)))

    @property
    def _parts(self) -> Sequence[Model]:
        return self.stations

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        paths = self.visits or chain(*self.routing or ())
        return Arithmetic.of(*self.service_rates, *paths, self.think_time)

    @cached_property
    def _flows(self) -> Sequence[Number]:
        if self.routing is None:
            return [self._arithmetic.lift(count) for count in self.visits or ()]
        return solve_cycle(self.routing, self._arithmetic)

    def _solve(self) -> Means:
        return self._combined(self._cycle_rate)

    @cached_property
    @precise()
    def _cycle_rate(self) -> Number:
        station = ClosedStation(network=self, index=0)
        return station._seen.total / station._law.total

    def _weights(self, demand: Number, servers: float, most: int) -> list[Number]:
        """A station's factor in the product form, for 0 to ``most`` customers."""
        ratios = (demand / min(n, servers) for n in range(1, most + 1))
        return list(accumulate(ratios, mul, initial=self._arithmetic.lift(1)))

    @cached_property
    @precise()
    def _constants_without(self) -> dict[int, list[Number]]:
        """For each station, the normalizing constants of all the rest, by population."""
        check_state_count(self.population, self._arithmetic)
        demands = self._demands
        delays = [i for i, servers in enumerate(self._servers) if servers >= self.population]
        queues = [i for i in range(len(demands)) if i not in delays]

        def delay_without(station: int | None) -> list[Number]:
            """Places where nobody waits merge into one, with the sum of their demands."""
            others = sum(demands[i] for i in delays if i != station)
            demand = self._arithmetic.lift(self.think_time) + others
            return self._weights(demand, self.population, self.population)

        found = {i: self._joined(delay_without(i), queues) for i in delays}
        return found | (self._leaving_out_each(delay_without(None), queues) if queues else {})

    def _leaving_out_each(self, rest: list[Number], group: list[int]) -> dict[int, list[Number]]:
        """Halving the group takes M log M convolutions, where starting afresh would take M^2."""
        if len(group) == 1:
            return {group[0]: rest}
        left, right = group[: len(group) // 2], group[len(group) // 2 :]
        found = self._leaving_out_each(self._joined(rest, right), left)
        return found | self._leaving_out_each(self._joined(rest, left), right)

    def _joined(self, constants: list[Number], group: list[int]) -> list[Number]:
        """The constants once these stations are added. Past its servers, a factor is geometric."""
        demands = self._demands
        for i in group:
            servers = int(self._servers[i])
            *head, all_busy = self._weights(demands[i], servers, servers)
            tail: Number = 0
            ratio, joined = demands[i] / servers, []
            for n in range(len(constants)):
                if n >= servers:
                    tail = all_busy * constants[n - servers] + ratio * tail
                recent = reversed(constants[max(n + 1 - servers, 0) : n + 1])
                joined.append(sum(map(mul, head, recent), tail))
            constants = joined
        return constants

    def _simulated_as(self) -> Description:
        think_time = to_float(self.think_time)
        network: Description = {
            "stations": self._exponential_stations([None] * len(self.service_rates)),
            "population": self.population,
            "think_time": Exponential(mean=think_time) if think_time else None,
        }
        if self.visits is None:
            return network | {"routing": self.routing}
        # Any routing with these mean visits gives the same measures. Here each move is a fresh
        # choice, and after each visit a cycle ends with the same chance.
        visits = [to_float(each) for each in self.visits]
        length = max(sum(visits), 1)
        entry = [each / length for each in visits]
        onward = [chance * (1 - 1 / length) for chance in entry]
        return network | {"routing": [onward] * len(visits), "entry": entry}


@dataclass(frozen=True, kw_only=True)
class ClosedStation(Model):
    """One station of a :class:`ClosedNetwork`."""

    network: ClosedNetwork
    index: int

    @property
    def _arithmetic(self) -> Arithmetic:
        return self.network._arithmetic

    @cached_property
    def _law(self) -> WeightedLaw:
        return self._law_among(self.network.population)

    @cached_property
    def _seen(self) -> WeightedLaw:
        """The arrival theorem: a customer finds the network as it would be without them."""
        return self._law_among(self.network.population - 1)

    @precise()
    def _law_among(self, population: int) -> WeightedLaw:
        network, i = self.network, self.index
        own = network._weights(network._demands[i], network._servers[i], population)
        rest = network._constants_without[i][population::-1]
        return WeightedLaw(list(map(mul, own, rest)), self._arithmetic)

    @property
    def _usable_servers(self) -> int:
        return int(min(self.network._servers[self.index], self.network.population))

    @property
    def _service_rate(self) -> Number:
        return self._arithmetic.lift(self.network.service_rates[self.index])

    def _offered_load(self) -> Number:
        return self.network._cycle_rate * self.network._demands[self.index]

    def _solve(self) -> Means:
        servers, usable = self.network._servers[self.index], self._usable_servers
        wait = self._seen.excess(usable - 1)[0] / (usable * self._service_rate)
        return Means(
            admitted_rate=self.network._cycle_rate * self.network._flows[self.index],
            W=wait + 1 / self._service_rate,
            Wq=wait,
            utilization=0 if is_infinite(servers) else self._offered_load() / servers,
            prob_wait=self._seen.mass_above(usable - 1),
        )

    def _number(self) -> CountLaw:
        return self._law

    def _wait(self) -> DurationLaw:
        servers = self._usable_servers
        return ErlangWait(self._seen, servers, servers * self._service_rate)

    def _sojourn(self) -> DurationLaw:
        servers = self._usable_servers
        return ErlangWait(self._seen, servers, servers * self._service_rate, with_service=True)

    @property
    def _part_of(self) -> tuple[Model, int]:
        return self.network, self.index
