"""Beds and no waiting list: Erlang's loss system."""

from qtheory import MMcK, MMInf
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import likely_counts


def compute(patients: float, stay: float, beds: int) -> Result:
    unit = MMcK(arrival_rate=patients, service_rate=1 / stay, servers=beds, capacity=beds)
    unlimited = MMInf(arrival_rate=patients, service_rate=1 / stay)
    counts = sorted({*range(beds + 1), *likely_counts(unlimited.number)})
    possible = counts[: beds + 1]
    return Result(
        [
            Reading("Offered load, a", unit.offered_load, "erlangs"),
            Reading("Patients turned away, B", unit.prob_block, "%"),
            Reading("Beds in use on average", unit.L),
            Reading("Utilization", unit.utilization, "%"),
        ],
        Chart(
            description="Bars of the number of beds in use, which follow the shape of a Poisson "
            "law and stop at the last bed.",
            x_label="Beds in use",
            y_label="Share of time",
            series=[
                Series("This unit", possible, unit.number.pmf(possible), "bars"),
                Series("With unlimited beds", counts, unlimited.number.pmf(counts)),
            ],
        ),
    )


EXPLORER = Explorer(
    title="The stroke unit",
    inputs=[
        Slider(
            name="patients", label="Patients", unit="per day", low=0.5, high=5, step=0.25, default=2
        ),
        Slider(name="stay", label="Mean stay", unit="days", low=1, high=8, step=0.5, default=5),
        Slider(name="beds", label="Beds", low=1, high=50, step=1, default=10),
    ],
    compute=compute,
)
