"""Draw an explorer's chart data with Matplotlib."""

import io
from itertools import cycle, pairwise

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator
from PIL import Image

from qtheory.core.charts import Chart, Series
from qtheory.plotting.style import COLOURS, DASHES, STYLE


class ChartCanvas:
    """Renders charts as PNG. It keeps its figure, as making one costs more than drawing on it."""

    def __init__(self, dpi: int = 110) -> None:
        with mpl.rc_context({**STYLE, "figure.constrained_layout.use": False}):
            self._figure = Figure(figsize=(6.4, 3.3), dpi=dpi)
            self._canvas = FigureCanvasAgg(self._figure)
            self._axes = self._figure.add_axes((0.125, 0.155, 0.85, 0.7))

    def png(self, chart: Chart) -> bytes:
        """The chart as a PNG file's bytes."""
        with mpl.rc_context(STYLE):
            _draw(self._axes, chart)
            self._canvas.draw()  # type: ignore[no-untyped-call]
        pixels = np.asarray(self._canvas.buffer_rgba())  # type: ignore[no-untyped-call]
        file = io.BytesIO()
        Image.fromarray(pixels).convert("RGB").save(file, "png", compress_level=1)
        return file.getvalue()


def _draw(axes: Axes, chart: Chart) -> None:
    for artist in (*axes.lines, *axes.collections):
        artist.remove()
    axes.relim()
    axes.set_autoscale_on(True)
    axes.set_yscale("log" if chart.log_y else "linear")
    axes.yaxis.set_minor_locator(NullLocator())
    for series, colour, dash in zip(chart.series, cycle(COLOURS), cycle(DASHES)):
        if series.kind == "bars":
            _draw_bars(axes, series, colour, _bar_slot(chart, series))
        elif series.kind == "points":
            axes.plot(series.x, series.y, "o", color=colour, label=series.label, markersize=7)
        else:
            steps = "steps-post" if series.kind == "step" else "default"
            axes.plot(series.x, series.y, color=colour, ls=dash, ds=steps, label=series.label)
    axes.autoscale_view()
    if not chart.log_y and all(y >= 0 for series in chart.series for y in series.y):
        axes.set_ylim(bottom=0)
    axes.set_ylim(top=chart.y_max)
    counts = all(isinstance(x, int) for series in chart.series for x in series.x)
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=counts, steps=[1, 2, 5, 10]))
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    legend = axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=3, fontsize=9.5, borderaxespad=0.1
    )
    legend.set_visible(len(chart.series) > 1)


def _bar_slot(chart: Chart, series: Series) -> tuple[float, float]:
    """Offset and width. Series stand side by side only where they share an x."""
    bars = [each for each in chart.series if each.kind == "bars"]
    positions = [x for each in bars for x in each.x]
    distinct = sorted(set(positions))
    room = 0.8 * min((b - a for a, b in pairwise(distinct)), default=1)
    if len(distinct) == len(positions):
        return -room / 2, room
    return room * (bars.index(series) / len(bars) - 0.5), room / len(bars)


def _draw_bars(axes: Axes, series: Series, colour: str, slot: tuple[float, float]) -> None:
    """One collection rather than a patch a bar, which would be too slow behind a slider."""
    offset, width = slot
    outlines = [
        [(x + offset, 0), (x + offset, y), (x + offset + width, y), (x + offset + width, 0)]
        for x, y in zip(series.x, series.y, strict=True)
    ]
    axes.add_collection(PolyCollection(outlines, facecolors=colour, lw=0, label=series.label))
