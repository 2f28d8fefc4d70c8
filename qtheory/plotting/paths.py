"""Sample paths of a simulation that was run with ``record=True``.

Each function draws on ``ax``, or on a new figure, and returns the axes. ``unit`` names the unit of
time on the axis. A run of a network or of classes has a path for each part: pass
``run.stations[i]`` or ``run.classes[i]``.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qtheory.core import validation
from qtheory.plotting.style import BLUE, GREY, ORANGE
from qtheory.simulation import Simulation

__all__ = ["plot_counts", "plot_customers", "plot_path"]

#: A path with more steps than this is drawn with a thin line, so that it stays legible.
_CROWDED = 200


def plot_path(
    run: Simulation, *, running_mean: bool = False, unit: str = "", ax: Axes | None = None
) -> Axes:
    """The number present over time and, with ``running_mean``, its time average so far."""
    times, numbers = np.asarray(run.path.times), np.asarray(run.path.numbers)
    ax = _axes(ax, unit, "Number present")
    width = 0.7 if len(times) > _CROWDED else None
    ax.step(times, numbers, "-", where="post", color=BLUE, linewidth=width, label="Number present")
    if running_mean:
        # Between events the average is a curve, so it gets points of its own.
        areas = np.concatenate([[0], np.cumsum(numbers[:-1] * np.diff(times))])
        moments = np.linspace(times[0], times[-1], 1001)[1:] if np.ptp(times) else times[:0]
        average = np.interp(moments, times, areas) / (moments - times[0])
        ax.plot(moments, average, "--", color=ORANGE, label="Average so far")
        _legend(ax)
    ax.set_xlim(left=run.path.times[0])
    ax.set_ylim(bottom=0)
    return ax


def plot_counts(run: Simulation, *, unit: str = "", ax: Axes | None = None) -> Axes:
    """Admitted arrivals and departures so far. The area between them is Little's law."""
    times, numbers = np.asarray(run.path.times), np.asarray(run.path.numbers)
    arrivals = np.cumsum(np.diff(numbers, prepend=0) > 0)
    departures = arrivals - numbers
    ax = _axes(ax, unit, "Customers so far")
    ax.step(times, arrivals, "-", where="post", color=BLUE, label="Arrivals")
    ax.step(times, departures, "--", where="post", color=ORANGE, label="Departures")
    ax.fill_between(times, departures, arrivals, step="post", color=BLUE, alpha=0.15, linewidth=0)
    _legend(ax)
    ax.set_xlim(left=run.path.times[0])
    ax.set_ylim(bottom=0)
    return ax


def plot_customers(
    run: Simulation, *, first: int = 20, unit: str = "", ax: Axes | None = None
) -> Axes:
    """A bar for each of the ``first`` customers, from arrival through service to leaving."""
    first = validation.whole("first", first)
    shown: dict[str, Any] = {name: np.asarray(x[:first]) for name, x in vars(run.customers).items()}
    arrival, departure = shown["arrival"], shown["departure"]
    start = np.where(np.isnan(shown["start"]), departure, shown["start"])
    rows = np.arange(1, len(arrival) + 1)
    ax = _axes(ax, unit, "Customer")
    waiting: dict[str, Any] = {"facecolor": "white", "edgecolor": ORANGE, "hatch": "////"}
    waited = start > arrival
    if waited.any():
        lengths = (start - arrival)[waited]
        ax.barh(rows[waited], lengths, 0.65, arrival[waited], label="Waiting", **waiting)
    ax.barh(rows, departure - start, 0.65, start, color=BLUE, label="From start of service")
    if (lost := shown["outcome"] != "served").any():
        ax.plot(departure[lost], rows[lost], "x", color=GREY, label="Left unserved")
    _legend(ax)
    ax.set_xlim(left=run.path.times[0])
    ax.set_ylim(len(rows) + 0.6, 0.4)
    return ax


def _axes(ax: Axes | None, unit: str, label: str) -> Axes:
    ax = plt.subplots()[1] if ax is None else ax
    ax.set(xlabel=f"Time ({unit})" if unit else "Time", ylabel=label)
    ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return ax


def _legend(ax: Axes) -> None:
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)
