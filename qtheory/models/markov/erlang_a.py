"""The Erlang A queue: M/M/c with customers who give up waiting."""

import math
import sys
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Result,
    is_infinite,
    precise,
    to_decimal,
    to_float,
)
from qtheory.core.keywords import by_name
from qtheory.distributions import AccuracyError, Exponential
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Description, Means
from qtheory.models.birth_death.chain import as_float
from qtheory.models.birth_death.tabulated import WindowLaw
from qtheory.models.markov.base import MarkovQueue
from qtheory.models.markov.erlang_formulas import erlang_b
from qtheory.models.markov.impatience import ImpatientTime, OfferedWait
from qtheory.models.markov.mmc import MMc

#: How far from the likeliest state the probabilities must be falling fast, to be listed.
_FAR = 2_000_000


@by_name
@dataclass(frozen=True, kw_only=True)
class ErlangA(MarkovQueue):
    """Several servers, and customers who leave the line after an exponential patience.

    It has a steady state at any load. ``W``, ``Wq``, ``wait`` and ``sojourn`` count those who
    give up, until they do; ``throughput`` counts only those served. Fractions give floats, and
    symbols give the means in terms of the incomplete gamma function.

    Derived in the chapter "Staffing", for n from c on::

        c = servers
        leaving(n) = c * service_rate + (n - c) * abandonment_rate
        number.pmf(n + 1) = number.pmf(n) * arrival_rate / leaving(n + 1)
        prob_abandon = abandonment_rate * Wq
        throughput = arrival_rate * (1 - prob_abandon)

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one server's.
    servers
        A whole number, or ``math.inf``.
    abandonment_rate
        One over the mean patience. Nobody gives up once in service. At 0 this is ``MMc``.

    Examples
    --------
    >>> centre = ErlangA(arrival_rate=600, service_rate=1, servers=600, abandonment_rate=0.5)
    >>> round(centre.prob_abandon, 5)
    0.01349
    """

    servers: float
    abandonment_rate: Number
    capacity: None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        rate = validation.non_negative("abandonment_rate", self.abandonment_rate)
        self._store(abandonment_rate=rate)

    @property
    def prob_abandon(self) -> Result:
        """The share of customers who give up before they are served."""
        return self._result("prob_abandon", self._means.prob_abandon)

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        arithmetic = Arithmetic.of(self.arrival_rate, self.service_rate, self.abandonment_rate)
        return arithmetic.transcendental if self._patient is None else arithmetic

    @cached_property
    def _patient(self) -> MMc | None:
        """The same queue as an M/M/c, if nobody ever gives up."""
        if self.abandonment_rate != 0 and self.arrival_rate != 0 and not is_infinite(self.servers):
            return None
        return MMc(
            arrival_rate=self.arrival_rate, service_rate=self.service_rate, servers=self.servers
        )

    def _death(self, n: int) -> Number:
        in_line = max(n - self.servers, 0)
        return super()._death(n) + in_line * self._arithmetic.lift(self.abandonment_rate)

    def _overload(self) -> str | None:
        return None if self._patient is None else self._patient._overload()

    def _solve(self) -> Means:
        if self._patient is not None:
            return self._patient._means
        if self._arithmetic is Arithmetic.SYMBOLIC:
            waits, gone = self._formulas()
            served = 1 - gone
        else:
            offered = self._offered
            waits, gone, served = map(self._arithmetic.lift, (offered.above_zero, *offered.shares))
        arrival, service = self._rates
        wait = gone / self._arithmetic.lift(self.abandonment_rate)
        busy = arrival * served / (self.servers * service)
        return Means(
            admitted_rate=arrival,
            W=wait + served / service,
            Wq=wait,
            utilization=busy if self._arithmetic is Arithmetic.SYMBOLIC else min(busy, 1),
            prob_wait=waits,
            prob_abandon=gone,
        )

    def _formulas(self) -> tuple[Number, Number]:
        """The shares who wait and who give up, with the integrals in closed form."""
        sympy = sys.modules["sympy"]
        arrival, service = self._rates
        x, y = self.servers * service / self.abandonment_rate, arrival / self.abandonment_rate
        # Both are in units of p(c - 1).
        busy = sympy.exp(y) * y ** (1 - x) * sympy.lowergamma(x, y)
        total = busy + 1 / erlang_b(arrival / service, self.servers - 1)
        return busy / total, (busy * (1 - x / y) + 1) / total

    @cached_property
    @precise()
    def _offered(self) -> OfferedWait:
        if self._arithmetic is Arithmetic.SYMBOLIC:
            return self._in_floats()._offered
        servers = self._usable_servers
        arrival, service, patience = map(to_decimal, (*self._rates, self.abandonment_rate))
        lost = to_decimal(erlang_b(self.offered_load, servers - 1))
        return OfferedWait(arrival, service, servers, patience, lost)

    def _in_floats(self) -> "ErlangA":
        names = ("arrival_rate", "service_rate", "abandonment_rate")
        rates: dict[str, Any] = {name: as_float(name, getattr(self, name)) for name in names}
        return replace(self, **rates)

    def _number(self) -> CountLaw:
        return self._in_floats()._listed() if self._patient is None else self._patient.number

    def _listed(self) -> WindowLaw:
        """The cut equations, worked outwards from the likeliest state as far as floats reach."""
        arrival, service = float(self.arrival_rate), float(self.service_rate)
        servers, patience = self.servers, float(self.abandonment_rate)

        def ratio(n: int) -> float:
            in_line = max(n - servers, 0)
            return arrival / (service * (n - in_line) + patience * in_line)

        excess = (arrival - servers * service) / patience
        mode = math.floor(min(servers + excess if excess > 0 else arrival / service, 1e300))
        peak, floor = 1e150, 1e-180
        # The ratios fall, so past this test the weights reach the floor within 2 * _FAR states.
        if ratio(mode + _FAR) > floor ** (1 / _FAR) / peak ** (1 / _FAR):
            raise AccuracyError.about("a law spread over millions of states")
        below, above = [peak], [peak]
        while below[-1] > floor and len(below) <= mode:
            below.append(below[-1] / ratio(mode + 1 - len(below)))
        while above[-1] > floor:
            above.append(above[-1] * ratio(mode + len(above)))
        return WindowLaw(mode + 1 - len(below), below[:0:-1] + above)

    def _wait(self) -> DurationLaw:
        return ImpatientTime(self._offered) if self._patient is None else self._patient.wait

    def _sojourn(self) -> DurationLaw:
        if self._patient is not None:
            return self._patient.sojourn
        return ImpatientTime(self._offered, with_service=True)

    def _simulated_as(self) -> Description:
        rate = to_float(self.abandonment_rate)
        return self._markov_station() | {"patience": Exponential(rate=rate) if rate else None}
