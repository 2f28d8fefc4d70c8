"""The exponential law and those built from it: Erlang, gamma and hyperexponential."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from functools import cached_property
from random import Random
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import (
    Arithmetic,
    Number,
    Point,
    Result,
    has_symbols,
    is_symbolic,
    log,
    precise,
    to_float,
)
from qtheory.core.keywords import by_name
from qtheory.distributions.special import gamma_tails, poisson_term
from qtheory.distributions.time_law import Floats, Generator, TimeLaw


class GammaMixture(TimeLaw):
    """A mixture of gamma laws. Its transform is elementary, and so can be inverted quickly."""

    @abstractmethod
    def _branches(self, arithmetic: Arithmetic) -> list[tuple[Number, Number, Number]]:
        """The probability, shape and scale of each gamma law, as working values."""

    @cached_property
    @precise()
    def _float_branches(self) -> list[tuple[float, ...]]:
        branches = self._branches(self._arithmetic)
        return [tuple(map(to_float, branch)) for branch in branches if branch[0] != 0]

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        ((_, shape, scale),) = self._float_branches
        values = rng.standard_exponential(size) if shape == 1 else rng.standard_gamma(shape, size)
        values *= scale
        return values

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        ((_, shape, scale),) = self._float_branches
        return rng.expovariate(1 / scale) if shape == 1 else rng.gammavariate(shape, scale)

    def _moment(self, k: int, arithmetic: Arithmetic) -> Number:
        return sum(
            share * math.prod((shape + i) * scale for i in range(k))
            for share, shape, scale in self._branches(arithmetic)
        )

    def _transform(self, s: Number) -> Result:
        arithmetic = Arithmetic.of(s, *self._numbers)
        if arithmetic is Arithmetic.EXACT and any(
            k != int(k) for _, k, _ in self._branches(arithmetic)
        ):
            arithmetic = Arithmetic.FLOAT
        s = arithmetic.lift(s)
        value = sum(p * (1 + scale * s) ** -shape for p, shape, scale in self._branches(arithmetic))
        return arithmetic.lower(value)

    def _partial_moment(self, k: int, t: float) -> float:
        return sum(
            p
            * math.prod((shape + i) * scale for i in range(k))
            * gamma_tails(shape + k, t / scale)[0]
            for p, shape, scale in self._float_branches
        )

    @property
    def _decay_rate(self) -> float:
        return 1 / max(scale for _, _, scale in self._float_branches)

    def _density(self, t: float) -> float:
        branches = self._float_branches
        return sum([p * poisson_term(shape - 1, t / scale) / scale for p, shape, scale in branches])

    def _below(self, t: float) -> float:
        return self._tail(0, t)

    def _above(self, t: float) -> float:
        return self._tail(1, t)

    def _tail(self, side: int, t: float) -> float:
        branches = self._float_branches
        return min(sum([p * gamma_tails(k, t / scale)[side] for p, k, scale in branches]), 1.0)

    def _pdf(self, t: Point) -> Result:
        if not self._wants_formula(t):
            return super()._pdf(t)
        from sympy import exp, gamma

        return sum(
            share * t ** (shape - 1) * exp(-t / scale) / (gamma(shape) * scale**shape)
            for share, shape, scale in self._branches(Arithmetic.SYMBOLIC)
        )

    def _cdf(self, x: Point) -> Result:
        return 1 - self._sf(x) if self._wants_formula(x) else super()._cdf(x)

    def _sf(self, x: Point) -> Result:
        if not self._wants_formula(x):
            return super()._sf(x)
        from sympy import gamma, uppergamma

        return sum(
            share * uppergamma(shape, x / scale) / gamma(shape)
            for share, shape, scale in self._branches(Arithmetic.SYMBOLIC)
        )

    def _wants_formula(self, t: Number) -> bool:
        return is_symbolic(t) or self._arithmetic is Arithmetic.SYMBOLIC


@by_name
class Exponential(GammaMixture):
    """The memoryless law. Give its ``mean`` or its ``rate``, by name.

    >>> Exponential(rate=4).mean()
    0.25
    """

    def __init__(
        self, *unnamed: Any, mean: Number | None = None, rate: Number | None = None
    ) -> None:
        if unnamed or (mean is None) == (rate is None):
            raise ValueError(
                "Exponential takes either a mean or a rate, by name: "
                "Exponential(mean=...) or Exponential(rate=...)"
            )
        name, value = ("mean", mean) if rate is None else ("rate", rate)
        super().__init__(**{name: validation.positive(name, value)})

    @property
    @precise()
    def rate(self) -> Result:
        """One over the mean."""
        return self._arithmetic.lower(1 / self._moment(1, self._arithmetic))

    def _branches(self, arithmetic: Arithmetic) -> list[tuple[Number, Number, Number]]:
        ((name, value),) = self._arguments.items()
        one, value = arithmetic.lift(1), arithmetic.lift(value)
        return [(one, one, value if name == "mean" else 1 / value)]

    def _ppf(self, q: Point) -> Result:
        if has_symbols(q) or has_symbols(self.mean()):
            return -log(1 - Arithmetic.SYMBOLIC.lift(q)) * self.mean()
        return super()._ppf(q)

    def _quantile(self, q: float) -> float:
        return -math.log1p(-q) / self._decay_rate


@by_name
class Erlang(GammaMixture):
    """The sum of ``phases`` exponential times, which together have the given ``mean``.

    >>> Erlang(phases=4, mean=2).scv()
    0.25
    """

    phases: int

    def __init__(self, *, phases: int, mean: Number) -> None:
        super().__init__(
            phases=validation.whole("phases", phases), mean=validation.positive("mean", mean)
        )

    def _branches(self, arithmetic: Arithmetic) -> list[tuple[Number, Number, Number]]:
        phases, mean = map(arithmetic.lift, self._arguments.values())
        return [(arithmetic.lift(1), phases, mean / phases)]


@by_name
class Gamma(GammaMixture):
    """The gamma law with the given ``mean`` and standard deviation ``sd``.

    >>> Gamma(mean=2, sd=3).moment(2)
    13.0
    """

    sd: Number

    def __init__(self, *, mean: Number, sd: Number) -> None:
        super().__init__(mean=validation.positive("mean", mean), sd=validation.positive("sd", sd))
        mean, sd = self._arguments.values()
        if self._arithmetic is not Arithmetic.SYMBOLIC and not 1e-5 <= sd / mean <= 1e3:
            advice = (
                "For a time that hardly varies, use Deterministic."
                if sd < mean
                else "Are the two in the same unit?"
            )
            raise ValueError(f"sd must be from 0.00001 to 1000 times the mean, not {sd}. {advice}")

    def _branches(self, arithmetic: Arithmetic) -> list[tuple[Number, Number, Number]]:
        mean, sd = map(arithmetic.lift, self._arguments.values())
        return [(arithmetic.lift(1), (mean / sd) ** 2, sd**2 / mean)]


@by_name
class HyperExponential(GammaMixture):
    """An exponential time whose mean is ``means[i]`` with chance ``probabilities[i]``.

    >>> HyperExponential(probabilities=[0.75, 0.25], means=[1, 5]).mean()
    2.0
    """

    probabilities: tuple[Number, ...]
    means: tuple[Number, ...]

    def __init__(self, *, probabilities: Iterable[Number], means: Iterable[Number]) -> None:
        super().__init__(
            probabilities=validation.shares("probabilities", probabilities),
            means=validation.listed("means", means, validation.positive),
        )
        if len(self.probabilities) != len(self.means):
            raise ValueError(
                "probabilities and means must have the same length, "
                f"not {len(self.probabilities)} and {len(self.means)}"
            )

    def sample(self, rng: Generator, size: int) -> Floats:
        """An array of ``size`` independent values, from a ``numpy.random.Generator``."""
        chances, _, means = zip(*self._float_branches, strict=True)
        values = rng.standard_exponential(size)
        values *= rng.choice(means, size, p=chances)
        return values

    def draw(self, rng: Random) -> float:
        """One value, from a ``random.Random``. This needs no NumPy."""
        chances, _, means = zip(*self._float_branches, strict=True)
        return rng.expovariate(1 / rng.choices(means, chances)[0])

    def _branches(self, arithmetic: Arithmetic) -> list[tuple[Number, Number, Number]]:
        lift = arithmetic.lift
        total = 1 if arithmetic is Arithmetic.SYMBOLIC else sum(map(lift, self.probabilities))
        pairs = zip(self.probabilities, self.means, strict=True)
        return [(lift(share) / total, lift(1), lift(mean)) for share, mean in pairs]
