"""What open and closed networks of exponential stations share."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from qtheory._core import validation
from qtheory._core.arithmetic import Number, is_infinite, precise
from qtheory.models.chain import as_float
from qtheory.models.composite import Composite


@dataclass(frozen=True, kw_only=True)
class ProductFormNetwork(Composite):
    """Stations with exponential servers, first come first served, and unlimited room."""

    service_rates: Sequence[Number]
    servers: Sequence[Number] | None = None
    _part_name: ClassVar[str] = "Station"

    def __post_init__(self) -> None:
        rates = validation.listed("service_rates", self.service_rates, validation.positive)
        servers = [1] * len(rates) if self.servers is None else self.servers
        self._store(
            service_rates=rates,
            servers=validation.listed(
                "servers", servers, validation.server_count, count=len(rates)
            ),
        )

    @property
    @precise()
    def bottleneck(self) -> int:
        """The index of the station with the most work for each server: the first, in a tie."""
        work = [
            0.0 if is_infinite(servers) else as_float("each station's load", demand / servers)
            for demand, servers in zip(self._demands, self._servers, strict=True)
        ]
        return work.index(max(work))

    @property
    def _servers(self) -> Sequence[Number]:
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
