"""Between a reader's typing and an explorer: a mistake becomes a message, never a traceback."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qtheory.core.charts import Chart
from qtheory.explorers.catalogue import load
from qtheory.explorers.spec import Explorer, Result


@dataclass(frozen=True)
class Attempt:
    """A result, the values as they were understood, and what is wrong with the others."""

    result: Result
    values: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)


def as_typed(value: float | str) -> str:
    """A value as a reader would type it, with every digit.

    >>> as_typed(2.0), as_typed(0.1)
    ('2', '0.1')
    """
    return value if isinstance(value, str) else str(value).removesuffix(".0")


def attempt(explorer: Explorer, typed: Mapping[str, Any]) -> Attempt:
    """Run the explorer. If a value is refused, the result has only a note that says why."""
    chosen = {**explorer.defaults, **typed}
    values, errors = {}, {}
    for control in explorer.inputs:
        try:
            if control.is_shown(chosen):
                values[control.name] = control.accept(chosen[control.name])
        except ValueError as error:
            errors[control.name] = f"{error}."
    if errors:
        return Attempt(Result(note=" ".join(errors.values())), values, errors)
    try:
        return Attempt(explorer.run(typed), values)
    except ValueError as error:  # Each value is sound, but they do not go together.
        return Attempt(Result(note=str(error)), values)


def evaluate(name: str, typed: Mapping[str, Any]) -> dict[str, Any]:
    """An attempt as JSON data: what a web page asks for at every move."""
    outcome = attempt(load(name), typed)
    result = outcome.result
    return {
        "values": outcome.values,
        "errors": outcome.errors,
        "readings": [{"label": each.label, "text": each.text} for each in result.readings],
        "note": result.note,
        "chart": result.chart and chart_data(result.chart),
    }


def chart_data(chart: Chart) -> dict[str, Any]:
    """A chart as the JSON data that a web page draws."""
    series = []
    for each in chart.series:
        # JSON has no infinity, and a chart no place for it.
        points = [p for p in zip(each.x, each.y, strict=True) if all(map(math.isfinite, p))]
        x, y = ([float(point[i]) for point in points] for i in (0, 1))
        series.append({**vars(each), "x": x, "y": y})
    return {**vars(chart), "series": series}
