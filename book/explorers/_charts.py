"""Chart data that several examples need."""

from qtheory.distributions.base import CountLaw
from qtheory.explorers import Chart, Series

_MOST_BARS = 60


def grid(low: float, high: float, points: int = 60) -> list[float]:
    """Evenly spaced values, both ends included."""
    return [low + (high - low) * i / (points - 1) for i in range(points)]


def likely_counts(law: CountLaw, *, at_least: int = 8) -> list[int]:
    """The counts that hold nearly all of a law, thinned out if there are too many to draw."""
    low, high = law.ppf(0.0005), max(law.ppf(0.995), at_least)
    # A bell is cut alike on both sides. A law that starts near zero has a far longer tail.
    low, high = (low, law.ppf(0.9995)) if low > high / 3 else (0, high)
    return list(range(low, high + 1, 1 + (high - low) // _MOST_BARS))


def number_chart(law: CountLaw, *, what: str, split: int, below: str, above: str) -> Chart:
    """Bars of a law, in one colour for counts below ``split`` and another from there on."""
    counts = likely_counts(law)
    groups = {below: [n for n in counts if n < split], above: [n for n in counts if n >= split]}
    return Chart(
        description=f"Bar chart of the share of time with each number of {what}.",
        x_label=what.capitalize(),
        y_label="Share of time",
        series=[Series(label, x, law.pmf(x), "bars") for label, x in groups.items() if x],
    )
