"""The fewest servers that meet a target.

``qtheory.servers_needed`` knows three models. Searching over the calculator's own gives the same
numbers for those, and serves the others too.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from qtheory.explorers import Chart, Reading, Result, Series

from .report import Report
from .stations import MOST, Figures

SERVICE_LEVEL, MEAN_WAIT, LOSSES = TARGETS = ("a service level", "a mean wait", "a share lost")
#: A measure that misses its target by less than this share has met it, but for rounding.
_ROUNDING = 1e-13


def servers(report: Report) -> Result:
    """The servers needed, what they achieve, and what one fewer would."""
    kind, figures, target = report.kind, report.figures, report.figures["target"]
    if "servers" not in kind.needs:
        return Result(note="This model's servers are fixed. Choose one with several: M/M/c, say.")
    if target == LOSSES and not kind.loses:
        return Result(note="This model loses nobody. Choose another target, or another model.")

    @cache
    def staffed(count: int) -> Any:
        room = {"servers": count, "capacity": count + figures["line"]}
        return kind.build(replace(figures, entered=figures.entered | room))

    def shortfall(count: int) -> float:
        model = staffed(count)
        if not model.is_stable:
            return math.inf
        if target == MEAN_WAIT:
            return float(model.Wq)
        if target == LOSSES:
            return kind.share_lost(model, figures)
        return kind.share_late(model, figures, float(figures.mean("within")))

    limit = _limit(figures)
    needed = _fewest(lambda count: shortfall(count) <= limit * (1 + _ROUNDING))
    nearby = range(max(needed - 3, 1), needed + 5)
    achieved = {n: _reading(report, shortfall(n)) for n in nearby if staffed(n).is_stable}
    readings = [Reading("Servers needed", needed), achieved[needed]]
    if needed > 1:
        fewer = achieved.get(needed - 1, Reading("", "overloaded"))
        readings.append(replace(fewer, label="With one server fewer"))
    readings.append(report.reading("utilization", staffed(needed).utilization))
    note = ""
    if kind.loses and target != LOSSES:
        readings.append(Reading("Share lost", kind.share_lost(staffed(needed), figures), "%"))
        note = (
            "Losing customers shortens the mean wait, so look at the share lost too."
            if target == MEAN_WAIT
            else "The service level counts all arrivals: those who are lost are late."
        )
    return Result(readings, _chart(achieved, needed, _reading(report, limit)), note)


def _limit(figures: Figures) -> float:
    """The most that the target allows of being late, of waiting or of being lost."""
    if figures["target"] == MEAN_WAIT:
        return float(figures.mean("mean_wait"))
    percent: float = figures["lost"] if figures["target"] == LOSSES else 100 - figures["level"]
    return percent / 100


def _fewest(suffices: Callable[[int], bool]) -> int:
    """By doubling and then bisection, as no measure gets worse when a server is added."""
    low, high = 0, 1
    while not suffices(high):
        if high == MOST:
            raise ValueError(
                f"This target needs more than {MOST:,} servers, the most allowed here."
            )
        low, high = high, min(2 * high, MOST)
    return low + 1 + bisect_left(range(low + 1, high), True, key=suffices)


def _reading(report: Report, shortfall: float) -> Reading:
    figures = report.figures
    if figures["target"] == MEAN_WAIT:
        return report.reading("Wq", shortfall)
    if figures["target"] == LOSSES:
        return Reading("Share lost", shortfall, "%")
    return Reading(f"Service level at {figures.as_typed('within')}", 1 - shortfall, "%")


def _chart(achieved: dict[int, Reading], needed: int, target: Reading) -> Chart:
    scale = 100 if target.unit == "%" else 1
    heights = {count: scale * float(reading.value) for count, reading in achieved.items()}
    return Chart(
        description=f"{target.label}, against the number of servers, with a line at the target.",
        x_label="Servers",
        y_label=f"{target.label} ({target.unit})",
        series=[
            Series("With each number", list(heights), list(heights.values())),
            Series("Target", [min(heights), max(heights)], [scale * float(target.value)] * 2),
            Series("Servers needed", [needed], [heights[needed]], "points"),
        ],
    )
