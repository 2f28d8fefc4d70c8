"""A promise about the wait for a build: the Pollaczek-Khinchine transform, inverted."""

from qtheory import MG1, Exponential, Gamma
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

LONGEST_PROMISE = 120


def compute(arrivals: float, mean: float, sd: float, promise: float) -> Result:
    server = MG1(arrival_rate=arrivals / 60, service=Gamma(mean=mean, sd=sd))
    memoryless = MG1(arrival_rate=arrivals / 60, service=Exponential(mean=mean))
    late = server.wait.sf(promise)
    minutes = grid(0, LONGEST_PROMISE, points=25)
    curves = [
        Series(label, minutes, [100 * share for share in model.wait.sf(minutes)])
        for label, model in (("Gamma builds", server), ("Exponential builds", memoryless))
    ]
    return Result(
        [
            Reading("Wait longer than the limit", late, "%"),
            Reading("Mean wait, Wq", server.Wq, "min"),
            Reading("Standard deviation of the wait", server.wait.std(), "min"),
            Reading("No wait at all", 1 - server.prob_wait, "%"),
        ],
        Chart(
            description="The share of builds still waiting after each time, and at the limit.",
            x_label="Time since submission (min)",
            y_label="Builds still waiting (%)",
            series=[*curves, Series("At the limit", [promise], [100 * late], "points")],
        ),
    )


EXPLORER = Explorer(
    title="The build server's promise",
    inputs=[
        Slider(
            name="arrivals", label="Builds", unit="per hour", low=1, high=6, step=0.1, default=4
        ),
        Slider(
            name="mean", label="Mean build time", unit="min", low=5, high=15, step=0.5, default=10
        ),
        Slider(
            name="sd",
            label="Its standard deviation",
            unit="min",
            low=3,
            high=30,
            step=0.5,
            default=7,
        ),
        Slider(
            name="promise",
            label="Promised limit",
            unit="min",
            low=5,
            high=LONGEST_PROMISE,
            step=5,
            default=60,
        ),
    ],
    compute=compute,
    overloaded="Builds come at least as fast as they can be run: no promise can be kept.",
)
