"""The fewest lines that meet a target, if callers wait and if they are lost."""

from qtheory import MMc, erlang_b, servers_needed
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider


def compute(calls: float, length: float, limit: float, late: float) -> Result:
    rates = {"arrival_rate": calls, "service_rate": 1 / length}
    if_held = servers_needed(
        arrival_rate=calls, service_rate=1 / length, service_level=1 - late / 100, within=limit / 60
    )
    if_lost = servers_needed(arrival_rate=calls, service_rate=1 / length, prob_block=late / 100)
    sizes = list(range(max(min(if_held, if_lost) - 5, 1), max(if_held, if_lost) + 3))
    switches = {size: MMc(**rates, servers=size) for size in sizes if abs(size - if_held) <= 5}
    too_long = {
        size: 100 * switch.wait.sf(limit / 60)
        for size, switch in switches.items()
        if switch.is_stable
    }
    chosen = switches[if_held]
    lost = [100 * share for share in erlang_b(chosen.offered_load, sizes)]
    return Result(
        [
            Reading("Offered load, a", chosen.offered_load, "erlangs"),
            Reading("Lines needed", if_held),
            Reading("Calls that then wait too long", too_long[if_held] / 100, "%"),
            Reading("Utilization, ρ", chosen.utilization, "%"),
            Reading("Lines needed if calls are lost", if_lost),
        ],
        Chart(
            description="The shares of calls that wait too long, or are lost, fall below the "
            "target as lines are added. The scale is logarithmic.",
            x_label="Lines",
            y_label="Share of calls (%)",
            series=[
                Series("Wait too long", list(too_long), list(too_long.values())),
                Series("Lost, if none can wait", sizes, lost),
                Series("Target", [sizes[0], sizes[-1]], [late, late]),
            ],
            log_y=True,
        ),
    )


EXPLORER = Explorer(
    title="The telephone switch",
    inputs=[
        Slider(
            name="calls", label="Calls", unit="per minute", low=0.5, high=20, step=0.5, default=2
        ),
        Slider(name="length", label="Mean call", unit="min", low=1, high=6, step=0.5, default=3),
        Slider(name="limit", label="Limit on wait", unit="s", low=0, high=120, step=5, default=20),
        Slider(
            name="late",
            label="Share over the limit",
            unit="%",
            low=0.1,
            high=20,
            step=0.1,
            default=1,
        ),
    ],
    compute=compute,
)
