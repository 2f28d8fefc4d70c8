"""A transition diagram on Matplotlib's axes."""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch

from qtheory.plotting.diagram_layout import BEND, CUT_HEIGHTS, RADIUS, Layout
from qtheory.plotting.style import BLUE, GREY, ORANGE


def draw(layout: Layout, ax: Axes | None) -> Axes:
    """Draw on ``ax``, or on a new figure."""
    if ax is None:
        _, ax = plt.subplots(figsize=(6.8, 1.9))
    for state in layout.states:
        centre, size = (state.x, 0), 9 if state.is_long else 11
        ax.add_patch(Circle(centre, RADIUS, facecolor="#e8f1f8", edgecolor=BLUE, linewidth=1.5))
        ax.text(*centre, f"${state.label}$", ha="center", va="center", fontsize=size)
    for arrow in layout.arrows:
        ax.add_patch(
            FancyArrowPatch(
                arrow.tail,
                arrow.head,
                connectionstyle=f"arc3,rad={-BEND}",
                arrowstyle="-|>",
                mutation_scale=12,
                color=ORANGE if arrow.is_cut else GREY,
            )
        )
        ink = ORANGE if arrow.is_cut else "black"
        ax.text(*arrow.rate_at, f"${arrow.rate}$", ha="center", va="center", color=ink)
    if layout.cut is not None:
        for heights in CUT_HEIGHTS:
            ax.plot([layout.cut] * 2, heights, color=ORANGE, linestyle="--", linewidth=1.5)
        ax.text(layout.cut + 0.06, 0.88, "cut", color=ORANGE, va="center")
    for x in layout.gaps:
        ax.text(x, 0, r"$\cdots$", ha="center", va="center", fontsize=13)
    ax.set(xlim=layout.x_range, ylim=layout.y_range, aspect="equal")
    ax.set_axis_off()
    return ax
