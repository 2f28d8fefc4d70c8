"""The law of a birth-death chain at a given time, by uniformization.

Let a Poisson clock tick faster than the chain can move. At each tick the chain steps up, steps
down or stays, so its law at time t is a Poisson mixture of its laws after 0, 1, 2, ... ticks.
Every term is positive, and nothing cancels.

There is no last state. The states carried along are those whose probability is above a floor,
and they follow the probability wherever it goes. A result small enough to feel that floor is
worked out again, with a lower floor, down to the bottom of the range of floats.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import count, takewhile
from operator import mul
from typing import NamedTuple

from qtheory.core.arithmetic import Count, Number, Point
from qtheory.distributions.accuracy import AccuracyError
from qtheory.distributions.base import CountLaw
from qtheory.distributions.special import poisson_term
from qtheory.models.birth_death.tabulated import WindowLaw

#: How many updates of one state's probability are made before giving up: about half a minute.
MAX_UPDATES = 100_000_000

_FLOORS = (1e-30, 1e-70, 1e-305)
#: A result this many times the floor has lost less than 1e-10 of itself to it.
_CLEARANCE = 1e16
#: A law that settles to ten digits in some time settles to 400 in this many times as long.
_LONG_AFTER = 40
_TICKS_BETWEEN_SAVES = 32
_TICK_OVERHEAD = 30  # In updates.


class _Window(NamedTuple):
    first: int
    masses: list[float]

    @property
    def states(self) -> range:
        return range(self.first, self.first + len(self.masses))

    @property
    def mean(self) -> float:
        return float(sum(map(mul, self.states, self.masses)))


class _Outgrown(Exception):
    """The probability has reached a state, the argument, near which the clock is too slow."""


class Evolution:
    """A chain with its starting point, and the work done so far on its future.

    ``rates(n)`` gives the rates up and down from n, ``room`` is the last state if there is one,
    and ``steady()`` gives the long-run law if there is one.
    """

    def __init__(
        self,
        rates: Callable[[int], tuple[float, float]],
        room: int | None,
        steady: Callable[[], CountLaw | None],
        initial: int | CountLaw,
    ) -> None:
        self.rates, self.room, self.steady, self.initial = rates, room, steady, initial
        self._sweeps: dict[float, _Sweep] = {}
        if room is not None and _may_exceed(initial, room):
            raise ValueError(f"initial must not exceed {room:,}, the most that can be present")
        rates(0)

    def sweep_to(self, t: float, floor: float) -> "_Sweep":
        """The laws after each tick, for as many ticks as can fall before time t."""
        if floor not in self._sweeps:
            start = self._start(floor)
            self._sweeps[floor] = _Sweep(self, start, floor, start.states[-1])
        while True:
            sweep = self._sweeps[floor]
            try:
                sweep.extend(t)
            except _Outgrown as reached:
                self._sweeps[floor] = _Sweep(self, sweep.start, floor, *reached.args)
            else:
                return sweep

    def _start(self, floor: float) -> _Window:
        law = self.initial
        if isinstance(law, int):
            return _Window(law, [1.0])
        if isinstance(law, TransientLaw):
            law = law.window(floor)
        if isinstance(law, WindowLaw):
            return _trimmed(law.first, list(law.masses), floor)
        first, last = law.ppf(floor), law.ppf(0.5)
        while law.sf(last) > floor:
            last += 1 + (last - first) // 4
        return _trimmed(first, [float(law.pmf(n)) for n in range(first, last + 1)], floor)


class _Sweep:
    """The chain at the ticks of one clock, fast enough for the states up to well past ``top``."""

    def __init__(self, evolution: Evolution, start: _Window, floor: float, top: int) -> None:
        self.start, self._floor = start, floor
        self._rates, self._steady = evolution.rates, evolution.steady
        self._clock = 0.0
        self._prepare_states(top)
        self._saved, self._means = [start], [start.mean]
        self._updates, self._settled = 0, False

    def _prepare_states(self, top: int) -> None:
        rates = []
        for n in range(top + top // 2 + 32):
            rates.append(self._rates(n))
            if n >= top and rates[-1][0] == 0:
                break
        fastest = max(map(sum, rates))
        # A little to spare, so that the ticks cannot swing between odd and even states for ever.
        self._clock = self._clock or 1.03 * fastest or 1.0
        if fastest > self._clock:
            raise _Outgrown(top)
        self._open_from = len(rates) - (rates[-1][0] > 0)
        # The chances of reaching state n from below, from itself and from above, at index n + 1.
        self._rise = [0.0, 0.0, *(up / self._clock for up, _ in rates)]
        self._stay = [0.0, *(1 - (up + down) / self._clock for up, down in rates), 0.0]
        self._fall = [*(down / self._clock for _, down in rates), 0.0, 0.0]

    def extend(self, t: float) -> None:
        """Tick until time t is covered, or until the law has stopped changing."""
        needed = self._tick_range(t)[1]
        while len(self._means) <= needed and not self._settled:
            window, means = self._saved[-1], []
            cost = len(window.masses) + _TICK_OVERHEAD
            hopeless = (needed - len(self._means)) * cost > MAX_UPDATES and self._steady() is None
            if hopeless or self._updates > MAX_UPDATES:
                raise AccuracyError.about(f"the law of the number present as late as t = {t:g}")
            for _ in range(_TICKS_BETWEEN_SAVES):
                window = self._tick(window)
                means.append(window.mean)
            total = math.fsum(window.masses)
            self._saved.append(_Window(window.first, [mass / total for mass in window.masses]))
            self._means += means
            self._updates += cost * _TICKS_BETWEEN_SAVES
            self._settled = len(self._saved) % 16 == 0 and self._is_steady()

    def mean(self, t: float) -> float:
        """The mean at time t, which needs no probabilities."""
        if self.has_settled_by(t):
            return self._means[-1]
        last = len(self._means) - 1
        return math.fsum(chance * self._means[min(k, last)] for k, chance in self._ticks(t).items())

    def law(self, t: float) -> WindowLaw:
        """The law at time t."""
        if self.has_settled_by(t):
            return WindowLaw(*self._saved[-1])
        ticks = self._ticks(t)
        mixture: list[float] = []
        for chance, (first, masses) in zip(ticks.values(), self._replay(min(ticks)), strict=False):
            end = first + len(masses)
            mixture += [0.0] * (end - len(mixture))
            pairs = zip(mixture[first:end], masses, strict=True)
            mixture[first:end] = [so_far + chance * mass for so_far, mass in pairs]
        return WindowLaw(*_trimmed(0, mixture, self._floor))

    def _replay(self, since: int) -> Iterator[_Window]:
        """The laws after ``since`` ticks and after each later one."""
        for k in count(since - since % _TICKS_BETWEEN_SAVES):
            save, ticks_past = divmod(k, _TICKS_BETWEEN_SAVES)
            if ticks_past == 0 or save >= len(self._saved) - 1:
                window = self._saved[min(save, len(self._saved) - 1)]
            else:
                window = self._tick(window)
            if k >= since:
                yield window

    def _tick(self, window: _Window) -> _Window:
        first, masses = window
        end = first + len(masses)
        if end > self._open_from:
            self._prepare_states(end)
        span, padded = slice(first, end + 2), [0.0, 0.0, *masses, 0.0, 0.0]
        chances = (self._rise[span], self._stay[span], self._fall[span])
        rows = zip(*chances, padded, padded[1:], padded[2:], strict=False)
        moved = [rise * low + stay * own + fall * high for rise, stay, fall, low, own, high in rows]
        return _trimmed(first - 1, moved, self._floor)

    def _is_steady(self) -> bool:
        if not math.isclose(self._means[-1], self._means[-3], rel_tol=1e-11, abs_tol=self._floor):
            return False
        steady, window = self._steady(), self._saved[-1]
        return steady is not None and all(
            math.isclose(mass, steady.pmf(n), rel_tol=1e-10, abs_tol=1e6 * self._floor)
            for n, mass in zip(window.states, window.masses, strict=True)
        )

    def has_settled_by(self, t: float) -> bool:
        """Whether the law at time t is the steady one, as far as this floor shows."""
        return self._settled and self._tick_range(t)[0] >= len(self._means)

    def _tick_range(self, t: float) -> tuple[float, float]:
        """Bernstein's bounds on the ticks by time t: beyond them, chances are below the floor."""
        mean, depth = min(self._clock * t, 1e300), -math.log(self._floor)
        spread = math.sqrt(2 * depth * mean)
        return mean - spread, mean + spread + depth if t else 0

    def _ticks(self, t: float) -> dict[int, float]:
        """The chance of each number of ticks by time t, in order."""
        mean = self._clock * t

        def side(numbers: Iterator[int]) -> list[tuple[int, float]]:
            chances = ((k, poisson_term(k, mean)) for k in numbers)
            return list(takewhile(lambda pair: pair[1] > self._floor, chances))

        return dict(side(iter(range(int(mean), -1, -1)))[::-1] + side(count(int(mean) + 1)))


