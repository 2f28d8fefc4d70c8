"""Machines that break down and share a few repairers: a finite source."""

from qtheory import FiniteSource
from qtheory.explorers import Explorer, Reading, Result, Slider

from ._charts import number_chart


def compute(machines: int, repairers: int, running: float, repair: float) -> Result:
    mill = FiniteSource(
        arrival_rate=1 / running, service_rate=1 / repair, servers=repairers, population=machines
    )
    return Result(
        [
            Reading("Machines down, L", mill.L),
            Reading("Machines running", machines - mill.L),
            Reading("Repairers' utilization", mill.utilization, "%"),
            Reading("Breakdowns that wait", mill.prob_wait, "%"),
            Reading("Mean time down, W", mill.W, "h"),
        ],
        number_chart(
            mill.number,
            what="machines down",
            split=repairers,
            below="A repairer is free",
            above="All busy",
        ),
    )


EXPLORER = Explorer(
    title="Machine repair",
    inputs=[
        Slider(name="machines", label="Machines", low=1, high=40, step=1, default=10),
        Slider(name="repairers", label="Repairers", low=1, high=10, step=1, default=2),
        Slider(
            name="running", label="Mean running time", unit="h", low=5, high=60, step=1, default=20
        ),
        Slider(name="repair", label="Mean repair", unit="h", low=1, high=15, step=0.5, default=5),
    ],
    compute=compute,
)
