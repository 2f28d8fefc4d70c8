"""Visitors who come in groups to one desk: the batch-arrival queue."""

from qtheory import MG1, BatchMG1, Deterministic
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

COUNTS = list(range(21))


def compute(visitors: float, group: int, service: float) -> Result:
    signing_in = Deterministic(service)
    # Checked on the visitors' own rate: dividing by the group can round a load of 1 down.
    singly = MG1(arrival_rate=visitors / 60, service=signing_in).Wq
    desk = BatchMG1(arrival_rate=visitors / 60 / group, batch_size={group: 1}, service=signing_in)
    laws = {"Over time": desk.number, "At departures": desk.number_at_departures}
    return Result(
        [
            Reading("Mean wait, Wq", desk.Wq, "min"),
            Reading("If they came singly", singly, "min"),
            Reading("Time with the desk empty", desk.number.pmf(0), "%"),
            Reading("Departures that leave it empty", desk.number_at_departures.pmf(0), "%"),
        ],
        Chart(
            description="The law of the number at the desk, over time and just after departures.",
            x_label=f"Visitors present (up to {COUNTS[-1]})",
            y_label="Probability",
            series=[Series(label, COUNTS, law.pmf(COUNTS), "bars") for label, law in laws.items()],
        ),
    )


EXPLORER = Explorer(
    title="Groups at the climbing wall",
    inputs=[
        Slider(
            name="visitors", label="Visitors", unit="per hour", low=3, high=60, step=1, default=36
        ),
        Slider(name="group", label="Group size", low=1, high=10, step=1, default=3),
        Slider(
            name="service",
            label="Time to sign in",
            unit="min",
            low=0.5,
            high=2,
            step=0.1,
            default=1,
        ),
    ],
    compute=compute,
    overloaded="Visitors come at least as fast as they are signed in: the line grows without end.",
)
