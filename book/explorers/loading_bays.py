"""Lorries at a depot: the Allen-Cunneen approximation for G/G/c."""

from qtheory import GGc, Moments
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

UNLOADING_MINUTES = 30
MOST_IRREGULAR = 2


def compute(lorries: float, bays: int, irregularity: float, sd: float) -> Result:
    def depot(servers: int, spread: float) -> GGc:
        return GGc(
            interarrival=Moments(mean=60 / lorries, sd=spread * 60 / lorries),
            service=Moments(mean=UNLOADING_MINUTES, sd=sd),
            servers=servers,
        )

    chosen = depot(bays, irregularity)
    spreads = grid(0, MOST_IRREGULAR, points=17)
    return Result(
        [
            Reading("Bays busy, ρ", chosen.utilization, "%"),
            Reading("Approximate mean wait", chosen.Wq, "min"),
            Reading("Approximate mean line", chosen.Lq, "lorries"),
        ],
        Chart(
            description="The approximate wait against irregularity, with and without one more bay.",
            x_label="Irregularity of gaps (sd / mean)",
            y_label="Approximate mean wait (min)",
            series=[
                *(
                    Series(label, spreads, [depot(servers, spread).Wq for spread in spreads])
                    for label, servers in (("These bays", bays), ("One more bay", bays + 1))
                ),
                Series("As set", [irregularity], [chosen.Wq], "points"),
            ],
        ),
        "The wait and the line come from the Allen–Cunneen approximation, which can be far off "
        "under a light load.",
    )


EXPLORER = Explorer(
    title="The loading bays",
    inputs=[
        Slider(
            name="lorries", label="Lorries", unit="per hour", low=1, high=12, step=0.25, default=5
        ),
        Slider(name="bays", label="Bays", low=1, high=8, step=1, default=3),
        Slider(
            name="irregularity",
            label="Irregularity of gaps, cₐ (sd / mean)",
            low=0,
            high=MOST_IRREGULAR,
            step=0.1,
            default=1,
        ),
        Slider(
            name="sd",
            label="Standard deviation of unloading",
            unit="min",
            low=0,
            high=60,
            step=1,
            default=15,
        ),
    ],
    compute=compute,
    overloaded="Lorries come at least as fast as the bays can unload them: the yard fills up.",
)
