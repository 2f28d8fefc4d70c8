"""Whether a run can be believed: is the system overloaded, and was the run long enough?"""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import StatisticsError, correlation, fmean, stdev

from qtheory.models.loads import overload
from qtheory.simulation.kernel.state import WHOLE, Tally
from qtheory.simulation.network import Network
from qtheory.simulation.replication import Plan, Replication
from qtheory.simulation.scopes import is_closed, stations_in
from qtheory.simulation.station import Station

#: Slices this alike, from one to the next, make batches that are far from independent.
_MOST_CORRELATION = 0.4
_FEWEST_CUSTOMERS_A_BATCH = 20
#: Flows are followed through this many moves, which leaves out only what would add to a load.
_MOVES = 500


def known_overload(system: Station | Network) -> str | None:
    """Why there is no steady state, where the rates alone show it."""
    stations = stations_in(system)
    if any(_sheds_load(station) for station in stations):
        return None
    outside = flows = [_arrival_rate(station) for station in stations]
    if isinstance(system, Network):
        routes = [(i, j, p) for i, row in enumerate(system.routing) for j, p in enumerate(row) if p]
        for _ in range(_MOVES):
            before, flows = flows, outside.copy()
            for i, j, chance in routes:
                flows[j] += before[i] * chance
            if flows == before:
                break
    for index, (station, flow) in enumerate(zip(stations, flows, strict=True)):
        if flow and (reason := overload(flow, station.servers, mean_service=_mean_work(station))):
            return f"Station {index}: {reason}" if isinstance(system, Network) else reason
    return None


def _sheds_load(station: Station) -> bool:
    limited = station.capacity is not None and station._has_arrivals
    return limited or station.patience is not None or station._depends_on_number


def _arrival_rate(station: Station) -> float:
    if station.interarrival is not None:
        rate = 1 / float(station.interarrival.mean())
    else:
        constant = station.arrival_rate if isinstance(station.arrival_rate, float) else 0.0
        rate = sum(station.arrival_rates or [constant])
    return rate * sum(size * chance for size, chance in (station.batch_size or {1: 1.0}).items())


def _mean_work(station: Station) -> float:
    if station.services and station.arrival_rates:
        return fmean([float(law.mean()) for law in station.services], station.arrival_rates)
    return float(station.service.mean()) if station.service else fmean(station.service_times or [])


def seen_overload(plan: Plan, runs: Sequence[Replication]) -> str | None:
    """Why there is no steady state, where a line rose throughout and further than chance would."""
    if is_closed(plan.system):
        return None
    for index, station in enumerate(stations_in(plan.system)):
        bounded = station.capacity is not None or station.patience is not None
        if not bounded and all(_keeps_rising(run, index, station.servers) for run in runs):
            where = f" at station {index}" if isinstance(plan.system, Network) else ""
            return f"The line{where} grew throughout the run, so the system seems overloaded."
    return None


def _keeps_rising(run: Replication, index: int, servers: float) -> bool:
    step = len(run.present) // 4
    lines = [present[index] - servers for present in run.present[step - 1 :: step]]
    # At a load of exactly 1, a line wanders about the square root of the arrivals from zero.
    by_chance = 5 * math.sqrt(sum(tallies[WHOLE].arrived for tallies in run.slices))
    return lines[-1] - lines[0] > by_chance and all(a < b for a, b in pairwise(lines))


def is_too_short(plan: Plan, runs: Sequence[Replication], scope: int) -> bool:
    """Whether batches hang together, or replications still remember how they started."""
    if len(runs) > 1:
        if not plan.warmup:
            return False  # They estimate the run as it is, and no steady state.
        drifts = [_level(run.slices[-1][scope]) - _level(run.slices[0][scope]) for run in runs]
        enough = len(runs) >= 10
        return enough and abs(fmean(drifts)) > 3.5 * stdev(drifts) / math.sqrt(len(runs)) > 0
    slices = runs[0].slices
    if sum(tallies[scope].left for tallies in slices) < _FEWEST_CUSTOMERS_A_BATCH * plan.batches:
        return True
    # A closed network's total may never move, so its stations are looked at too.
    scopes = range(len(slices[0])) if scope == WHOLE and is_closed(plan.system) else [scope]
    return any(_hang_together([_level(tallies[i]) for tallies in slices]) for i in scopes)


def _hang_together(levels: Sequence[float]) -> bool:
    if max(levels) - min(levels) <= 1e-9 * max(levels):
        return False
    try:
        # With few slices, a correlation has to be higher to stand out from chance.
        limit = max(_MOST_CORRELATION, 3 / math.sqrt(len(levels)))
        return correlation(levels[:-1], levels[1:]) > min(limit, 0.6)
    except StatisticsError:
        return True


def _level(tally: Tally) -> float:
    return tally.number_area / tally.time if tally.time else 0.0
