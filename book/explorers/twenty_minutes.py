"""Five visitors at one desk: time averages, customer averages and Little's law on one path."""

from collections.abc import Sequence
from statistics import fmean

from qtheory import Station, simulate
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider


def time_average(starts: Sequence[float], ends: Sequence[float], until: float) -> float:
    """The mean number of these spells that are under way, from time 0 to ``until``."""
    return sum(min(e, until) - min(s, until) for s, e in zip(starts, ends, strict=True)) / until


def compute(second_service: float, fourth_arrival: float, until: float) -> Result:
    desk = Station(
        arrival_times=[0, 3, 5, fourth_arrival, 16], service_times=[2, second_service, 2, 4, 4]
    )
    run = simulate(desk, record=True, engine="python")
    log, path = run.customers, run.path
    stays = [stay for came, stay in zip(log.arrival, log.sojourn, strict=True) if came < until]
    rate, W = len(stays) / until, fmean(stays)
    L = time_average(log.arrival, log.departure, until)
    unseen = sum(log.departure[i] - until for i in range(len(stays)) if log.departure[i] > until)
    return Result(
        [
            Reading("Mean number present, L", L),
            Reading("Arrival rate, λ", rate, "per min"),
            Reading("Mean stay, W", W, "min"),
            Reading("λ × W", rate * W),
            Reading("Mean number waiting, Lq", time_average(log.arrival, log.start, until)),
            Reading("Clerk busy", time_average(log.start, log.departure, until), "%"),
        ],
        Chart(
            description="The number of visitors present, and its average over the time watched.",
            x_label="Time (min)",
            y_label="Visitors present",
            series=[
                Series("Present", [*path.times, 30], [*path.numbers, 0], "step"),
                Series("Average while watching", [0, until], [L, L]),
            ],
            y_max=4.3,
        ),
        note=f"The watch ends too soon: W includes {unseen:g} min of stays that L never sees."
        if unseen
        else "The office is empty when the watch ends, so L = λW exactly.",
    )


def _minutes(name: str, label: str, low: float, high: float, default: float) -> Slider:
    return Slider(name=name, label=label, unit="min", low=low, high=high, step=0.5, default=default)


EXPLORER = Explorer(
    title="Twenty minutes at one desk",
    inputs=[
        _minutes("second_service", "Second visitor's service", 1, 15, 5),
        _minutes("fourth_arrival", "Fourth visitor arrives at", 5, 16, 7),
        _minutes("until", "Watch until", 1, 30, 20),
    ],
    compute=compute,
)
