"""One fast machine or several slow ones, for uneven jobs: M/G/1 against approximate M/G/c."""

from qtheory import MG1, MGc, Moments
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

FAST_MINUTES = 3
LARGEST_SPREAD = 4


def compute(arrivals: float, machines: int, spread: float) -> Result:
    def jobs(mean: float, ratio: float) -> Moments:
        return Moments(mean=mean, sd=ratio * mean)

    def one_fast(ratio: float) -> float:
        return float(MG1(arrival_rate=arrivals / 60, service=jobs(FAST_MINUTES, ratio)).W)

    def several_slow(ratio: float) -> float:
        slow = jobs(machines * FAST_MINUTES, ratio)
        return float(MGc(arrival_rate=arrivals / 60, service=slow, servers=machines).W)

    designs = {"One fast (exact)": one_fast, f"{machines} slow (approximate)": several_slow}
    stays = {label: stay(spread) for label, stay in designs.items()}
    ratios = grid(0, LARGEST_SPREAD, points=17)
    curves = [Series(label, ratios, list(map(stay, ratios))) for label, stay in designs.items()]
    return Result(
        [Reading(f"{label}: W", stay, "min") for label, stay in stays.items()],
        Chart(
            description="Mean stay by variability: exact for one machine, approximate for several.",
            x_label="Standard deviation of a job, over its mean",
            y_label="Mean stay (min)",
            series=[*curves, Series("As set", [spread, spread], list(stays.values()), "points")],
        ),
        f"Each slow machine takes {machines * FAST_MINUTES} minutes a job. Their figure is the "
        "two-moment approximation, which tends to be too high for uneven jobs.",
    )


EXPLORER = Explorer(
    title="One fast copier, or several slow ones",
    inputs=[
        Slider(
            name="arrivals", label="Jobs", unit="per hour", low=2, high=19, step=0.5, default=16
        ),
        Slider(name="machines", label="Slow machines", low=2, high=8, step=1, default=2),
        Slider(
            name="spread",
            label="Standard deviation over mean",
            low=0,
            high=LARGEST_SPREAD,
            step=0.1,
            default=1,
        ),
    ],
    compute=compute,
)
