"""A log's plots. They follow the Matplotlib style in force, such as the book's."""

import io
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy import stats

from qtheory.logs.analysis import Analysis
from qtheory.logs.cells import Floats
from qtheory.logs.checks import binned
from qtheory.logs.summary import unit_of

_MOST_POINTS = 300
_MOST_WINDOWS = 48


class _Figure(Figure):
    """It shows in a notebook whether or not pyplot has been used there."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def _rate(axes: Axes, log: Analysis) -> None:
    gaps = log._timeline.gaps
    windows = np.clip(len(gaps) // 25, 2, _MOST_WINDOWS)
    counts, width = binned(gaps, log._timeline.arrival_tick, len(gaps) / (windows + 0.01))
    low, high = stats.poisson.interval(0.95, width / gaps.mean())
    axes.axhspan(low / width, high / width, color="0.9", label="steady Poisson (95%)")
    edges = width * np.arange(len(counts) + 1)
    axes.stairs(counts / width, edges, baseline=None, color="C0", lw=1.9, ls="-", label="measured")
    axes.set(xlabel=f"Time watched ({unit_of(log)}s)", ylabel=f"Arrivals per {unit_of(log)}")
    axes.set_ylim(bottom=0)


def _tail(axes: Axes, values: Floats, tick: float, label: str) -> None:
    ordered, count = np.sort(values), len(values)
    ranks = np.concatenate([np.geomspace(1, count, _MOST_POINTS), np.linspace(1, count, 100)])
    shown = np.unique(ordered[count - ranks.round().astype(int)])
    at_least = 1 - np.searchsorted(ordered, shown) / count
    lengths = np.maximum(shown - tick / 2, 0)
    axes.semilogy(lengths, at_least, ".", label="measured")
    reach = np.array([0, min(ordered[-1], values.mean() * np.log(2 * count))])
    axes.semilogy(reach, np.exp(-reach / values.mean()), "--", label="exponential, same mean")
    axes.set(xlabel=label, ylabel="Share at least this long")


def _gaps(axes: Axes, log: Analysis) -> None:
    timeline = log._timeline
    _tail(axes, timeline.gaps, timeline.arrival_tick, f"Gap between arrivals ({unit_of(log)}s)")


def _service(axes: Axes, log: Analysis) -> None:
    services = np.asarray(log.services)
    _tail(axes, services, log._timeline.service_tick, f"Service time ({unit_of(log)}s)")


def _waits(axes: Axes, log: Analysis) -> None:
    size = -(-log.customers // (2 * _MOST_WINDOWS))
    batch = np.arange(log.customers) // size
    sizes, which = np.bincount(batch), f"mean of each {size:,}" if size > 1 else "each customer"
    times = np.bincount(batch, log.arrival_times) / sizes
    for name, values in (("wait", log.waits), ("service", log.services)):
        if values is not None:
            axes.plot(times, np.bincount(batch, values) / sizes, label=f"{name}, {which}")
    axes.set(xlabel=f"Time watched ({unit_of(log)}s)", ylabel=f"Time ({unit_of(log)}s)")
    axes.set_ylim(bottom=0)


def _servers(axes: Axes, log: Analysis) -> None:
    # An overloaded replay is so long that it would flatten the rest.
    shown = [p for p in log.what_if if p.MMc is not None or p.servers >= (log.servers or 1)]
    for name, label, marker in (
        ("replay", "replay", "o"),
        ("MMc", "M/M/c", "s"),
        ("MGc", "M/G/c", "^"),
    ):
        waits = np.array([getattr(each, name) for each in shown], float)
        axes.plot([each.servers for each in shown], waits, marker=marker, label=label)
    if log.Wq is not None and log.servers is not None:
        axes.plot(log.servers, log.Wq, "k*", markersize=12, label="measured")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="Servers", ylabel=f"Mean wait ({unit_of(log)}s)")
    axes.set_ylim(bottom=0)


class Plot(NamedTuple):
    """How to draw a plot, the measure that must be above 0 for it, and how to read it."""

    draw: Callable[[Axes, Analysis], None]
    needs: str
    caption: str


PLOTS = {
    "servers": Plot(
        _servers,
        "mean_service",
        "The mean wait against the number of servers, where they can keep up.",
    ),
    "rate": Plot(
        _rate,
        "arrival_rate",
        "The arrival rate through the log. Steady Poisson arrivals leave the grey band in about "
        "one window out of twenty.",
    ),
    "gaps": Plot(
        _gaps,
        "arrival_rate",
        "Gaps between arrivals. Poisson arrivals follow the straight line, apart from the last "
        "few points.",
    ),
    "service": Plot(
        _service,
        "mean_service",
        "Service times. A tail below the line is more regular than exponential, and one above it "
        "is more variable.",
    ),
    "waits": Plot(
        _waits,
        "Wq",
        "Waits and services through the log. A steady queue wanders, but has no trend.",
    ),
}


def plot(log: Analysis, kind: str) -> Figure:
    """Draw one of ``PLOTS``."""
    if kind not in PLOTS:
        raise ValueError(f"kind must be one of {', '.join(PLOTS)}; not {kind!r}")
    if not getattr(log, PLOTS[kind].needs):
        raise ValueError(f"There is no {kind!r} plot, since the log shows no {PLOTS[kind].needs}.")
    figure = _Figure(layout="constrained")
    axes = figure.subplots()
    PLOTS[kind].draw(axes, log)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False, borderaxespad=0.2)
    return figure
