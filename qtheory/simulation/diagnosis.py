"""Whether a run's intervals can be believed: was it long enough, and are its tails light enough?"""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import StatisticsError, correlation, fmean, median, stdev

from qtheory.distributions import TimeLaw
from qtheory.models.base import MEASURES
from qtheory.simulation.estimates import ratio
from qtheory.simulation.kernel.state import WHOLE, Tally
from qtheory.simulation.network import Network
from qtheory.simulation.replication import SLICES, Plan, Replication, total
from qtheory.simulation.stability import arrival_rate, mean_work
from qtheory.simulation.station import Station
from qtheory.simulation.systems import feeding, is_closed, laws_in, stations_in

INFINITE_MEAN = "the true mean may be infinite"
HEAVY_TAIL = "the tail is too heavy to trust the interval"

#: Slices this alike, from one to the next, make batches that are far from independent.
_MOST_CORRELATION = 0.4
#: Past this, a replication also remembers its start for longer than the usual warm-up.
_STRONG_CORRELATION = 0.6
_FEWEST_CUSTOMERS_A_SLICE = 5
#: The share of all time present that may belong to customers whose stay was not counted.
_MOST_UNACCOUNTED = 0.03
_MEANS = ("L", "Lq", "W", "Wq")
#: Under these, a long job holds up nobody for the whole of its length.
_INTERRUPTING = ("ps", "lifo-preemptive", "srpt")


def is_too_short(plan: Plan, runs: Sequence[Replication], scope: int) -> bool:
    """Whether batches hang together, or replications still remember how they started."""
    if len(runs) > 1 and not plan.steady:
        return False  # They estimate the run as it is, and no steady state.
    slices = [tallies for run in runs for tallies in run.slices]
    leavers = [tallies[scope].left for tallies in slices]
    if fmean(leavers) < _FEWEST_CUSTOMERS_A_SLICE or not median(leavers):
        return True
    if plan.steady and (_some_never_leave(slices, scope) or _work_was_unusual(plan, runs)):
        return True
    # A closed network's total may never move, so its stations are looked at too.
    scopes = range(len(slices[0])) if scope == WHOLE and is_closed(plan.system) else [scope]
    for each in scopes:
        levels = [[_level(tallies[each]) for tallies in run.slices] for run in runs]
        if _hang_together(levels) or _drift(levels):
            return True
    return False


def tail_caveats(system: Station | Network, scope: int, *, steady: bool) -> dict[str, str]:
    """The measures that a heavy tail spoils, whatever the length of the run."""
    stations, caveats = stations_in(system), {}
    laws = [law for law, _ in laws_in(system, patience=False)]
    one_way = not is_closed(system) and not any(each.capacity for each in stations)
    if isinstance(system, Network) and scope != WHOLE and one_way:
        stations = [stations[i] for i in feeding(system, scope - 1)]
        laws = [law for each in stations for law, _ in laws_in(each, patience=False)]
    if any(_lacks_moment(law, 2) for law in laws):
        caveats = dict.fromkeys((*MEASURES, "prob_held"), HEAVY_TAIL)
    for station in stations:
        lines_up = station.servers < math.inf and station.discipline not in _INTERRUPTING
        unbounded = isinstance(system, Network) or not (station.capacity or station.patience)
        if any(_lacks_moment(law, 1) for law in station._services):
            return caveats | dict.fromkeys(_MEANS, INFINITE_MEAN)
        if steady and lines_up and unbounded and not is_closed(system):
            # A job of length S adds about S^2 to the total wait.
            if any(_lacks_moment(law, 2) for law in station._services):
                return caveats | dict.fromkeys(_MEANS, INFINITE_MEAN)
            if any(_lacks_moment(law, 4) for law in station._services):
                caveats |= dict.fromkeys(_MEANS, HEAVY_TAIL)
    return caveats


def _some_never_leave(slices: Sequence[Sequence[Tally]], scope: int) -> bool:
    """Little's law fails if some are stuck, as at the back of a line served newest first."""
    tally = total([tallies[scope] for tallies in slices])
    return abs(tally.number_area - tally.sojourn) > _MOST_UNACCOUNTED * tally.number_area


def _work_was_unusual(plan: Plan, runs: Sequence[Replication]) -> bool:
    """Whether the work that came is far from its known mean, as when rare long jobs never came."""
    station = plan.system
    if not isinstance(station, Station) or station._depends_on_number or station.service_times:
        return False
    slices = [tallies for run in runs for tallies in run.slices]
    seen = ratio([(sum(each.work for each in tallies), tallies[WHOLE].time) for tallies in slices])
    expected = arrival_rate(station) * mean_work(station)
    return abs(seen.value - expected) > max(6 * seen.standard_error, 0.01 * expected)


def _lacks_moment(law: TimeLaw, order: int) -> bool:
    return bool(law._upper_end() == math.inf and law.moment(order) == math.inf)


def _hang_together(runs: Sequence[Sequence[float]]) -> bool:
    pairs = [pair for levels in runs for pair in pairwise(levels)]
    highest = max(map(max, runs))
    if highest - min(map(min, runs)) <= 1e-9 * highest:
        return False
    # With few slices, a correlation has to be higher to stand out from chance.
    limit = min(max(_MOST_CORRELATION, 3 / math.sqrt(len(runs[0]))), _STRONG_CORRELATION)
    if len(runs) > 1 and len(runs[0]) == SLICES:
        return False  # So many replications show their drift, which is the sharper test.
    try:
        return correlation(*zip(*pairs, strict=True)) > limit
    except StatisticsError:
        return True


def _drift(runs: Sequence[Sequence[float]]) -> bool:
    """Whether many replications end at another level than they began."""
    if len(runs) < 10:
        return False
    quarter = len(runs[0]) // 4
    drifts = [fmean(levels[-quarter:]) - fmean(levels[:quarter]) for levels in runs]
    return abs(fmean(drifts)) > 3.5 * stdev(drifts) / math.sqrt(len(runs)) + 1e-9 * fmean(runs[0])


def _level(tally: Tally) -> float:
    return tally.number_area / tally.time if tally.time else 0.0
