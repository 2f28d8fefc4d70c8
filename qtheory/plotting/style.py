"""The house style. Lines differ in dash as well as colour, so that figures read in grey."""

import sys
from typing import Any

BLUE, ORANGE, GREEN, PURPLE, GOLD, GREY = (
    "#1f6aa5",
    "#d55e00",
    "#00875f",
    "#9a4f96",
    "#a67c00",
    "#666666",
)
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, GOLD, GREY)
DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 3)))

STYLE: dict[Any, Any] = {
    "figure.figsize": (6.8, 3.2),
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 10.5,
    "axes.prop_cycle": f"cycler(color={COLOURS}) + cycler(linestyle={DASHES})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.titlesize": 11,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "lines.linewidth": 1.9,
    "lines.markersize": 5,
    "legend.frameon": False,
    "errorbar.capsize": 3,
}


def use_book_style() -> None:
    """Give Matplotlib the book's style, and a notebook figures that are sharp on any screen."""
    if sys.platform == "emscripten":  # A browser has no Matplotlib.
        return
    import matplotlib as mpl

    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        set_matplotlib_formats("retina")  # type: ignore[no-untyped-call]
    mpl.rcParams.update(STYLE)
