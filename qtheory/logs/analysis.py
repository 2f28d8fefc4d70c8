"""A log's measures, checks and predictions."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from qtheory.core import validation
from qtheory.logs import checks, natural, staffing
from qtheory.logs.advice import Adviser, Replay
from qtheory.logs.cells import Floats
from qtheory.logs.checks import Check
from qtheory.logs.occupancy import busy_at_starts, occupancy
from qtheory.logs.periods import Periods
from qtheory.logs.predictions import Prediction, predict
from qtheory.logs.timeline import Timeline
from qtheory.simulation.estimates import ratio

_BATCHES = 20
_FEWEST_IN_BATCH = 10
_TARGET_IN_SERVICES = 1 / 6
_MOST_UNPLACED = 0.01


class Period(NamedTuple):
    """An hour of the day, or another stretch, and those who arrived in it.

    Attributes
    ----------
    start, end
        In seconds after midnight if the log has a clock, and otherwise from the start of a spell.
    arrivals, unserved, customers
        How many came, were not served, and were served and have a sound row. ``unserved`` is None
        if the log does not say when the unserved came.
    rate, load
        Arrivals in a unit of time, and the number of servers that serving all would keep busy.
    Wq
        The customers' measured mean wait.
    servers, one_more
        The usual number of servers on duty, and the replay's mean wait with one more.
    needed, Wq_needed
        Servers enough to serve all who came within the log's ``target``, and the replay's mean
        wait with them. They are given if the arrival rate or the number of servers varies.
    """

    label: str
    start: float
    end: float
    customers: int
    arrivals: int
    unserved: int | None = None
    rate: float | None = None
    load: float | None = None
    Wq: float | None = None
    servers: int | None = None
    one_more: float | None = None
    needed: int | None = None
    Wq_needed: float | None = None


class Analysis:
    """The numbers behind a verdict, a summary or a plot. ``Log`` describes the attributes."""

    def __init__(self, name: str, timeline: Timeline, servers: int | None) -> None:
        self._timeline = timeline
        self.name, self.columns, self.unit = name, timeline.columns, timeline.unit
        self.problems, self.suspects = timeline.problems, timeline.suspects
        self.unused, self.cautions = timeline.unused, timeline.cautions
        self.notes = list(timeline.notes)
        self.arrival_times, self.lines = timeline.arrival, timeline.line
        self.waits, self.services = timeline.wait, timeline.service
        for array in (self.arrival_times, self.lines, self.waits, self.services):
            if array is not None:
                array.flags.writeable = False

        self.customers = len(timeline.arrival)
        self.arrivals, self.unserved = timeline.arrivals, timeline.unserved
        self.spells, self.watched = timeline.spells, timeline.watched
        self.arrival_rate = timeline.arrival_rate
        self.Wq, self.W = _mean(self.waits), _mean(timeline.sojourn)
        self.Lq, self.L = self._time_average(self.waits), self._time_average(timeline.sojourn)
        self.mean_service = _mean(self.services)
        self.service_sd = None if self.services is None else float(self.services.std())
        self.service_scv = None
        if self.service_sd is not None and self.mean_service:
            self.service_scv = (self.service_sd / self.mean_service) ** 2
        self.servers_seen = self._inferred = self._busy = None
        if self.waits is not None and self.services is not None:
            self._busy = busy_at_starts(timeline, self.waits, self.services)
            self._steps = occupancy(self.arrival_times, self.waits, self.services)
            self.servers_seen = int(self._busy.max())
            self._inferred = staffing.servers_that_explain(self._steps, self.servers_seen)
        self.servers, self._is_given = servers or self._inferred, servers is not None
        if self._inferred and self._inferred != self.servers_seen and not servers:
            self.notes.append(
                f"Customers waited with {self._inferred:,} in service, so that is taken for the "
                f"number of servers. Up to {self.servers_seen:,} overlap, but only briefly."
            )
        self._target = None
        if self.mean_service:
            self._target = natural.round_length(_TARGET_IN_SERVICES * self.mean_service, self.unit)
        if self.servers is None and self.mean_service is not None:
            self.servers = math.floor((self._served_rate or 0) * self.mean_service) + 1
            self.notes.append(
                f"The log does not show how many servers there are, so {self.servers}, the fewest "
                "that keep up, is assumed. Give the number with --servers."
            )

    @cached_property
    def Wq_interval(self) -> tuple[float, float] | None:
        """A rough 95% interval for the long-run mean wait, from 20 batches of customers."""
        if self.waits is None or self.customers < _BATCHES * _FEWEST_IN_BATCH:
            return None
        batches = np.array_split(self.waits, _BATCHES)
        estimate = ratio([(float(batch.sum()), len(batch)) for batch in batches])
        return estimate.low, estimate.high

    @cached_property
    def checks(self) -> dict[str, Check]:
        """The assumptions "poisson", "steady", "exponential", "independent" and "busy".

        Each has a ``question``, an ``answer`` and its ``evidence``.
        """
        timeline = self._timeline
        found = {
            "poisson": checks.poisson(timeline.gaps, timeline.arrival_tick),
            "steady": checks.steady(timeline.gaps, timeline.arrival_tick),
        }
        if self.services is not None:
            question = "Does service look exponential?"
            found["exponential"] = checks.exponential(
                question, self.services, timeline.service_tick
            )
            found["independent"] = checks.independent(self.services)
            if self.waits is not None and self.servers:
                waited = int((self.waits > 0).sum())
                found["busy"] = checks.servers_busy(self._steps, self.servers, waited)
        return found

    @property
    def replay(self) -> Replay | None:
        """Whether a replay ``reproduces`` the waits, and if so what ``one_more`` server would do.

        If not, it has the likely ``causes``. It is None for a log without service times.
        """
        return self._adviser.result if self._adviser else None

    @property
    def target(self) -> float | None:
        """The mean wait that ``periods`` finds the servers for. You can set it."""
        return self._target

    @target.setter
    def target(self, wait: float) -> None:
        self._target = float(validation.positive("target", wait))
        self.__dict__.pop("periods", None)

    @cached_property
    def periods(self) -> list[Period]:
        """The waits and the servers needed, hour by hour or by another round length of time."""
        cut, adviser = self._periods, self._adviser
        with np.errstate(divide="ignore"):
            rates = np.where(cut.watched > 0, cut.arrivals / cut.watched, np.nan)
        columns: dict[str, Any] = {"rate": rates}
        if self._knows_all_arrivals:
            columns["unserved"] = cut.unserved
        if self.waits is not None:
            columns["Wq"] = cut.means(self.waits)
        if self.services is not None:
            columns["load"] = rates * cut.means_of_all(cut.work)
        if adviser and self.services is not None and adviser.one_more is not None:
            on_duty = np.nan_to_num(adviser.on_duty, nan=-1).astype(int)
            columns |= {"servers": on_duty, "one_more": adviser.one_more}
            # Servers cannot be planned for periods that are shorter than a service.
            can_plan = self._knows_all_arrivals and self.services.mean() <= cut.width
            if self._varies and self.target and can_plan:
                needed = staffing.servers_needed(cut, self.target)
                columns["needed"], columns["Wq_needed"] = needed
        return [
            Period(
                label,
                start,
                start + cut.width,
                int(cut.customers[row]),
                int(cut.arrivals[row]),
                **{name: each[row].item() for name, each in columns.items() if each[row] >= 0},
            )
            for row, (label, start) in enumerate(zip(cut.labels, cut.starts.tolist(), strict=True))
        ]

    def predict(self, *, servers: int | None = None) -> Prediction:
        """The mean wait by M/M/c, M/G/c, G/G/c and a replay, with these or the log's servers.

        The result has a ``caveat`` if a replay with the log's own servers misses its waits.
        """
        if self.services is None or self._adviser is None:
            raise ValueError("A prediction needs service times, and none were read.")
        count = validation.whole("servers", self.servers if servers is None else servers)
        replayed = self._adviser.overall(self._adviser.with_servers(count))
        prediction = predict(self._timeline, self.services, self._served_rate, count, replayed)
        if self._timeline.steps:
            prediction.caveat = "Do not act on this: many rows seem to be steps of one job."
        elif (present := self._adviser.result).reproduces is False:
            prediction.caveat = (
                "Do not act on this: a replay does not reproduce the measured waits."
            )
        elif present.shifts:
            prediction.caveat = "This is for a fixed number of servers, but the log shows shifts."
        return prediction

    @property
    def what_if(self) -> list[Prediction]:
        """Predictions for a server fewer, as many as there are, and one more."""
        if self.services is None or self.servers is None:
            return []
        counts = range(max(self.servers - 1, 1), min(self.servers + 1, validation.MAX_SIZE) + 1)
        return [self.predict(servers=count) for count in counts]

    @cached_property
    def _periods(self) -> Periods:
        return Periods(self._timeline)

    @cached_property
    def _adviser(self) -> Adviser | None:
        if self.services is None or self.servers is None:
            return None
        return Adviser(
            self._timeline,
            self._periods,
            self._busy,
            servers=self.servers,
            inferred=self._inferred,
            is_given=self._is_given,
        )

    @property
    def _varies(self) -> bool:
        """Whether the arrival rate or the number of servers changes, beyond chance."""
        if self._adviser and self._adviser.closed.any():
            return True
        is_unsteady = self.checks["steady"].answer in (checks.NO, checks.ROUGHLY)
        return is_unsteady or bool(self.replay and self.replay.reproduces and self.replay.shifts)

    @property
    def _knows_all_arrivals(self) -> bool:
        """Whether nearly all who came can be put in a period."""
        return len(self._timeline.comers.moment) >= (1 - _MOST_UNPLACED) * self.arrivals

    @property
    def _served_rate(self) -> float | None:
        """Those with a faulty row took up a server too; the unserved did not."""
        return self.arrival_rate and self.arrival_rate * (1 - self.unserved / self.arrivals)

    def _time_average(self, stays: Floats | None) -> float | None:
        return float(stays.sum()) / self.watched if stays is not None and self.watched else None


def _mean(values: Floats | None) -> float | None:
    return None if values is None else float(values.mean())
