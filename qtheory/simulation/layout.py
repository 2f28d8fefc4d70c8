"""From a Station or Network to the records and random streams that the kernel starts with."""

import math
from collections.abc import Sequence
from itertools import accumulate, chain

from qtheory.core import validation
from qtheory.distributions import Exponential, TimeLaw, Uniform
from qtheory.distributions.discrete import DiscreteTimeLaw
from qtheory.simulation import checks, streams
from qtheory.simulation.engines import Engine, Feed, Loop
from qtheory.simulation.kernel import events, express, state
from qtheory.simulation.kernel.state import NOBODY, OUTSIDE, WHOLE, Headcount, Level, Node, Source
from qtheory.simulation.network import Network
from qtheory.simulation.station import DISCIPLINES, Station
from qtheory.simulation.systems import stations_in

_UNLIMITED = 2**62
_UNIFORM = Uniform(low=0, high=1)
_UNIT_GAP = Exponential(rate=1)
# Each purpose has random streams of its own, so that two systems run with one seed meet the same
# arrivals and service times.
_CHANCE, _ARRIVAL, _BATCH, _SERVICE, _PATIENCE, _THINK = range(6)


def loop_for(system: Station | Network, initial: Sequence[int], *, skips: bool) -> Loop:
    """The express loop for one FIFO station with a few servers and nothing special.

    It counts everybody who leaves, so it does not suit a run that ``skips`` the first customers.
    """
    plain = (
        isinstance(system, Station)
        and not (system._given(["services", "batch_size", "patience", "server_schedule"]))
        and not (skips or any(initial))
        and not system._depends_on_number
        and system.arrival_rate != 0
        and system.discipline == "fifo"
        and system.servers <= express.MOST_SERVERS
    )
    return express.run if plain else events.run


