"""What every probability law in the package offers, with the method names of ``scipy.stats``.

The public methods check their argument, settle the edges of the range, and take a scalar, a list
or an array. A subclass supplies only the scalar mathematics, in the underscored methods.
"""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Count,
    Number,
    Point,
    Result,
    has_symbols,
    is_infinite,
    is_symbolic,
    surely,
    to_float,
)
from qtheory.core.elementwise import elementwise
from qtheory.distributions.accuracy import require_ordinary_unit

_TIE = 1e-13


class Distribution(ABC):
    """The law of a quantity that is never negative."""

    def cdf(self, x: Any) -> Any:
        """P(X <= x)."""
        return self._on_support(self._cdf, x, below=0.0, beyond=1.0)

    def sf(self, x: Any) -> Any:
        """P(X > x), accurate also where it is far too small to show in ``1 - cdf(x)``."""
        return self._on_support(self._sf, x, below=1.0, beyond=0.0)

    def ppf(self, q: Any) -> Any:
        """The smallest x with P(X <= x) >= q."""

        def quantile(level: Any) -> Result:
            level = validation.probability("q", level)
            return self._upper_end() if level == 1 else self._ppf(level)

        return elementwise(quantile, q)

    @abstractmethod
    def mean(self) -> Result:
        """E[X]."""

    @abstractmethod
    def var(self) -> Result:
        """The variance."""

    def std(self) -> Result:
        """The standard deviation."""
        variance = self.var()
        return sys.modules["sympy"].sqrt(variance) if is_symbolic(variance) else math.sqrt(variance)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with mean {self.mean()}>"

    @abstractmethod
    def _cdf(self, x: Point) -> Result: ...

    @abstractmethod
    def _sf(self, x: Point) -> Result: ...

    @abstractmethod
    def _ppf(self, q: Point) -> Result: ...

    def _upper_end(self) -> float:
        """The largest value that X can take."""
        return math.inf

    def _on_support(
        self,
        function: Callable[[Point], Result],
        x: Any,
        *,
        below: float,
        beyond: float,
        name: str = "x",
    ) -> Any:
        def at(point: Any) -> Result:
            point = validation.real(name, point, infinite=True)
            if surely(point < 0):
                return below
            return beyond if is_infinite(point) else function(point)

        return elementwise(at, x)

    def _reaches(self, x: Point, q: Point) -> bool:
        """Whether P(X <= x) >= q, judged in the smaller tail, where no digits are lost."""
        return bool(_known(self.cdf(x)) >= q if q <= 0.5 else _known(self.sf(x)) <= 1 - q)


class CountLaw(Distribution):
    """A law on 0, 1, 2, ... Its scalar methods get an int, or a SymPy symbol for one."""

    def pmf(self, n: Any) -> Any:
        """P(X = n)."""

        def mass(point: Point) -> Result:
            count = _floor(point)
            return 0.0 if surely(point > count) else self._pmf(count)

        return super()._on_support(mass, n, below=0.0, beyond=0.0, name="n")

    @abstractmethod
    def _pmf(self, n: Count) -> Result: ...

    def _on_support(
        self,
        function: Callable[[Point], Result],
        x: Any,
        *,
        below: float,
        beyond: float,
        name: str = "x",
    ) -> Any:
        return super()._on_support(
            lambda n: function(_floor(n)), x, below=below, beyond=beyond, name=name
        )

    def _ppf(self, q: Point) -> Result:
        q, low, high = _known(q), -1, 0
        while not self._reaches(high, q):
            low, high = high, 2 * high + 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self._reaches(middle, q) else (middle, high)
        return low if low >= 0 and isinstance(q, float) and self._ties(low, q) else high

    def _ties(self, n: int, q: float) -> bool:
        """Whether P(X <= n) is q but for rounding, as 1 - 0.8 is 0.2."""
        if q <= 0.5:
            return math.isclose(self.cdf(n), q, rel_tol=_TIE)
        # Storing q moved 1 - q by up to 2**-54, which must not swallow a whole far tail.
        return math.isclose(self.sf(n), 1 - q, rel_tol=_TIE, abs_tol=min(2**-53, (1 - q) * 1e-6))


class DurationLaw(Distribution):
    """A law on [0, inf). It may have atoms, as a wait does at zero."""

    def pdf(self, t: Any) -> Any:
        """The density at t, which leaves out any atoms."""
        return self._on_support(self._pdf, t, below=0.0, beyond=0.0, name="t")

    def std(self) -> Result:
        """The standard deviation."""
        spread = super().std()
        # The variance may have left the range of floats, although its root would be within it.
        if isinstance(spread, float) and not 1e-150 < spread < math.inf:
            mean = to_float(self.mean())
            require_ordinary_unit(mean if 0 < mean < math.inf else 1.0)
        return spread

    @abstractmethod
    def _pdf(self, t: Point) -> Result: ...

    def _ppf(self, q: Point) -> Result:
        if self._reaches(0, _known(q)):
            return 0.0
        mean = to_float(self.mean())
        high = mean if 0 < mean < math.inf else 1.0
        while not self._reaches(high, q):
            high *= 2
        low = high / 2
        while low > 0 and self._reaches(low, q):
            low, high = low / 2, low
        # Bisection, because atoms and kinks defeat faster methods.
        while high - low > 1e-13 * high and low < (middle := low + (high - low) / 2) < high:
            low, high = (low, middle) if self._reaches(middle, q) else (middle, high)
        return high


def _floor(x: Point) -> Count:
    return x if has_symbols(x) else math.floor(x)


def _known(value: Number) -> Number:
    """A value that a search can compare: exact if it is, and an error if it holds symbols."""
    return to_float(value) if has_symbols(value) else value
