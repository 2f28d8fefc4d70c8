"""What can be learnt of a chain with no capacity, whose rates are functions of the state.

A function can be asked about only so many states. It is asked about each of the first thousand,
and about a thinning sample of those beyond, so a change of rate that lasts is seen however late it
comes, up to state ten million.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from statistics import fmean

from qtheory.core.arithmetic import Number, is_symbolic
from qtheory.models.birth_death.number import MAX_LISTED
from qtheory.models.loads import fills

_EACH_STATE_TO = 1_000
_FARTHEST = 10_000_000
#: Growth is averaged over this many states, a whole number of rounds of most rates that cycle.
_RUN = 840
#: What a function may raise far beyond the states that its author had in mind.
_UNDEFINED = (ArithmeticError, LookupError, RecursionError, TypeError, ValueError)


class RateSurvey:
    """The rates up and down across the cut below each state n that was looked at, as ``rates[n]``.

    With a capacity, that is every state. The survey ends early where births stop.
    """

    def __init__(
        self, birth: Callable[[int], Number], death: Callable[[int], Number], capacity: int | None
    ) -> None:
        self._birth, self._death = birth, death
        self.rates = {1: (birth(0), death(1))}
        #: The most that can be present, if births were seen to stop at exactly that state.
        self.last_state = 1 if self.rates[1][0] == 0 else None
        #: Whether births went on for as far as the rates were looked at.
        self.is_endless = False
        if self.last_state is not None:
            return
        if capacity is not None:
            for n in range(2, capacity + 1):
                if not self._look_at(n):
                    return
            self.last_state = capacity
            return
        try:
            for n in _sampled_states():
                if not self._look_at(n):
                    return
                if not all(is_symbolic(x) or 1e-300 < x < 1e300 for x in self.rates[n]):
                    break  # Rates such as n! take ever longer to work out.
        except _UNDEFINED:
            return  # If that state turns out to matter, listing it raises the error again.
        self.is_endless = True

    def settled_from(self) -> int | None:
        """The first state from which all the rates that were looked at are the same."""
        if not self.is_endless:
            return None
        final = self.rates[max(self.rates)]
        return 1 + max((n for n, pair in self.rates.items() if pair != final), default=0)

    @cached_property
    def rises_until(self) -> int:
        """A state past which the probabilities were seen only to fall."""
        states = list(self.rates)
        for n, following in reversed(list(zip(states, [*states[1:], 2 * states[-1]], strict=True))):
            if _keeps_up(*self.rates[n]) and (n <= _EACH_STATE_TO or fills(self._load(n), 1)):
                return n if n < _EACH_STATE_TO else following
        return 0

    def final_overload(self) -> float | None:
        """The ratio of births to deaths at the far end, if it fills 1 and has stopped falling."""
        states = list(self.rates)
        if not self.is_endless or not any(_keeps_up(*self.rates[n]) for n in states[-_RUN:]):
            return None
        load = self._load(states[-1])
        return load if fills(load, 1) and load > 0.99 * self._load(states[-1] // 2 + 1) else None

    def _look_at(self, n: int) -> bool:
        if (birth := self._birth(n - 1)) == 0:
            self.last_state = n - 1 if len(self.rates) == n - 1 else None
            return False
        self.rates[n] = birth, self._death(n)
        return True

    def _load(self, n: int) -> float:
        """The geometric mean of births over deaths, in the run of states that ends at n."""
        run = range(max(n - _RUN, 0) + 1, n + 1)
        try:
            return math.exp(fmean(math.log(self._birth(k - 1) / self._death(k)) for k in run))
        except _UNDEFINED:
            return 0.0


def _keeps_up(birth: Number, death: Number) -> bool:
    """A quick first test, which is generous about rounding."""
    return bool(birth / death > 1 - 1e-9)


def _sampled_states() -> Iterator[int]:
    n = 1
    while n < _FARTHEST:
        step = 1 if n < _EACH_STATE_TO else n // 20 if n < MAX_LISTED else n
        n = min(n + step, _FARTHEST)
        yield n
