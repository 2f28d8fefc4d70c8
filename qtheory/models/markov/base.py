"""What the queues with Poisson arrivals and identical exponential servers share."""

from dataclasses import dataclass, field
from functools import cached_property

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, is_infinite, to_float
from qtheory.distributions import Exponential
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Description
from qtheory.models.birth_death.chain import Chain
from qtheory.models.birth_death.number import ProductLaw
from qtheory.models.birth_death.poisson import Poisson
from qtheory.models.birth_death.waits import ExponentialWait
from qtheory.models.loads import overload


class _KnownServers(Chain):
    """Narrows the type of ``servers``. In a dataclass the annotation would add an argument."""

    servers: float


@dataclass(frozen=True, kw_only=True)
class MarkovQueue(_KnownServers):
    """The rates of M/M/c/K. Each model fixes or frees ``servers`` and ``capacity``."""

    arrival_rate: Number
    service_rate: Number

    def __post_init__(self) -> None:
        self._store(
            arrival_rate=validation.non_negative("arrival_rate", self.arrival_rate),
            service_rate=validation.positive("service_rate", self.service_rate),
            servers=validation.server_count("servers", self.servers),
        )

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(self.arrival_rate, self.service_rate)

    @cached_property
    def _rates(self) -> tuple[Number, Number]:
        return self._arithmetic.lift(self.arrival_rate), self._arithmetic.lift(self.service_rate)

    def _birth(self, n: int) -> Number:
        return self._rates[0]

    def _death(self, n: int) -> Number:
        return self._rates[1] * (n if n < self.servers else self.servers)

    def _offered_load(self) -> Number:
        return self._birth(0) / self._death(1)

    def _markov_station(self) -> Description:
        return {
            "arrival_rate": self.arrival_rate,
            "service": Exponential(rate=to_float(self.service_rate)),
            "servers": self.servers,
            "capacity": self.capacity,
        }


@dataclass(frozen=True, kw_only=True)
class UnlimitedQueue(MarkovQueue):
    """A Markov queue that turns nobody away."""

    capacity: None = field(default=None, init=False, repr=False)

    @property
    def _constant_from(self) -> int:
        return int(self.servers)

    @property
    def _seen(self) -> ProductLaw:
        return self._law  # Poisson arrivals see time averages.

    def _overload(self) -> str | None:
        return overload(self.arrival_rate, self.servers, service_rate=self.service_rate)

    def _number(self) -> CountLaw:
        return Poisson(self.offered_load) if is_infinite(self.servers) else self._law

    def _wait(self) -> DurationLaw:
        return ExponentialWait(self._prob_wait, self._decay, self._arithmetic)

    def _sojourn(self) -> DurationLaw:
        if self.servers == 1 or is_infinite(self.servers):  # Simply exponential.
            return ExponentialWait(self._arithmetic.lift(1), self._decay, self._arithmetic)
        return ExponentialWait(self._prob_wait, self._decay, self._arithmetic, self._death(1))

    @property
    def _prob_wait(self) -> Number:
        return self._arithmetic.lift(self._known("prob_wait", self._means.prob_wait))

    @property
    def _decay(self) -> Number:
        """The rate at which the tail of the wait falls, or with no line that of the service."""
        if is_infinite(self.servers):
            return self._death(1)
        return self._death(self._usable_servers) - self._birth(0)
