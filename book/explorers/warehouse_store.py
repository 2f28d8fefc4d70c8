"""Shelves, a counter and a till: a Jackson network."""

import math

from qtheory import OpenNetwork
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

PLACES = ("shelves", "counter", "till")
SERVED_PER_HOUR = (4, 20, 90)
COUNTER, TILL = 1, 2


def compute(arrivals: float, self_service: float, clerks: int, cashiers: int) -> Result:
    def store(rate: float) -> OpenNetwork:
        return OpenNetwork(
            external_rates=[rate * self_service / 100, rate * (100 - self_service) / 100, 0],
            service_rates=SERVED_PER_HOUR,
            servers=[math.inf, clerks, cashiers],
            routing=[[0, 0, 1], [0, 0, 1], [0, 0, 0]],
        )

    chosen = store(arrivals)
    bottleneck = PLACES[chosen.bottleneck]
    if not chosen.is_stable:
        return Result(note=f"The {bottleneck} cannot keep up: its line grows without end.")
    limit = arrivals / chosen.stations[chosen.bottleneck].utilization
    rates = grid(0.05 * limit, max(0.96 * limit, arrivals), points=20)
    curves = [store(rate).stations for rate in rates]
    waits = [60 * chosen.stations[i].Wq for i in (COUNTER, TILL)]
    return Result(
        [
            Reading("Mean stay in the store", 60 * chosen.W, "min"),
            Reading("Customers in the store", chosen.L),
            Reading("Wait at the counter", waits[0], "min"),
            Reading("Wait at the till", waits[1], "min"),
        ],
        Chart(
            description="The mean wait at the counter and at the till, as the store gets busier.",
            x_label="Customers per hour",
            y_label="Mean wait for a visit (min)",
            series=[
                *(
                    Series(PLACES[i].capitalize(), rates, [60 * each[i].Wq for each in curves])
                    for i in (COUNTER, TILL)
                ),
                Series("As set", [arrivals] * 2, waits, "points"),
            ],
        ),
        f"The bottleneck is the {bottleneck}, which fills at {limit:.0f} customers an hour.",
    )


EXPLORER = Explorer(
    title="The warehouse store",
    inputs=[
        Slider(
            name="arrivals",
            label="Customers",
            unit="per hour",
            low=10,
            high=180,
            step=1,
            default=80,
        ),
        Slider(
            name="self_service",
            label="Serve themselves",
            unit="%",
            low=0,
            high=90,
            step=5,
            default=40,
        ),
        Slider(name="clerks", label="Clerks", low=1, high=8, step=1, default=3),
        Slider(name="cashiers", label="Cashiers", low=1, high=4, step=1, default=1),
    ],
    compute=compute,
)
