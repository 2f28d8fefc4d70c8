"""Callers who hang up if they are kept waiting: Erlang A beside Erlang C."""

from qtheory import ErlangA, MMc
from qtheory.explorers import Explorer, Reading, Result, Slider
from qtheory.models.staffing import share_late

from ._charts import number_chart


def compute(calls: float, length: float, agents: int, patience: float) -> Result:
    centre = ErlangA(
        arrival_rate=calls, service_rate=1 / length, servers=agents, abandonment_rate=1 / patience
    )
    patient = MMc(arrival_rate=calls, service_rate=1 / length, servers=agents)
    return Result(
        [
            Reading("Offered load, a", centre.offered_load, "erlangs"),
            Reading("Callers who wait", centre.prob_wait, "%"),
            Reading("Callers who hang up", centre.prob_abandon, "%"),
            Reading("Answered within 20 s", 1 - share_late(centre, 20 / 60), "%"),
            Reading("Mean wait, Wq", 60 * centre.Wq, "s"),
            Reading(
                "Mean wait if none hung up",
                60 * patient.Wq if patient.is_stable else "unbounded",
                "s",
            ),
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
    title="Impatient callers",
    inputs=[
        Slider(
            name="calls", label="Calls", unit="per minute", low=15, high=35, step=0.5, default=25
        ),
        Slider(name="length", label="Mean call", unit="min", low=3, high=5, step=0.1, default=4),
        Slider(name="agents", label="Agents", low=70, high=130, step=1, default=105),
        Slider(
            name="patience",
            label="Mean patience",
            unit="min",
            low=0.5,
            high=20,
            step=0.5,
            default=2,
        ),
    ],
    compute=compute,
)
