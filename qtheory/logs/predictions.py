"""The mean wait that each model predicts from a log's arrivals and services."""

from typing import NamedTuple

import numpy as np

from qtheory.distributions import Moments
from qtheory.logs.cells import Floats
from qtheory.logs.timeline import Timeline
from qtheory.models.general_arrivals import GGc
from qtheory.models.general_service.mgc import MGc
from qtheory.models.markov.mmc import MMc


class _Waits(NamedTuple):
    servers: int
    utilization: float | None
    MMc: float | None
    MGc: float | None
    GGc: float | None
    replay: float


class Prediction(_Waits):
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
    caveat
        Why these figures are no guide to the real queue, or None. It is no item of the tuple.
    """

    caveat: str | None = None

    def __repr__(self) -> str:
        return super().__repr__() + (f"\n{self.caveat}" if self.caveat else "")


def predict(
    timeline: Timeline, service: Floats, rate: float | None, servers: int, replay: float
) -> Prediction:
    """Predict for ``rate`` customers in a unit of time who stay to be served."""
    if not rate or not service.any():
        return Prediction(servers, None, None, None, None, replay)
    law = Moments(mean=float(service.mean()), sd=float(service.std()))
    utilization = round(rate * law.mean() / servers, 12)  # So that a full load is not just under 1.
    if utilization >= 1:
        return Prediction(servers, utilization, None, None, None, replay)
    load = rate * law.mean()
    if servers > load + 40 * load**0.5 + 200:  # The chance of waiting is too small for a float.
        return Prediction(servers, utilization, 0.0, 0.0, 0.0, replay)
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
