"""What the models with Poisson arrivals and a general service law share."""

from dataclasses import dataclass
from functools import cached_property

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, Result, is_infinite, precise
from qtheory.distributions import TimeLaw, as_time_law
from qtheory.models.base import Description, Model
from qtheory.models.loads import overload


@dataclass(frozen=True, kw_only=True)
class GeneralServiceModel(Model):
    """A station with Poisson arrivals at ``arrival_rate`` and the time law ``service``."""

    arrival_rate: Number
    service: TimeLaw

    def __post_init__(self) -> None:
        self._store(
            arrival_rate=validation.non_negative("arrival_rate", self.arrival_rate),
            service=as_time_law("service", self.service),
        )

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(self.arrival_rate, *self.service._numbers)

    @property
    def _rate(self) -> Number:
        """The arrival rate, as a working value."""
        return self._arithmetic.lift(self.arrival_rate)

    def _service_moment(self, k: int) -> Number:
        return self.service._moment(k, self._arithmetic)

    def _arriving(self, k: int) -> Number:
        """The arrival rate times E[S**k]: zero with no arrivals, even if the moment is infinite."""
        return self._rate if self.arrival_rate == 0 else self._rate * self._service_moment(k)

    def _offered_load(self) -> Number:
        return self._arriving(1)

    @precise()
    def _overload_of(self, servers: float) -> str | None:
        return overload(self._rate, servers, mean_service=self._service_moment(1))

    @precise()
    def _markov_rates(self) -> dict[str, Result]:
        """The arguments of the Markov model with the same arrivals and the same mean service."""
        service_rate = self._arithmetic.lower(1 / self._service_moment(1))
        return {"arrival_rate": self.arrival_rate, "service_rate": service_rate}

    def _require_finite_mean(self) -> None:
        if is_infinite(self.service.mean()):
            raise ValueError(f"service must have a finite mean, which {self.service!r} lacks")

    def _poisson_station(self, **more: object) -> Description:
        return {"arrival_rate": self.arrival_rate, "service": self.service, **more}
