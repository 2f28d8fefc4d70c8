"""Wages against the cost of waiting, at the license bureau."""

from qtheory import MMc, cheapest_servers
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

SERVICE_RATE = 5


def compute(arrivals: float, wage: float, waiting_cost: float) -> Result:
    best = cheapest_servers(
        arrival_rate=arrivals,
        service_rate=SERVICE_RATE,
        server_cost=wage,
        waiting_cost=waiting_cost,
    )
    bureaus = {
        clerks: MMc(arrival_rate=arrivals, service_rate=SERVICE_RATE, servers=clerks)
        for clerks in range(max(best - 4, 1), best + 7)
    }
    costs = {
        clerks: wage * clerks + waiting_cost * bureau.Lq
        for clerks, bureau in bureaus.items()
        if bureau.is_stable
    }
    staffs = list(costs)
    return Result(
        [
            Reading("Cheapest number of clerks", best),
            Reading("Total cost", costs[best], "per hour"),
            Reading("Utilization, ρ", bureaus[best].utilization, "%"),
            Reading("Mean wait, Wq", 60 * bureaus[best].Wq, "min"),
        ],
        Chart(
            description="The total cost against the number of clerks. Beyond its lowest point it "
            "runs close to the straight line of the wages.",
            x_label="Clerks",
            y_label="Cost per hour",
            series=[
                Series("Total", staffs, list(costs.values())),
                Series("Wages", staffs, [wage * clerks for clerks in staffs]),
                Series("Cheapest", [best], [costs[best]], "points"),
            ],
            y_max=1.4 * costs[staffs[-1]],
        ),
    )


EXPLORER = Explorer(
    title="The cheapest staff",
    inputs=[
        Slider(
            name="arrivals", label="Arrivals", unit="per hour", low=5, high=200, step=1, default=50
        ),
        Slider(
            name="wage", label="A clerk costs", unit="per hour", low=5, high=60, step=1, default=15
        ),
        Slider(
            name="waiting_cost",
            label="A visitor in line costs",
            unit="per hour",
            low=1,
            high=200,
            step=1,
            default=10,
        ),
    ],
    compute=compute,
)
