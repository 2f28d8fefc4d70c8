"""What other servers would do, said only if a replay first reproduces the measured waits."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from qtheory.logs import natural, staffing
from qtheory.logs.causes import likely_causes
from qtheory.logs.cells import Floats, Indices
from qtheory.logs.periods import Periods
from qtheory.logs.replay import Roster, replay
from qtheory.logs.timeline import Timeline

#: The replay's misses, period by period, may add up to this share of the measured waiting.
TOLERANCE = 0.2
_NOISE = 1e-6


class Replay(NamedTuple):
    """The replay of the present.

    Attributes
    ----------
    reproduces
        Whether it matches the measured waits. None if the log has none.
    shifts
        Whether it follows the number of servers seen from time to time, as no one number fits.
    Wq, one_more, one_fewer
        Its mean wait, and that with a server more or fewer throughout. These two are None if it
        does not reproduce the present, and ``one_fewer`` also with shifts or one server.
    causes
        The likely reasons why it does not.
    """

    reproduces: bool | None
    shifts: bool
    Wq: float
    one_more: float | None
    one_fewer: float | None
    causes: list[str]


class Adviser:
    """Replays of one log, each made once. ``busy`` is the number in service at each start."""

    def __init__(
        self,
        timeline: Timeline,
        periods: Periods,
        services: Floats,
        busy: Indices | None,
        *,
        servers: int,
        inferred: int | None,
        is_given: bool,
    ) -> None:
        self._timeline, self._periods, self._services = timeline, periods, services
        self._busy, self._servers, self._inferred = busy, servers, inferred
        self._is_given = is_given
        self._constant: dict[int, Floats] = {}

    def with_servers(self, count: int) -> Floats:
        """Each period's mean wait with this many servers throughout."""
        if count not in self._constant:
            self._constant[count] = self._with_roster(Roster.constant(count))
        return self._constant[count]

    def overall(self, by_period: Floats) -> float:
        """The mean over all customers."""
        return float(np.average(by_period, weights=self._periods.customers))

    @cached_property
    def one_more(self) -> Floats | None:
        """Each period's mean wait with one more server than it had."""
        shifts, waits = self._present
        if self._reproduces(waits) is False:
            return None
        if shifts:
            return self._with_roster(shifts.with_one_more())
        return self.with_servers(self._servers + 1)

    @cached_property
    def on_duty(self) -> Indices:
        """Each period's usual number of servers, as its customers found them on starting."""
        return np.rint(self._periods.means(self._on_duty().astype(float))).astype(np.intp)

    @cached_property
    def result(self) -> Replay:
        """The replay that comes nearest to the present, and what follows from it."""
        shifts, waits = self._present
        reproduces, Wq = self._reproduces(waits), self.overall(waits)
        if self.one_more is None:
            return Replay(reproduces, bool(shifts), Wq, None, None, self._causes(Wq))
        # A roster shows only the servers who worked, so one fewer than it may be several fewer.
        fewer = None
        if not shifts and self._servers > 1:
            fewer = self.overall(self.with_servers(self._servers - 1))
        return Replay(reproduces, bool(shifts), Wq, self.overall(self.one_more), fewer, [])

    @cached_property
    def _present(self) -> tuple[Roster | None, Floats]:
        """The shifts, if one number of servers will not do and they come nearer; and the waits."""
        steady = self.with_servers(self._servers)
        waits = self._timeline.wait
        if self._reproduces(steady) or self._is_given or waits is None or self._busy is None:
            return None, steady
        unit = self._timeline.unit
        shifts = staffing.roster_seen(self._periods, waits, self._services, self._busy, unit)
        in_shifts = self._with_roster(shifts)
        return (shifts, in_shifts) if self._miss(in_shifts) < self._miss(steady) else (None, steady)

    def _with_roster(self, roster: Roster) -> Floats:
        return self._periods.means(replay(self._periods.axis, self._services, roster))

    def _miss(self, by_period: Floats) -> float:
        """Taken period by period, so that too much in one hour cannot make up for another."""
        measured = self._periods.means(np.asarray(self._timeline.wait))
        noise = _NOISE * float(self._services.mean()) or _NOISE
        return self.overall(np.abs(by_period - measured)) / max(self.overall(measured), noise)

    def _reproduces(self, by_period: Floats) -> bool | None:
        return None if self._timeline.wait is None else self._miss(by_period) <= TOLERANCE

    def _on_duty(self) -> Indices:
        shifts, waits = self._present[0], self._timeline.wait
        if shifts is None or waits is None:
            return np.full(len(self._services), self._servers)
        return np.maximum(shifts.at(self._periods.axis + waits), 1)

    def _causes(self, replayed: float) -> list[str]:
        waits = np.asarray(self._timeline.wait)
        if self._inferred and self._inferred != self._servers:
            return [
                f"The log looks like the work of {natural.servers(self._inferred)}, not of the "
                f"{self._servers:,} given. Try it without --servers."
            ]
        too_low = bool(replayed < waits.mean())
        found = likely_causes(
            self._timeline, waits, self._services, self._on_duty(), too_low=too_low
        )
        if self._is_given:
            found.append("If the servers work in shifts, leave out --servers.")
        return found
