"""Times in the Erlang A queue, as integrals over the wait of a customer who never gives up.

That *offered wait* V is 0 or has the density

    lambda p(c - 1) exp(lambda (1 - exp(-theta t)) / theta - c mu t),

and a real customer waits for the shorter of V and an exponential patience. The density has one
hump, so a quadrature about the hump costs the same however many states the chain spreads over.
"""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property

from qtheory.core.arithmetic import Number, Point, expm1, precise
from qtheory.distributions.accuracy import AccuracyError
from qtheory.distributions.base import DurationLaw
from qtheory.distributions.quadrature import integrate
from qtheory.distributions.special import gamma_tails

_ZERO, _FOR_EVER = Decimal(0), Decimal("Infinity")
#: The logarithm of the share of its peak below which a hump is left out.
_NEGLIGIBLE = -60
#: Past this ratio of two rates, the working precision cannot place the hump.
_WIDEST_RATIO = Decimal("1e40")
#: Multiples of an exponential's mean, across which it dies away.
_FADING = (1, 4, 12, 40)


def exp_remainder(z: float) -> float:
    """``exp(-z) - 1 + z``, accurate however small z is."""
    if abs(z) > 0.01:
        return math.expm1(min(-z, 700)) + z
    return z * z * (1 / 2 - z * (1 / 6 - z * (1 / 24 - z * (1 / 120 - z * (1 / 720 - z / 5040)))))


class OfferedWait:
    """The law of V. Rates and results are Decimals, to be used under ``precise()``.

    ``lost`` is Erlang B for one server fewer, which is p(c - 1) / P(N < c).
    """

    def __init__(
        self, arrival: Decimal, service: Decimal, servers: int, patience: Decimal, lost: Decimal
    ) -> None:
        if max(arrival, servers * service, patience) > _WIDEST_RATIO * min(service, patience):
            raise AccuracyError.about(f"a queue whose rates are {_WIDEST_RATIO:.0e} times apart")
        self.service, self.patience = service, patience
        self._arrival, self._drain = arrival, servers * service
        # Heights are measured from the top of the hump, which can be beyond any number's range.
        self._top = self._log_height(self._peak(self._drain))
        self._scale = Decimal(1)
        waits, idle = arrival * lost * self.integral(), (-self._top).exp()
        self.at_zero, self.above_zero = idle / (idle + waits), waits / (idle + waits)
        self._scale = arrival * lost / (idle + waits)

    def density(self, t: Decimal) -> Decimal:
        """The density of V at t."""
        return self._scale * (self._log_height(t) - self._top).exp()

    def integral(
        self,
        factor: Callable[[float], float] = lambda v: 1.0,
        *,
        low: Decimal = _ZERO,
        high: Decimal = _FOR_EVER,
        decay: Decimal = _ZERO,
        shift: Decimal = _ZERO,
        origin: Decimal = _ZERO,
    ) -> Decimal:
        """E[factor(|V - origin|) exp(shift - decay V); low < V < high], for a gentle factor."""
        drain = self._drain + decay
        peak = min(max(self._peak(drain), low), high)
        inflow = self._arrival * (-self.patience * peak).exp()
        # About the peak, and in units of the hump's width, floats are enough.
        width = 1 / (abs(drain - inflow) + (inflow * self.patience).sqrt())
        slope, bend = float((drain - inflow) * width), float(inflow / self.patience)
        fade, offset, unit = float(self.patience * width), float(peak - origin), float(width)

        def log_height(u: float) -> float:
            return -slope * u - bend * exp_remainder(fade * u)

        edges = [0.0]
        for side, end in ((-1, float((low - peak) / width)), (1, float((high - peak) / width))):
            u = float(side)
            while abs(u) < abs(end) and log_height(u) > _NEGLIGIBLE:
                edges.append(u)
                u *= 2
            edges.append(side * min(abs(u), abs(end)))
        marks = [*edges, *(k / fade for k in _FADING)]
        if origin:  # Services that began shortly before the origin are still under way.
            marks += [-(offset + k / float(self.service)) / unit for k in _FADING]
        area = integrate(
            lambda u: math.exp(log_height(u)) * factor(abs(offset + unit * u)),
            min(edges),
            max(edges),
            marks,
            1e-11,
        )
        height = (self._log_height(peak) - self._top + shift - decay * peak).exp()
        return self._scale * height * width * Decimal(area)

    def gives_up(self, high: Decimal = _FOR_EVER) -> Decimal:
        """P(patience < V < high)."""
        patience = float(self.patience)
        return self.integral(lambda v: -math.expm1(-patience * v), high=high)

    @cached_property
    def shares(self) -> tuple[Decimal, Decimal]:
        """The shares who give up and who are served, each accurate however small."""
        gone, served = self.gives_up(), self.at_zero + self.integral(decay=self.patience)
        return gone / (gone + served), served / (gone + served)

    def _peak(self, drain: Decimal) -> Decimal:
        return (self._arrival / drain).ln() / self.patience if self._arrival > drain else _ZERO

    def _log_height(self, t: Decimal) -> Decimal:
        joined = -self._arrival * expm1(-self.patience * t) / self.patience
        return joined - self._drain * t


