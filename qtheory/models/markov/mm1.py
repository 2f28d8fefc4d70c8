"""The M/M/1 queue: Poisson arrivals and one exponential server."""

from dataclasses import dataclass, field
from functools import cached_property

from qtheory.core.arithmetic import precise
from qtheory.core.keywords import by_name
from qtheory.distributions import Exponential
from qtheory.distributions.base import DurationLaw
from qtheory.models.markov.base import UnlimitedQueue
from qtheory.models.pollaczek_khinchine.times import Queue, QueueTime


@by_name
@dataclass(frozen=True, kw_only=True)
class MM1(UnlimitedQueue):
    """One server and unlimited room. The number present is geometric: p(n) = (1 - rho) rho^n.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. A steady state needs ``arrival_rate < service_rate``.
    """

    servers: int = field(default=1, init=False, repr=False)

    @cached_property
    @precise()
    def busy_period(self) -> DurationLaw:
        """The law of an unbroken stretch of work.

        >>> MM1(arrival_rate=2, service_rate=3).busy_period.mean()
        1.0
        """
        self._require_stable()
        service = Exponential(rate=self.service_rate)
        if self.arrival_rate == 0:
            return service
        queue = Queue(self._birth(0), service, self._arithmetic, mean_wait=self._means.Wq)
        return QueueTime(queue, "busy")
