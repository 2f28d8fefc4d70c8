"""How long a simulation of M/M/1 must be to find L to a given precision."""

import math
from statistics import NormalDist

from qtheory import MM1
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

LIGHTEST, HEAVIEST = 10, 99
_Z = NormalDist().inv_cdf(0.975)


def _customers_needed(rho: float, error: float) -> float:
    return 2 * (1 + rho) * (_Z / (error * (1 - rho))) ** 2


def compute(load: float, precision: float) -> Result:
    rho, error = load / 100, precision / 100
    needed = _customers_needed(rho, error)
    loads = grid(LIGHTEST, HEAVIEST, points=90)
    curve = [_customers_needed(each / 100, error) for each in loads]
    return Result(
        [
            Reading("Customers to simulate", int(float(f"{needed:.3g}"))),
            Reading("Mean present, L", MM1(arrival_rate=rho, service_rate=1).L),
            Reading("Relaxation time", 1 / (1 - math.sqrt(rho)) ** 2, "service times"),
        ],
        Chart(
            description="The customers needed rise ever faster with the load, even on a log scale.",
            x_label="Utilization (%)",
            y_label="Customers to simulate",
            series=[Series("Needed", loads, curve), Series("As set", [load], [needed], "points")],
            log_y=True,
        ),
    )


EXPLORER = Explorer(
    title="How long a run?",
    inputs=[
        Slider(
            name="load",
            label="Utilization",
            unit="%",
            low=LIGHTEST,
            high=HEAVIEST,
            step=1,
            default=90,
        ),
        Slider(
            name="precision",
            label="Half-width of the 95% interval",
            unit="% of L",
            low=0.5,
            high=10,
            step=0.5,
            default=5,
        ),
    ],
    compute=compute,
)
