"""What other servers would do, said only if a replay first reproduces the measured waits."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from qtheory.logs import natural, staffing
from qtheory.logs.causes import likely_causes
from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.occupancy import busy_at_starts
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
    """Replays of one log, each made once. ``busy`` is the number in service at each start.

    If some hours were chosen, all are replayed, so that a backlog carries in, and those reported.
    """

    def __init__(
        self,
        timeline: Timeline,
        periods: Periods,
        busy: Indices | None,
        *,
        servers: int,
        inferred: int | None,
        is_given: bool,
    ) -> None:
        self._timeline, self._periods = timeline, periods
        self._busy, self._servers, self._inferred = busy, servers, inferred
        self._is_given = is_given
        self._constant: dict[int, Floats] = {}
        self._whole = whole = timeline.whole or timeline
        self._services, self._all_periods = np.asarray(whole.service), periods
        self._chosen: Indices | slice = slice(None)
        if timeline.whole:
            self._all_periods, order = Periods(whole), np.argsort(whole.row)
            self._chosen = order[np.searchsorted(whole.row[order], timeline.row)]
            if whole.wait is not None:
                self._busy = busy_at_starts(whole, whole.wait, self._services)
        self._axis = self._all_periods.axis

    def with_servers(self, count: int) -> Floats:
        """Each period's mean wait with this many servers throughout."""
        if count not in self._constant:
            self._constant[count] = self._with_roster(Roster.constant(count))
        return self._constant[count]

    def overall(self, by_period: Floats) -> float:
        """The mean over all customers."""
        return float(np.average(np.nan_to_num(by_period), weights=self._periods.customers))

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
    def closed(self) -> Mask:
        """The periods in which nobody was serving."""
        if (waits := self._whole.wait) is None:
            return np.zeros(len(self._periods.starts), bool)
        return self._periods.closed(self._axis + waits, self._services)

    @property
    def closes(self) -> bool:
        """Whether anybody came while nobody was serving."""
        return bool(self.closed.any() or not self._roster.counts.all())

    @cached_property
    def on_duty(self) -> Floats:
        """Each period's usual number of servers, as its customers found them on arriving."""
        found = self._periods.means(self._roster.at(self._axis)[self._chosen].astype(float))
        return np.where(self.closed, 0, np.maximum(np.rint(found), 1))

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
        if self._reproduces(steady) or self._is_given or self._in_shifts is None:
            return None, steady
        is_nearer = self._miss(self._in_shifts[1]) < self._miss(steady)
        return self._in_shifts if is_nearer else (None, steady)

    @cached_property
    def _in_shifts(self) -> tuple[Roster, Floats] | None:
        waits, unit = self._whole.wait, self._whole.unit
        if waits is None or self._busy is None:
            return None
        shifts = staffing.roster_seen(self._all_periods, waits, self._services, self._busy, unit)
        return shifts, self._with_roster(shifts)

    @property
    def _roster(self) -> Roster:
        return self._present[0] or Roster.constant(self._servers)

    def _with_roster(self, roster: Roster) -> Floats:
        return self._periods.means(replay(self._axis, self._services, roster)[self._chosen])

    def _miss(self, by_period: Floats) -> float:
        """Taken period by period, so that too much in one hour cannot make up for another."""
        measured = self._periods.means(np.asarray(self._timeline.wait))
        noise = _NOISE * float(self._services.mean()) or _NOISE
        return self.overall(np.abs(by_period - measured)) / max(self.overall(measured), noise)

    def _reproduces(self, by_period: Floats) -> bool | None:
        if self._timeline.wait is None:
            return None
        return not self._timeline.steps and self._miss(by_period) <= TOLERANCE

    def _causes(self, replayed: float) -> list[str]:
        if steps := self._timeline.steps:
            return [
                f"Rows that arrive just as another starts, and end with it: {steps:,}. Steps of "
                "one job look like that. Keep one row for each job, and read the file again."
            ]
        if self._is_given and self._in_shifts and self._reproduces(self._in_shifts[1]):
            count = self._inferred if self._inferred != self._servers else None
            if not count or not self._reproduces(self.with_servers(count)):
                return [
                    f"The log shows shifts, not {natural.servers(self._servers)} throughout, and "
                    "they explain the waits. Leave out --servers."
                ]
        if self._inferred and self._inferred != self._servers:
            return [
                f"The log looks like the work of {natural.servers(self._inferred)}, not of the "
                f"{self._servers:,} given. Try it without --servers."
            ]
        waits = np.asarray(self._whole.wait)
        too_low = bool(replayed < waits[self._chosen].mean())
        on_duty = np.maximum(self._roster.at(self._axis + waits), 1)
        found = likely_causes(self._whole, waits, self._services, on_duty, too_low=too_low)
        if self._is_given:
            found.append("If the servers work in shifts, leave out --servers.")
        return found