class ImpatientTime(DurationLaw):
    """The time in line until served or gone, and ``with_service`` any service that follows."""

    def __init__(self, offered: OfferedWait, *, with_service: bool = False) -> None:
        self._offered, self._with_service = offered, with_service

    @precise()
    def mean(self) -> float:
        return float(self._mean())

    @precise()
    def var(self) -> float:
        offered = self._offered
        patience = float(offered.patience)
        square = 2 * offered.integral(lambda v: gamma_tails(2, patience * v)[0])
        square /= offered.patience**2
        if self._with_service:
            before_service = offered.integral(lambda v: v, decay=offered.patience)
            square += 2 * (before_service + offered.shares[1] / offered.service) / offered.service
        return float(square - self._mean() ** 2)

    @precise()
    def unserved_by(self, t: Number) -> float:
        """The share not in service after waiting t, or ever: P(V > t) + P(patience < V <= t)."""
        offered, end = self._offered, _time(t)
        return min(float(offered.integral(low=end) + offered.gives_up(high=end)), 1.0)

    def _mean(self) -> Decimal:
        gone, served = self._offered.shares
        return gone / self._offered.patience + self._with_service * served / self._offered.service

    @precise()
    def _sf(self, x: Point) -> float:
        t = _time(x)
        return min(float(self._in_line(t) + self._in_service(t)), 1.0)

    @precise()
    def _pdf(self, x: Point) -> float:
        offered, t = self._offered, _time(x)
        if self._with_service:
            finishing = offered.service * self._in_service(t)
        else:
            finishing = offered.density(t) * (-offered.patience * t).exp()
        return float(offered.patience * self._in_line(t) + finishing)

    @precise()
    def _cdf(self, x: Point) -> float:
        if (above := self._sf(x)) < 0.99:
            return 1 - above
        offered, t = self._offered, _time(x)
        gone_early = -expm1(-offered.patience * t) * offered.integral(low=t)
        if not self._with_service:
            return float(offered.at_zero + offered.integral(high=t) + gone_early)
        service = float(offered.service)
        served = offered.integral(
            lambda since: -math.expm1(-service * since),
            high=t,
            decay=offered.patience,
            origin=t,
        )
        served -= offered.at_zero * expm1(-offered.service * t)
        return float(served + offered.gives_up(high=t) + gone_early)

    def _in_line(self, t: Decimal) -> Decimal:
        return self._offered.integral(low=t, shift=-self._offered.patience * t)

    def _in_service(self, t: Decimal) -> Decimal:
        if not self._with_service:
            return _ZERO
        offered = self._offered
        shift, decay = -offered.service * t, offered.patience - offered.service
        return offered.at_zero * shift.exp() + offered.integral(high=t, decay=decay, shift=shift)


def _time(t: Number) -> Decimal:
    if getattr(t, "free_symbols", None):
        raise ValueError(f"t must be a number here, not {t}: this law has no formula")
    return Decimal(float(t))
