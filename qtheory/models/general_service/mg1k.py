"""The M/G/1/K queue: one server, any law of service, limited room."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import mul

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, has_symbols, precise
from qtheory.core.keywords import by_name
from qtheory.distributions.base import CountLaw
from qtheory.models.base import Description, Means
from qtheory.models.birth_death.number import ProductLaw
from qtheory.models.general_service.base import GeneralServiceModel
from qtheory.models.pollaczek_khinchine.arrivals import Arrivals
from qtheory.models.pollaczek_khinchine.chain import CutRecursion


@by_name
@dataclass(frozen=True, kw_only=True)
class MG1K(GeneralServiceModel):
    """One server and limited room, stable at any load. Arrivals who find it full are lost.

    It gives the means and the law of the number present, in floats.

    Derived in the chapter "The Pollaczek–Khinchine transforms", where S is a service time and d0 is
    the share of departures that leave nobody behind, which comes from the chain at departures::

        rho = arrival_rate * E[S]
        d0 = number.pmf(0) / (1 - prob_block)
        prob_block = 1 - 1 / (d0 + rho)
        utilization = rho * (1 - prob_block)
        W = L / (arrival_rate * (1 - prob_block))

    Parameters
    ----------
    arrival_rate
        Customers per unit of time, those turned away included.
    service
        A time law. The whole law matters here, so ``Moments`` is not enough.
    capacity
        The most that can be present, the one in service included.

    Examples
    --------
    >>> from qtheory.distributions import Deterministic
    >>> round(MG1K(arrival_rate=1.5, service=Deterministic(1), capacity=4).prob_block, 4)
    0.3459
    """

    capacity: int

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_finite_mean()
        self._store(capacity=validation.whole("capacity", self.capacity))

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        if any(map(has_symbols, (self.arrival_rate, *self.service._numbers))):
            raise ValueError("MG1K is solved numerically: arrival_rate and service need numbers")
        return Arithmetic.FLOAT

    @cached_property
    @precise()
    def _weights(self) -> list[Number]:
        """Values in proportion to p(0), ..., p(capacity).

        Those below the capacity are the chain at departures. The last is the number lost during
        a service, summed directly: ``1 - throughput / arrival_rate`` would cancel.
        """
        load, room = self._offered_load(), self.capacity - 1
        lift = self._arithmetic.lift
        if load == 0 or room == 0:
            return [lift(1), load, *[lift(0)] * room]
        arrivals = Arrivals(self.service, float(self.arrival_rate))
        left = [lift(1), *map(lift, CutRecursion(arrivals).first(room))]
        # A service starts with one present, whether the last departure left none or one.
        starts = [left[0] + left[1], *left[2:]]
        overflow = map(lift, arrivals.tails(room).surplus)
        return [*left, sum(map(mul, reversed(starts), overflow), lift(0))]

    def _solve(self) -> Means:
        weights = self._weights
        total, admitted = sum(weights), sum(weights[:-1])
        in_line = sum(map(mul, weights[1:], range(self.capacity)))
        wait = in_line and in_line / (self._rate * admitted)
        return Means(
            admitted_rate=self._rate * admitted / total,
            W=wait + self._service_moment(1),
            Wq=wait,
            utilization=sum(weights[1:]) / total,
            prob_wait=sum(weights[1:-1]) / admitted,
            prob_block=weights[-1] / total,
        )

    def _number(self) -> CountLaw:
        return ProductLaw((a and b / a for a, b in pairwise(self._weights)), self._arithmetic, 0)

    def _simulated_as(self) -> Description:
        return self._poisson_station(capacity=self.capacity)
