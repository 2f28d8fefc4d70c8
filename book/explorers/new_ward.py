"""A ward with unlimited beds fills from empty: M/G/inf before its steady state."""

from qtheory import Deterministic, LogNormal, MGInf
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

LAST_DAY = 30
# Closer together at the start, where the curve bends.
DAYS = [0, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, LAST_DAY]


def compute(arrivals: float, mean: float, sd: float, day: float) -> Result:
    stay = LogNormal(mean=mean, sd=sd) if sd else Deterministic(mean)
    ward = MGInf(arrival_rate=arrivals, service=stay)
    clockwork = MGInf(arrival_rate=arrivals, service=Deterministic(mean))
    days = sorted({*DAYS, mean, day})
    curves = [
        Series(label, days, [model.number_at(t).mean() for t in days])
        for label, model in (("These stays", ward), ("Constant stays", clockwork))
    ]
    present = ward.number_at(day)
    return Result(
        [
            Reading("Mean present on that day", present.mean()),
            Reading("Mean gone by then", ward.departures_by(day).mean()),
            Reading("Chance of over 10 present", present.sf(10), "%"),
            Reading("Mean present in the long run", ward.L),
        ],
        Chart(
            description="The mean number of patients rises to one level, whatever the law of stay.",
            x_label="Days since opening",
            y_label="Mean number present",
            series=[*curves, Series("That day", [day], [present.mean()], "points")],
        ),
    )


EXPLORER = Explorer(
    title="A new unit fills up",
    inputs=[
        Slider(
            name="arrivals", label="Patients", unit="per day", low=0.5, high=5, step=0.1, default=2
        ),
        Slider(name="mean", label="Mean stay", unit="days", low=1, high=10, step=0.5, default=4),
        Slider(
            name="sd",
            label="Its standard deviation",
            unit="days",
            low=0,
            high=16,
            step=0.5,
            default=8,
        ),
        Slider(
            name="day", label="Look after", unit="days", low=1, high=LAST_DAY, step=1, default=4
        ),
    ],
    compute=compute,
)
