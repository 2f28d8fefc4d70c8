"""One server and several classes of customer, served in order of priority."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import ClassVar

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, Result, is_infinite, precise
from qtheory.core.display import format_number
from qtheory.core.keywords import by_name
from qtheory.distributions import TimeLaw, as_time_law
from qtheory.models.base import Description, Means, Model
from qtheory.models.composite import Composite
from qtheory.models.loads import fills


@by_name
@dataclass(frozen=True, kw_only=True)
class PriorityMG1(Composite):
    """M/G/1 with priority classes, first come first served within each: Cobham's formulas.

    The model's own measures are over all customers, and ``classes[i]`` has those of class i. A
    class has a steady state if it and those above it leave the server some time, even when the
    classes below are overloaded.

    Derived in the chapter "Who goes next?", for class k without preemption::

        load(i) = arrival_rates[i] * services[i].mean()
        above(k) = sum(load(i) for i in range(k))
        work(i) = arrival_rates[i] * services[i].moment(2) / 2
        residual = sum(work(i) for i in range(len(classes)))
        classes[k].Wq = residual / ((1 - above(k)) * (1 - above(k + 1)))

    Parameters
    ----------
    arrival_rates, services
        A Poisson rate and a time law for each class, the highest priority first. ``Moments`` is
        enough.
    preemptive
        Whether an arrival interrupts a customer of a lower class, who later resumes. ``Wq`` then
        includes the interruptions.

    Examples
    --------
    >>> from qtheory.distributions import Deterministic, Exponential
    >>> services = [Deterministic(1), Exponential(mean=1)]
    >>> desk = PriorityMG1(arrival_rates=[0.3, 0.4], services=services)
    >>> [round(each.Wq, 3) for each in desk.classes]
    [0.786, 2.619]
    """

    arrival_rates: Sequence[Number]
    services: Sequence[TimeLaw]
    preemptive: bool = False
    _part_name: ClassVar[str] = "Class"

    def __post_init__(self) -> None:
        rates = validation.listed("arrival_rates", self.arrival_rates, validation.non_negative)
        if all(rate == 0 for rate in rates):
            raise ValueError("arrival_rates must have an entry above 0")
        if getattr(self.preemptive, "ndim", 0) or self.preemptive not in (True, False):
            raise ValueError(f"preemptive must be True or False, not {self.preemptive!r}")
        services = validation.listed(
            "services",
            self.services,
            as_time_law,
            count=len(rates),
            one_for="each of arrival_rates",
        )
        self._store(arrival_rates=rates, services=services, preemptive=bool(self.preemptive))

    @cached_property
    def classes(self) -> tuple[Model, ...]:
        """The measures of each class. Its ``utilization`` is the share of time spent serving it."""
        return tuple(PriorityClass(queue=self, rank=i) for i in range(len(self.services)))

    @property
    def _parts(self) -> Sequence[Model]:
        return self.classes

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        numbers = (number for service in self.services for number in service._numbers)
        return Arithmetic.of(*self.arrival_rates, *numbers)

    def _moment(self, rank: int, k: int) -> Number:
        return self.services[rank]._moment(k, self._arithmetic)

    def _arriving(self, rank: int, k: int) -> Number:
        """A class's rate times E[S**k]: zero with no arrivals, even if the moment is infinite."""
        rate = self._arithmetic.lift(self.arrival_rates[rank])
        return rate if rate == 0 else rate * self._moment(rank, k)

    @cached_property
    @precise()
    def _load_above(self) -> list[Number]:
        """The load of the classes above each class, and last the load of all."""
        loads = (self._arriving(rank, 1) for rank in range(len(self.services)))
        return list(accumulate(loads, initial=self._arithmetic.lift(0)))

    def _residual(self, ranks: int) -> Number:
        """The mean work left in the service under way, counting only the first ``ranks``."""
        total: Number = 0
        for rank in range(ranks):
            if fills(self._load_above[rank + 1], 1):
                # This class takes all the time that is left, and those below it get none.
                square, spare = self._moment(rank, 2), 1 - self._load_above[rank]
                if is_infinite(square):
                    return square
                return total + spare * square / (2 * self._moment(rank, 1))
            total += self._arriving(rank, 2) / 2
        return total

    def _offered_load(self) -> Number:
        return self._load_above[-1]

    def _overload(self) -> str | None:
        return next(filter(None, (each._overload() for each in self.classes)), None)

    def _solve(self) -> Means:
        load, rate = self._offered_load(), sum(map(self._arithmetic.lift, self.arrival_rates))
        return self._combined(rate, utilization=load, prob_wait=None if self.preemptive else load)

    def _simulated_as(self) -> Description:
        return {
            "arrival_rates": self.arrival_rates,
            "services": self.services,
            "discipline": "priority-preemptive" if self.preemptive else "priority",
        }


@dataclass(frozen=True, kw_only=True)
class PriorityClass(Model):
    """The customers of one class in a :class:`PriorityMG1`."""

    queue: PriorityMG1
    rank: int

    @property
    def _arithmetic(self) -> Arithmetic:
        return self.queue._arithmetic

    def _offered_load(self) -> Number:
        return self.queue._arriving(self.rank, 1)

    @precise()
    def _overload(self) -> str | None:
        load = self.queue._load_above[self.rank + 1]
        if not fills(load, 1):
            return None
        return (
            f"The offered load of class {self.rank} (counting from 0) and those above it is "
            f"{format_number(self._arithmetic.lower(load))}, so its line grows without end. "
            "A steady state needs that load below 1."
        )

    def _solve(self) -> Means:
        queue, rank = self.queue, self.rank
        above, through = queue._load_above[rank : rank + 2]
        service, load = queue._moment(rank, 1), queue._offered_load()
        residual = queue._residual(rank + 1 if queue.preemptive else len(queue.services))
        wait = residual / ((1 - above) * (1 - through))
        if queue.preemptive and above != 0:
            wait += service * above / (1 - above)
        if queue.preemptive:
            prob_wait = through if above == 0 else None
        else:
            prob_wait = 1 if fills(load, 1) else load
        return Means(
            admitted_rate=self._arithmetic.lift(queue.arrival_rates[rank]),
            W=wait + service,
            Wq=wait,
            utilization=self._offered_load(),
            prob_wait=prob_wait,
        )

    @precise()
    def _by_littles_law(self, name: str, time: Number | None) -> Result:
        """A class with no arrivals has nobody present, even if one of them would wait for ever."""
        return super()._by_littles_law(name, 0 if self._means.admitted_rate == 0 else time)

    @property
    def _part_of(self) -> tuple[Model, int]:
        return self.queue, self.rank
