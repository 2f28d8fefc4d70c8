"""Jackson networks: customers come from outside, wander among stations, and leave."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, precise
from qtheory.core.keywords import by_name
from qtheory.models.base import Description, Means, Model
from qtheory.models.loads import overload
from qtheory.models.markov.mmc import MMc
from qtheory.models.networks.base import ProductFormNetwork
from qtheory.models.networks.routing import (
    Routing,
    checked_routing,
    greatest_traffic,
    solve_traffic,
    station_name,
)


@by_name
@dataclass(frozen=True, kw_only=True)
class OpenNetwork(ProductFormNetwork):
    """A Jackson network, in which each station behaves as an M/M/c queue of its own.

    The network's ``W`` and ``Wq`` cover a customer's whole stay. Those of ``stations[i]`` cover
    one visit.

    Derived in the chapter "Networks of queues", where the third line is the traffic equation of
    station k::

        J = len(stations)
        fed(k) = sum(arrival_rates[i] * routing[i][k] for i in range(J))
        arrival_rates[k] = external_rates[k] + fed(k)
        L = sum(station.L for station in stations)
        W = L / sum(external_rates)

    Parameters
    ----------
    external_rates
        The rate of Poisson arrivals from outside, at each station.
    service_rates
        The rate of one server, at each station.
    routing
        ``routing[i][j]`` is the chance of going to station j after station i. What a row lacks of
        1 is the chance of leaving.
    servers
        A whole number or ``math.inf`` for each station. One each by default.

    Examples
    --------
    >>> line = OpenNetwork(external_rates=[1, 0], service_rates=[4, 3], routing=[[0, 1], [0.5, 0]])
    >>> line.arrival_rates, line.stations[1].L, line.W
    ((2.0, 2.0), 2.0, 3.0)
    """

    external_rates: Sequence[Number]
    routing: Routing

    def __post_init__(self) -> None:
        super().__post_init__()
        size = len(self.service_rates)
        external = validation.listed(
            "external_rates",
            self.external_rates,
            validation.non_negative,
            count=size,
            one_for="each of service_rates",
        )
        if all(rate == 0 for rate in external):
            raise ValueError("external_rates must have an entry above 0")
        routing = checked_routing(self.routing, size, closed=False)
        self._store(external_rates=external, routing=routing)

    @property
    def arrival_rates(self) -> tuple[Number, ...]:
        """The rate of visits to each station, from outside and inside, if all can keep up."""
        return tuple(map(self._arithmetic.lower, self._flows))

    @cached_property
    def stations(self) -> tuple[MMc, ...]:
        """Each station as an M/M/c queue, with measures and laws for one visit."""
        self._require_stable()
        columns = zip(self.arrival_rates, self.service_rates, self._servers, strict=True)
        return tuple(MMc(arrival_rate=a, service_rate=s, servers=c) for a, s, c in columns)

    @property
    def _parts(self) -> Sequence[Model]:
        return self.stations

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(*self.external_rates, *self.service_rates, *chain(*self.routing))

    @cached_property
    def _flows(self) -> Sequence[Number]:
        return solve_traffic(self.external_rates, self.routing, self._arithmetic)

    def _offered_load(self) -> Number:
        return sum(self._demands)

    def _overload(self) -> str | None:
        return self._why_unstable

    @cached_property
    @precise()
    def _why_unstable(self) -> str | None:
        flows, reasons = self._flows, []
        # The second solution is worth its time only if a station is within reach of full.
        loads = zip(self._demands, self._servers, strict=True)
        if self._arithmetic is Arithmetic.FLOAT and any(
            0.999 < float(x) / c < 1.001 for x, c in loads
        ):
            flows = greatest_traffic(self.external_rates, self.routing)
        for i, (flow, rate) in enumerate(zip(flows, self.service_rates, strict=True)):
            if reason := overload(flow, self._servers[i], service_rate=rate):
                reasons.append(f"Too much work reaches {station_name(i)}. {reason}")
        return " ".join(reasons) or None

    def _solve(self) -> Means:
        return self._combined(sum(map(self._arithmetic.lift, self.external_rates)))

    def _simulated_as(self) -> Description:
        return {
            "stations": self._exponential_stations(self.external_rates),
            "routing": self.routing,
        }
