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


def busy_at_starts(timeline: Timeline, wait: Floats, service: Floats) -> Indices:
    """The number in service as each customer starts, overlaps that rounding explains aside."""
    slack = max(1e-5 * service.mean(), 8 * np.spacing(timeline.watched))
    # Lengths that were rounded one by one can make a service seem to outlast the next one's start.
    from_lengths = not {"start", "end"} <= timeline.columns.keys()
    if from_lengths and timeline.service_tick < service.mean() / 20:
        slack += 2 * timeline.service_tick
    start = timeline.arrival + wait
    order = np.argsort(start, kind="stable")
    ends = np.sort(start + np.maximum(service - slack, 0))
    busy = np.empty(len(start), np.intp)
    busy[order] = np.arange(1, len(start) + 1) - np.searchsorted(ends, start[order], side="right")
    return np.maximum(busy, 1)
