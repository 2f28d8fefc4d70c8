"""Orders at an online shop: the counts and the gaps of a Poisson process."""

from qtheory import Exponential, Poisson
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import likely_counts


def compute(rate: float, hours: float, count: int, gap_from: float, gap_to: float) -> Result:
    orders, gap = Poisson(rate * hours), Exponential(mean=60 / rate)
    shortest, longest = sorted((gap_from, gap_to))
    counts = likely_counts(orders)
    series = [Series("Poisson law", counts, orders.pmf(counts), "bars")]
    if counts[0] <= count <= counts[-1]:
        series.append(Series(f"Exactly {count}", [count], [orders.pmf(count)], "points"))
    return Result(
        [
            Reading("Mean count", orders.mean()),
            Reading("Standard deviation", orders.std()),
            Reading(f"Exactly {count}", orders.pmf(count), "%"),
            Reading("Mean gap", gap.mean(), "min"),
            Reading(
                f"Gaps of {shortest:g} to {longest:g} min", gap.sf(shortest) - gap.sf(longest), "%"
            ),
        ],
        Chart(
            description="Bar chart of the probability of each number of orders in the period.",
            x_label="Orders in the period",
            y_label="Probability",
            series=series,
        ),
    )


def _gap(name: str, label: str, default: float) -> Slider:
    return Slider(name=name, label=label, unit="min", low=0, high=20, step=0.5, default=default)


EXPLORER = Explorer(
    title="The orders",
    inputs=[
        Slider(name="rate", label="Orders", unit="per hour", low=1, high=60, step=1, default=30),
        Slider(name="hours", label="Period", unit="hours", low=0.1, high=8, step=0.1, default=2),
        Slider(name="count", label="Exact count", low=0, high=300, step=1, default=60),
        _gap("gap_from", "Gap from", 1),
        _gap("gap_to", "Gap to", 3),
    ],
    compute=compute,
)
