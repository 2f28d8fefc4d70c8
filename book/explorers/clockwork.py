"""A nurse whose day runs like clockwork, until the reader adds variability: D/D/1 and beyond."""

from bisect import bisect_right
from functools import cache
from itertools import accumulate
from random import Random
from statistics import fmean

from qtheory import Station, simulate
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

PATIENTS = 1000
GAP = 10
HOURS_SHOWN = 8


@cache
def luck(seed: int) -> list[float]:
    """Exponential draws, scaled to a mean of 1 so that variability leaves the load alone."""
    rng = Random(seed)
    draws = [rng.expovariate(1) for _ in range(PATIENTS)]
    mean = fmean(draws)
    return [draw / mean for draw in draws]


def times(mean: float, percent: float, seed: int) -> list[float]:
    """A fixed part plus a random one. The draws never change, so the sliders act smoothly."""
    return [mean * (1 + percent / 100 * (draw - 1)) for draw in luck(seed)]


def compute(gap_spread: float, service_spread: float, service: float) -> Result:
    gaps = times(GAP, gap_spread, seed=1)
    room = Station(
        arrival_times=[0, *accumulate(gaps[:-1])],
        service_times=times(service, service_spread, seed=2),
    )
    run = simulate(room, record=True, engine="python")
    waits = run.customers.wait
    shown = bisect_right(run.path.times, 60 * HOURS_SHOWN)
    hours = [*(t / 60 for t in run.path.times[:shown]), HOURS_SHOWN]
    present = [*run.path.numbers[:shown], run.path.numbers[shown - 1]]
    falls_behind = service > GAP or (service == GAP and gap_spread + service_spread > 0)
    return Result(
        [
            Reading("Load, ρ", service / GAP),
            Reading("Patients who wait", fmean(wait > 0 for wait in waits), "%"),
            Reading("Mean wait", fmean(waits), "min"),
            Reading("Longest wait", max(waits), "min"),
        ],
        Chart(
            description=f"The number of patients present during the first {HOURS_SHOWN} hours.",
            x_label="Time (hours)",
            y_label="Patients present",
            series=[Series("Patients present", hours, present, "step")],
            y_max=max(6, max(present) + 1),
        ),
        note=f"These figures are for one run of {PATIENTS:,} patients."
        + (" The nurse has no time to spare: longer runs give longer waits." * falls_behind),
    )


def _spread(name: str, label: str) -> Slider:
    return Slider(name=name, label=label, unit="%", low=0, high=100, step=5, default=0)


EXPLORER = Explorer(
    title="From clockwork to chance",
    inputs=[
        _spread("gap_spread", "Variability of gaps"),
        _spread("service_spread", "Variability of service"),
        Slider(
            name="service", label="Mean service", unit="min", low=4, high=12, step=0.25, default=8
        ),
    ],
    compute=compute,
)
