"""A time of which only the mean and the spread are known."""

import math
from fractions import Fraction
from random import Random
from typing import Any, NoReturn

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, Result
from qtheory.core.errors import NoFormulaError
from qtheory.core.keywords import by_name
from qtheory.distributions.time_law import Floats, Generator, TimeLaw


@by_name
class Moments(TimeLaw):
    """A time known only by its ``mean`` and one measure of spread.

    Give the standard deviation ``sd``, the variance ``var``, or the squared coefficient of
    variation ``scv``, which is the variance over the square of the mean.

    That is enough for mean values such as the Pollaczek-Khinchine wait. Probabilities, higher
    moments and simulation need a whole law, and raise ``NoFormulaError``.

    >>> Moments(mean=24, sd=20).moment(2)
    976.0
    >>> Moments(mean=2, scv=4).sd
    4.0
    """

    def __init__(
        self,
        *,
        mean: Number,
        sd: Number | None = None,
        var: Number | None = None,
        scv: Number | None = None,
    ) -> None:
        spreads = {"sd": sd, "var": var, "scv": scv}
        given = [name for name, value in spreads.items() if value is not None]
        if len(given) != 1:
            fault = f"not {' and '.join(given)}" if given else "beside the mean"
            raise ValueError(f"Moments needs one of sd, var and scv, {fault}")
        spread = {name: validation.non_negative(name, spreads[name]) for name in given}
        super().__init__(mean=validation.positive("mean", mean), **spread)

    @property
    def sd(self) -> Result:
        """The standard deviation. Fractions give a float unless it is a Fraction too."""
        if "sd" in self._arguments:
            return self._arguments["sd"]
        if isinstance(variance := self.var(), Fraction):
            root = Fraction(math.isqrt(variance.numerator), math.isqrt(variance.denominator))
            if root**2 == variance:
                return root
        return self.std()

    def sample(self, rng: Generator, size: int) -> Floats:
        """Not possible: two moments do not fix a law."""
        self._refuse("cannot be sampled")

    def draw(self, rng: Random) -> float:
        """Not possible: two moments do not fix a law."""
        self._refuse("cannot be sampled")

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        if k > 2:
            self._refuse(f"does not fix the moment of order {k}")
        mean = arithmetic.lift(self._arguments["mean"])
        return mean if k == 1 else mean**2 + self._variance(arithmetic)

    def _variance(self, arithmetic: Arithmetic) -> Number:
        mean, spread = map(arithmetic.lift, self._arguments.values())
        if "sd" in self._arguments:
            return spread**2
        return spread if "var" in self._arguments else spread * mean**2

    def _refuse(self, lack: str = "no probabilities") -> NoReturn:
        mean, sd = self._arguments["mean"], self.sd
        law = f"Deterministic({mean})" if sd == 0 else f"Gamma(mean={mean}, sd={sd})"
        raise NoFormulaError(
            f"{self!r} gives mean values only, and {lack}: many laws share these two moments. "
            f"Choose one of them, such as {law}."
        )

    def _no_probabilities(self, *arguments: Any, **keywords: Any) -> NoReturn:
        self._refuse()

    _density = _below = _above = _quantile = _upper_end = _no_probabilities
    _pdf = _cdf = _sf = _transform = _no_probabilities
