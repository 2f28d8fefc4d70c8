"""A model's measures and charts, in the reader's units."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from qtheory import NoFormulaError, UnstableQueueError
from qtheory.explorers import Chart, Reading, Result, Series

from .._charts import grid, likely_counts
from .._units import RATE_UNITS, mean_seconds
from .stations import Figures, Kind

LABELS = {
    "W": "Mean time present, W",
    "Wq": "Mean wait, Wq",
    "L": "Mean number present, L",
    "Lq": "Mean number in line, Lq",
    "prob_wait": "Share who wait",
    "prob_block": "Share turned away",
    "prob_abandon": "Share who give up",
    "utilization": "Utilization",
    "throughput": "Throughput",
    "offered_load": "Offered load, a",
}
_NUMBER_CHART, _WAIT_CHART = "Law of the number present", "Law of the wait"
CHARTS = [*LABELS.values(), _NUMBER_CHART, _WAIT_CHART]
_POINTS = 24


def averages(report: "Report", model: Any) -> Result:
    """Every measure that the model gives, and a chart of the chosen one."""
    try:
        return Result(report.readings(model), report.chart(model, report.figures["chart"]))
    except NoFormulaError:
        note = f"This model does not give that chart, so here is “{LABELS['L']}”."
        return Result(report.readings(model), report.sweep(model, "L"), note)


@dataclass(frozen=True)
class Report:
    """Turns a model's measures, whose unit of time is the mean service, into the reader's units."""

    kind: Kind
    figures: Figures

    @property
    def rate_unit(self) -> str:
        """That of the arrivals if they were entered as a rate, or else that of the times shown."""
        unit: str = self.figures["arrivals_unit"]
        return unit if unit in RATE_UNITS else f"per {self.figures['time_unit'][:-1]}"

    def time(self, services: float) -> float:
        unit = mean_seconds(1, self.figures["time_unit"])
        return float(services) * float(self.figures.seconds("service") / unit)

    def rate(self, per_service: float | Fraction) -> float:
        unit = mean_seconds(1, self.rate_unit)
        return float(per_service) * float(unit / self.figures.seconds("service"))

    def reading(self, measure: str, value: float) -> Reading:
        label = LABELS[measure]
        if measure in ("W", "Wq"):
            return Reading(label, self.time(value), self.figures["time_unit"])
        if measure == "throughput":
            return Reading(label, self.rate(value), self.rate_unit)
        is_share = measure.startswith(("prob", "utilization"))
        return Reading(label, float(value), "%" if is_share else "")

    def readings(self, model: Any) -> list[Reading]:
        measures = model.measures()
        readings = [self.reading(name, measures[name]) for name in LABELS if name in measures]
        for group, name in zip(getattr(model, "classes", ()), ("Urgent", "Others"), strict=False):
            for measure in ("W", "Wq"):
                reading = self.reading(measure, getattr(group, measure))
                readings.append(replace(reading, label=f"{name}: {measure}"))
        return readings

    def chart(self, model: Any, choice: str) -> Chart:
        if choice == _NUMBER_CHART:
            return self.number_chart(model)
        if choice == _WAIT_CHART:
            return self.wait_chart(model)
        measure = next(name for name, label in LABELS.items() if label == choice)
        if measure not in model.measures():
            raise NoFormulaError(measure)
        return self.sweep(model, measure)

    def number_chart(self, model: Any) -> Chart:
        counts = likely_counts(model.number)
        return Chart(
            description="Bar chart of the share of time with each number present.",
            x_label="Number present",
            y_label="Share of time",
            series=[Series("Share of time", counts, model.number.pmf(counts), "bars")],
        )

    def wait_chart(self, model: Any, mark: tuple[float, float] | None = None) -> Chart:
        """The tail of the wait. ``mark`` is a wait and the share who wait longer."""
        law = model.wait
        usual_delay = model.Wq / model.prob_wait if model.prob_wait else 1
        waits = grid(0, max(4 * usual_delay, 1.1 * mark[0] if mark else 0), _POINTS)
        series = [Series("Share", list(map(self.time, waits)), law.sf(waits))]
        if mark:
            series.append(Series("Your answer", [self.time(mark[0])], [mark[1]], "points"))
        return Chart(
            description="The share of customers who wait longer than each length of time.",
            x_label=f"Wait ({self.figures['time_unit']})",
            y_label="Share who wait longer",
            series=series,
        )

    def sweep(self, model: Any, measure: str) -> Chart:
        """A measure against the arrival rate, up to twice the reader's or nearly to overload."""
        scales = grid(2 / _POINTS, 2, _POINTS)
        if not self.kind.build(replace(self.figures, scale=Fraction(2))).is_stable:
            # The curve bends sharply near overload, so the points crowd together there.
            most = max(1, 0.95 / float(model.utilization))
            scales = [most * (1 - gap**2) for gap in grid(0, 0.98, _POINTS)]
        points = {}
        for scale in {1.0, *scales}:
            figures = replace(self.figures, scale=Fraction(scale))
            with suppress(UnstableQueueError):
                reading = self.reading(measure, getattr(self.kind.build(figures), measure))
                height = float(reading.value) * (100 if reading.unit == "%" else 1)
                if math.isfinite(height):
                    points[scale] = (self.rate(figures.rate()), height)
        x, y = zip(*(points[scale] for scale in sorted(points)), strict=True)
        label, here = LABELS[measure], points[1.0]
        return Chart(
            description=f"{label}, against the arrival rate, with a point at your figures.",
            x_label=f"Arrivals ({self.rate_unit})",
            y_label=f"{label} ({reading.unit})" if reading.unit else label,
            series=[
                Series("At other arrival rates", x, y),
                Series("Your figures", [here[0]], [here[1]], "points"),
            ],
        )
