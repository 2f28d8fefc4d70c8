"""Mean delays in M/G/1 when short jobs go first: SPT, and with preemption SRPT.

A job of size x is a priority class of its own, behind a load rho(x) = rate * E[S; S <= x]. Jobs
of equal size are served in order of arrival. A delay is time in the system less the job's size.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from qtheory.core.arithmetic import to_float
from qtheory.distributions import TimeLaw
from qtheory.models.pollaczek_khinchine.kernel import Kernel


@dataclass(frozen=True)
class ShortestFirst:
    """A stable queue, in floats."""

    rate: float
    service: TimeLaw
    preemptive: bool

    def delay(self, size: float) -> float:
        """The mean delay of a job of this size."""
        interruptions = self.service._integrate(self._slowing, 0, size) if self.preemptive else 0.0
        return self._before_start(size) + interruptions

    def mean_delay(self) -> float:
        """The mean delay of all jobs."""
        service = self.service
        if not self.preemptive:
            return service._expect(self._stretch) * self._residual_work
        interruptions = service._integrate(
            lambda x: service._above(x) * self._slowing(x), 0, float(service._upper_end())
        )
        return service._expect(self._before_start) + interruptions

    @cached_property
    def _partial_moment(self) -> Callable[[int, float], float]:
        """E[S**k; S <= t], from a table if the law has no closed form."""
        closed_form = getattr(self.service, "_partial_moment", None)
        return closed_form or Kernel(self.service, 1.0).partial_moment

    @cached_property
    def _residual_work(self) -> float:
        return self.rate * to_float(self.service.moment(2)) / 2

    def _before_start(self, size: float) -> float:
        if not self.preemptive:
            return self._residual_work * self._stretch(size)
        # A longer job is in the way only once it has less than ``size`` left.
        squares = self._partial_moment(2, size) + size * (size * self.service._above(size))
        return self.rate * squares / 2 * self._stretch(size)

    def _stretch(self, size: float) -> float:
        """How much the work in the way grows: by jobs as short before, and shorter ones after."""
        up_to = self._load(size)
        shorter = self._load(math.nextafter(size, 0)) if self.service._kinks else up_to
        return 1 / ((1 - shorter) * (1 - up_to))

    def _slowing(self, remaining: float) -> float:
        """The time lost to interruptions for each unit of work, with this much remaining."""
        load = self._load(remaining)
        return load / (1 - load)

    def _load(self, size: float) -> float:
        return self.rate * self._partial_moment(1, size)
