"""The explorers of transients and of measured data, against matrices and the log's own rows."""

import csv

import numpy as np
import pytest
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import expm_multiply, spsolve

from qtheory.explorers.catalogue import load
from qtheory.logs import example_path
from tests.book.explorers.readings import figures

STATES = np.arange(400)


def generator(arrival_rate):
    moves = diags_array([1.0, arrival_rate], offsets=[-1, 1], shape=(len(STATES),) * 2)
    return csc_array(moves - diags_array(moves.sum(axis=1)))


@pytest.mark.parametrize(("quiet", "rush", "length"), [(30, 75, 40), (45, 100, 60), (5, 45, 5)])
def test_lunch_rush(quiet, rush, length):
    before = (1 - quiet / 60) * (quiet / 60) ** STATES
    peak = expm_multiply(generator(rush / 60).T * length, before)
    last = expm_multiply(generator(quiet / 60).T * (120 - length), peak)
    result = load("lunch_rush").run({"quiet": quiet, "rush": rush, "length": length})
    mean, long_line, *_ = (reading.value for reading in result.readings)
    exact, fluid = result.chart.series
    assert (mean, exact.y[-1]) == pytest.approx((peak @ STATES, last @ STATES), rel=1e-5)
    assert long_line == pytest.approx(peak[20:].sum(), abs=1e-6)

    level, levels = 0, [0]
    for minute in range(120):
        level = max(level + (rush if minute < length else quiet) / 60 - 1, 0)
        levels.append(level)
    assert np.interp(range(121), fluid.x, fluid.y) == pytest.approx(levels)


def test_lunch_rush_opens_on_a_backlog_of_ten():
    assert figures("lunch_rush")[2:] == [10, 20, 1]


@pytest.mark.parametrize(("percent", "precision"), [(90, 5), (50, 1)])
def test_run_length(percent, precision):
    rho = percent / 100
    law = (1 - rho) * rho**STATES
    deviation = STATES - law @ STATES
    # The variance of a time average, from the Poisson equation with its first unknown set to 0.
    excess = spsolve(generator(rho)[1:, 1:], -deviation[1:])
    variance = 2 * (law * deviation)[1:] @ excess
    time = variance * (1.96 / (precision / 100 * law @ STATES)) ** 2
    customers, mean, relaxation = figures("run_length", load=percent, precision=precision)
    assert customers == pytest.approx(rho * time, rel=0.005)  # It is shown to three digits.
    assert mean == pytest.approx(law @ STATES)
    assert relaxation == pytest.approx(1 / (1 + rho - 2 * rho**0.5))


def test_measured_service_opens_on_the_log():
    with example_path("one_worker").open() as file:
        rows = list(csv.DictReader(file))
    arrival, start, end = (
        np.array([float(row[f"{name}_ms"]) for row in rows]) for name in ("arrival", "start", "end")
    )
    rate, service = 1 / np.diff(arrival).mean(), end - start
    rho = rate * service.mean()
    now, slower = (rate * np.mean((k * service) ** 2) / (2 - 2 * k * rho) for k in (1, 1.1))
    two = np.mean(service**2) / (2 * service.mean()) * rho**2 / (4 - rho**2)
    # The inputs are rounded to four digits.
    assert figures("measured_service") == pytest.approx([rho, now, slower, two, 1 / rho], rel=1e-3)


def test_measured_service_converts_units():
    shop = {"rate": 2, "rate_unit": "per hour", "mean": 20, "unit": "min", "scv": 1}
    assert figures("measured_service", **shop)[:2] == pytest.approx([2 / 3, 40])


def test_an_overloaded_service_still_shows_what_would_help():
    rho, now, slower, two, _ = figures("measured_service", traffic=3)
    assert (now, slower) == ("overloaded", "overloaded")
    assert two == pytest.approx(30.54 * 2.406 / 2 * rho**2 / (4 - rho**2))
