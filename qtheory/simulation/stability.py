"""Whether a system has a steady state: from its rates where they tell, or else from its run."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from qtheory.core.arithmetic import Arithmetic, Number
from qtheory.models.loads import fills, overload
from qtheory.models.networks.routing import greatest_traffic, solve_traffic
from qtheory.simulation.kernel.state import WHOLE
from qtheory.simulation.network import Network
from qtheory.simulation.replication import Replication
from qtheory.simulation.station import Station
from qtheory.simulation.systems import feeding, is_closed, is_constant, routing_of, stations_in

#: Where functions of the number present are asked what they come to in a very long line.
_LONG_LINES = [10**power for power in range(2, 10)]
#: A function need not make sense so far out.
_SENSELESS = (ArithmeticError, LookupError, TypeError, ValueError)


def known_overload(system: Station | Network) -> str | None:
    """Why there is no steady state, where the arrivals that are sure to stay show it."""
    if is_closed(system):
        return None
    stations = stations_in(system)
    routing = [
        [0.0] * len(row) if station.patience else row
        for station, row in zip(stations, routing_of(system), strict=True)
    ]
    sure = [0.0 if _loses_arrivals(station) else arrival_rate(station) for station in stations]
    flows = greatest_traffic(sure, routing)
    for index, (station, flow) in enumerate(zip(stations, flows, strict=True)):
        if station.patience or station.server_schedule:
            continue
        if station._depends_on_number and not station.capacity:
            reason = _overload_when_long(station, float(flow) - sure[index])
        else:
            reason = None if station.speed else _overload_at(flow, system, index)
        if reason:
            return f"Station {index}: {reason}" if isinstance(system, Network) else reason
    return None


def _overload_at(flow: Number, system: Station | Network, index: int) -> str | None:
    station = stations_in(system)[index]
    if not flow:
        return None
    work = mean_work(station)
    if station.servers == math.inf == work:
        return "The mean service time is infinite, so the number present grows without end."
    reason = overload(flow, station.servers, mean_service=work)
    # With nothing left to chance, a server can be busy all the time and still keep up.
    only_just = reason and work < math.inf and fills(station.servers / (float(flow) * work), 1)
    return None if only_just and _is_clockwork(system, index) else reason


def _overload_when_long(station: Station, routed: float) -> str | None:
    """A line that is short at first still has no steady state if a long one keeps growing."""
    loads = []
    for number in _LONG_LINES:
        try:
            flow = routed + arrival_rate(station, number)
            loads.append(flow and _load(station, number, flow))
        except _SENSELESS:
            break
        if not loads[-1]:
            return None
    if not loads or loads[-1] < 1 + 1e-6:
        return None
    if routed <= 0 and not all(
        arrival_rate(station, n) for n in range(_LONG_LINES[len(loads) > 1])
    ):
        return None  # Arrivals stop on the way there.
    return "Once the line is long, work arrives faster than it is done, so it grows without end."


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
    stations, routing = stations_in(system), routing_of(system)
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
            outside = [max(arrival_rate(each, n) for n in (0, number)) for each in stations]
            outside[index] = arrival_rate(station, number)
            flow = float(solve_traffic(outside, routing, Arithmetic.FLOAT)[index])
            if _load(station, number, flow) < 1:
                return True
        except _SENSELESS:
            break
    return False


def _load(station: Station, number: int, flow: float) -> float:
    """The work that arrives, over the work that is done, with this many present."""
    speed = float(station.speed(number)) if station.speed else 1.0
    return flow * mean_work(station) / (speed * min(number, station.servers))


def _keeps_rising(run: Replication, index: int, servers: float) -> bool:
    step = len(run.present) // 4
    lines = [max(present[index] - servers, 0) for present in run.present[step - 1 :: step]]
    # At a load of exactly 1, a line wanders about the square root of the arrivals from zero.
    by_chance = 5 * math.sqrt(sum(tallies[WHOLE].arrived for tallies in run.slices))
    return lines[-1] - lines[0] > by_chance and all(a < b for a, b in pairwise(lines))


def _loses_arrivals(station: Station) -> bool:
    return bool(station.capacity or station.join_probability or callable(station.arrival_rate))


def arrival_rate(station: Station, number: int = 0) -> float:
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


def mean_work(station: Station) -> float:
    """The mean service time, over all classes."""
    if station.service_times is not None:
        return fmean(station.service_times)
    classes = zip(station._services, station.arrival_rates or [1.0], strict=True)
    means, rates = zip(*((float(law.mean()), rate) for law, rate in classes if rate), strict=True)
    return fmean(means, rates)


def _is_clockwork(system: Station | Network, index: int) -> bool:
    """Whether a station's work comes at a fixed rate, however it is jostled on the way there."""
    stations, routing = stations_in(system), routing_of(system)
    upstream = feeding(system, index)
    if any(0 < routing[i][j] < 1 for i in upstream for j in upstream):
        return False
    return is_constant(stations[index].service) and all(
        not stations[i]._has_arrivals
        or (is_constant(stations[i].interarrival) and len(stations[i].batch_size or [1]) == 1)
        for i in upstream
    )
