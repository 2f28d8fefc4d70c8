"""What open and closed networks of exponential stations share."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from qtheory.core import validation
from qtheory.core.arithmetic import Number, is_infinite, precise, to_float
from qtheory.core.errors import NoFormulaError
from qtheory.distributions import Exponential
from qtheory.models.base import Description
from qtheory.models.composite import Composite
from qtheory.models.loads import ROUNDING


@dataclass(frozen=True, kw_only=True)
class ProductFormNetwork(Composite):
    """Stations with exponential servers, first come first served, and unlimited room."""

    service_rates: Sequence[Number]
    servers: Sequence[float] | None = None
    _part_name: ClassVar[str] = "Station"

    def __post_init__(self) -> None:
        rates = validation.listed("service_rates", self.service_rates, validation.positive)
        servers = [1] * len(rates) if self.servers is None else self.servers
        self._store(
            service_rates=rates,
            servers=validation.listed(
                "servers",
                servers,
                validation.server_count,
                count=len(rates),
                one_for="each of service_rates",
            ),
        )

    @property
    @precise()
    def bottleneck(self) -> int:
        """The index of the station with the most work for each server: the first, in a tie."""
        work = [
            0.0 if is_infinite(servers) else to_float(demand / servers)
            for demand, servers in zip(self._demands, self._servers, strict=True)
        ]
        most = max(work) * (1 - ROUNDING)
        return next(i for i, each in enumerate(work) if each >= most)

    def _no_formula(self, what: str) -> NoFormulaError:
        each = f"Each of this {type(self).__name__}'s stations has its own, as stations[i]"
        if what in ("utilization", "prob_wait", "offered_load"):
            return NoFormulaError(f"A whole network has no {what}. {each}.{what}.")
        return NoFormulaError(f"{super()._no_formula(what)} {each} shows.")

    @property
    def _servers(self) -> Sequence[float]:
        return self.servers or ()

    @property
    @abstractmethod
    def _flows(self) -> Sequence[Number]:
        """Working values in proportion to the rate of visits to each station."""

    @property
    def _demands(self) -> list[Number]:
        """Each station's flow times its mean service time."""
        rates = map(self._arithmetic.lift, self.service_rates)
        return [flow / rate for flow, rate in zip(self._flows, rates, strict=True)]

    def _exponential_stations(self, arrival_rates: Sequence[Number | None]) -> list[Description]:
        columns = zip(arrival_rates, self.service_rates, self._servers, strict=True)
        return [
            {"arrival_rate": outside, "service": Exponential(rate=to_float(rate)), "servers": c}
            for outside, rate, c in columns
        ]
