"""Lorries between a shovel and a crusher: a closed network and its bottleneck."""

from qtheory import ClosedNetwork
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

MOST_LORRIES = 20


def compute(lorries: int, shovel: float, crusher: float, drive: float) -> Result:
    def quarry(fleet: int) -> ClosedNetwork:
        return ClosedNetwork(
            population=fleet,
            service_rates=[1 / shovel, 1 / crusher],
            visits=[1, 1],
            think_time=drive,
        )

    chosen = quarry(lorries)
    fleets = list(range(1, MOST_LORRIES + 1))
    bounds = [60 * min(m / (shovel + crusher + drive), 1 / max(shovel, crusher)) for m in fleets]
    return Result(
        [
            Reading("Output", 60 * chosen.throughput, "loads per hour"),
            Reading("Shovel busy", chosen.stations[0].utilization, "%"),
            Reading("Crusher busy", chosen.stations[1].utilization, "%"),
            Reading("Waiting in each round", chosen.Wq, "min"),
        ],
        Chart(
            description="Output against the number of lorries, below its bottleneck bounds.",
            x_label="Lorries",
            y_label="Loads per hour",
            series=[
                Series("Output", fleets, [60 * quarry(m).throughput for m in fleets]),
                Series("Upper bound", fleets, bounds),
                Series("As set", [lorries], [60 * chosen.throughput], "points"),
            ],
        ),
    )


EXPLORER = Explorer(
    title="The quarry's lorries",
    inputs=[
        Slider(name="lorries", label="Lorries", low=1, high=MOST_LORRIES, step=1, default=10),
        Slider(
            name="shovel",
            label="Mean time at the shovel",
            unit="min",
            low=1,
            high=8,
            step=0.5,
            default=4,
        ),
        Slider(
            name="crusher",
            label="Mean time at the crusher",
            unit="min",
            low=1,
            high=8,
            step=0.5,
            default=3,
        ),
        Slider(
            name="drive",
            label="Drive, there and back",
            unit="min",
            low=0,
            high=40,
            step=1,
            default=20,
        ),
    ],
    compute=compute,
)
