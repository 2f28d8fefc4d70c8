"""Explorers: move a slider, and an example's figures are computed again.

``explore("hair_shop")`` shows one of the book's. To make your own:

>>> def compute(load):
...     return Result([Reading("Mean number present", load / (1 - load))])
>>> slider = Slider(name="load", label="Load", low=0, high=0.95, step=0.05, default=0.5)
>>> explore(Explorer(title="One server", inputs=[slider], compute=compute))
One server
Mean number present: 1
"""

from typing import TYPE_CHECKING, Any

from qtheory.core.charts import Chart, Series
from qtheory.explorers.spec import Choice, Entry, Explorer, Reading, Result, Slider

if TYPE_CHECKING:
    from qtheory.explorers.animation_view import AnimationView
    from qtheory.explorers.view import ExplorerView

__all__ = [
    "Chart",
    "Choice",
    "Entry",
    "Explorer",
    "Reading",
    "Result",
    "Series",
    "Slider",
    "animate",
    "explore",
]


def explore(name: str | Explorer) -> "ExplorerView":
    """Show the book's explorer of that name, or an :class:`Explorer` of your own, as a widget."""
    from qtheory.explorers.view import ExplorerView  # Not at load: the browser has no ipywidgets.

    return ExplorerView(name)


def animate(
    model: Any,
    *,
    time_unit: str = "time units",
    title: str = "A queue in motion",
    customers: int = 10_000,
    seed: int = 1,
) -> "AnimationView":
    """Customers arriving, waiting and leaving, with their average wait beside the formula's.

    Parameters
    ----------
    model
        A stable model of one station with up to 8 servers, where no service is interrupted.
    time_unit
        What the model's unit of time is called, in the plural.
    customers, seed
        How many arrivals to simulate, from 100 to 20,000, and the seed of the run.
    """
    from qtheory.explorers.animation import simulate_animation
    from qtheory.explorers.animation_view import AnimationView

    animation = simulate_animation(model, customers=customers, seed=seed, time_unit=time_unit)
    return AnimationView(animation, title=title)
