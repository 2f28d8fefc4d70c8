"""A parcel counter that one clerk cannot run alone: M/M/c."""

from qtheory import MMc
from qtheory.explorers import Explorer, Reading, Result, Slider

from ._charts import number_chart


def compute(arrivals: float, service: float, clerks: int) -> Result:
    counter = MMc(arrival_rate=arrivals, service_rate=60 / service, servers=clerks)
    return Result(
        [
            Reading("Offered load, a", counter.offered_load),
            Reading("Nobody present", counter.number.pmf(0), "%"),
            Reading("All clerks busy", counter.prob_wait, "%"),
            Reading("Mean number present, L", counter.L),
            Reading("Mean wait, Wq", 60 * counter.Wq, "s"),
        ],
        number_chart(
            counter.number,
            what="customers present",
            split=clerks,
            below="A clerk is free",
            above="All busy",
        ),
    )


EXPLORER = Explorer(
    title="The parcel counter",
    inputs=[
        Slider(
            name="arrivals",
            label="Arrivals",
            unit="per minute",
            low=0.2,
            high=6,
            step=0.1,
            default=2,
        ),
        Slider(
            name="service", label="Mean service", unit="s", low=10, high=120, step=1, default=40
        ),
        Slider(name="clerks", label="Clerks", low=1, high=8, step=1, default=2),
    ],
    compute=compute,
    overloaded="The offered load is not below the number of clerks: the line grows without end.",
)
