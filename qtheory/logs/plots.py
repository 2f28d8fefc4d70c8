"""A log's plots. They follow the Matplotlib style in force, such as the book's."""

import io
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator
from scipy import stats

from qtheory.logs import natural
from qtheory.logs.analysis import Analysis
from qtheory.logs.cells import Floats
from qtheory.logs.checks import binned
from qtheory.logs.options import DAY, HOUR
from qtheory.logs.verdict import obstacles

_MOST_POINTS = 300
_MOST_WINDOWS = 48
_MOST_TICKS = 8
_LOSS_SHOWN = 0.05


class _Figure(Figure):
    """It shows in a notebook whether or not pyplot has been used there."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def _time_axis(axes: Axes, log: Analysis) -> float:
    """Label the x-axis with clock times if there are any. Times watched go on it by the factor."""
    clock, arrival = log._timeline.clock, log.arrival_times
    if clock is None:
        factor, unit = natural.length_unit(log.watched, log.unit)
        axes.set(xlabel=f"Time watched ({unit})")
        return factor
    step = natural.round_length(max(log.watched / _MOST_TICKS, 1e-3), log.unit)
    first = np.flatnonzero(np.diff(log._timeline.spell, prepend=-1))
    if len(first) > 1:
        first = first[:: -(-len(first) // _MOST_TICKS)]
        ticks, moments, step = arrival[first], clock[first], min(step, HOUR)
        axes.set(xlabel="Clock time at which a spell begins (time not watched is cut out)")
    else:
        moments = step * np.arange(np.ceil(clock[0] / step), clock[-1] // step + 1)
        ticks = moments - clock[0] + arrival[0]
        axes.set(xlabel="Clock time")
    labels = [natural.time_of_day(moment, step) for moment in moments]
    if len(set(days := moments // DAY - clock.min() // DAY + 1)) > 1:
        labels = [f"{label}\nday {day:.0f}" for label, day in zip(labels, days, strict=True)]
    axes.set_xticks(ticks, labels)
    return 1.0


def _periods(axes: Axes, log: Analysis) -> None:
    cut, periods = log._periods, log.periods
    measured, one_more = np.array([(each.Wq, each.one_more) for each in periods], float).T
    factor, unit = natural.length_unit(np.nanmax(measured), log.unit)
    if cut.on_clock:
        starts, width = cut.starts[0] + (cut.starts - cut.starts[0]) % DAY, cut.width
        step = natural.round_length(max(np.ptp(starts) / _MOST_TICKS, width), log.unit)
        axes.xaxis.set_major_locator(MultipleLocator(step))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda t, _: natural.time_of_day(t, step)))
        axes.set(xlabel="Time of arrival")
    else:
        scale, name = natural.length_unit(2 * cut.width, log.unit)
        starts, width = cut.starts * scale, cut.width * scale
        axes.set(xlabel=f"Time of arrival ({name} since watching began)")
    middles = starts + width / 2
    axes.bar(middles, measured * factor, 0.9 * width, color="C0", alpha=0.55, label="measured")
    if not np.isnan(one_more).all():
        axes.bar(
            middles, one_more * factor, 0.45 * width, color="0.2", label="with one more server"
        )
    for middle, each, top in zip(middles, periods, np.nan_to_num(measured) * factor, strict=True):
        if (share := (each.unserved or 0) / each.arrivals) >= _LOSS_SHOWN:
            axes.text(middle, top, f"{share:.0%}\nlost", ha="center", va="bottom", size="x-small")
    axes.update_datalim([(starts.min(), 0), (starts.max() + width, 0)])
    axes.margins(y=0.15)
    axes.set(ylabel=f"Mean wait ({unit})")


def _rate(axes: Axes, log: Analysis) -> None:
    gaps = log._timeline.gaps
    windows = np.clip(len(gaps) // 25, 2, _MOST_WINDOWS)
    counts, width = binned(gaps, log._timeline.arrival_tick, len(gaps) / (windows + 0.01))
    factor, unit = natural.rate_unit(1 / gaps.mean(), log.unit)
    low, high = np.array(stats.poisson.interval(0.95, width / gaps.mean())) * factor / width
    axes.axhspan(low, high, color="0.9", label="steady Poisson (95%)")
    # Gaps leave out the end of each spell, after its last arrival.
    stretch = log.watched / gaps.sum() if log.spells > 1 else 1
    edges = width * np.arange(len(counts) + 1) * stretch * _time_axis(axes, log)
    rates = counts * factor / width
    axes.stairs(rates, edges, baseline=None, color="C0", lw=1.9, ls="-", label="measured")
    axes.set(ylabel=f"Arrivals {unit}")
    axes.set_ylim(bottom=0)


def _tail(axes: Axes, values: Floats, tick: float, label: str, unit: str | None) -> None:
    factor, name = natural.length_unit(float(values.mean()), unit)
    values, tick = values * factor, tick * factor
    ordered, count = np.sort(values), len(values)
    ranks = np.concatenate([np.geomspace(1, count, _MOST_POINTS), np.linspace(1, count, 100)])
    shown = np.unique(ordered[count - ranks.round().astype(int)])
    at_least = 1 - np.searchsorted(ordered, shown) / count
    lengths = np.maximum(shown - tick / 2, 0)
    axes.semilogy(lengths, at_least, ".", label="measured")
    reach = np.array([0, min(ordered[-1], values.mean() * np.log(2 * count))])
    axes.semilogy(reach, np.exp(-reach / values.mean()), "--", label="exponential, same mean")
    axes.set(xlabel=f"{label} ({name})", ylabel="Share at least this long")


def _gaps(axes: Axes, log: Analysis) -> None:
    timeline = log._timeline
    _tail(axes, timeline.gaps, timeline.arrival_tick, "Gap between arrivals", log.unit)


def _service(axes: Axes, log: Analysis) -> None:
    services = np.asarray(log.services)
    _tail(axes, services, log._timeline.service_tick, "Service time", log.unit)


def _waits(axes: Axes, log: Analysis) -> None:
    size = -(-log.customers // (2 * _MOST_WINDOWS))
    batch = np.arange(log.customers) // size
    sizes, which = np.bincount(batch), f"mean of each {size:,}" if size > 1 else "each customer"
    times = np.bincount(batch, log.arrival_times) / sizes * _time_axis(axes, log)
    factor, unit = natural.length_unit(log.Wq or 0, log.unit)
    for name, values in (("wait", log.waits), ("service", log.services)):
        if values is not None:
            axes.plot(times, np.bincount(batch, values) / sizes * factor, label=f"{name}, {which}")
    axes.set(ylabel=f"Time ({unit})")
    axes.set_ylim(bottom=0)


def _servers(axes: Axes, log: Analysis) -> None:
    # An overloaded replay is so long that it would flatten the rest.
    shown = [p for p in log.what_if if p.MMc is not None or p.servers >= (log.servers or 1)]
    factor, unit = natural.length_unit(log.Wq or shown[0].replay, log.unit)
    lines = [("replay", "replay", "o"), ("MMc", "M/M/c", "s"), ("MGc", "M/G/c", "^")]
    for name, label, marker in lines[:1] if obstacles(log) else lines:
        waits = np.array([getattr(each, name) for each in shown], float) * factor
        axes.plot([each.servers for each in shown], waits, marker=marker, label=label)
    if log.Wq is not None and log.servers is not None:
        axes.plot(log.servers, log.Wq * factor, "k*", markersize=12, label="measured")
    if caveat := shown[0].caveat:
        axes.set_title(caveat, pad=26)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="Servers", ylabel=f"Mean wait ({unit})")
    axes.set_ylim(bottom=0)


class Plot(NamedTuple):
    """How to draw a plot, the measure that must be above 0 for it, and how to read it."""

    draw: Callable[[Axes, Analysis], None]
    needs: str
    caption: str


PLOTS = {
    "periods": Plot(
        _periods,
        "Wq",
        "The mean wait of the served, by the time of arrival, and any share lost of 5% or more.",
    ),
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
