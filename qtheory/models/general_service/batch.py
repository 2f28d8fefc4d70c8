"""The M/G/1 queue with arrivals in batches."""

import reprlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, precise
from qtheory.core.keywords import by_name
from qtheory.distributions.base import CountLaw
from qtheory.models.base import Description, Means
from qtheory.models.general_service.base import GeneralServiceModel
from qtheory.models.loads import overload
from qtheory.models.pollaczek_khinchine.number import (
    NumberLeftBehind,
    NumberPresent,
    factorial_moment,
)


class _BatchSizes(Mapping[int, Number]):
    """A checked ``{size: probability}`` that cannot be changed, so that a model can be hashed."""

    def __init__(self, given: Any) -> None:
        if not isinstance(given, Mapping):
            raise ValueError(
                "batch_size must give each size its probability, as in {1: 0.5, 3: 0.5} "
                f"or {{3: 1}}, not {reprlib.repr(given)}"
            )
        sizes = [validation.whole("each size in batch_size", size) for size in given]
        chances = validation.shares(
            "the probabilities in batch_size",
            [validation.probability(f"batch_size[{size}]", p) for size, p in given.items()],
        )
        self._chances = dict(sorted(zip(sizes, chances, strict=True)))

    def __getitem__(self, size: int) -> Number:
        return self._chances[size]

    def __iter__(self) -> Iterator[int]:
        return iter(self._chances)

    def __len__(self) -> int:
        return len(self._chances)

    def __hash__(self) -> int:
        return hash(tuple(self._chances.items()))

    def __repr__(self) -> str:
        return repr(self._chances)


@by_name
@dataclass(frozen=True, kw_only=True)
class BatchMG1(GeneralServiceModel):
    """Batches arrive as a Poisson stream, and one server takes their customers one at a time.

    All measures count customers. ``number`` is the law at a random moment, which here differs
    from ``number_at_departures``.

    Derived in the chapter "Batches, and many general servers", where S is a service time and X the
    size of a batch::

        rho = arrival_rate * E[X] * E[S]
        residual = arrival_rate * E[X] * E[S**2] / 2
        companions_ahead = (E[X**2] - E[X]) / (2 * E[X])
        Wq = (residual + companions_ahead * E[S]) / (1 - rho)
        W = Wq + E[S]
        L = arrival_rate * E[X] * W

    Parameters
    ----------
    arrival_rate
        Batches per unit of time.
    batch_size
        ``{size: probability}``, for sizes from 1.
    service
        The law of one customer's service. ``Moments`` is enough for the means.

    Examples
    --------
    >>> from qtheory.distributions import Deterministic
    >>> coaches = BatchMG1(arrival_rate=0.2, batch_size={3: 1}, service=Deterministic(1))
    >>> round(coaches.L, 9), round(coaches.number_at_departures.mean(), 9)
    (2.55, 3.55)
    """

    batch_size: Mapping[int, Number]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(batch_size=_BatchSizes(self.batch_size))

    @cached_property
    @precise()
    def number_at_departures(self) -> CountLaw:
        """The law of the number that a departing customer leaves behind."""
        self._require_stable()
        return NumberLeftBehind(self._present)

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(self.arrival_rate, *self.service._numbers, *self.batch_size.values())

    @cached_property
    @precise()
    def _sizes(self) -> dict[int, Number]:
        """The sizes that occur, with their probabilities as working values."""
        lifted = {size: self._arithmetic.lift(p) for size, p in self.batch_size.items() if p != 0}
        total = 1 if self._arithmetic is Arithmetic.SYMBOLIC else sum(lifted.values())
        return {size: p / total for size, p in lifted.items()}

    @cached_property
    def _present(self) -> NumberPresent:
        return NumberPresent(self._rate, self.service, self._arithmetic, self._sizes)

    def _offered_load(self) -> Number:
        return self._arriving(1) * factorial_moment(self._sizes, 1)

    @precise()
    def _overload(self) -> str | None:
        work = factorial_moment(self._sizes, 1) * self._service_moment(1)
        return overload(self._rate, 1, mean_service=work)

    def _solve(self) -> Means:
        size, pairs = (factorial_moment(self._sizes, k) for k in (1, 2))
        load, mean = self._offered_load(), self._service_moment(1)
        wait = (self._arriving(2) * size + mean * pairs / size) / (2 * (1 - load))
        prompt = self._served_at_once()
        return Means(
            admitted_rate=self._rate * size,
            W=wait + mean,
            Wq=wait,
            utilization=load,
            prob_wait=(size - prompt + load * prompt) / size,
        )

    def _served_at_once(self) -> Number:
        """How many of a batch an idle server starts at once: those behind no work at all."""
        instant = self.service._chance_of_zero(self._arithmetic)
        if instant == 0:
            return 1
        return sum(
            p * (size if instant == 1 else (1 - instant**size) / (1 - instant))
            for size, p in self._sizes.items()
        )

    def _number(self) -> CountLaw:
        return self._present

    def _simulated_as(self) -> Description:
        return self._poisson_station(batch_size=self.batch_size)
