"""How many were waiting and how many in service, moment by moment."""

from typing import NamedTuple

import numpy as np

from qtheory.logs.cells import Floats, Indices
from qtheory.logs.timeline import Timeline


class Occupancy(NamedTuple):
    """Step functions: ``waiting[i]`` and ``busy[i]`` hold for ``lasts[i]``."""

    lasts: Floats
    waiting: Indices
    busy: Indices


def occupancy(arrival: Floats, wait: Floats, service: Floats) -> Occupancy:
    """Sweep through every arrival, start and end."""
    start = arrival + wait
    moments = np.concatenate([arrival, start, start + service])
    order = np.argsort(moments, kind="stable")
    kind = (order // len(arrival))[:-1]
    return Occupancy(
        lasts=np.diff(moments[order]),
        waiting=np.cumsum(np.array([1, -1, 0])[kind]),
        busy=np.cumsum(np.array([0, 1, -1])[kind]),
    )


def most_busy(timeline: Timeline, wait: Floats, service: Floats) -> int:
    """The most services in progress at once, overlaps that rounding explains aside."""
    slack = max(1e-5 * service.mean(), 8 * np.spacing(timeline.watched))
    # Lengths that were rounded one by one can make a service seem to outlast the next one's start.
    from_lengths = not {"start", "end"} <= timeline.columns.keys()
    if from_lengths and timeline.service_tick < service.mean() / 20:
        slack += 2 * timeline.service_tick
    start = timeline.arrival + wait
    ends = np.sort(start + np.maximum(service - slack, 0))
    ended = np.searchsorted(ends, np.sort(start), side="right")
    return max(1, int((np.arange(1, len(start) + 1) - ended).max()))
