"""The transition diagram of a birth-death chain, drawn from its rates."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qtheory.plotting.diagram_layout import Layout
    from qtheory.symbolic import Chain

#: What draws in Matplotlib's place. A web page sets it, as a browser has no Matplotlib.
other_painter: "Callable[[Layout], Any] | None" = None


def transition_diagram(
    chain: "Chain", states: Sequence[Any] = range(5), *, cut: Any = None, ax: "Axes | None" = None
) -> "Axes":
    """Draw states as circles, with births above and deaths below.

    Parameters
    ----------
    chain
        Its rates label the arrows.
    states
        The states to show, numbers or expressions, in rising order. Gaps are shown as dots.
    cut
        Draw the cut just above this state, and pick out the two arrows that cross it.
    ax
        The axes to draw on. By default a new figure is made. A cell that is run on a web page
        has no axes, and is given none back.
    """
    from qtheory.plotting.diagram_layout import lay_out

    layout = lay_out(chain, states, cut)
    if other_painter is not None:
        return other_painter(layout)  # type: ignore[no-any-return]
    from qtheory.plotting.diagram_figure import draw

    return draw(layout, ax)
