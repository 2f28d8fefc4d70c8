"""A quick, erratic worker against a slower, steady one: M/G/1."""

from qtheory import MG1, Moments
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

LARGEST_SD = 40


def compute(
    arrivals: float, able_mean: float, able_sd: float, baker_mean: float, baker_sd: float
) -> Result:
    def bench(mean: float, sd: float) -> MG1:
        return MG1(arrival_rate=arrivals, service=Moments(mean=mean / 60, sd=sd / 60))

    workers = {"Able": (able_mean, able_sd), "Baker": (baker_mean, baker_sd)}
    coping = {name: times for name, times in workers.items() if bench(*times).is_stable}
    if not coping:
        return Result(note="Neither can keep up: with either, the line grows without end.")
    benches = {name: bench(*times) for name, times in coping.items()}
    sds = grid(0, LARGEST_SD, points=21)
    readings = [
        reading
        for name, model in benches.items()
        for reading in (
            Reading(f"{name}: busy", model.utilization, "%"),
            Reading(f"{name}: mean line, Lq", model.Lq),
            Reading(f"{name}: mean wait, Wq", 60 * model.Wq, "min"),
        )
    ]
    curves = [
        Series(f"At {name}'s mean", sds, [bench(mean, sd).Lq for sd in sds])
        for name, (mean, _) in coping.items()
    ]
    lines = {name: model.Lq for name, model in benches.items()}
    chosen = Series("As set", [sd for _, sd in coping.values()], list(lines.values()), "points")
    chart = Chart(
        description="The mean line rises with the square of the standard deviation of service.",
        x_label="Standard deviation of a repair (min)",
        y_label="Mean line, Lq",
        series=[*curves, chosen],
    )
    return Result(readings, chart, _verdict(lines))


def _verdict(lines: dict[str, float]) -> str:
    best = min(lines, key=lines.__getitem__)
    if len(lines) == 1:
        return f"Only {best} can keep up: with the other, the line grows without end."
    return "It is a tie." if len(set(lines.values())) == 1 else f"{best} has the shorter line."


EXPLORER = Explorer(
    title="Able or Baker",
    inputs=[
        Slider(
            name="arrivals", label="Repairs", unit="per hour", low=0.5, high=3, step=0.05, default=2
        ),
        Slider(
            name="able_mean", label="Able's mean", unit="min", low=10, high=35, step=0.5, default=24
        ),
        Slider(
            name="able_sd",
            label="Able's standard deviation",
            unit="min",
            low=0,
            high=LARGEST_SD,
            step=0.1,
            default=20,
        ),
        Slider(
            name="baker_mean",
            label="Baker's mean",
            unit="min",
            low=10,
            high=35,
            step=0.5,
            default=25,
        ),
        Slider(
            name="baker_sd",
            label="Baker's standard deviation",
            unit="min",
            low=0,
            high=LARGEST_SD,
            step=0.1,
            default=2,
        ),
    ],
    compute=compute,
)
