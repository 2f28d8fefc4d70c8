"""How many servers a log shows on duty, and how many each of its periods needs."""

import math

import numpy as np

from qtheory.distributions import Moments
from qtheory.logs import natural
from qtheory.logs.cells import Floats, Indices
from qtheory.logs.occupancy import Occupancy
from qtheory.logs.periods import Periods
from qtheory.logs.replay import Roster, replay
from qtheory.models.general_service.mgc import MGc

_STRAY = 0.05
_WINDOWS_IN_PERIOD, _SERVICES_IN_WINDOW = 4, 2
# What is added, round by round, to a period whose replay misses the target.
_RAISES = (1, 1, 1, 2, 4)


def servers_that_explain(steps: Occupancy, most_seen: int) -> int:
    """The number in service while customers wait, if more are seen only for stray moments.

    People wait because every server is busy. A further server who worked for a small fraction of
    that time is more likely a slip in the log.
    """
    busy = np.maximum(steps.busy, 0)
    time_with = np.bincount(busy, steps.lasts, most_seen + 1)
    time_full = np.bincount(busy, steps.lasts * (steps.waiting > 0), most_seen + 1)
    time_above = np.cumsum(time_with[::-1])[::-1] - time_with
    explains = time_above < _STRAY * time_full
    return next((count for count in range(1, most_seen) if explains[count]), most_seen)


def roster_seen(
    periods: Periods, waits: Floats, services: Floats, busy: Indices, unit: str | None
) -> Roster:
    """In each short window, the most in service when a service started.

    A window spans some services, since a roster that followed every moment would reproduce any log.
    """
    least = max(periods.width / _WINDOWS_IN_PERIOD, _SERVICES_IN_WINDOW * float(services.mean()))
    width = natural.round_length(least, unit)
    order = np.argsort(periods.axis + waits, kind="stable")
    arrival, start = periods.axis[order], (periods.axis + waits)[order]
    window = np.floor(start / width + 1e-9)
    first = np.flatnonzero(np.diff(window, prepend=-1))
    times, counts = window[first] * width, np.maximum.reduceat(busy[order], first)
    # It was closed if somebody waited in a window without a start, and nobody was left in service.
    closing = np.maximum(np.append(-math.inf, times[:-1] + width), arrival[first])
    last_end = np.append(-math.inf, np.maximum.accumulate(start + services[order]))[first]
    closed = np.flatnonzero((closing < times - width * 1e-6) & (last_end < times))
    return Roster(np.insert(times, closed, closing[closed]), np.insert(counts, closed, 0))


def servers_needed(periods: Periods, target: float) -> tuple[Indices, Floats]:
    """Servers for each period that keep its mean wait within ``target``, and the waits they give.

    They serve all who came. M/G/c proposes a number for each period by itself. A replay then tries
    them all together, so that a backlog carries over, and those that fall short are raised.
    """
    services, means = periods.work, periods.means_of_all
    sds = np.sqrt(np.maximum(means(services**2) - means(services) ** 2, 0))
    cell = np.floor(periods.axis_of_all / periods.width + 1e-9)
    first = np.flatnonzero(np.diff(cell, prepend=-1))
    # A sliver of a period, at the edge of the log, gives no rate.
    rates = periods.arrivals / np.maximum(periods.watched, periods.width / _WINDOWS_IN_PERIOD)
    # Where days differ, most customers come on the busy ones, and meet more than the mean rate.
    sizes = np.diff(first, append=len(cell))
    rates = np.maximum(rates, means(np.repeat(sizes - 1, sizes) / periods.width))
    inputs = zip(rates.tolist(), means(services).tolist(), sds.tolist(), strict=True)
    counts = np.array([_fewest(rate, mean, sd, target) for rate, mean, sd in inputs])

    def waits_with(counts: Indices) -> Floats:
        roster = Roster(cell[first] * periods.width, counts[periods.of_all[first]])
        return means(replay(periods.axis_of_all, services, roster))

    waits = waits_with(counts)
    for more in _RAISES:
        if (waits > target).any():
            counts = counts + more * (waits > target)
            waits = waits_with(counts)
    return counts, waits


def _fewest(rate: float, mean: float, sd: float, target: float) -> int:
    count = math.floor(rate * mean * (1 + 1e-9)) + 1
    while (
        mean
        and MGc(arrival_rate=rate, service=Moments(mean=mean, sd=sd), servers=count).Wq > target
    ):
        count += 1
    return count
