"""The same printing capacity, arranged in three ways."""

from qtheory import MM1, MMc
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

LAYOUTS = ("One fast printer", "Two, separate lines", "Two, one line")


def _minutes_to_print(jobs: float, speed: float) -> list[float]:
    models = (
        MM1(arrival_rate=jobs, service_rate=2 * speed),
        MM1(arrival_rate=jobs / 2, service_rate=speed),
        MMc(arrival_rate=jobs, service_rate=speed, servers=2),
    )
    return [60 * model.W for model in models]


def compute(jobs: float, speed: float) -> Result:
    minutes = _minutes_to_print(jobs, speed)
    rates = grid(0, max(1.8 * speed, jobs), points=30)
    curves = zip(*(_minutes_to_print(rate, speed) for rate in rates), strict=True)
    return Result(
        [
            Reading("Utilization, ρ", jobs / (2 * speed), "%"),
            *(Reading(name, time, "min") for name, time in zip(LAYOUTS, minutes, strict=True)),
        ],
        Chart(
            description="Mean time to get a printout against the job rate, for the three layouts.",
            x_label="Jobs per hour",
            y_label="Mean time, W (min)",
            series=[
                *(Series(name, rates, curve) for name, curve in zip(LAYOUTS, curves, strict=True)),
                Series("Your job rate", [jobs] * len(minutes), minutes, "points"),
            ],
        ),
    )


EXPLORER = Explorer(
    title="Three ways to print",
    inputs=[
        Slider(name="jobs", label="Jobs", unit="per hour", low=1, high=30, step=0.5, default=16),
        Slider(
            name="speed",
            label="An ordinary printer",
            unit="jobs per hour",
            low=5,
            high=20,
            step=0.5,
            default=10,
        ),
    ],
    compute=compute,
    overloaded="Jobs come at least as fast as two printers can print, so no layout keeps up.",
)
