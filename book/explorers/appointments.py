"""A clinic with gamma gaps between patients: G/M/1 against Kingman's formula."""

from qtheory import GM1, Deterministic, Exponential, Gamma, GGc
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid


def compute(patients: float, minutes: float, irregularity: float) -> Result:
    gap = 60 / patients

    def clinic(spread: float) -> tuple[GM1, GGc]:
        gaps = Gamma(mean=gap, sd=spread * gap) if spread else Deterministic(gap)
        return (
            GM1(interarrival=gaps, service_rate=1 / minutes),
            GGc(interarrival=gaps, service=Exponential(mean=minutes), servers=1),
        )

    exact, kingman = clinic(irregularity)
    readings = [
        Reading("Doctor busy, ρ", exact.utilization, "%"),
        Reading("Patients who wait", exact.prob_wait, "%"),
        Reading("Mean wait, exact", exact.Wq, "min"),
        Reading("Kingman's approximation", kingman.Wq, "min"),
    ]
    # A curve of exact means would take a root for each point, too slow in heavy traffic.
    times = grid(0, 4 * exact.W, points=41)
    walk_in = GM1(interarrival=Exponential(mean=gap), service_rate=1 / minutes)
    return Result(
        readings,
        Chart(
            description="The exact share who wait longer than each time, and with Poisson gaps.",
            x_label="Wait (min)",
            y_label="Patients who wait longer (%)",
            series=[
                Series(label, times, [100 * share for share in model.wait.sf(times)])
                for label, model in (("As set", exact), ("Poisson arrivals", walk_in))
            ],
        ),
    )


EXPLORER = Explorer(
    title="Appointments at the clinic",
    inputs=[
        Slider(
            name="patients", label="Patients", unit="per hour", low=1, high=6, step=0.1, default=4
        ),
        Slider(
            name="minutes",
            label="Mean consultation",
            unit="min",
            low=5,
            high=20,
            step=0.5,
            default=12,
        ),
        Slider(
            name="irregularity",
            label="Irregularity of gaps, cₐ (sd / mean)",
            low=0,
            high=2,
            step=0.1,
            default=0,
        ),
    ],
    compute=compute,
    overloaded="Patients come at least as fast as the doctor sees them: no timetable can help.",
)
