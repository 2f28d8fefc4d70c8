"""What the rates alone say about an office of clerks, stable or overloaded: G/G/c."""

import math

from qtheory import Station, Uniform, simulate
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

HOURS = 8


def compute(arrivals: float, service: float, clerks: int) -> Result:
    load = arrivals * service / 60
    busy = min(load, clerks)
    growth = (load - busy) * 60 / service
    bureau = Station(
        arrival_rate=arrivals,
        service=Uniform(low=0.5 * service / 60, high=1.5 * service / 60),
        servers=clerks,
    )
    hours = grid(0, HOURS, points=241)
    present = simulate(bureau, until=HOURS, seed=1, record=True, engine="python").path.at(hours)
    series = [
        Series("Present, on one simulated day", hours, present, "step"),
        Series("Clerks", [0, HOURS], [clerks, clerks]),
    ]
    if growth:
        series.append(Series("Slope λ − cμ", [0, HOURS], [clerks, clerks + growth * HOURS]))
    return Result(
        [
            Reading("Offered load, a", load, "erlangs"),
            Reading("Clerks busy on average", busy),
            Reading("Utilization", busy / clerks, "%"),
            Reading("Fewest clerks needed", math.floor(load) + 1),
            Reading("The line grows by", growth, "per hour"),
        ],
        Chart(
            description="The number of visitors present through one day, and the number of clerks.",
            x_label="Hours since opening",
            y_label="Visitors present",
            series=series,
        ),
        note=_verdict(load, clerks),
    )


def _verdict(load: float, clerks: int) -> str:
    if load < clerks:
        return "The clerks keep up. There is a line whenever the visitors outnumber them."
    if load == clerks:
        return "With nothing to spare, the line has no steady growth, but it never settles."
    return "The bureau is overloaded: the line grows without end."


EXPLORER = Explorer(
    title="Busy clerks at the license bureau",
    inputs=[
        Slider(
            name="arrivals", label="Arrivals", unit="per hour", low=5, high=100, step=1, default=50
        ),
        Slider(
            name="service", label="Mean service", unit="min", low=2, high=20, step=0.5, default=12
        ),
        Slider(name="clerks", label="Clerks", low=1, high=35, step=1, default=20),
    ],
    compute=compute,
)
