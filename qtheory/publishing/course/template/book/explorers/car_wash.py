"""A page shows this with explore("car_wash"), the name of the file.

It runs in the reader's browser too, so it may import only qtheory, mpmath and the standard library.
"""

from qtheory import MM1
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider


def compute(cars: float, minutes: float) -> Result:
    wash = MM1(arrival_rate=cars, service_rate=60 / minutes)
    counts = list(range(13))
    return Result(
        [Reading("Bay busy", wash.utilization, "%"), Reading("Mean wait", 60 * wash.Wq, "min")],
        Chart(
            description="Bar chart of the share of time with each number of cars.",
            x_label="Cars present",
            y_label="Share of time",
            series=[Series("Share of time", counts, wash.number.pmf(counts), "bars")],
        ),
    )


EXPLORER = Explorer(
    title="The car wash",
    inputs=[
        Slider(name="cars", label="Cars", unit="per hour", low=1, high=12, step=0.5, default=8),
        Slider(name="minutes", label="Mean wash", unit="min", low=2, high=10, step=0.5, default=6),
    ],
    compute=compute,
    overloaded="Cars come at least as fast as they are washed: the line grows without end.",
)