class Layout:
    """The fixed part of the kernel's world, for one replication."""

    def __init__(
        self,
        system: Station | Network,
        initial: Sequence[int],
        engine: Engine,
        key: tuple[int, int],
    ) -> None:
        self._engine, self._key = engine, key
        self.stations = stations_in(system)
        self.feeds: list[Feed] = [self._random(_UNIFORM, _CHANCE)]
        self.nodes: list[Node] = []
        self.headcounts = [Headcount()]
        self.sources = [
            Source(kind=state.PRESENT, node=index, left=number, due=0.0)
            for index, number in enumerate(initial)
            if number
        ]
        self.thinkers = NOBODY
        self.circulates = isinstance(system, Network) and system._circulates
        self._initial = initial
        self._networked = isinstance(system, Network)
        for station in self.stations:
            self._add_station(station)

        rows: list[Sequence[float]] = [[0.0], [0.0]]
        if isinstance(system, Network):
            rows = [*system.routing, system.entry or [0.0] * len(self.nodes)]
            if system.population is not None:
                self._add_population(system.population, system.think_time)
        self.routes = [edge for row in rows for edge in _edges(row)]
        if not self.sources:  # No table may be empty.
            self.sources.append(Source())
        self._last_level = [station.capacity or _UNLIMITED for station in self.stations]

    def levels(self, numbers: range) -> list[Level]:
        """What holds at each node with each of these numbers present."""
        return [self._level(index, n) for n in numbers for index in range(len(self.nodes))]

    def _level(self, index: int, n: int) -> Level:
        # The functions are not asked about states out of reach, where they may make no sense.
        station, level = self.stations[index], Level()
        if n > self._last_level[index]:
            return level
        if n and station.speed is not None:
            level.speed = checks.positive(f"speed({n})", station.speed(n)) / station._lone_speed
        if station.join_probability is not None:
            chance = station.join_probability(n)
            level.join_probability = checks.truth_or_chance(f"join_probability({n})", chance)
        if callable(station.arrival_rate):
            level.arrival_rate = checks.amount(f"arrival_rate({n})", station.arrival_rate(n))
        stopped = callable(station.arrival_rate) and not level.arrival_rate
        alone = not self._networked and station.batch_size is None
        if (stopped or not level.join_probability) and alone and n >= self._initial[index]:
            self._last_level[index] = n
        return level

    def _random(self, law: TimeLaw, *purpose: int) -> Feed:
        return self._engine.feed(law, (*self._key, *purpose))

    def _stream(self, feed: Feed) -> int:
        self.feeds.append(feed)
        return len(self.feeds) - 1

    def _add_station(self, station: Station) -> None:
        index = len(self.nodes)
        order, preemptive = DISCIPLINES[station.discipline]
        chooses = order not in (state.OLDEST, state.SHARED)
        has_scopes = self._networked or station.services is not None
        node = Node(
            servers=int(min(station.servers, _UNLIMITED)),
            capacity=station.capacity or _UNLIMITED,
            order=order,
            preemptive=int(preemptive),
            deliberates=int((chooses and self._has_ties(station)) or bool(station.server_schedule)),
            pace=1 / station._lone_speed,
            scope=len(self.headcounts) if has_scopes else WHOLE,
            service_stream=len(self.feeds),
            balks=int(station.join_probability is not None),
        )
        self.nodes.append(node)
        if station.service_times is not None:
            self._stream(streams.replayed(station.service_times, then=0.0))
        for rank, law in enumerate(station._services):
            self._stream(self._random(law, _SERVICE, index, rank))
            if has_scopes:
                self.headcounts.append(Headcount(node=index))
        if station.patience is not None:
            node.patience_stream = self._stream(self._random(station.patience, _PATIENCE, index))
        if station.server_schedule is not None:
            # The first change comes as the run starts, and it draws the next.
            changes = [*chain.from_iterable(station.server_schedule.items())][1:]
            node.shift_stream = self._stream(streams.replayed(changes, then=math.inf))
            node.next_event, node.due, node.turn = state.SHIFT, 0.0, -math.inf

        for rank in range(len(station.arrival_rates or [station])):
            if (source := self._source(station, index, rank)) is None:
                continue
            if station.batch_size is not None:
                uniform = self._random(_UNIFORM, _BATCH, index, rank)
                source.batch_stream = self._stream(streams.batch_sizes(station.batch_size, uniform))
            if source.kind == state.UNIT_GAPS:
                node.source = len(self.sources)
            self.sources.append(source)

    def _has_ties(self, station: Station) -> bool:
        """Whether anybody can come at the very instant when a server has to choose."""
        laws = [station.interarrival, *station._services]
        return (
            self._networked
            or any(self._initial)
            or bool(station._given(["batch_size", "arrival_times", "service_times"]))
            or any(isinstance(law, DiscreteTimeLaw) for law in laws)
        )

    def _source(self, station: Station, index: int, rank: int) -> Source | None:
        rate = station.arrival_rates[rank] if station.arrival_rates else station.arrival_rate
        purpose = (_ARRIVAL, index, rank)
        if station.arrival_times is not None:
            kind, feed = state.MOMENTS, streams.replayed(station.arrival_times, then=math.inf)
        elif station.arrival_schedule is not None:
            unit_gaps = self._random(_UNIT_GAP, *purpose)
            kind, feed = state.MOMENTS, streams.scheduled(station.arrival_schedule, unit_gaps)
        elif station.interarrival is not None:
            kind, feed = state.GAPS, self._random(station.interarrival, *purpose)
        elif callable(rate):
            kind, feed = state.UNIT_GAPS, self._random(_UNIT_GAP, *purpose)
        elif rate:
            kind, feed = state.GAPS, self._random(Exponential(rate=rate), *purpose)
        else:
            return None
        source = Source(kind=kind, node=index, rank=rank, stream=self._stream(feed))
        source.due = float(feed(1)[0])
        if callable(rate):
            source.rate = station._poisson_rates[0]
            source.due = source.due / source.rate if source.rate else math.inf
        return source

    def _add_population(self, population: int, think_time: TimeLaw | None) -> None:
        self.sources.append(Source(kind=state.PRESENT, node=OUTSIDE, left=population, due=0.0))
        self.thinkers = len(self.sources)
        feed = self._random(think_time, _THINK) if think_time else streams.replayed([], then=0.0)
        self.sources.append(Source(kind=state.THINKING, node=OUTSIDE, stream=self._stream(feed)))


def _edges(chances: Sequence[float]) -> list[float]:
    return [1.0 if validation.nearly_one(edge) else float(edge) for edge in accumulate(chances)]
