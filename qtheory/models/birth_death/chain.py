"""What all birth-death models share: from rates to the steady state, by the cut equations."""

from abc import abstractmethod
from functools import cached_property, partial
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Result,
    has_symbols,
    is_infinite,
    precise,
    to_float,
)
from qtheory.core.elementwise import elementwise
from qtheory.distributions.base import CountLaw, DurationLaw
from qtheory.models.base import Means, Model
from qtheory.models.birth_death.number import EndlessLaw, ProductLaw
from qtheory.models.birth_death.transient import Evolution, TransientLaw
from qtheory.models.birth_death.waits import ErlangWait

#: Exact numbers and formulas grow with every state, so these limits lie below that for floats.
MAX_STATES = {Arithmetic.EXACT: 2_000, Arithmetic.SYMBOLIC: 100}


def check_state_count(states: int, arithmetic: Arithmetic) -> None:
    """Refuse at once a size that exact or symbolic arithmetic would take too long over."""
    if states > (limit := MAX_STATES.get(arithmetic, states)):
        raise ValueError(
            f"With {arithmetic.value}, servers, capacity and population are limited to {limit:,}. "
            "Use floats for a larger system."
        )


def checked_capacity(capacity: Any, servers: float) -> int:
    """A whole number of places, with one for each server."""
    places = validation.whole("capacity", capacity)
    if places < servers:
        raise ValueError(
            f"capacity counts those in service too, so it must be at least servers "
            f"({servers}), not {places}"
        )
    return places


def as_float(name: str, value: Number) -> float:
    """An argument for a method that has no formula to offer."""
    if has_symbols(value):
        raise ValueError(f"{name} must be a number here, not {value}: give the symbols values")
    return float(value)


class Chain(Model):
    """A queue whose number present moves up or down by one, at rates set by that number."""

    #: A whole number, ``math.inf``, or None if not known.
    servers: float | None
    capacity: int | None

    def number_at(self, t: Any, initial: int | CountLaw = 0) -> Any:
        """The law of the number present at time t, in floats. The queue may be overloaded.

        Parameters
        ----------
        t
            The time since the start. A list of times gives a list of laws. Calls with the same
            ``initial`` share their work, so a curve costs little more than its last point.
        initial
            The number present at time 0, or its law: a ``number``, or an earlier ``number_at``.

        Examples
        --------
        A rush of two hours, and the hour after it:

        >>> from qtheory.models.markov.mm1 import MM1
        >>> calm, rush = (MM1(arrival_rate=rate, service_rate=10) for rate in (5, 15))
        >>> peak = rush.number_at(2, initial=calm.number)
        >>> round(peak.mean(), 2), round(calm.number_at(1, initial=peak).mean(), 2)
        (12.37, 8.01)
        """
        if isinstance(initial, CountLaw):
            to_float(initial.pmf(0))  # Refuses a law that holds symbols.
        else:
            initial = validation.whole("initial", initial, least=0)
        evolution = self.__dict__.get("_evolution")
        if evolution is None or evolution.initial != initial:
            evolution = Evolution(self._float_rates, self._room, self._steady_law, initial)
            self._store(_evolution=evolution)
        return elementwise(
            lambda time: TransientLaw(evolution, as_float("t", validation.non_negative("t", time))),
            t,
        )

    @precise()
    def _float_rates(self, n: int) -> tuple[float, float]:
        """The rates at which the number present rises and falls from n."""
        up, down = 0 if n == self._room else self._birth(n), self._death(n) if n else 0
        return to_float(up), to_float(down)

    def _steady_law(self) -> CountLaw | None:
        return self.number if self.is_stable else None

    @abstractmethod
    def _birth(self, n: int) -> Number:
        """The rate of arrivals with n present, admitted or not, as a working value."""

    @abstractmethod
    def _death(self, n: int) -> Number:
        """The rate of departures with n present, as a working value."""

    @property
    def _room(self) -> int | None:
        """The most that can be present at the start, or None if there is no limit."""
        return self.capacity

    @property
    def _last_state(self) -> int | None:
        """The most that can be present in the long run, or None if there is no limit."""
        return self.capacity

    @property
    def _constant_from(self) -> int | None:
        """A state n such that births from n - 1 on and deaths from n on are constant, if known."""
        return None

    @property
    def _rises_until(self) -> int:
        """With no last state, how far the probabilities may rise again after they have fallen."""
        return 0

    @property
    @precise()
    def prob_block(self) -> Result:
        """The share of arrivals who are turned away."""
        admitted = self._means.admitted_rate
        if self.capacity is None or self._last_state != self.capacity:
            return self._result("prob_block", 0)
        blocked = self._birth(self.capacity) * self._law.mass(self.capacity)
        return self._result("prob_block", 0 if blocked == 0 else blocked / (admitted + blocked))

    @cached_property
    @precise()
    def _law(self) -> ProductLaw:
        return self._solve_cuts(births_ahead=0)

    @cached_property
    @precise()
    def _seen(self) -> ProductLaw:
        """The law of the number that an admitted customer finds.

        Its weights are birth(n) p(n): the same chain, with each birth rate one state ahead.
        """
        return self._solve_cuts(births_ahead=1)

    def _solve_cuts(self, births_ahead: int) -> ProductLaw:
        ratio = partial(self._ratio, births_ahead)
        tail: Number
        if self._last_state is not None:
            listed, tail = self._last_state - births_ahead, 0
        elif self._constant_from is not None:
            listed, tail = self._constant_from - 1, ratio(self._constant_from)
        else:
            return EndlessLaw(ratio, self._rises_until)
        check_state_count(listed, self._arithmetic)
        return ProductLaw(map(ratio, range(1, listed + 1)), self._arithmetic, tail)

    def _ratio(self, births_ahead: int, n: int) -> Number:
        return self._birth(n - 1 + births_ahead) / self._death(n)

    def _solve(self) -> Means:
        law, seen = self._law, self._seen
        admitted = self._birth(0) * seen.total / law.total
        present = law.excess(0)[0]
        sojourn = 1 / self._death(1) if admitted == 0 else present / admitted
        if self.servers is None:
            return Means(
                admitted_rate=admitted, W=sojourn, Wq=None, utilization=None, prob_wait=None
            )
        if is_infinite(self.servers):
            return Means(admitted_rate=admitted, W=sojourn, Wq=0, utilization=0, prob_wait=0)
        servers = int(self.servers)
        in_line = law.excess(servers)[0]
        return Means(
            admitted_rate=admitted,
            W=sojourn,
            Wq=0 if admitted == 0 else in_line / admitted,
            utilization=(present - in_line) / servers,
            prob_wait=0 if admitted == 0 else seen.mass_above(servers - 1),
        )

    def _number(self) -> CountLaw:
        return self._law

    def _wait(self) -> DurationLaw:
        return self._first_come_first_served(with_service=False)

    def _sojourn(self) -> DurationLaw:
        return self._first_come_first_served(with_service=True)

    def _first_come_first_served(self, *, with_service: bool) -> DurationLaw:
        servers = self._usable_servers
        return ErlangWait(self._seen, servers, self._death(servers), with_service=with_service)

    @property
    def _usable_servers(self) -> int:
        """How many can be in service at once, where that is finite."""
        return int(self._known("the law of the wait", self.servers))
