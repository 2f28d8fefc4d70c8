"""The M/G/1 queue: Poisson arrivals, any law of service, one server."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, Result, precise, to_float
from qtheory.core.elementwise import elementwise
from qtheory.core.errors import NoFormulaError
from qtheory.core.keywords import by_name
from qtheory.distributions import Deterministic, Exponential
from qtheory.distributions.accuracy import require_ordinary_unit
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Description, Means
from qtheory.models.birth_death.number import ProductLaw
from qtheory.models.general_service.base import GeneralServiceModel
from qtheory.models.general_service.shortest_first import ShortestFirst
from qtheory.models.markov.mm1 import MM1
from qtheory.models.pollaczek_khinchine.number import NumberPresent
from qtheory.models.pollaczek_khinchine.times import Queue, QueueTime

_BLIND = ("fifo", "lifo", "siro")
_SYMMETRIC = ("lifo-preemptive", "ps")
_BY_SIZE = ("spt", "srpt")
DISCIPLINES = (*_BLIND, *_SYMMETRIC, *_BY_SIZE)


@by_name
@dataclass(frozen=True, kw_only=True)
class MG1(GeneralServiceModel):
    """One server with Poisson arrivals, any law of service and unlimited room.

    Derived in the chapters "The Pollaczek–Khinchine mean formula" and "The Pollaczek–Khinchine
    transforms", where S is a service time and the order of service is "fifo", "lifo" or "siro"::

        rho = arrival_rate * E[S]
        Wq = arrival_rate * E[S**2] / (2 * (1 - rho))
        W = Wq + E[S]
        L = arrival_rate * W
        busy_period.mean() = E[S] / (1 - rho)

    Parameters
    ----------
    arrival_rate
        Customers per unit of time. A steady state needs ``arrival_rate * service.mean() < 1``.
    service
        A time law. ``Moments`` is enough for the means, except under "spt" and "srpt".
    discipline
        Who is served next. Each gives the means, and these laws:

        =================  =======================================  =====================
        "fifo"             first in, first out                      number, wait, sojourn
        "lifo"             last in, first out                       number, wait, sojourn
        "siro"             in random order                          number
        "lifo-preemptive"  a newcomer interrupts; work is resumed   number, sojourn
        "ps"               all present share the server equally     number
        "spt"              shortest job first, ties by arrival
        "srpt"             least remaining work first, preemptive
        =================  =======================================  =====================

        Under either LIFO the times have a mean and a variance for any service, but
        probabilities only for Exponential, Erlang, Gamma and HyperExponential service.

    Examples
    --------
    >>> queue = MG1(arrival_rate=0.8, service=Deterministic(1))
    >>> round(queue.Wq, 9), round(queue.wait.sf(1), 6)
    (2.0, 0.554892)
    """

    discipline: str = "fifo"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.discipline not in DISCIPLINES:
            choices = ", ".join(map(repr, DISCIPLINES))
            raise ValueError(f"discipline must be one of {choices}, not {self.discipline!r}")

    def W_given(self, size: Any) -> Any:
        """The mean time in the system of a customer who needs ``size`` of service.

        ``size`` is a scalar, a list or an array.

        >>> MG1(arrival_rate=0.5, service=Exponential(mean=1), discipline="ps").W_given([1, 3])
        [2.0, 6.0]
        """
        self._require_stable()
        return elementwise(self._mean_sojourn_given, size)

    @cached_property
    @precise()
    def busy_period(self) -> DurationLaw:
        """The law of an unbroken stretch of work, which is the same under every discipline.

        It has a mean and a variance for any service, and probabilities for Exponential, Erlang,
        Gamma and HyperExponential service.
        """
        self._require_stable()
        return self.service if self._offered_load() == 0 else QueueTime(self._queue, "busy")

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        arithmetic = Arithmetic.of(self.arrival_rate, *self.service._numbers)
        return arithmetic.transcendental if self.discipline in _BY_SIZE else arithmetic

    def _overload(self) -> str | None:
        return self._overload_of(1)

    def _no_formula(self, what: str) -> NoFormulaError:
        return NoFormulaError.about(f"{what} of an MG1 under {self.discipline!r}")

    def _solve(self) -> Means:
        rho, mean = self._offered_load(), self._service_moment(1)
        Wq: Number
        if rho == 0:
            Wq = rho
        elif self.discipline in _BLIND:
            Wq = self._pollaczek_khinchine_mean()
        elif self.discipline in _SYMMETRIC:
            Wq = rho * mean / (1 - rho)
        else:
            Wq = self._arithmetic.lift(self._by_size.mean_delay())
        return Means(
            admitted_rate=self._rate,
            W=Wq + mean,
            Wq=Wq,
            utilization=rho,
            prob_wait=rho if self.discipline in (*_BLIND, "spt") else None,
        )

    def _pollaczek_khinchine_mean(self) -> Number:
        """Wq, when the order of service ignores how long jobs are."""
        lam, rho, second_moment = self._rate, self._offered_load(), self._service_moment(2)
        return lam * second_moment / (2 * (1 - rho))

    @precise()
    def _mean_sojourn_given(self, size: Any) -> Result:
        size = validation.non_negative("size", size)
        if self.discipline in _BY_SIZE:
            size = to_float(size)
            return size + (self._by_size.delay(size) if self.arrival_rate else 0.0)
        arithmetic = Arithmetic.of(size, self.arrival_rate, *self.service._numbers)
        if self.discipline in _BLIND:
            Wq = self._known("Wq", self._means.Wq)
            return arithmetic.lower(arithmetic.lift(size) + arithmetic.lift(Wq))
        return arithmetic.lower(arithmetic.lift(size) / arithmetic.lift(1 - self._offered_load()))

    def _number(self) -> CountLaw:
        load = self._offered_load()
        is_markov = self.discipline in _BLIND and isinstance(self.service, Exponential)
        if load == 0 or is_markov or self.discipline in _SYMMETRIC:
            return ProductLaw([], self._arithmetic, load)
        if self.discipline in _BY_SIZE:
            raise self._no_formula("the law of the number present")
        sizes = {1: self._arithmetic.lift(1)}
        fifo = self if self.discipline == "fifo" else replace(self, discipline="fifo")
        return NumberPresent(self._rate, self.service, self._arithmetic, sizes, fifo.wait)

    def _wait(self) -> DurationLaw:
        return Deterministic(0) if self._offered_load() == 0 else self._time("wait")

    def _sojourn(self) -> DurationLaw:
        if self._offered_load() == 0 or self.discipline == "lifo-preemptive":
            return self.busy_period
        return self._time("sojourn")

    def _time(self, kind: str) -> DurationLaw:
        if self.discipline not in ("fifo", "lifo"):
            raise self._no_formula(f"the law of the {kind}")
        if self.discipline == "fifo" and isinstance(self.service, Exponential):
            markov = MM1(**self._markov_rates())
            return markov.wait if kind == "wait" else markov.sojourn
        return QueueTime(self._queue, kind)

    @cached_property
    def _queue(self) -> Queue:
        return Queue(
            self._rate,
            self.service,
            self._arithmetic,
            mean_wait=self._pollaczek_khinchine_mean(),
            last_first=self.discipline == "lifo",
        )

    @cached_property
    def _by_size(self) -> ShortestFirst:
        rate, mean = to_float(self.arrival_rate), to_float(self.service.mean())
        require_ordinary_unit(mean or 1.0)
        return ShortestFirst(rate, self.service, preemptive=self.discipline == "srpt")

    def _simulated_as(self) -> Description:
        return self._poisson_station(discipline=self.discipline)
