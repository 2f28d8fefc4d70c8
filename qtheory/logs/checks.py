"""Whether a log meets the assumptions of the steady models.

A test alone misleads: a large log fails every one, and a small log passes them all. So an answer
is "no" only if the departure is both beyond chance and large enough to matter.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from qtheory.core.display import format_number
from qtheory.logs.cells import Floats
from qtheory.logs.occupancy import Occupancy

YES, ROUGHLY, NO, UNKNOWN = "yes", "roughly", "no", "cannot tell"
FEWEST = 30
_LEVEL = 0.01
# Stephens's 1% point of the Kolmogorov-Smirnov distance, for an exponential law with a fitted mean.
_CRITICAL_DISTANCE = 1.308
_MATTERS = {"distance": 0.05, "dispersion": 1.25, "swing": 0.1, "correlation": 0.1, "idle": 0.1}
_ARRIVALS_IN_BIN, _BINS_IN_WINDOW = 5, 8


class Check(NamedTuple):
    """A question, its answer ("yes", "roughly", "no" or "cannot tell") and the evidence."""

    question: str
    answer: str
    evidence: str


def _answer(*, beyond_chance: bool, matters: bool) -> str:
    return YES if not beyond_chance else NO if matters else ROUGHLY


def _too_few(question: str, count: int) -> Check:
    return Check(question, UNKNOWN, f"It takes {FEWEST} values, and there are {count}.")


def exponential(question: str, values: Floats, tick: float) -> Check:
    """Compare lengths, rounded to ``tick``, with the exponential law of the same mean."""
    count = len(values)
    if count < FEWEST:
        return _too_few(question, count)
    if tick:
        values = np.round(values / tick) * tick  # Equal values may differ in their last bit.
    mean = values.mean()
    if mean <= tick and np.ptp(values) > 0:
        return Check(question, UNKNOWN, f"Times are rounded to {tick:g}, more than the mean.")
    if np.ptp(values) == 0:
        return Check(question, NO if mean else UNKNOWN, f"Every one is {format_number(mean)}.")
    distinct, counts = np.unique(values, return_counts=True)
    share = np.cumsum(counts) / count
    # A rounded value stands for all within half a tick, so the laws are compared between ticks.
    below, above = (-np.expm1(-np.maximum(distinct + d, 0) / mean) for d in (-tick / 2, tick / 2))
    distance = max(np.abs(share - above).max(), np.abs(share - counts / count - below).max())
    root = math.sqrt(count)
    chance = _CRITICAL_DISTANCE / (root + 0.26 + 0.5 / root) + 0.2 / count
    chance += (tick / mean) ** 2 / 24  # What the difference of two rounded moments adds.
    return Check(
        question,
        _answer(beyond_chance=distance > chance, matters=distance > _MATTERS["distance"]),
        f"The distribution is up to {distance:.1%} from exponential; chance allows {chance:.1%}. "
        f"Its sd is {values.std(ddof=1) / mean:.2f} of its mean (exponential: 1).",
    )


def binned(gaps: Floats, tick: float, arrivals_in_bin: float) -> tuple[Floats, float]:
    """Arrivals in bins of equal width, a whole number of ticks; and that width."""
    width = gaps.mean() * arrivals_in_bin
    if tick:
        width = max(1, round(width / tick)) * tick
    bins = ((np.cumsum(gaps) - tick / 2) // width).astype(int)
    # The log's last tick may be cut short, as may its first.
    whole = max(0, int((gaps.sum() - tick / 2) // width))
    return np.bincount(bins[bins >= 0], minlength=whole)[:whole].astype(float), width


def _windows(counts: Floats, size: int) -> Floats:
    return counts[: len(counts) // size * size].reshape(-1, size)


def poisson(gaps: Floats, tick: float) -> Check:
    """Gaps should be exponential, and nearby counts should vary as much as their mean."""
    question = "Do arrivals look Poisson?"
    shape = exponential(question, gaps, tick)
    if len(gaps) < FEWEST or not gaps.any():
        return shape
    pairs = _windows(binned(gaps, tick, _ARRIVALS_IN_BIN)[0], 2)
    pairs = pairs[pairs.any(axis=1)]
    if len(pairs) < 10:
        return shape
    # Given their sum, two Poisson counts are binomial, however the rate drifts between pairs.
    statistic = np.sum(np.diff(pairs)[:, 0] ** 2 / pairs.sum(axis=1))
    tail, dispersion = special.chdtr(len(pairs), statistic), statistic / len(pairs)
    counts = _answer(
        beyond_chance=min(tail, 1 - tail) < _LEVEL / 2,
        matters=not 1 / _MATTERS["dispersion"] < dispersion < _MATTERS["dispersion"],
    )
    answer = max(shape.answer, counts, key=[UNKNOWN, YES, ROUGHLY, NO].index)
    evidence = f"Nearby counts vary {dispersion:.2f} times as much as Poisson counts."
    return Check(question, answer, f"Gaps: {shape.evidence} {evidence}")


def steady(gaps: Floats, tick: float) -> Check:
    """Counts should vary no more between windows of time than within them."""
    question = "Is the arrival rate steady?"
    if len(gaps) < FEWEST:
        return _too_few(question, len(gaps))
    counts = (
        binned(gaps, tick, min(_ARRIVALS_IN_BIN, len(gaps) / 32))[0] if gaps.any() else gaps[:0]
    )
    if len(counts) < 8:
        return Check(question, UNKNOWN, "The times are rounded too coarsely for so short a log.")
    # Short windows see a rush hour, and long ones a trend.
    sizes = {min(_BINS_IN_WINDOW, len(counts) // 4), max(len(counts) // 8, 2)}
    tests = [_swing(_windows(counts, size)) for size in sizes]
    found = [swing for tail, swing in tests if tail < _LEVEL / len(tests)]
    if not found:
        return Check(
            question, YES, "It varies between stretches of the log no more than by chance."
        )
    return Check(
        question,
        _answer(beyond_chance=True, matters=max(found) > _MATTERS["swing"]),
        f"Beyond chance, it varies between stretches of the log by {max(found):.0%} (sd / mean).",
    )


def _swing(windows: Floats) -> tuple[float, float]:
    """An analysis of variance: its p-value, and the sd of the true rate over its mean."""
    count, size = windows.shape
    between = size * windows.mean(axis=1).var(ddof=1)
    within = windows.var(axis=1, ddof=1).mean()
    if between <= within:
        return 1.0, 0.0
    tail = special.fdtrc(count - 1, count * (size - 1), between / within) if within else 0.0
    return tail, math.sqrt((between - within) / size) / windows.mean()


def independent(service: Floats) -> Check:
    """The rank correlation of each service with the next should be zero."""
    question = "Is each service independent of the last?"
    if len(service) < FEWEST:
        return _too_few(question, len(service))
    _, codes, counts = np.unique(service, return_inverse=True, return_counts=True)
    if len(counts) == 1:
        return Check(question, YES, "They are all the same.")
    ranks = (np.cumsum(counts) - counts / 2)[codes] - len(service) / 2
    correlation = np.sum(ranks[1:] * ranks[:-1]) / np.sum(ranks**2)
    chance = special.ndtri(1 - _LEVEL / 2) / math.sqrt(len(service))
    size = abs(float(correlation))
    return Check(
        question,
        _answer(beyond_chance=size > chance, matters=size > _MATTERS["correlation"]),
        f"The rank correlation is {correlation:.3f}; chance allows ±{chance:.3f}.",
    )


def servers_busy(steps: Occupancy, servers: int, waited: int) -> Check:
    """The models let nobody wait while a server is free."""
    question = "Are all servers busy while anyone waits?"
    if waited < FEWEST:
        return Check(question, UNKNOWN, f"It takes {FEWEST} who waited, and there are {waited}.")
    waiting = steps.lasts * steps.waiting
    idle = waiting[steps.busy < servers].sum() / waiting.sum()
    free = "the server free" if servers == 1 else f"fewer than {servers} in service"
    return Check(
        question,
        _answer(beyond_chance=idle > _LEVEL, matters=idle > _MATTERS["idle"]),
        f"{abs(idle):.1%} of all waiting was done with {free}.",
    )
