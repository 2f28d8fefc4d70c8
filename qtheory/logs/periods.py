"""A log's time, cut into periods: hours of the day, or stretches since watching began."""

import numpy as np

from qtheory.logs import natural
from qtheory.logs.cells import Floats
from qtheory.logs.options import DAY, HOUR
from qtheory.logs.timeline import Timeline

_PERIODS_WANTED, _CUSTOMERS_WANTED = 10, 10


class Periods:
    """The periods in which served customers arrived. The same hour of every day is one period.

    Attributes
    ----------
    width, starts
        In seconds after midnight if the log has a clock, and otherwise from the start of a spell.
    customers, watched
        For each period, how many arrived in it and for how long it was watched.
    of
        Each customer's period.
    axis
        Each customer's arrival on an axis where periods start at multiples of ``width``, and where
        spells lie so far apart that one server could finish each before the next.
    """

    def __init__(self, timeline: Timeline) -> None:
        self.on_clock, self._unit = timeline.clock is not None, timeline.unit
        is_first = np.diff(timeline.spell, prepend=-1) != 0
        first, spell = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        begins = np.zeros(len(first)) if timeline.clock is None else timeline.clock[first] % DAY
        # Rounding error must not put 10:00 into the hour before.
        moment = np.round(timeline.arrival - timeline.arrival[first][spell] + begins[spell], 8)
        stay = timeline.wait if timeline.sojourn is None else timeline.sojourn
        ends = np.maximum.reduceat(moment if stay is None else moment + stay, first)

        opening, span = _opening_hours(moment) if self.on_clock else (0.0, float(moment.max()))
        least = min(span / _PERIODS_WANTED, HOUR if self.on_clock else np.inf)
        least = max(least, span * min(1, _CUSTOMERS_WANTED / len(moment)))
        self.width = natural.round_length(least or 1.0, timeline.unit)

        cycle = DAY if self.on_clock else self.width * (ends.max() // self.width + 1)
        work = 0 if timeline.service is None else np.add.reduceat(timeline.service, first)
        room = ((ends + work) // cycle + 2) * cycle
        self.axis: Floats = moment + (np.cumsum(room) - room)[spell]

        in_cycle, first_cell = round(cycle / self.width), int(opening // self.width)
        cell = ((moment / self.width + 1e-9).astype(np.intp) - first_cell) % in_cycle
        used, self.of = np.unique(cell, return_inverse=True)
        self.starts: Floats = (used + first_cell) % in_cycle * self.width
        self.customers = np.bincount(self.of)

        def time_in(start: float, until: Floats) -> float:
            partly = np.clip(until % cycle - start, 0, self.width)
            return float(np.sum(until // cycle * self.width + partly))

        self.watched = np.array([time_in(t, ends) - time_in(t, begins) for t in self.starts])

    def means(self, values: Floats) -> Floats:
        """Each period's mean of a value that every customer has."""
        return np.bincount(self.of, values) / self.customers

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