class TransientLaw(CountLaw):
    """The number present at time t. The probabilities are worked out when first asked for."""

    def __init__(self, evolution: Evolution, t: float) -> None:
        self._evolution, self._t = evolution, t
        self._windows: dict[float, WindowLaw] = {}

    def window(self, floor: float) -> WindowLaw:
        """The law, without the states whose probability is below ``floor``."""
        if floor not in self._windows:
            self._windows[floor] = self._evolution.sweep_to(self._t, floor).law(self._t)
        return self._windows[floor]

    def mean(self) -> float:
        quick = self._evolution.sweep_to(self._t, _FLOORS[0]).mean(self._t)
        return quick if quick > _CLEARANCE * _FLOORS[0] else self._refined(lambda law: law.mean())

    def var(self) -> float:
        return self._refined(lambda law: law.var())

    def _pmf(self, n: Count) -> float:
        return 0.0 if self._is_past(n, 1) else self._refined(lambda law: law.pmf(n))

    def _cdf(self, n: Count) -> float:
        return self._refined(lambda law: law.cdf(n))

    def _sf(self, n: Count) -> float:
        return 0.0 if self._is_past(n, 0) else self._refined(lambda law: law.sf(n))

    def _reaches(self, x: Point, q: Point) -> bool:
        floor = next((each for each in _FLOORS if min(q, 1 - q) > _CLEARANCE * each), _FLOORS[-1])
        return q == 0 or self.window(floor)._reaches(x, q)

    def _refined(self, result: Callable[[CountLaw], Number]) -> float:
        quick = self._evolution.sweep_to(self._t, _FLOORS[0])
        if quick.has_settled_by(self._t / _LONG_AFTER) and (steady := self._evolution.steady()):
            return float(result(steady))
        for floor in _FLOORS:
            if (value := float(result(self.window(floor)))) > _CLEARANCE * floor:
                break
        return value

    def _is_past(self, n: Number, margin: int) -> bool:
        return isinstance(n, int) and n >= (self._evolution.room or math.inf) + margin

    def _upper_end(self) -> float:
        return self._highest

    @cached_property
    def _highest(self) -> float:
        initial = self._evolution.initial
        start = initial if isinstance(initial, int) else initial.ppf(1)
        if self._t == 0 or start == math.inf:
            return start
        stops = (n for n in range(start, start + 10_000) if self._evolution.rates(n)[0] == 0)
        return next(stops, self._evolution.room or math.inf)


def _may_exceed(initial: int | CountLaw, room: int) -> bool:
    return bool(initial > room if isinstance(initial, int) else initial.sf(room) > 0)


def _trimmed(first: int, masses: list[float], floor: float) -> _Window:
    """A window without the negligible states at its two ends. It takes over ``masses``."""
    while masses[-1] < floor:
        masses.pop()
    skipped = 0
    while masses[skipped] < floor:
        skipped += 1
    del masses[:skipped]
    return _Window(first + skipped, masses)
