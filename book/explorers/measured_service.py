"""What-ifs from a log's summary. It opens on the measured log one_worker."""

import math

from qtheory import MGc, Moments
from qtheory.core.units import SECONDS_IN
from qtheory.explorers import Chart, Choice, Entry, Explorer, Reading, Result, Series, Slider

from ._charts import grid
from ._units import RATE_UNITS

_UNITS = {"ms": "millisecond", "s": "second", "min": "minute", "h": "hour"}
_SLOWER = 1.1
_HEAVIEST_DRAWN = 0.9


def compute(
    rate: float, rate_unit: str, mean: float, unit: str, scv: float, servers: int, traffic: float
) -> Result:
    today = rate * SECONDS_IN[_UNITS[unit]] / SECONDS_IN[rate_unit.removeprefix("per ")]

    def pool(growth: float, count: int = servers, service: float = mean) -> MGc:
        law = Moments(mean=service, sd=service * math.sqrt(scv))
        return MGc(arrival_rate=growth * today, service=law, servers=count)

    def wait(label: str, model: MGc) -> Reading:
        return Reading(label, model.Wq, unit) if model.is_stable else Reading(label, "overloaded")

    chosen, full = pool(traffic), servers / (today * mean)
    readings = [
        Reading("Load per server, ρ", traffic / full, "%"),
        wait("Mean wait, Wq", chosen),
        wait("If service is 10% slower", pool(traffic, service=_SLOWER * mean)),
        wait("With one more server", pool(traffic, servers + 1)),
        Reading("Full load comes at", full, "× today"),
    ]
    if not chosen.is_stable:
        return Result(readings, note="The servers cannot keep up: the queue grows without end.")
    growths = grid(0, max(_HEAVIEST_DRAWN * full, traffic), points=16)
    chart = Chart(
        description="The predicted mean wait against traffic, with these servers and one more.",
        x_label="Traffic (× today)",
        y_label=f"Mean wait ({unit})",
        series=[
            Series("These servers", growths, [pool(each).Wq for each in growths]),
            Series("One more", growths, [pool(each, servers + 1).Wq for each in growths]),
            Series("As set", [traffic], [chosen.Wq], "points"),
        ],
    )
    note = "This assumes steady Poisson arrivals and independent services."
    if servers > 1:
        note += " With several servers it is an approximation."
    return Result(readings, chart, note)


EXPLORER = Explorer(
    title="What if? From a log's summary",
    inputs=[
        Entry(name="rate", label="Arrivals today", low=0.001, high=1_000_000, default=11.89),
        Choice(
            name="rate_unit",
            label="Arrivals today: unit",
            options=RATE_UNITS,
            default="per second",
            is_unit=True,
        ),
        Entry(name="mean", label="Mean service", low=0.001, high=100_000, default=30.54),
        Choice(
            name="unit",
            label="Mean service: unit",
            options=list(_UNITS),
            default="ms",
            is_unit=True,
        ),
        Entry(name="scv", label="Variability of service (scv)", low=0, high=100, default=1.406),
        Entry(name="servers", label="Servers", low=1, high=100, step=1, default=1),
        Slider(
            name="traffic", label="Traffic", unit="× today", low=0.5, high=4, step=0.05, default=1
        ),
    ],
    compute=compute,
)
