"""The Pollaczek-Khinchine and busy-period transforms, for a mixture of gamma services.

They are arranged so that nothing cancels, however near to 0 or 1 the load is.
"""

import cmath
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from qtheory.distributions.accuracy import AccuracyError
from qtheory.distributions.gamma import GammaMixture
from qtheory.distributions.special import complex_expm1, complex_log1p
from qtheory.models.pollaczek_khinchine.inversion import invert
from qtheory.models.pollaczek_khinchine.roots import boundary


class _Service(NamedTuple):
    """The Laplace transforms of four functions of the service time S, at one point."""

    density: complex
    tail: complex  # of P(S > t)
    excess: complex  # of E[max(S - t, 0)]
    biased: complex  # of t times the density


class _Time(NamedTuple):
    """The Laplace transforms of a time's density and of its tail, at one point."""

    density: complex
    tail: complex


@dataclass(frozen=True)
class Inverted:
    """A law given by its transforms, by what holds at time 0, and by its rate of decay."""

    transforms: Callable[[complex], _Time]
    decay: float
    atom: float
    above_zero: float
    density_at_zero: float

    def below(self, t: float) -> float:
        if self._is_start(t):
            return self.atom
        if (above := self.above(t)) < 0.9:
            return 1 - above
        return self.atom + invert(lambda s: self.transforms(s).density / s, t, 0.0)

    def above(self, t: float) -> float:
        if self._is_start(t):
            return self.above_zero
        return invert(lambda s: self.transforms(s).tail, t, self.decay)

    def density(self, t: float) -> float:
        if self._is_start(t):
            return self.density_at_zero
        return invert(lambda s: self.transforms(s).density, t, self.decay)

    def _is_start(self, t: float) -> bool:
        return t * self.decay < 1e-200


@dataclass(frozen=True)
class Queue:
    """M/G/1 in floats. ``idle`` is ``1 - load``."""

    service: GammaMixture
    rate: float
    load: float
    idle: float

    def curves(self, kind: str, *, last_first: bool) -> Inverted:
        """The law of the "wait", the "sojourn" or the "busy" period."""
        start = self.service._density(0.0)
        if kind == "busy":
            return Inverted(self._busy, self._busy_decay, 0.0, 1.0, start)
        wait = self._lifo_wait if last_first else self._fifo_wait
        decay = self._busy_decay if last_first else self._fifo_decay
        if kind == "sojourn":
            return Inverted(partial(self._plus_service, wait), decay, 0.0, 1.0, self.idle * start)
        density = self.rate if last_first else self.rate * self.idle
        return Inverted(wait, decay, self.idle, self.load, density)

    def _fifo_wait(self, s: complex) -> _Time:
        service = self._service_at(s)
        factor = self.rate / self._denominator(s, service)
        return _Time(factor * self.idle * service.tail, factor * service.excess)

    def _lifo_wait(self, s: complex) -> _Time:
        root = self._kendall_root(s)
        service = self._service_at(root)
        tail = self.rate * service.excess / self._denominator(root, service)
        return _Time(self.rate * service.tail, tail)

    def _busy(self, s: complex) -> _Time:
        root = self._kendall_root(s)
        service = self._service_at(root)
        return _Time(service.density, service.tail / self._denominator(root, service))

    def _plus_service(self, wait_at: Callable[[complex], _Time], s: complex) -> _Time:
        wait, own = wait_at(s), self._service_at(s)
        return _Time((self.idle + wait.density) * own.density, own.tail + own.density * wait.tail)

    def _denominator(self, s: complex, service: _Service) -> complex:
        """``1 - rate * service.tail``."""
        return self.idle + self.rate * s * service.excess

    @cached_property
    def _fifo_decay(self) -> float:
        """Minus the pole of the wait's transform."""
        return boundary(
            lambda x: self._denominator(-x, self._service_at(-x)).real > 0, self.service._decay_rate
        )

    @cached_property
    def _turning_point(self) -> float:
        """Where ``s * denominator(s)`` is least, and so Kendall's equation has a double root."""
        return -boundary(
            lambda x: self.rate * self._service_at(-x).biased.real < 1, self.service._decay_rate
        )

    @cached_property
    def _busy_decay(self) -> float:
        """Minus the branch point of the busy period's transform."""
        x = self._turning_point
        return -x * self._denominator(x, self._service_at(x)).real

    def _kendall_root(self, s: complex) -> complex:
        """``s + rate * (1 - busy(s))``: the one root right of the turning point."""
        root = s + self.rate
        for _ in range(500):
            service = self._service_at(root)
            gap = root * self._denominator(root, service) - s
            step = gap / (1 - self.rate * service.biased)
            if (root - step).real <= self._turning_point:
                root -= gap  # Newton's step overshoots, but plain iteration is a contraction.
                continue
            root -= step
            if abs(step) <= 1e-10 * abs(root - self._turning_point) + 1e-15 * abs(root):
                return root
        raise AccuracyError.about("the transform of the busy period")

    def _service_at(self, s: complex) -> _Service:
        density = tail = excess = biased = 0j
        for share, shape, scale in self.service._float_branches:
            z = scale * s
            exponent = -shape * complex_log1p(z)
            if abs(z) * (shape + 1) < 0.1:
                curvature = _binomial_remainder(shape, z)
                slope = shape - z * curvature
            else:
                slope = -complex_expm1(exponent) / z
                curvature = (shape - slope) / z
            value = share * cmath.exp(exponent)
            density += value
            tail += share * scale * slope
            excess += share * scale * scale * curvature
            biased += value * shape * scale / (1 + z)
        return _Service(density, tail, excess, biased)


def _binomial_remainder(shape: float, z: complex) -> complex:
    """``((1 + z)**-shape - 1 + shape * z) / z**2`` for small z."""
    total = term = complex(shape * (shape + 1) / 2)
    k = 2
    while abs(term) > 1e-17 * abs(total):
        term *= -z * (shape + k) / (k + 1)
        total += term
        k += 1
    return total
