"""A grocery that opens more counters as the crowd grows."""

import math

from qtheory import BirthDeath, MMc
from qtheory.explorers import Explorer, Reading, Result, Slider

from ._charts import number_chart

COUNTERS = 3


def compute(arrivals: float, checkout: float, per_counter: int) -> Result:
    def counters_open(present: int) -> int:
        return min(math.ceil(present / per_counter), COUNTERS)

    # The crowd's tail is that of three counters always open, which tells of overload at once.
    if not MMc(arrival_rate=arrivals * checkout, service_rate=60, servers=COUNTERS).is_stable:
        return Result(note=EXPLORER.overloaded)
    if arrivals * checkout > 0.998 * 60 * COUNTERS:
        return Result(note="The three counters only just keep up: the crowd runs into hundreds.")
    store = BirthDeath(
        birth_rate=lambda n: arrivals, death_rate=lambda n: counters_open(n) * 60 / checkout
    )
    all_open_from = (COUNTERS - 1) * per_counter + 1
    return Result(
        [
            Reading("Nobody at the counters", store.number.pmf(0), "%"),
            Reading("All three counters open", store.number.sf(all_open_from - 1), "%"),
            Reading("Mean number present, L", store.L),
            Reading("Mean time at the counters, W", 60 * store.W, "min"),
        ],
        number_chart(
            store.number,
            what="customers present",
            split=all_open_from,
            below="Up to two counters",
            above="Three counters",
        ),
    )


EXPLORER = Explorer(
    title="The grocery",
    inputs=[
        Slider(
            name="arrivals", label="Arrivals", unit="per hour", low=1, high=20, step=0.5, default=10
        ),
        Slider(
            name="checkout", label="Mean checkout", unit="min", low=2, high=20, step=0.5, default=12
        ),
        Slider(
            name="per_counter", label="Customers per open counter", low=1, high=8, step=1, default=3
        ),
    ],
    compute=compute,
    overloaded="Even three counters cannot keep up, so the crowd grows without end.",
)
