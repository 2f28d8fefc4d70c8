"""The M/M/1 queue: Poisson arrivals and one exponential server."""

from dataclasses import dataclass, field
from functools import cached_property

from qtheory.core.arithmetic import Result, precise
from qtheory.core.keywords import by_name
from qtheory.distributions import Exponential
from qtheory.distributions.base import DurationLaw
from qtheory.models.base import Description, Means
from qtheory.models.markov.base import UnlimitedQueue
from qtheory.models.pollaczek_khinchine.times import Queue, QueueTime


@by_name
@dataclass(frozen=True, kw_only=True)
class MM1(UnlimitedQueue):
    """One server and unlimited room. The number present is geometric.

    Derived in the chapters "One server: M/M/1" and "How long is the wait?"::

        rho = arrival_rate / service_rate
        number.pmf(n) = (1 - rho) * rho**n
        L = rho / (1 - rho)
        Lq = rho**2 / (1 - rho)
        W = 1 / (service_rate - arrival_rate)
        Wq = rho / (service_rate - arrival_rate)
        wait.sf(t) = rho * exp(-(service_rate - arrival_rate) * t)

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. A steady state needs ``arrival_rate < service_rate``.

    Examples
    --------
    >>> MM1(arrival_rate=2, service_rate=3).L
    2.0
    """

    servers: int = field(default=1, init=False, repr=False)

    @property
    @precise()
    def L(self) -> Result:
        """The mean number in the system."""
        self._require_stable()
        rho = self._offered_load()
        return self._result("L", rho / (1 - rho))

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
        queue = Queue(
            self._birth(0), service, self._arithmetic, mean_wait=self._known("Wq", self._means.Wq)
        )
        return QueueTime(queue, "busy")

    def _solve(self) -> Means:
        lam, mu = self._rates
        rho = lam / mu
        return Means(
            admitted_rate=lam, W=1 / (mu - lam), Wq=rho / (mu - lam), utilization=rho, prob_wait=rho
        )

    def _simulated_as(self) -> Description:
        return self._markov_station()
