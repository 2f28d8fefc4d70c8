"""How finely the clock reads. It follows from the system's own times, whatever their unit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Self

from qtheory.core.arithmetic import to_float
from qtheory.distributions import TimeLaw
from qtheory.distributions.discrete import DiscreteTimeLaw
from qtheory.simulation.kernel.state import Clock
from qtheory.simulation.network import Network
from qtheory.simulation.station import Station
from qtheory.simulation.systems import laws_in, stations_in

# These are in units of the system's shortest mean time.
#: Moments this close are one instant.
_TOLERANCE = 2.0**-33
#: How far the clock runs before its origin moves. Ties need more digits to spare, for the rounding
#: that builds up between them.
_STRIDE, _STRIDE_WITH_TIES = 2.0**16, 2.0**8
#: Past this, a float can no longer hold the origin to within a few strides.
_LONGEST_RUN = 2.0**72
#: A first arrival this many mean gaps after time 0 was read from a calendar.
_TIMESTAMP = 1000


@dataclass(frozen=True, kw_only=True)
class TimeScale:
    """What the kernel's clock has to know about a system's times."""

    shortest: float
    #: The longest mean among the times that can repeat exactly, or 0 if none can.
    longest_repeating: float
    #: Whether waits and sojourns can repeat exactly, or crowd into less than a bin.
    has_atoms: bool
    #: The error with which floats hold the moments of a replay.
    grain: float
    #: When measuring starts.
    opening: float

    @classmethod
    def of(cls, system: Station | Network) -> Self:
        """The scale of a system."""
        stations = stations_in(system)
        times = [(mean, repeats) for mean, repeats in _mean_times(system) if 0 < mean < math.inf]
        logs = [each.arrival_times for each in stations if each.arrival_times is not None]
        only_logs = len(logs) == sum(each._has_arrivals for each in stations)
        shortest = min((mean for mean, _ in times), default=1.0)
        longest = max((mean for mean, _ in times), default=1.0)
        return cls(
            shortest=shortest,
            longest_repeating=max((mean for mean, repeats in times if repeats), default=0.0),
            has_atoms=any(
                each.service_times is not None
                or any(map(_is_sharp, filter(None, [*each._services, each.patience])))
                for each in stations
            ),
            grain=4 * max((math.ulp(log[-1]) for log in logs), default=0.0),
            opening=_opening(logs, longest) if logs and only_logs else 0.0,
        )

    @property
    def bin_scale(self) -> float:
        """What puts the tolerance near the first bin, and no round duration on a bin's edge."""
        return math.pi / 4 / (_TOLERANCE * self.shortest)

    @property
    def is_coarse(self) -> bool:
        """Whether the moments of a replay are too large for floats to tell its events apart."""
        return self.grain > 1e-3 * self.shortest

    def slack(self, duration: float) -> float:
        """How far a simulated duration may lie from the one that it stands for."""
        return 1e-11 * (duration + self.shortest) + self.grain

    def tune(self, clock: Clock, jobs: int) -> None:
        """Set a clock for a table of this many jobs, each of which a move of the origin visits."""
        stride = self.shortest * (_STRIDE_WITH_TIES if self.longest_repeating else _STRIDE)
        horizon = max(stride, 4 * jobs * self.shortest)
        # A long time may tie with the sum of many short ones, each of which was rounded.
        summed = min(2.0**-36 * self.longest_repeating, 2.0**-20 * self.shortest)
        clock.stride, clock.horizon = math.ldexp(0.5, math.frexp(stride)[1]), horizon
        clock.tolerance = max(_TOLERANCE * self.shortest * (horizon / stride), summed, self.grain)
        clock.bin_scale, clock.refining = self.bin_scale, int(self.has_atoms)

    def require_within_reach(self, clock: Clock) -> None:
        """Refuse a run that has outlasted the clock's digits."""
        if clock.origin - self.opening > _LONGEST_RUN * self.shortest:
            raise ValueError(
                f"This run has reached time {clock.origin:.3g}, and no clock that reads so far can "
                f"also time lengths of {self.shortest:.3g}. Check that every rate and time is in "
                "one unit. Give a time that is next to nothing as Deterministic(0)."
            )


def _mean_times(system: Station | Network) -> Iterator[tuple[float, bool]]:
    """The mean of each kind of time in the system, and whether it can repeat exactly."""
    stations = stations_in(system)
    for station in stations:
        if station.service_times is not None:
            yield fmean(station.service_times) / station._lone_speed, True
        if (log := station.arrival_times) is not None and log[-1] - log[0] > 1e-14 * log[-1]:
            yield (log[-1] - log[0]) / len(log), True
        for rate in station._poisson_rates:
            yield 1 / rate if rate else math.inf, False
    for law, speed in laws_in(system):
        yield _typical(law) / speed, isinstance(law, DiscreteTimeLaw)


def _is_sharp(law: TimeLaw) -> bool:
    return isinstance(law, DiscreteTimeLaw) or law.scv() < 0.01


def _typical(law: TimeLaw) -> float:
    mean = to_float(law.mean())
    return mean if mean < math.inf else float(law.ppf(0.5))


def _opening(logs: Sequence[Sequence[float]], longest: float) -> float:
    first, last = min(log[0] for log in logs), max(log[-1] for log in logs)
    return first if first > max(last - first, _TIMESTAMP * longest) else 0.0
