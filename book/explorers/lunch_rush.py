"""A till that is overloaded for a while: the exact mean beside the fluid picture."""

from qtheory import MM1
from qtheory.distributions.base import CountLaw
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider
from qtheory.models.birth_death.transient import Evolution

from ._charts import grid

SERVED_PER_HOUR = 60
MINUTES_SHOWN = 120
LONG_LINE = 20
# number_at follows far smaller probabilities than a chart can show, and is too slow for a slider.
_NEGLIGIBLE = 1e-9


def _follow(arrivals: float, start: CountLaw, minutes: list[float]) -> tuple[list[float], CountLaw]:
    """The mean at each of these times, and the law at the last."""

    def rates(n: int) -> tuple[float, float]:
        return arrivals / 60, SERVED_PER_HOUR / 60 if n else 0

    future = Evolution(rates, None, lambda: None, start).sweep_to(minutes[-1], _NEGLIGIBLE)
    return [future.mean(t) for t in minutes], future.law(minutes[-1])


def compute(quiet: float, rush: float, length: float) -> Result:
    calm = MM1(arrival_rate=quiet, service_rate=SERVED_PER_HOUR)
    during, after = grid(0, length, points=11), grid(0, MINUTES_SHOWN - length, points=17)[1:]
    rising, at_end = _follow(rush, calm.number, during)
    falling, _ = _follow(quiet, at_end, after)

    backlog = max(rush - SERVED_PER_HOUR, 0) * length / 60
    clearing = 60 * backlog / (SERVED_PER_HOUR - quiet)
    last = min(length + clearing, MINUTES_SHOWN)
    left = max(backlog - (SERVED_PER_HOUR - quiet) * (MINUTES_SHOWN - length) / 60, 0)
    return Result(
        [
            Reading("Mean present as the rush ends", rising[-1]),
            Reading(f"Chance of {LONG_LINE} or more then", at_end.sf(LONG_LINE - 1), "%"),
            Reading("Fluid: backlog then", backlog),
            Reading("Fluid: time to clear it", clearing, "min"),
            Reading("Mean present before the rush", calm.L),
        ],
        Chart(
            description="The mean number at the till during and after the rush, exact and fluid.",
            x_label="Minutes since the rush began",
            y_label="Number present",
            series=[
                Series("Exact mean", during + [length + t for t in after], rising + falling),
                Series("Fluid", [0, length, last, MINUTES_SHOWN], [0, backlog, left, left]),
            ],
        ),
    )


EXPLORER = Explorer(
    title="The lunch rush, at a till that serves 60 an hour",
    inputs=[
        Slider(
            name="quiet",
            label="Arrivals outside the rush",
            unit="per hour",
            low=5,
            high=45,
            step=1,
            default=30,
        ),
        Slider(
            name="rush",
            label="Arrivals in the rush",
            unit="per hour",
            low=45,
            high=100,
            step=1,
            default=75,
        ),
        Slider(
            name="length",
            label="Length of the rush",
            unit="min",
            low=5,
            high=60,
            step=1,
            default=40,
        ),
    ],
    compute=compute,
)
