"""Stations joined by routes, described for the simulator."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qtheory.core import validation
from qtheory.core.keywords import by_name
from qtheory.distributions import TimeLaw, as_time_law
from qtheory.models.networks.routing import lets_out, require_way_out, routing_table
from qtheory.simulation import checks
from qtheory.simulation.station import Station


@by_name
@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    """Stations between which customers move. It is closed if it has a ``population``.

    A customer whose next station is full stays on their server, which can serve nobody else,
    until there is room. An arrival from outside who finds a station full is turned away. In a
    closed network with no ``think_time`` there is no outside, so the last station of a cycle is
    held up by the first like any other.

    Parameters
    ----------
    stations
        In an open network, each station's own arrivals are those from outside.
    routing
        ``routing[i][j]`` is the chance of going on from station i to station j. What a row leaves
        short of 1 is the chance of leaving. By default the stations form a line, in order.
    population
        This many customers go round for ever. Leaving ends a cycle, and so does a return to
        station 0 if no row lets anybody leave.
    think_time
        The law of the time that a customer of a closed network spends outside between cycles.
    entry
        The chance that a cycle starts at each station. By default it starts at station 0.

    Examples
    --------
    >>> from qtheory.distributions import Exponential
    >>> first = Station(arrival_rate=1, service=Exponential(rate=3))
    >>> Network(stations=[first, Station(service=Exponential(rate=2), capacity=3)]).routing
    ((0.0, 1.0), (0.0, 0.0))
    """

    stations: Sequence[Station]
    routing: Sequence[Sequence[float]] = ()
    population: int | None = None
    think_time: TimeLaw | None = None
    entry: Sequence[float] = ()

    def __post_init__(self) -> None:
        self.__dict__["stations"] = validation.listed("stations", self.stations, _station)
        size = len(self.stations)
        line = [[float(j == i + 1) for j in range(size)] for i in range(size)]
        given = self.routing if _is_given(self.routing) else line
        self.__dict__["routing"] = routing_table(given, size, checks.chance)
        if self.population is not None:
            self._close()
        elif self.think_time is not None or _is_given(self.entry):
            raise ValueError("think_time and entry belong to a closed network: give a population")
        else:
            self.__dict__["entry"] = ()
            require_way_out(self.routing)
        for i, station in enumerate(self.stations):
            if station.join_probability and not (station._has_arrivals or any(self.entry[i:][:1])):
                raise ValueError(
                    f"join_probability is for arrivals from outside, and station {i} has none. "
                    "Those who come from another station always join."
                )

    @property
    def _circulates(self) -> bool:
        """Whether a cycle can end only when there is room to start the next."""
        return not self._thinks and any(each.capacity for each in self._entrances)

    @property
    def _thinks(self) -> bool:
        return self.think_time is not None and self.think_time.mean() != 0

    @property
    def _entrances(self) -> list[Station]:
        """The stations at which a cycle can start."""
        return [self.stations[i] for i, chance in enumerate(self.entry) if chance]

    def _close(self) -> None:
        size = len(self.stations)
        entry = self.entry if _is_given(self.entry) else [1] + [0] * (size - 1)
        self.__dict__.update(
            population=validation.whole("population", self.population),
            entry=validation.listed("entry", entry, checks.chance, count=size),
        )
        if self.think_time is not None:
            self.__dict__["think_time"] = as_time_law("think_time", self.think_time)
        if not any(map(lets_out, self.routing)):
            self.__dict__["routing"] = tuple((0.0, *row[1:]) for row in self.routing)
        if not any(self.entry):
            raise ValueError("entry must give some station a chance above 0")
        if sum(self.entry) > 1 and not validation.nearly_one(sum(self.entry)):
            raise ValueError(f"entry adds up to {sum(self.entry):g}, not at most 1")
        for i, station in enumerate(self.stations):
            if station._has_arrivals:
                raise ValueError(
                    f"A closed network has no arrivals from outside, as station {i} has"
                )
        require_way_out(self.routing, "finish a cycle")
        if not self._thinks:
            self._require_a_place_for_everybody()

    def _require_a_place_for_everybody(self) -> None:
        """With no think time, nobody can be sent away to try again later."""
        if any(each.join_probability for each in self._entrances):
            raise ValueError(
                "join_probability needs a think_time in a closed network: whoever balked would "
                "be back at the same instant"
            )
        if not self._circulates:
            return
        if any(each.patience for each in self.stations) or lets_out(self.entry):
            raise ValueError(
                "Cycles start at a station with a capacity, so patience, or an entry that adds up "
                "to less than 1, needs a think_time: there is nowhere else to wait for room"
            )
        room = sum(each.capacity or math.inf for each in self.stations)
        if (self.population or 0) > room:
            raise ValueError(
                f"population is {self.population}, but the stations have room for only {room}"
            )


def _is_given(values: Any) -> bool:
    return values is not None and not (isinstance(values, tuple) and not values)


def _station(name: str, value: Any) -> Station:
    if not isinstance(value, Station):
        raise ValueError(f"{name} must be a Station, not {value!r}")
    if value.services is not None or value.service_times is not None:
        raise ValueError(f"{name} needs one service law: a network has no classes or service_times")
    return value
