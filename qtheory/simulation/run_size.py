"""A rough idea of how much work a run is, before it is made."""

import math

from qtheory.core.arithmetic import Arithmetic
from qtheory.models.networks.routing import solve_traffic
from qtheory.simulation.network import Network
from qtheory.simulation.station import Station

#: A customer who makes more visits than this costs as much as several.
_USUAL_VISITS = 3


def run_size(system: Station | Network, customers: int | None, until: float | None) -> float:
    """About how many customers a run has, with more counted for those who make many visits."""
    if isinstance(system, Station):
        return customers or _arrivals_by(until or 0, system)
    entries = system.entry or [_arrivals_by(until or 1, each) for each in system.stations]
    if not sum(entries):
        return 0
    flows = solve_traffic(entries, system.routing, Arithmetic.FLOAT)
    visits = [float(flow) / sum(entries) for flow in flows]
    if system.population is None:
        count = customers or sum(entries)
    else:
        count = customers or (until or 0) * _most_cycles(system, visits)
    return count * max(sum(visits) / _USUAL_VISITS, 1)


def _arrivals_by(time: float, station: Station) -> float:
    if station.arrival_times is not None:
        return len(station.arrival_times)
    if station.interarrival is not None:
        rate = 1 / float(station.interarrival.mean())
    else:
        rate = (max if station.arrival_schedule else sum)(station._poisson_rates)
    return time * rate * station._mean_batch


def _most_cycles(network: Network, visits: list[float]) -> float:
    """The rate of cycles if nobody waited, or if the bottleneck never stopped."""
    demands = [
        (count * float(station._services[0].mean()) / station._lone_speed, station.servers)
        for count, station in zip(visits, network.stations, strict=True)
        if count
    ]
    cycle = sum(demand for demand, _ in demands)
    cycle += float(network.think_time.mean()) if network.think_time else 0
    gap = max(cycle / (network.population or 1), *(demand / servers for demand, servers in demands))
    return 1 / gap if 0 < gap < math.inf else 0
