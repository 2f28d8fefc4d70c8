"""Chapter 10's answers, by trying every staff on the chain solved as a matrix."""

import itertools
import math

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from tests.book.second_route import confirms, stationary

STATES = np.arange(500)


def law(load, servers, impatience=0.0):
    """Time is in mean services."""
    return stationary(
        lambda n: load, lambda n: min(n, servers) + impatience * max(n - servers, 0), len(STATES)
    )


def mean_line(load, servers, impatience=0.0):
    return law(load, servers, impatience) @ np.maximum(STATES - servers, 0)


def share_waiting(load, servers):
    return law(load, servers)[servers:].sum()


def share_lost(load, servers):
    return stationary(lambda n: load, lambda n: n, servers + 1)[-1]


@confirms("10-build-machines")
def test_build_machines(rate, minutes, target):
    load = rate * minutes / 60
    return [next(c for c in itertools.count(1) if 60 * mean_line(load, c) / rate <= target)]


@confirms("10-merged-centres")
def test_merged_centres(load, spare):
    def swing(load):
        p = law(load, len(STATES))
        return np.sqrt(p @ (STATES - p @ STATES) ** 2)

    by_rule = 4 * load + spare * swing(4 * load) / swing(load)
    now = share_waiting(load, load + spare)
    twice_will_do = share_waiting(4 * load, 4 * load + 2 * spare) < now
    return ["only twice" if twice_will_do else "same utilization", by_rule]


@confirms("10-patience")
def test_patience(wait, percent, calls):
    """Fit the patience and the staff to the log, with a part-time last agent to match exactly."""
    load, mean_wait = calls / 10, wait / 360

    def staff_for(impatience):
        return brentq(lambda c: mean_line(load, c, impatience) / load - mean_wait, 1, 60)

    def busy(impatience):
        staff = staff_for(impatience)
        return law(load, staff, impatience) @ np.minimum(STATES, staff)

    impatience = brentq(lambda rate: 1 - busy(rate) / load - percent / 100, 0.3, 4, xtol=1e-8)
    return [360 / impatience, busy(impatience)]


@confirms("10-loading-bays")
def test_loading_bays(rate, minutes, crew, lorry):
    load = rate * minutes / 60
    lines = {c: mean_line(load, c) for c in range(math.ceil(load), 12)}
    best = min(lines, key=lambda c: crew * c + lorry * lines[c])
    return [best, brentq(lambda cost: crew + cost * (lines[best + 1] - lines[best]), 0, 1e5)]


@confirms("10-rowing-boats")
def test_rowing_boats(rate, fee, upkeep):
    profits = {c: fee * rate * (1 - share_lost(0.75 * rate, c)) - upkeep * c for c in range(1, 16)}
    return [max(profits, key=profits.get), max(profits.values())]


@confirms("10-average-day")
def test_average_day(quiet, busy):
    right = np.average([share_waiting(r / 10, 4) for r in (quiet, busy)], weights=[quiet, busy])
    claimed = share_waiting((quiet + busy) / 20, 4)
    return ["Step 2" if np.isclose(right, claimed) else "Step 3", right]


@confirms("10-as-patient-as-slow")
def test_as_patient_as_slow():
    return [
        lambda at: law(at["a"], 1, impatience=1)[1:].sum(),
        lambda at: mean_line(at["a"], 1, impatience=1) / at["a"],
    ]


@confirms("10-the-contract")
def test_the_contract():
    late = {c: share_waiting(20, c) * math.exp(-(c - 20) / 15) for c in (24, 25)}
    short_load = 4 * quad(lambda x: x * math.exp(-x / 5) / 5, 0, 7)[0]
    screened = (1 - math.exp(-7 / 5)) * (1 - share_lost(short_load, 10))
    shares = [round(share, 2) for share in (share_lost(20, 10), screened)]
    return [shares == [0.54, 0.66] and bool(late[25] < 0.2 < late[24])]
