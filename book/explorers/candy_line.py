"""Three machines whose finite buffers block, by a short simulation."""

from qtheory import Deterministic, Gamma, Network, Station, simulate
from qtheory.distributions import TimeLaw
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

#: The Python engine is slow for networks, and a slider has to keep up with the hand.
TRAYS = 400


def compute(buffer: int, sd: float, wrapper: float) -> Result:
    def hours(seconds: float) -> TimeLaw:
        return Gamma(mean=seconds / 3600, sd=sd / 3600) if sd else Deterministic(seconds / 3600)

    line = Network(
        stations=[
            Station(service=hours(60)),
            Station(service=hours(wrapper), capacity=buffer + 1),
            Station(service=hours(60), capacity=buffer + 1),
        ],
        # More trays than the later machines can hold, so that the first is never starved.
        population=2 * buffer + 4,
    )
    run = simulate(line, customers=TRAYS, batches=8, seed=1, engine="python")
    working = [100 * machine.utilization.value for machine in run.stations]
    blocked = [100 * machine.prob_held.value for machine in run.stations]
    starved = [max(0, 100 - busy - held) for busy, held in zip(working, blocked, strict=True)]
    output = run.throughput
    return Result(
        [
            Reading("Estimated output", round(output.value, 1), "trays per hour"),
            Reading("Rough 95% interval", f"{output.low:.0f} to {output.high:.0f}"),
            Reading("Slowest machine alone", 3600 / max(60, wrapper), "trays per hour"),
        ],
        Chart(
            description="Estimated shares of time that each machine works, is blocked or starves.",
            x_label="Machine (1 moulds, 2 wraps, 3 boxes)",
            y_label="Estimated share of time (%)",
            series=[
                Series(label, [1, 2, 3], shares, "bars")
                for label, shares in (
                    ("Working", working),
                    ("Blocked", blocked),
                    ("Starved", starved),
                )
            ],
            y_max=100,
        ),
        f"These figures are estimates from a short run of {TRAYS} trays, so a small change may be "
        "chance. With large buffers the interval is itself unreliable.",
    )


EXPLORER = Explorer(
    title="The candy line",
    inputs=[
        Slider(
            name="buffer",
            label="Room in each buffer",
            unit="trays",
            low=0,
            high=10,
            step=1,
            default=0,
        ),
        Slider(
            name="sd",
            label="Standard deviation at each machine",
            unit="s",
            low=0,
            high=90,
            step=5,
            default=60,
        ),
        Slider(
            name="wrapper", label="Mean time to wrap", unit="s", low=40, high=90, step=5, default=60
        ),
    ],
    compute=compute,
)
