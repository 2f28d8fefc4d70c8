"""The Poisson law."""

import math
import sys
from functools import cached_property

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Count, Number, Result, is_symbolic
from qtheory.distributions.base import CountLaw
from qtheory.models.birth_death.number import EndlessLaw

#: The largest mean whose probabilities fit, with their tail, within the limit on states.
MAX_MEAN = 250_000


class Poisson(CountLaw):
    """The Poisson law with the given mean.

    >>> round(Poisson(60).pmf(60), 4)
    0.0514
    """

    def __init__(self, mean: Number) -> None:
        self._mean = validation.non_negative("mean", mean)

    def mean(self) -> Result:
        return Arithmetic.of(self._mean).lower(self._mean)

    def var(self) -> Result:
        return self.mean()

    def _pmf(self, n: Count) -> Result:
        if not self._wants_formula(n):
            return self._table.pmf(n)
        sympy, mean = sys.modules["sympy"], Arithmetic.SYMBOLIC.lift(self._mean)
        return sympy.exp(-mean) * mean**n / sympy.factorial(n)

    def _cdf(self, n: Count) -> Result:
        if not self._wants_formula(n):
            return self._table.cdf(n)
        sympy = sys.modules["sympy"]
        k = sympy.Dummy("k", integer=True)
        terms = sympy.Sum(self._pmf(k), (k, 0, n))
        return terms if is_symbolic(n) else terms.doit()

    def _sf(self, n: Count) -> Result:
        return 1 - self._cdf(n) if self._wants_formula(n) else self._table.sf(n)

    def _upper_end(self) -> float:
        return 0 if self._mean == 0 else math.inf

    def _wants_formula(self, n: Number) -> bool:
        return is_symbolic(n) or is_symbolic(self._mean)

    @cached_property
    def _table(self) -> EndlessLaw:
        if self._mean > MAX_MEAN:
            raise ValueError(f"Poisson probabilities are limited to a mean of {MAX_MEAN:,}")
        self._working_mean = Arithmetic.FLOAT.lift(self._mean)
        return EndlessLaw(self._ratio)

    def _ratio(self, n: int) -> Number:
        return self._working_mean / n
