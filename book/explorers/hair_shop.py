"""One stylist and walk-in customers: M/M/1."""

from qtheory import MM1
from qtheory.explorers import Explorer, Reading, Result, Slider

from ._charts import number_chart


def compute(arrivals: float, haircut: float) -> Result:
    shop = MM1(arrival_rate=arrivals, service_rate=60 / haircut)
    return Result(
        [
            Reading("Stylist busy", shop.utilization, "%"),
            Reading("More than two present", shop.number.sf(2), "%"),
            Reading("Mean number in the shop, L", shop.L),
            Reading("Mean number waiting, Lq", shop.Lq),
            Reading("Mean time in the shop, W", 60 * shop.W, "min"),
            Reading("Mean wait, Wq", 60 * shop.Wq, "min"),
        ],
        number_chart(
            shop.number, what="customers present", split=2, below="No line", above="A line"
        ),
    )


EXPLORER = Explorer(
    title="The hair shop",
    inputs=[
        Slider(
            name="arrivals", label="Arrivals", unit="per hour", low=0.1, high=4, step=0.1, default=2
        ),
        Slider(
            name="haircut", label="Mean haircut", unit="min", low=5, high=40, step=0.5, default=20
        ),
    ],
    compute=compute,
    overloaded="Customers come at least as fast as the stylist works: the line grows without end.",
)
