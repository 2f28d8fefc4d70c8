"""Whether a system has a steady state: from its rates where they tell, or else from its run."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import SupportsFloat

from qtheory.core.arithmetic import Arithmetic
from qtheory.models.loads import fills, overload
from qtheory.models.networks.routing import greatest_traffic, solve_traffic
from qtheory.simulation.kernel.state import WHOLE
from qtheory.simulation.network import Network
from qtheory.simulation.replication import Replication
from qtheory.simulation.station import Station
from qtheory.simulation.systems import is_closed, is_constant, stations_in

#: Where functions of the number present are asked what they come to in a very long line.
_LONG_LINES = [10**power for power in range(2, 10)]


def known_overload(system: Station | Network) -> str | None:
    """Why there is no steady state, where the arrivals that are sure to stay show it."""
    if is_closed(system):
        return None
    stations = stations_in(system)
    routing = [
        [0.0] * len(row) if station.patience else row
        for station, row in zip(stations, _routing(system), strict=True)
    ]
    sure = [0.0 if _loses_arrivals(station) else _arrival_rate(station, 0) for station in stations]
    flows = greatest_traffic(sure, routing)
    for index, (station, flow) in enumerate(zip(stations, flows, strict=True)):
        if station.patience or station.speed or not flow:
            continue
        work = _mean_work(station)
        reason = overload(flow, station.servers, mean_service=work)
        if station.servers == math.inf == work:
            reason = "The mean service time is infinite, so the number present grows without end."
        # With nothing left to chance, a server can be busy all the time and still keep up.
        if reason and not (_is_clockwork(system, index) and _only_just(flow, work, station)):
            return f"Station {index}: {reason}" if isinstance(system, Network) else reason
    return None


def seen_overload(system: Station | Network, runs: Sequence[Replication]) -> str | None:
    """Why there is no steady state, where the rates leave it open and a line rose throughout."""
    if is_closed(system):
        return None
    for index, station in enumerate(stations_in(system)):
        rises = all(_keeps_rising(run, index, station.servers) for run in runs)
        if rises and not _would_level_off(system, index):
            where = f" at station {index}" if isinstance(system, Network) else ""
            return f"The line{where} grew throughout the run, so the system seems overloaded."
    return None


def _would_level_off(system: Station | Network, index: int) -> bool:
    """Whether a station's line is bounded, or shrinks once it is long enough."""
    stations, routing = stations_in(system), _routing(system)
    station = stations[index]
    if station.capacity is not None or station.patience is not None:
        return True
    if any(
        chance and ahead.capacity for chance, ahead in zip(routing[index], stations, strict=True)
    ):
        return False  # Its servers can be held up, for how long no rate tells.
    for number in _LONG_LINES:
        try:
            # The other stations send the most when they are empty, or else when they are crowded.
            outside = [max(_arrival_rate(each, n) for n in (0, number)) for each in stations]
            outside[index] = _arrival_rate(station, number)
            speed = float(station.speed(number)) if station.speed else 1.0
        except (ArithmeticError, LookupError, TypeError, ValueError):
            continue  # A function need not make sense so far out.
        flow = float(solve_traffic(outside, routing, Arithmetic.FLOAT)[index])
        if flow * _mean_work(station) < speed * min(number, station.servers):
            return True
    return False


def _keeps_rising(run: Replication, index: int, servers: float) -> bool:
    step = len(run.present) // 4
    lines = [max(present[index] - servers, 0) for present in run.present[step - 1 :: step]]
    # At a load of exactly 1, a line wanders about the square root of the arrivals from zero.
    by_chance = 5 * math.sqrt(sum(tallies[WHOLE].arrived for tallies in run.slices))
    return lines[-1] - lines[0] > by_chance and all(a < b for a, b in pairwise(lines))


def _routing(system: Station | Network) -> Sequence[Sequence[float]]:
    return system.routing if isinstance(system, Network) else [[0.0]]


def _loses_arrivals(station: Station) -> bool:
    return bool(station.capacity or station.join_probability or callable(station.arrival_rate))


def _arrival_rate(station: Station, number: int) -> float:
    """The long-run rate at which customers from outside join, with this many present."""
    if station.interarrival is not None:
        rate = 1 / float(station.interarrival.mean())
    elif callable(station.arrival_rate):
        rate = max(float(station.arrival_rate(number)), 0.0)
    else:
        rate = math.fsum(station.arrival_rates or [station.arrival_rate or 0.0])
    if station.join_probability is not None:
        rate *= max(float(station.join_probability(number)), 0.0)
    return rate * station._mean_batch


def _mean_work(station: Station) -> float:
    if station.service_times is not None:
        return fmean(station.service_times)
    classes = zip(station._services, station.arrival_rates or [1.0], strict=True)
    means, rates = zip(*((float(law.mean()), rate) for law, rate in classes if rate), strict=True)
    return fmean(means, rates)


def _only_just(flow: SupportsFloat, work: float, station: Station) -> bool:
    """Whether the load is no more than the servers, but for rounding."""
    return fills(station.servers / (float(flow) * work), 1)


def _is_clockwork(system: Station | Network, index: int) -> bool:
    """Whether a station's work comes at a fixed rate, however it is jostled on the way there."""
    stations, routing = stations_in(system), _routing(system)
    feeding, frontier = {index}, [index]
    while frontier:
        target = frontier.pop()
        for i, row in enumerate(routing):
            if 0 < row[target] < 1:
                return False
            if row[target] and i not in feeding:
                feeding.add(i)
                frontier.append(i)
    return is_constant(stations[index].service) and all(
        not stations[i]._has_arrivals
        or (is_constant(stations[i].interarrival) and len(stations[i].batch_size or [1]) == 1)
        for i in feeding
    )
