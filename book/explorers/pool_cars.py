"""A few people who share fewer cars, and do not wait for one: Engset's model."""

from qtheory import FiniteSource
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider


def compute(surveyors: int, cars: int, at_desk: float, trip: float) -> Result:
    office = FiniteSource(
        arrival_rate=1 / at_desk,
        service_rate=1 / trip,
        servers=cars,
        capacity=cars,
        population=surveyors,
    )
    out = list(range(cars + 1))
    over_time = office.number.pmf(out)
    requests = [(surveyors - n) * share for n, share in zip(out, over_time, strict=True)]
    return Result(
        [
            Reading("Time with every car out", over_time[-1], "%"),
            Reading("Requests refused", office.prob_block, "%"),
            Reading("Cars out on average", office.L),
        ],
        Chart(
            description="Paired bars of the number of cars out, over time and as found by a "
            "surveyor who wants one. She tends to find fewer out.",
            x_label="Cars out",
            y_label="Share",
            series=[
                Series("Of time", out, over_time, "bars"),
                Series("Of requests", out, [rate / sum(requests) for rate in requests], "bars"),
            ],
        ),
    )


EXPLORER = Explorer(
    title="The pool cars",
    inputs=[
        Slider(name="surveyors", label="Surveyors", low=1, high=30, step=1, default=6),
        Slider(name="cars", label="Cars", low=1, high=10, step=1, default=3),
        Slider(
            name="at_desk", label="Mean time at desk", unit="h", low=1, high=40, step=1, default=6
        ),
        Slider(name="trip", label="Mean trip", unit="h", low=0.5, high=8, step=0.5, default=2),
    ],
    compute=compute,
)
