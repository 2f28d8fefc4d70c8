"""Queues whose times between arrivals are independent, with any law: G/M/1 and G/G/c."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import ClassVar

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, is_infinite, precise, to_float
from qtheory.core.keywords import by_name
from qtheory.distributions import AccuracyError, Exponential, TimeLaw, as_time_law
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Description, Means, Model
from qtheory.models.birth_death.number import ProductLaw
from qtheory.models.birth_death.waits import ExponentialWait
from qtheory.models.general_service.mgc import MGc
from qtheory.models.loads import fills, overload
from qtheory.models.markov.impatience import exp_remainder
from qtheory.models.markov.mmc import MMc

_MAX_ITERATIONS = 100
#: Above this, the root sigma is found through 1 - sigma.
_HEAVY = 0.9


@dataclass(frozen=True, kw_only=True)
class _RenewalArrivals(Model):
    interarrival: TimeLaw

    def __post_init__(self) -> None:
        law = as_time_law("interarrival", self.interarrival)
        if law.mean() == 0 or is_infinite(law.mean()):
            raise ValueError(f"interarrival must have a finite mean above 0, which {law!r} lacks")
        self._store(interarrival=law)

    @property
    def _rate(self) -> Number:
        """The arrival rate, as a working value."""
        return 1 / self.interarrival._moment(1, self._arithmetic)

    @property
    def _is_poisson(self) -> bool:
        return isinstance(self.interarrival, Exponential)


@by_name
@dataclass(frozen=True, kw_only=True)
class GM1(_RenewalArrivals):
    """One exponential server, with any law of the time between arrivals.

    An arrival finds a geometric number present. Its ratio sigma is found in floats, unless the
    arrivals are Poisson.

    Derived in the chapter "General arrivals", where sigma is the root below 1 of the second line::

        sigma = prob_wait
        sigma = interarrival.transform(service_rate * (1 - sigma))
        number_at_arrivals.pmf(n) = (1 - sigma) * sigma**n
        W = 1 / (service_rate * (1 - sigma))
        Wq = sigma * W

    Parameters
    ----------
    interarrival
        A time law. ``Moments`` is not enough: for that, use :class:`GGc`.
    service_rate
        Customers per unit of time. A steady state needs more than ``1 / interarrival.mean()``.

    Examples
    --------
    >>> from qtheory.distributions import Deterministic
    >>> clinic = GM1(interarrival=Deterministic(1.25), service_rate=1)
    >>> clinic.utilization, round(clinic.prob_wait, 4), round(clinic.Wq, 4)
    (0.8, 0.6286, 1.6927)
    """

    service_rate: Number

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(service_rate=validation.positive("service_rate", self.service_rate))

    @cached_property
    @precise()
    def number_at_arrivals(self) -> CountLaw:
        """The law of the number that an arrival finds, and that a departure leaves behind."""
        return ProductLaw([], self._arithmetic, self._sigma)

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        arithmetic = Arithmetic.of(self.service_rate, *self.interarrival._numbers)
        return arithmetic if self._is_poisson else arithmetic.transcendental

    @property
    def _mean_service(self) -> Number:
        return 1 / self._arithmetic.lift(self.service_rate)

    def _offered_load(self) -> Number:
        return self._rate * self._mean_service

    @precise()
    def _overload(self) -> str | None:
        return overload(self._rate, 1, mean_service=self._mean_service)

    @cached_property
    @precise()
    def _sigma(self) -> Number:
        self._require_stable()
        if self._is_poisson:
            return self._offered_load()
        rate, slack = to_float(self.service_rate), to_float(1 / self._rate - self._mean_service)
        return self._arithmetic.lift(_root(self.interarrival, rate, slack))

    @property
    def _mean_sojourn(self) -> Number:
        return self._mean_service / (1 - self._sigma)

    def _solve(self) -> Means:
        sigma, W = self._sigma, self._mean_sojourn
        return Means(
            admitted_rate=self._rate,
            W=W,
            Wq=sigma * W,
            utilization=self._offered_load(),
            prob_wait=sigma,
        )

    def _number(self) -> CountLaw:
        load, sigma = self._offered_load(), self._sigma
        return ProductLaw([load * (1 - sigma) / (1 - load)], self._arithmetic, sigma)

    def _wait(self) -> DurationLaw:
        return ExponentialWait(self._sigma, 1 / self._mean_sojourn, self._arithmetic)

    def _sojourn(self) -> DurationLaw:
        return ExponentialWait(self._arithmetic.lift(1), 1 / self._mean_sojourn, self._arithmetic)

    def _simulated_as(self) -> Description:
        service = Exponential(rate=to_float(self.service_rate))
        return {"interarrival": self.interarrival, "service": service}


def _root(gaps: TimeLaw, rate: float, slack: float) -> Decimal:
    """Sigma, given the service rate and the mean gap less the mean service time."""

    def surplus(sigma: float) -> float:
        return float(gaps.transform(rate * (1 - sigma))) - sigma

    if surplus(_HEAVY) > 0:
        spare = Decimal(_decay_in_heavy_traffic(gaps, (1 - _HEAVY) * rate, slack) / rate)
        if spare < 1e-45:
            raise AccuracyError.about("a wait of more than 1e45 service times")
        return 1 - spare
    # The surplus is convex, so secants from the left climb to its first root.
    sigma = step = before = surplus(0.0)
    while step > 1e-15 * sigma and 0 < (now := surplus(sigma)) < before:
        step *= now / (before - now)
        sigma, before = sigma + step, now
    return Decimal(sigma)


def _decay_in_heavy_traffic(gaps: TimeLaw, guess: float, slack: float) -> float:
    """The root s = mu (1 - sigma) of E[exp(-s A) - 1 + s A] / s = slack.

    This is the same equation with the root at sigma = 1 divided out, and with what would cancel
    cancelled on paper. In logarithms it is nearly a straight line, which suits secants.
    """

    def misfit(s: float) -> float:
        far = 40 / s
        near = gaps._expect(lambda x: exp_remainder(s * x), far, [1 / s, 8 / s])
        if (beyond := gaps._above(far)) > 0:
            near += (s * far - 1) * beyond + s * gaps._excess(far)
        return math.log(near / (s * slack))

    before = misfit(guess)
    s, step = guess, -before
    for _ in range(_MAX_ITERATIONS):
        s *= math.exp(max(step, -100))
        if abs(step) < 1e-11 or s < 1e-46 * guess or (now := misfit(s)) == before:
            return s
        step, before = max(step, -100) * now / (before - now), now
    raise AccuracyError.about("the root of the G/M/1 equation")


@by_name
@dataclass(frozen=True, kw_only=True)
class GGc(_RenewalArrivals):
    """Any laws of arrivals and service, and several servers: **an approximation**.

    ``Wq`` is that of M/M/c times the mean of the two squared coefficients of variation. This is
    the Allen-Cunneen formula, and with one server Kingman's. Its relative error vanishes as the
    load nears the servers, and can be large under light load, above all with regular arrivals.
    ``utilization`` and ``throughput`` are exact. With Poisson arrivals this is :class:`MGc`.

    Derived in the chapter "General arrivals", where S is a service time::

        a = E[S] / interarrival.mean()
        variability = (interarrival.scv() + service.scv()) / 2
        Wq = variability * erlang_c(a, servers) * E[S] / (servers - a)
        W = Wq + E[S]

    Parameters
    ----------
    interarrival, service
        Time laws. ``Moments`` is enough.
    servers
        A whole number, or ``math.inf``. A steady state needs more than the offered load, or just
        as many if neither time varies.

    Examples
    --------
    >>> from qtheory.distributions import Moments
    >>> GGc(interarrival=Moments(mean=5, sd=5), service=Moments(mean=4, sd=2), servers=1).Wq
    10.0
    """

    service: TimeLaw
    servers: float
    is_approximation: ClassVar[bool] = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(
            service=as_time_law("service", self.service),
            servers=validation.server_count("servers", self.servers),
        )

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(*self.interarrival._numbers, *self.service._numbers)

    @property
    def _mean_service(self) -> Number:
        return self.service._moment(1, self._arithmetic)

    def _offered_load(self) -> Number:
        return self._rate * self._mean_service

    @precise()
    def _overload(self) -> str | None:
        if is_infinite(self.servers):
            return self._with_poisson_arrivals._overload()
        reason = overload(self._rate, self.servers, mean_service=self._mean_service)
        # With neither time varying, the servers can be busy all the time and still keep up.
        keeps_up = reason and self._is_clockwork and fills(self.servers / self._offered_load(), 1)
        return None if keeps_up else reason

    @property
    def _is_clockwork(self) -> bool:
        return all(law.var() == 0 for law in (self.interarrival, self.service))

    @cached_property
    @precise()
    def _with_poisson_arrivals(self) -> MGc:
        rate = self._arithmetic.lower(self._rate)
        return MGc(arrival_rate=rate, service=self.service, servers=self.servers)

    def _solve(self) -> Means:
        load, mean = self._offered_load(), self._mean_service
        if self._is_poisson or load == 0 or is_infinite(self.servers):
            return self._with_poisson_arrivals._means
        arrivals, service = (
            x._variance(self._arithmetic) for x in (self.interarrival, self.service)
        )
        if is_infinite(service):
            wait = self._with_poisson_arrivals._means.Wq
        elif self._is_clockwork:
            wait = self._arithmetic.lift(0)
        elif is_infinite(arrivals):
            wait = None
        else:
            markov = MMc(arrival_rate=self.offered_load, service_rate=1, servers=self.servers)
            variability = (arrivals * self._rate**2 + service / mean**2) / 2
            wait = variability * markov._prob_wait * mean / (self.servers - load)
        return Means(
            admitted_rate=self._rate,
            W=None if wait is None else wait + mean,
            Wq=wait,
            utilization=load / self.servers,
            prob_wait=None,
        )

    def _number(self) -> CountLaw:
        return self._with_poisson_arrivals.number if self._is_poisson else super()._number()

    def _wait(self) -> DurationLaw:
        return self._with_poisson_arrivals.wait if self._is_poisson else super()._wait()

    def _sojourn(self) -> DurationLaw:
        return self._with_poisson_arrivals.sojourn if self._is_poisson else super()._sojourn()

    def _simulated_as(self) -> Description:
        return {"interarrival": self.interarrival, "service": self.service, "servers": self.servers}
