"""A promise about the time to get a prescription: the sojourn law of M/M/1."""

from qtheory import MM1
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid


def compute(arrivals: float, service: float, promise: float) -> Result:
    window = MM1(arrival_rate=arrivals, service_rate=60 / service)
    stay, late = window.sojourn, window.sojourn.sf(promise / 60)
    minutes = grid(0, 90, points=46)
    return Result(
        [
            Reading("Promise broken", late, "%"),
            Reading("Mean stay, W", 60 * window.W, "min"),
            Reading("Half are done within", 60 * stay.ppf(0.5), "min"),
            Reading("95% are done within", 60 * stay.ppf(0.95), "min"),
            Reading("No wait at all", window.wait.cdf(0), "%"),
        ],
        Chart(
            description="The share of patients still there after each time, and the promise.",
            x_label="Time since arriving (min)",
            y_label="Patients (%)",
            series=[
                Series("Still there", minutes, [100 * stay.sf(t / 60) for t in minutes]),
                Series("Still in line", minutes, [100 * window.wait.sf(t / 60) for t in minutes]),
                Series("The promise", [promise], [100 * late], "points"),
            ],
        ),
    )


EXPLORER = Explorer(
    title="The pharmacy's promise",
    inputs=[
        Slider(
            name="arrivals",
            label="Prescriptions",
            unit="per hour",
            low=1,
            high=20,
            step=0.5,
            default=12,
        ),
        Slider(
            name="service",
            label="Mean dispensing time",
            unit="min",
            low=1,
            high=8,
            step=0.1,
            default=4,
        ),
        Slider(name="promise", label="The promise", unit="min", low=5, high=90, step=1, default=30),
    ],
    compute=compute,
    overloaded="Prescriptions come at least as fast as they are filled: no promise can be kept.",
)
