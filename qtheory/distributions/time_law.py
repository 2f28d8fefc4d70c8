"""What every law of a service or inter-arrival time offers."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from functools import cached_property, partial
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Point,
    Result,
    has_symbols,
    is_infinite,
    precise,
    to_float,
)
from qtheory.core.elementwise import elementwise
from qtheory.distributions.base import DurationLaw
from qtheory.distributions.quadrature import Function, integrate

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Generator: TypeAlias = "np.random.Generator"
Floats: TypeAlias = "NDArray[np.float64]"

_LANDMARK_LEVELS = (1e-15, 1e-7, 0.01, 0.5, 0.99, 1 - 1e-7, 1 - 1e-15)


class TimeLaw(DurationLaw):
    """The law of a service time, a time between arrivals or a customer's patience.

    A law is immutable, equals another with the same arguments, and has a ``repr`` that rebuilds
    it. Fractions give exact moments, and SymPy symbols give formulas.

    A subclass passes its checked arguments to ``__init__``, and supplies ``_moment``, the
    samplers, and the law itself in floats: ``_density``, ``_below`` and ``_above``. Where
    E[X**k; X <= t] has a closed form for k = 1 and 2, it also supplies ``_partial_moment(k, t)``.
    """

    #: False where the moments hold a special function, which no Fraction can.
    _has_rational_moments: ClassVar[bool] = True
    _arguments: dict[str, Any]

    def __init__(self, **arguments: Any) -> None:
        self._store(_arguments=arguments)
        self._store(**{name: x for name, x in arguments.items() if not hasattr(type(self), name)})

    def moment(self, k: int) -> Result:
        """E[X**k] for a whole number k; ``math.inf`` where the tail is too heavy to have one."""
        k = validation.whole("k", k, least=0, most=1000)
        arithmetic = self._arithmetic
        with precise():
            return arithmetic.lower(self._moment(k, arithmetic) if k else 1)

    def mean(self) -> Result:
        """E[X]."""
        return self.moment(1)

    @precise()
    def var(self) -> Result:
        """The variance."""
        return self._arithmetic.lower(self._variance(self._arithmetic))

    @precise()
    def scv(self) -> Result:
        """The squared coefficient of variation: 0 for a constant, 1 for an exponential law."""
        arithmetic = self._arithmetic
        variance = self._variance(arithmetic)
        if variance == 0 or is_infinite(variance):
            return arithmetic.lower(variance)
        return arithmetic.lower(variance / self._moment(1, arithmetic) ** 2)

    def transform(self, s: Any) -> Any:
        """The Laplace-Stieltjes transform E[exp(-s X)], for s >= 0.

        Where it has a closed form, ``s`` may be a SymPy expression.
        """
        with precise():
            return elementwise(lambda x: self._transform(validation.non_negative("s", x)), s)

    @abstractmethod
    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""

    @abstractmethod
    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._arguments == self._arguments

    def __hash__(self) -> int:
        return hash((type(self), *self._arguments.items()))

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._arguments.items())
        return f"{type(self).__name__}({arguments})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._arguments), ()

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed: make a new one")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def _store(self, **attributes: Any) -> None:
        self.__dict__.update(attributes)

    # Moments, in any arithmetic.

    @cached_property
    def _numbers(self) -> tuple[Number, ...]:
        """One parameter of each type: what a model passes to ``Arithmetic.of``."""
        groups = (x if isinstance(x, tuple) else (x,) for x in self._arguments.values())
        kinds = {
            (type(number), has_symbols(number)): number for group in groups for number in group
        }
        return (*kinds.values(), *(() if self._has_rational_moments else (1.0,)))

    @cached_property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic.of(*self._numbers)

    @abstractmethod
    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        """E[X**k] for k >= 1, as a working value. Call it under ``precise()``."""

    def _variance(self, arithmetic: Arithmetic) -> Number:
        second = self._moment(2, arithmetic)
        return second if is_infinite(second) else second - self._moment(1, arithmetic) ** 2

    def _chance_of_zero(self, arithmetic: Arithmetic) -> Number:
        """P(X = 0), as a working value."""
        return arithmetic.lift(0)

    def _transform(self, s: Number) -> Result:
        rate = to_float(s)
        if rate == 0:
            return 1.0
        # By parts, because a density can be infinite where a cdf is harmless.
        cuts = [*(rate * x for x in self._landmarks), 1, 4, 16, 64, 256]
        return min(integrate(lambda x: math.exp(-x) * self._below(x / rate), 0, 745, cuts), 1.0)

    # The law itself, in floats.

    @abstractmethod
    def _density(self, t: float) -> float: ...

    @abstractmethod
    def _below(self, t: float) -> float:
        """P(X <= t)."""

    @abstractmethod
    def _above(self, t: float) -> float:
        """P(X > t)."""

    def _quantile(self, q: float) -> float:
        return float(super()._ppf(q))

    def _pdf(self, t: Point) -> Result:
        return self._density(to_float(t))

    def _cdf(self, x: Point) -> Result:
        return self._below(to_float(x))

    def _sf(self, x: Point) -> Result:
        return self._above(to_float(x))

    def _ppf(self, q: Point) -> Result:
        return self._quantile(to_float(q))

    def _reaches(self, x: Point, q: Point) -> bool:
        return bool(self._below(x) >= q if q <= 0.5 else self._above(x) <= 1 - q)

    def _floats(self, *names: str) -> tuple[float, ...]:
        return tuple(to_float(self._arguments[name]) for name in names)

    # Integrals over the law, for the models.

    @property
    def _kinks(self) -> tuple[float, ...]:
        """The times above zero at which the law is not smooth."""
        return ()

    @cached_property
    def _landmarks(self) -> tuple[float, ...]:
        """Times that show a quadrature where the probability lies."""
        quantiles = [self._quantile(level) for level in _LANDMARK_LEVELS]
        least = 1e-12 * quantiles[-3]
        marks = sorted({*self._kinks, *(x for x in quantiles if least < x < math.inf)})
        filled = marks[:1]
        for mark in marks[1:]:
            while 8 * filled[-1] < mark:
                filled.append(4 * filled[-1])
            filled.append(mark)
        return tuple(filled)

    def _integrate(self, function: Function, low: float = 0.0, high: float = math.inf) -> float:
        """The integral of a function that is smooth, or constant, wherever the cdf is."""
        cuts = list(self._landmarks)
        while 4 * cuts[-1] < high < math.inf:
            cuts.append(4 * cuts[-1])
        return integrate(function, low, high, cuts, 1e-10)

    def _excess(self, t: float) -> float:
        """E[max(X - t, 0)]."""
        return self._integrate(self._above, t, float(self._upper_end()))

    def _expect(
        self, function: Function, up_to: float = math.inf, cuts: Iterable[float] = ()
    ) -> float:
        """E[function(X); X <= up_to], for a function that is never negative."""

        def weighted(x: float) -> float:
            density = self._density(x)
            return density and density * function(x)

        end = min(up_to, float(self._upper_end()))
        cuts = [*self._landmarks, *cuts]
        if self._density(0.0) < math.inf:
            return integrate(weighted, 0, end, cuts, 1e-9)
        # Step over the pole: this near to zero, the function is as good as constant.
        start = 1e-13 * min(end, self._landmarks[-1] / 1e3)
        return self._below(start) * function(start) + integrate(weighted, start, end, cuts, 1e-9)
