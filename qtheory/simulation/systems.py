"""Questions about a system that read alike for a Station and a Network, or a part of one."""

import math
from collections.abc import Iterator, Sequence

from qtheory.distributions import TimeLaw
from qtheory.distributions.discrete import DiscreteTimeLaw
from qtheory.models.networks.routing import lets_out
from qtheory.simulation.kernel.state import WHOLE
from qtheory.simulation.network import Network
from qtheory.simulation.station import Station


def stations_in(system: Station | Network, scope: int = WHOLE) -> Sequence[Station]:
    """The stations that a scope covers."""
    if isinstance(system, Station):
        return [system]
    return system.stations if scope == WHOLE else [system.stations[scope - 1]]


def is_closed(system: Station | Network) -> bool:
    """Whether a fixed population goes round."""
    return isinstance(system, Network) and system.population is not None


def routing_of(system: Station | Network) -> Sequence[Sequence[float]]:
    """The chances of going on from each station to each."""
    return system.routing if isinstance(system, Network) else [[0.0]]


def feeding(system: Station | Network, index: int) -> set[int]:
    """A station, and all those from which customers can come to it."""
    found, frontier = {index}, [index]
    while frontier:
        target = frontier.pop()
        before = {i for i, row in enumerate(routing_of(system)) if row[target]} - found
        found |= before
        frontier += before
    return found


def laws_in(system: Station | Network, *, patience: bool = True) -> Iterator[tuple[TimeLaw, float]]:
    """Every law of a time in the system, with the speed at which a lone customer spends it."""
    for station in stations_in(system):
        yield from ((law, station._lone_speed) for law in station._services)
        others = [station.interarrival, station.patience if patience else None]
        yield from ((law, 1.0) for law in others if law is not None)
    if isinstance(system, Network) and system.think_time is not None:
        yield system.think_time, 1.0


def is_constant(law: TimeLaw | None) -> bool:
    """Whether a law has only one value."""
    return isinstance(law, DiscreteTimeLaw) and len(law._atoms) == 1


def is_certain(system: Station | Network) -> bool:
    """Whether nothing is left to chance."""
    rows = [*system.routing, system.entry] if isinstance(system, Network) else []
    return (
        all(is_constant(law) for law, _ in laws_in(system))
        and all(chance in (0, 1) for row in rows for chance in row)
        and not any(
            station._poisson_rates
            or station.join_probability
            or station.discipline == "siro"
            or len(station.batch_size or [1]) > 1
            for station in stations_in(system)
        )
    )


def applicable_measures(system: Station | Network, scope: int) -> dict[str, bool]:
    """Which measures are of interest. The others are zero by construction, or mean little."""
    own = stations_in(system, scope)
    single = len(own) == 1
    lines = any(each.server_schedule or each.servers < (each.capacity or math.inf) for each in own)
    entrances = [each for each in own if each._has_arrivals]
    ahead = []
    if isinstance(system, Network):
        if system._circulates:
            entrances = []
        elif system.population is not None:
            doors = zip(system.stations, system.entry, strict=True)
            entrances = [each for each, chance in doors if chance and each in own]
        if scope != WHOLE:
            row = system.routing[scope - 1]
            again = system.entry if system._circulates and lets_out(row) else row
            ahead = [each for i, each in enumerate(system.stations) if row[i] or again[i]]
    return {
        "offered_load": not any(each._depends_on_number for each in own),
        "utilization": single and own[0].servers < math.inf,
        "throughput": True,
        "L": True,
        "Lq": lines,
        "W": True,
        "Wq": lines,
        "prob_wait": lines,
        "prob_block": any(each.capacity or each.join_probability for each in entrances),
        "prob_abandon": any(each.patience for each in own),
        "prob_held": any(each.capacity for each in ahead),
    }
