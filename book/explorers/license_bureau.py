"""A large office with one line for all its clerks: M/M/c."""

import math

from qtheory import MMc, erlang_c
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider


def compute(arrivals: float, service: float, clerks: int) -> Result:
    bureau = MMc(arrival_rate=arrivals, service_rate=60 / service, servers=clerks)
    load = bureau.offered_load
    fewest = math.floor(load + 1e-9) + 1
    if not bureau.is_stable:
        return Result(
            note=f"The work would keep {load:.3g} clerks busy, so with {clerks} the line grows "
            f"without end. The bureau needs at least {fewest}."
        )
    staffs = list(range(min(fewest, clerks), max(fewest + 12, clerks) + 1))
    return Result(
        [
            Reading("Clerks busy on average", load),
            Reading("Utilization, ρ", bureau.utilization, "%"),
            Reading("Visitors who wait", bureau.prob_wait, "%"),
            Reading("Mean wait, Wq", 60 * bureau.Wq, "min"),
            Reading("Wait over 10 minutes", bureau.wait.sf(10 / 60), "%"),
        ],
        Chart(
            description="The share of visitors who wait falls steeply with each added clerk.",
            x_label="Clerks",
            y_label="Visitors who wait (%)",
            series=[
                Series("Erlang C", staffs, [100 * share for share in erlang_c(load, staffs)]),
                Series("Your staffing", [clerks], [100 * bureau.prob_wait], "points"),
            ],
        ),
    )


EXPLORER = Explorer(
    title="The license bureau",
    inputs=[
        Slider(
            name="arrivals", label="Arrivals", unit="per hour", low=5, high=120, step=1, default=50
        ),
        Slider(
            name="service", label="Mean service", unit="min", low=2, high=20, step=0.5, default=12
        ),
        Slider(name="clerks", label="Clerks", low=1, high=45, step=1, default=20),
    ],
    compute=compute,
)
