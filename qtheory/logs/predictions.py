"""The mean wait that each model predicts from a log's arrivals and services."""

from typing import NamedTuple

import numpy as np

from qtheory.distributions import Moments
from qtheory.logs.cells import Floats
from qtheory.logs.timeline import Timeline
from qtheory.models.general_arrivals import GGc
from qtheory.models.general_service.mgc import MGc
from qtheory.models.markov.mmc import MMc
from qtheory.simulation import Station, simulate


class Prediction(NamedTuple):
    """Mean waits with a number of servers. A formula's is None if it has no steady state.

    Attributes
    ----------
    utilization
        The offered load over the servers. It is 1 or more if they cannot keep up.
    MMc
        Poisson arrivals and exponential service.
    MGc
        Poisson arrivals and the measured variability of service. With one server this is
        Pollaczek-Khinchine, and otherwise an approximation.
    GGc
        The measured variability of arrivals as well: an approximation.
    replay
        The log's own arrivals and services, served in order of arrival.
    """

    servers: int
    utilization: float | None
    MMc: float | None
    MGc: float | None
    GGc: float | None
    replay: float


def predict(timeline: Timeline, service: Floats, rate: float | None, servers: int) -> Prediction:
    """Predict for ``rate`` customers in a unit of time who stay to be served."""
    replay = _replay(timeline, service, servers)
    if not rate or not service.any():
        return Prediction(servers, None, None, None, None, replay)
    law = Moments(mean=float(service.mean()), sd=float(service.std()))
    utilization = round(rate * law.mean() / servers, 12)  # So that a full load is not just under 1.
    if utilization >= 1:
        return Prediction(servers, utilization, None, None, None, replay)
    gaps = Moments(mean=1 / rate, sd=_variability(timeline) / rate)
    models = (
        MMc(arrival_rate=rate, service_rate=1 / law.mean(), servers=servers),
        MGc(arrival_rate=rate, service=law, servers=servers),
        GGc(interarrival=gaps, service=law, servers=servers),
    )
    mmc, mgc, ggc = (float(model.Wq) for model in models)
    return Prediction(servers, utilization, mmc, mgc, ggc, replay)


def _variability(timeline: Timeline) -> float:
    """The sd of gaps over their mean, less what rounding adds. Unknown if that is most of it."""
    gaps, tick = timeline.gaps, timeline.arrival_tick
    if tick >= gaps.mean() and gaps.std():
        return 1.0
    return float(np.sqrt(max(gaps.var() - tick**2 / 6, 0)) / gaps.mean())


def _replay(timeline: Timeline, service: Floats, servers: int) -> float:
    # Each spell must find the system empty, so leave time to finish all the work before it.
    work = np.bincount(timeline.spell, service)
    arrival = timeline.arrival + (np.cumsum(work) - work)[timeline.spell]
    arrival = np.maximum.accumulate(arrival)  # Rounding may put a spell a hair before the last.
    station = Station(arrival_times=arrival.data, service_times=service.data, servers=servers)
    return simulate(station).Wq.value if arrival[-1] + service[-1] else 0.0
