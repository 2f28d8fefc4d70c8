"""Serve a log's own customers again, in order of arrival, with other servers.

``simulate`` gives the same waits for a ``Station`` with a ``server_schedule``. An analysis needs
every customer's wait from several replays, and this loop gives them without being compiled and
without recording a sample path.
"""

import math
from heapq import heappop, heappush, heapreplace
from typing import NamedTuple

import numpy as np

from qtheory.logs.cells import Floats, Indices


class Roster(NamedTuple):
    """``counts[i]`` servers are on duty from ``times[i]`` on, and nobody before the first time."""

    times: Floats
    counts: Indices

    @classmethod
    def constant(cls, servers: int) -> "Roster":
        """The same number throughout."""
        return cls(np.array([-math.inf]), np.array([servers]))

    def with_one_more(self) -> "Roster":
        """One more server whenever there is any."""
        return Roster(self.times, self.counts + (self.counts > 0))

    def at(self, moments: Floats) -> Indices:
        """The number on duty at each of these moments."""
        return np.append(0, self.counts)[np.searchsorted(self.times, moments, side="right")]


def replay(arrivals: Floats, services: Floats, roster: Roster) -> Floats:
    """Each customer's wait. A server who goes off duty finishes the customer in hand."""
    counts = np.minimum(roster.counts, len(arrivals))
    changes = zip([*roster.times[1:].tolist(), math.inf], counts.tolist(), strict=True)
    change = float(roster.times[0])
    # When each server on duty is free, over a floor that keeps the heap from being empty.
    free_at = [math.inf]
    off_duty: list[float] = []
    starts = []
    for arrival, service in zip(arrivals.data, services.data, strict=True):
        while (start := arrival if arrival > free_at[0] else free_at[0]) >= change:
            following, count = next(changes)
            while len(free_at) > count + 1:
                off_duty.append(heappop(free_at))
            while len(free_at) < count + 1:
                heappush(free_at, max(off_duty.pop(), change) if off_duty else change)
            change = following
        heapreplace(free_at, start + service)
        starts.append(start)
    return np.round(np.array(starts) - arrivals, 8)
