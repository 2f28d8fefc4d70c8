"""A log's measures, checks and predictions."""

import math
from functools import cached_property

import numpy as np

from qtheory.core import validation
from qtheory.logs import checks
from qtheory.logs.cells import Floats
from qtheory.logs.checks import Check
from qtheory.logs.occupancy import most_busy, occupancy
from qtheory.logs.predictions import Prediction, predict
from qtheory.logs.timeline import Timeline
from qtheory.simulation.estimates import ratio

_BATCHES = 20
_FEWEST_IN_BATCH = 10


class Analysis:
    """The numbers behind a verdict, a summary or a plot. ``Log`` describes the attributes."""

    def __init__(self, name: str, timeline: Timeline, servers: int | None) -> None:
        self._timeline = timeline
        self._predictions: dict[int, Prediction] = {}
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
        self.servers_seen = None
        if self.waits is not None and self.services is not None:
            self.servers_seen = most_busy(timeline, self.waits, self.services)
        self.servers = servers or self.servers_seen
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
                steps = occupancy(self.arrival_times, self.waits, self.services)
                found["busy"] = checks.servers_busy(
                    steps, self.servers, int((self.waits > 0).sum())
                )
        return found

    def predict(self, *, servers: int | None = None) -> Prediction:
        """The mean wait by M/M/c, M/G/c, G/G/c and a replay, with these or the log's servers."""
        if self.services is None:
            raise ValueError("A prediction needs service times, and this log has none.")
        count = validation.whole("servers", self.servers if servers is None else servers)
        if count not in self._predictions:
            rate = self._served_rate
            self._predictions[count] = predict(self._timeline, self.services, rate, count)
        return self._predictions[count]

    @property
    def what_if(self) -> list[Prediction]:
        """Predictions for a server fewer, as many as there are, and one more."""
        if self.services is None or self.servers is None:
            return []
        counts = range(max(self.servers - 1, 1), min(self.servers + 1, validation.MAX_SIZE) + 1)
        return [self.predict(servers=count) for count in counts]

    @property
    def _served_rate(self) -> float | None:
        """Those with a faulty row took up a server too; the unserved did not."""
        return self.arrival_rate and self.arrival_rate * (1 - self.unserved / self.arrivals)

    def _time_average(self, stays: Floats | None) -> float | None:
        return float(stays.sum()) / self.watched if stays is not None and self.watched else None


def _mean(values: Floats | None) -> float | None:
    return None if values is None else float(values.mean())
