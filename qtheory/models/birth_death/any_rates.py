"""A birth-death queue with any rates."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, has_symbols, is_infinite, to_float
from qtheory.core.display import format_number
from qtheory.core.errors import NoFormulaError
from qtheory.core.keywords import by_name
from qtheory.distributions import Exponential
from qtheory.distributions.base import DurationLaw
from qtheory.models.base import Description
from qtheory.models.birth_death.chain import MAX_STATES, Chain
from qtheory.models.birth_death.number import MAX_LISTED
from qtheory.models.birth_death.rate_survey import RateSurvey
from qtheory.models.loads import fills, overload

#: A chain with no capacity is solved exactly if its births stop before this state.
_EXACT_STATES = 200


@by_name
@dataclass(frozen=True, kw_only=True)
class BirthDeath(Chain):
    """A queue whose arrival and departure rates are any functions of the number present.

    Derived in the chapter "Birth, death and the cut equations", where the flows up and down across
    each cut balance::

        w(n) = prod(birth_rate(k) / death_rate(k + 1) for k in range(n))
        number.pmf(n) = number.pmf(0) * w(n)
        W = L / throughput

    Parameters
    ----------
    birth_rate, death_rate
        Functions of n. ``death_rate`` is the whole system's rate, and is asked for from n = 1.
    capacity
        The most that can be present. Arrivals at ``birth_rate(capacity)`` are turned away.
    servers
        Needed only for the measures of the line, which holds those present beyond this number.

    Notes
    -----
    With no capacity, the rates are looked at in each of the first 1,000 states and in a sample of
    those up to ten million. Terms are then added until they are past any rise and below 1e-25 of
    their sum. A chain that does not get there within 300,000 states raises an error.
    Fractions and symbols give exact results if both rates become constant within 100 states.
    Otherwise Fractions give floats, and symbols need :mod:`qtheory.symbolic`.

    Examples
    --------
    >>> from fractions import Fraction
    >>> counters = lambda n: min((n + 2) // 3, 3)
    >>> BirthDeath(birth_rate=lambda n: Fraction(10), death_rate=lambda n: 5 * counters(n)).L
    Fraction(298, 55)
    """

    birth_rate: Callable[[int], Number]
    death_rate: Callable[[int], Number]
    capacity: int | None = None
    servers: float | None = None

    def __post_init__(self) -> None:
        for name in ("birth_rate", "death_rate"):
            if not callable(getattr(self, name)) or hasattr(getattr(self, name), "as_coeff_Mul"):
                raise ValueError(f"{name} must be a function of n, such as lambda n: 2")
        if self.capacity is not None:
            self._store(capacity=validation.whole("capacity", self.capacity))
        if self.servers is not None:
            self._store(servers=validation.server_count("servers", self.servers))
        self._rates_across(1)

    def _checked_birth(self, n: int) -> Number:
        return validation.non_negative(f"birth_rate({n})", self._asked("birth_rate", n))

    def _checked_death(self, n: int) -> Number:
        return validation.positive(f"death_rate({n})", self._asked("death_rate", n))

    def _asked(self, name: str, n: int) -> object:
        try:
            return getattr(self, name)(n)
        except Exception as error:
            error.add_note(
                f"BirthDeath asked for {name}({n}). It needs birth_rate(n) from n = 0 and "
                "death_rate(n) from n = 1, up to the capacity or, without one, for every n."
            )
            raise

    def _rates_across(self, n: int) -> tuple[Number, Number]:
        """The rates up and down across the cut below state n."""
        return self._checked_birth(n - 1), self._checked_death(n)

    def _birth(self, n: int) -> Number:
        return self._arithmetic.lift(self._checked_birth(n))

    def _death(self, n: int) -> Number:
        return self._arithmetic.lift(self._checked_death(n))

    @cached_property
    def _survey(self) -> RateSurvey:
        return RateSurvey(self._checked_birth, self._checked_death, self.capacity)

    @property
    def _last_state(self) -> int | None:
        return self._survey.last_state

    @property
    def _rises_until(self) -> int:
        return self._survey.rises_until

    @cached_property
    def _rates_seen(self) -> list[Number]:
        return [rate for pair in self._survey.rates.values() for rate in pair]

    @cached_property
    def _given_arithmetic(self) -> Arithmetic:
        return Arithmetic.of(*self._rates_seen)

    @cached_property
    def _constant_from(self) -> int | None:
        start = self._survey.settled_from()
        if start is None or start > MAX_STATES[Arithmetic.SYMBOLIC]:
            return None
        settled = birth, death = self._survey.rates[start]
        if has_symbols(birth / death) or fills(birth / death, 1):
            return start
        states_that_matter = start + 60 / max(-math.log(max(birth / death, 1e-300)), 1e-9)
        if self._given_arithmetic is Arithmetic.FLOAT and states_that_matter < MAX_LISTED:
            return None  # Listed one by one, they give the laws of the times as well.
        # A change between the survey's samples, while the states matter, spoils the geometric tail.
        later = range(start, int(min(states_that_matter, MAX_LISTED)))
        return start if all(self._rates_across(n) == settled for n in later) else None

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        ends_soon = self._last_state is not None and self._last_state < _EXACT_STATES
        if self.capacity is not None or ends_soon or self._constant_from is not None:
            return self._given_arithmetic
        if any(map(has_symbols, self._rates_seen)):
            raise ValueError(
                "birth_rate and death_rate hold symbols, and are not constant from state "
                f"{MAX_STATES[Arithmetic.SYMBOLIC]} on. Give the symbols values, give a capacity, "
                "or derive the formulas with qtheory.symbolic.Chain."
            )
        return Arithmetic.FLOAT

    def _overload(self) -> str | None:
        return self._why_unstable

    @cached_property
    def _why_unstable(self) -> str | None:
        remedy = "A steady state needs that load to fall below 1, or a capacity."
        if self._constant_from is not None:
            birth, death = self._survey.rates[self._constant_from]
            if overload(birth, 1, service_rate=death):
                return (
                    f"From state {self._constant_from} on, births come at rate "
                    f"{format_number(birth)} and deaths at {format_number(death)}. {remedy}"
                )
        elif self._last_state is None and self._arithmetic is Arithmetic.FLOAT:
            if load := self._survey.final_overload():
                return (
                    f"As far out as state {max(self._survey.rates):,}, the birth rate is "
                    f"{format_number(load)} times the death rate. {remedy}"
                )
            self._law  # noqa: B018 (it raises an error if the states do not settle)
        return None

    def _offered_load(self) -> Number | None:
        """Defined where the rates name one arrival rate and one server's service rate."""
        births = {birth for birth, _ in self._survey.rates.values()}
        return self._birth(0) / self._death(1) if len(births) == 1 else None

    def _no_formula(self, what: str) -> NoFormulaError:
        if what == "offered_load":
            return NoFormulaError("There is no one offered_load, because birth_rate varies with n.")
        if self.servers is None:
            return NoFormulaError(f"To give {what}, BirthDeath needs the servers argument.")
        return super()._no_formula(what)

    def _wait(self) -> DurationLaw:
        return Chain._wait(self._with_exponential_servers("the law of the wait", alike=False))

    def _sojourn(self) -> DurationLaw:
        what = "the law of the time in the system"
        return Chain._sojourn(self._with_exponential_servers(what, alike=True))

    def _with_exponential_servers(self, what: str, *, alike: bool) -> "BirthDeath":
        """This queue with no geometric tail, if later arrivals cannot change a customer's time."""
        if self.servers is None or is_infinite(self.servers):
            raise self._no_formula(what)
        queue = self
        if self._constant_from is not None:
            if any(map(has_symbols, self._rates_seen)):
                raise ValueError(f"With symbols, {what} needs a capacity. Or use MM1 or MMc.")
            queue = replace(
                self,
                birth_rate=lambda n: float(self.birth_rate(n)),
                death_rate=lambda n: float(self.death_rate(n)),
            )
            if queue._constant_from is not None:
                raise ValueError(f"At a load this near to 1, {what} needs a capacity. Or use MMc.")
        queue._law.list_whole_tail()
        servers = self._usable_servers
        all_busy = self._checked_death(servers)
        for n in range(1 if alike else servers, queue._law.last_listed + 1):
            if not _same(self._checked_death(n) * servers, all_busy * min(n, servers)):
                raise self._no_formula(what)
        return queue

    def _simulated_as(self) -> Description:
        # Without servers there is no line to speak of, so everybody counts as being in service.
        servers = self.servers or math.inf
        if servers > (self.capacity or math.inf):
            servers = math.inf
        alone = to_float(self._checked_death(1))
        return {
            "arrival_rate": lambda n: self.birth_rate(n),
            "service": Exponential(rate=alone),
            "speed": lambda n: self.death_rate(n) / (alone * min(n, servers)),
            "servers": servers,
            "capacity": self.capacity,
        }


def _same(first: Number, second: Number) -> bool:
    if Arithmetic.of(first, second) is Arithmetic.FLOAT:
        return math.isclose(first, second, rel_tol=1e-13)
    return bool(first - second == 0)
