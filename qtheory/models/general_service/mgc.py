"""The M/G/c queue, for which theory has approximations only."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from qtheory.core import validation
from qtheory.core.arithmetic import Number, is_infinite, surely
from qtheory.core.keywords import by_name
from qtheory.distributions import Exponential
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Description, Means, Model
from qtheory.models.general_service.base import GeneralServiceModel
from qtheory.models.general_service.insensitive import MGInf
from qtheory.models.general_service.mg1 import MG1
from qtheory.models.markov.mmc import MMc


@by_name
@dataclass(frozen=True, kw_only=True)
class MGc(GeneralServiceModel):
    """Several servers with any law of service: **an approximation**.

    ``Wq`` is that of M/M/c times ``(1 + scv) / 2``, and ``prob_wait`` is Erlang C. The result is
    exact, and has its laws, with exponential service, one server or unlimited servers. It is
    best under heavy load, and overstates the wait of very variable service under light load.

    If the variance of service is infinite, so is the mean wait when less than one server's
    capacity is spare. With more to spare it may be finite, and no formula gives it.

    Derived in the chapter "Batches, and many general servers", where S is a service time::

        a = arrival_rate * E[S]
        prob_wait = erlang_c(a, servers)
        Wq = (1 + service.scv()) / 2 * prob_wait * E[S] / (servers - a)
        W = Wq + E[S]

    Parameters
    ----------
    arrival_rate
        Customers per unit of time.
    service
        A time law. ``Moments`` is enough.
    servers
        A whole number, or ``math.inf``. A steady state needs more than the offered load.

    Examples
    --------
    >>> from qtheory.distributions import Deterministic
    >>> round(MGc(arrival_rate=1, service=Deterministic(1), servers=2).Wq, 4)
    0.1667
    """

    servers: float
    is_approximation: ClassVar[bool] = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(servers=validation.server_count("servers", self.servers))

    def _overload(self) -> str | None:
        if is_infinite(self.servers):
            return self._exact("the steady state")._overload()
        return self._overload_of(self.servers)

    def _solve(self) -> Means:
        load, mean = self._offered_load(), self._service_moment(1)
        if load == 0 or is_infinite(self.servers):
            return Means(admitted_rate=self._rate, W=mean, Wq=0, utilization=0, prob_wait=0)
        markov = MMc(arrival_rate=self.offered_load, service_rate=1, servers=self.servers)
        prob_wait = self._arithmetic.lift(markov._prob_wait)
        second = self._service_moment(2)
        wait: Number | None
        if not is_infinite(second):
            wait = prob_wait * second / (2 * mean * (self.servers - load))
        else:
            wait = second if self.servers == 1 or surely(load > self.servers - 1) else None
        return Means(
            admitted_rate=self._rate,
            W=None if wait is None else wait + mean,
            Wq=wait,
            utilization=load / self.servers,
            prob_wait=prob_wait,
        )

    def _number(self) -> CountLaw:
        return self._exact("the law of the number present").number

    def _wait(self) -> DurationLaw:
        return self._exact("the law of the wait").wait

    def _sojourn(self) -> DurationLaw:
        return self._exact("the law of the time in the system").sojourn

    def _exact(self, wanted: str) -> Model:
        if self._special_case is None:
            raise self._no_formula(wanted)
        return self._special_case

    @cached_property
    def _special_case(self) -> Model | None:
        if self.servers == 1:
            return MG1(arrival_rate=self.arrival_rate, service=self.service)
        if is_infinite(self.servers):
            return MGInf(arrival_rate=self.arrival_rate, service=self.service)
        if isinstance(self.service, Exponential):
            return MMc(**self._markov_rates(), servers=self.servers)
        return None

    def _simulated_as(self) -> Description:
        return self._poisson_station(servers=self.servers)
