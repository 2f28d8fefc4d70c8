"""Send files in turn, or share the line: FIFO against processor sharing in M/G/1."""

import math

from qtheory import MG1, Moments
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

LARGEST_SD = 3
RULES = {"In turn (FIFO)": "fifo", "Sharing (PS)": "ps"}


def compute(arrivals: float, mean: float, sd: float) -> Result:
    def stay(rule: str, spread: float) -> float:
        files = Moments(mean=mean, sd=spread)
        return float(MG1(arrival_rate=arrivals, service=files, discipline=rule).W)

    stays = {label: stay(rule, sd) for label, rule in RULES.items()}
    sds = grid(0, LARGEST_SD, points=16)
    curves = [Series(label, sds, [stay(rule, x) for x in sds]) for label, rule in RULES.items()]
    return Result(
        [Reading(f"{label}: mean time, W", time, "s") for label, time in stays.items()],
        Chart(
            description="Variable sizes lengthen downloads sent in turn, but not shared ones.",
            x_label="Standard deviation of a file's sending time (s)",
            y_label="Mean time to download (s)",
            series=[*curves, Series("As set", [sd, sd], list(stays.values()), "points")],
        ),
        _verdict(*stays.values()),
    )


def _verdict(in_turn: float, sharing: float) -> str:
    if math.isclose(in_turn, sharing):
        return "It is a tie."
    return f"{'Sharing' if sharing < in_turn else 'Sending in turn'} is quicker on average."


EXPLORER = Explorer(
    title="In turn, or all at once?",
    inputs=[
        Slider(
            name="arrivals",
            label="Requests",
            unit="per second",
            low=0.1,
            high=1.2,
            step=0.05,
            default=0.7,
        ),
        Slider(
            name="mean", label="Mean sending time", unit="s", low=0.5, high=2, step=0.1, default=1
        ),
        Slider(
            name="sd",
            label="Its standard deviation",
            unit="s",
            low=0,
            high=LARGEST_SD,
            step=0.1,
            default=2,
        ),
    ],
    compute=compute,
    overloaded="Files are requested at least as fast as the line can send them, under either rule.",
)
