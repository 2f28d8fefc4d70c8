"""A log's time, cut into periods: hours of the day, or stretches since watching began."""

import numpy as np

from qtheory.logs import natural
from qtheory.logs.cells import Floats, Mask
from qtheory.logs.options import DAY, HOUR
from qtheory.logs.timeline import Timeline

_PERIODS_WANTED, _CUSTOMERS_WANTED = 10, 10


class Periods:
    """The periods in which anybody arrived. The same hour of every day is one period.

    Attributes
    ----------
    width, starts
        In seconds after midnight if the log has a clock, and otherwise from the start of a spell.
    arrivals, unserved, customers, watched
        For each period: how many came, how many of them were not served, how many were served
        and have a sound row, and for how long it was watched.
    of, axis
        Each customer's period, and arrival on an axis where periods start at multiples of
        ``width``, and where spells lie so far apart that one server could finish each in time.
    of_all, axis_of_all, work
        The same for all who came, and their services. Those without one borrow another's.
    days
        The arrivals of each whole day.
    """

    def __init__(self, timeline: Timeline) -> None:
        self.on_clock, self._unit = timeline.clock is not None, timeline.unit
        came, spell, kept, unserved = timeline.comers
        first = np.flatnonzero(np.diff(spell, prepend=-1))
        begins = came[first] % DAY
        # Rounding error must not put 10:00 into the hour before.
        moment = np.round(came - came[first][spell] + begins[spell], 8)
        stay = timeline.wait if timeline.sojourn is None else timeline.sojourn
        leaves = moment.copy()
        leaves[kept] += 0 if stay is None else stay
        ends = np.maximum.reduceat(leaves, first)
        self.work = np.zeros(len(came))
        if timeline.service is not None:
            self.work[kept] = timeline.service
            self.work[~kept] = np.random.default_rng(0).choice(timeline.service, (~kept).sum())

        opening, span = _opening_hours(moment) if self.on_clock else (0.0, float(moment.max()))
        least = min(span / _PERIODS_WANTED, HOUR if self.on_clock else np.inf)
        least = max(least, span * min(1, _CUSTOMERS_WANTED / len(moment)))
        self.width = natural.round_length(least or 1.0, timeline.unit)

        self._cycle = cycle = DAY if self.on_clock else self.width * (ends.max() // self.width + 1)
        room = ((ends + np.add.reduceat(self.work, first)) // cycle + 2) * cycle
        self.axis_of_all: Floats = moment + (np.cumsum(room) - room)[spell]

        in_cycle, first_cell = round(cycle / self.width), int(opening // self.width)
        cell = ((moment / self.width + 1e-9).astype(np.intp) - first_cell) % in_cycle
        used, self.of_all = np.unique(cell, return_inverse=True)
        self.starts: Floats = (used + first_cell) % in_cycle * self.width
        self.axis, self.of = self.axis_of_all[kept], self.of_all[kept]
        self.arrivals, self.unserved, self.customers = (
            np.bincount(self.of_all[rows], minlength=len(used))
            for rows in (slice(None), unserved, kept)
        )
        self.watched = np.array([self._time_in(t, begins, ends) for t in self.starts])
        self.days = np.unique((came - opening + 1e-6) // DAY * self.on_clock, return_counts=True)[1]
        if len(first) < len(self.days):  # A log that runs day and night starts and ends in a day.
            self.days = self.days[1:-1]

    def _time_in(self, start: float, begins: Floats, ends: Floats) -> float:
        cycles, rest = np.divmod([begins, ends], self._cycle)
        return float(
            np.diff(cycles * self.width + np.clip(rest - start, 0, self.width), axis=0).sum()
        )

    def means(self, values: Floats) -> Floats:
        """Each period's mean of a value that every customer has. NaN if it has no customer."""
        totals = np.bincount(self.of, values, len(self.starts))
        return totals / np.where(self.customers, self.customers, np.nan)

    def means_of_all(self, values: Floats) -> Floats:
        """The same for a value that all who came have."""
        return np.bincount(self.of_all, values) / self.arrivals

    def closed(self, starts: Floats, services: Floats) -> Mask:
        """The periods in which none of these services started, and mostly none was under way."""
        phases = np.sort(np.round(starts, 6) % self._cycle)
        before, after = np.searchsorted(phases, [self.starts, self.starts + self.width])
        closed: Mask = before == after
        for row in np.flatnonzero(closed):
            worked = self._time_in(self.starts[row], starts, starts + services)
            closed[row] = worked < self.watched[row] / 2
        return closed

    @property
    def labels(self) -> list[str]:
        """Such as "09:00 to 10:00", or "20 to 40 seconds"."""
        if self.on_clock:
            return [
                " to ".join(natural.time_of_day(t, self.width) for t in (start, start + self.width))
                for start in self.starts
            ]
        factor, name = natural.length_unit(2 * self.width, self._unit)
        return [f"{t * factor:g} to {(t + self.width) * factor:g} {name}" for t in self.starts]


def _opening_hours(moment: Floats) -> tuple[float, float]:
    """When the day begins and how long it lasts. A night shift begins in the evening."""
    times = np.sort(moment % DAY)
    pauses = np.diff(times, prepend=times[-1] - DAY)
    longest = int(pauses.argmax())
    return float(times[longest if pauses[longest] > HOUR else 0]), float(DAY - pauses[longest])
