"""Agents, and a limited number of callers on hold: M/M/c/K."""

from qtheory import MMcK
from qtheory.explorers import Explorer, Reading, Result, Slider

from ._charts import number_chart


def compute(calls: float, handled: float, agents: int, on_hold: int) -> Result:
    centre = MMcK(
        arrival_rate=calls, service_rate=handled, servers=agents, capacity=agents + on_hold
    )
    return Result(
        [
            Reading("Offered load, a", centre.offered_load, "erlangs"),
            Reading("All agents busy", centre.number.sf(agents - 1), "%"),
            Reading("Share of calls lost", centre.prob_block),
            Reading("Agents' utilization", centre.utilization, "%"),
            Reading("Mean wait of those admitted", 3600 * centre.Wq, "s"),
        ],
        number_chart(
            centre.number,
            what="calls present",
            split=agents,
            below="An agent is free",
            above="All busy",
        ),
    )


EXPLORER = Explorer(
    title="The call centre",
    inputs=[
        Slider(
            name="calls", label="Calls", unit="per hour", low=500, high=3500, step=50, default=1700
        ),
        Slider(
            name="handled",
            label="One agent handles",
            unit="per hour",
            low=15,
            high=45,
            step=1,
            default=30,
        ),
        Slider(name="agents", label="Agents", low=40, high=120, step=1, default=75),
        Slider(name="on_hold", label="Places on hold", low=0, high=200, step=1, default=25),
    ],
    compute=compute,
)
