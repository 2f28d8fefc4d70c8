"""The explorers of Chapters 1 to 3, against arithmetic by hand and routes of their own."""

import numpy as np
import pytest
from scipy import stats

from book.explorers import clockwork
from qtheory.explorers.catalogue import load
from tests.book.explorers.readings import figures
from tests.book.second_route import fifo_waits


@pytest.mark.parametrize("service", [4, 8, 9.75, 10])
def test_clockwork_has_no_line_up_to_full_load(service):
    assert figures("clockwork", service=service) == [service / 10, 0, 0, 0]
    assert "no time to spare" not in load("clockwork").run({"service": service}).note


def test_overloaded_clockwork_adds_the_excess_to_each_wait():
    assert figures("clockwork", service=12) == pytest.approx([1.2, 0.999, 999, 2 * 999])
    assert "no time to spare" in load("clockwork").run({"service": 12}).note


@pytest.mark.parametrize(("gap_spread", "service_spread"), [(50, 0), (0, 50), (100, 100)])
def test_variable_clockwork_follows_the_recursion(gap_spread, service_spread):
    gaps = np.array(clockwork.times(10, gap_spread, seed=1))
    services = np.array(clockwork.times(8, service_spread, seed=2))
    assert [gaps.mean(), services.mean()] == pytest.approx([10, 8])
    # The standard deviation of 1,000 exponential draws has a standard error of 4.5%.
    spreads = [100 * gaps.std() / 10, 100 * services.std() / 8]
    assert spreads == pytest.approx([gap_spread, service_spread], rel=0.18)
    waits = fifo_waits(np.roll(gaps, 1), services)
    found = figures("clockwork", gap_spread=gap_spread, service_spread=service_spread)
    assert found == pytest.approx([0.8, np.mean(waits > 0), waits.mean(), waits.max()])


def test_orders():
    between = stats.expon(scale=2).cdf(3) - stats.expon(scale=2).cdf(1)
    expected = [60, stats.poisson(60).std(), stats.poisson(60).pmf(60), 2, between]
    assert figures("orders") == pytest.approx(expected)
    assert figures("orders", gap_from=3, gap_to=1) == pytest.approx(expected)
    assert figures("orders", hours=4)[:2] == pytest.approx([120, 10.95], abs=0.005)


def test_twenty_minutes():
    assert figures("twenty_minutes") == pytest.approx([1.15, 0.25, 4.6, 1.15, 0.3, 17 / 20])
    assert "exactly" in load("twenty_minutes").run().note


def test_a_watch_that_ends_early_misses_part_of_the_stays():
    # By minute 9 the four visitors have spent 2 + 5 + 4 + 2 of their 2 + 5 + 5 + 7 minutes.
    by_hand = [13 / 9, 4 / 9, 19 / 4, 19 / 9, 5 / 9, 8 / 9]
    assert figures("twenty_minutes", until=9) == pytest.approx(by_hand)
    assert " 6 min" in load("twenty_minutes").run({"until": 9}).note


@pytest.mark.parametrize(
    ("clerks", "by_hand", "verdict"),
    [
        (20, [10, 10, 0.5, 11, 0], "keep up"),
        (11, [10, 10, 10 / 11, 11, 0], "keep up"),
        (10, [10, 10, 1, 11, 0], "never settles"),
        (8, [10, 8, 1, 11, 50 - 8 * 5], "overloaded"),
    ],
)
def test_busy_clerks(clerks, by_hand, verdict):
    assert figures("busy_clerks", clerks=clerks) == pytest.approx(by_hand)
    assert verdict in load("busy_clerks").run({"clerks": clerks}).note


def test_the_simulated_day_follows_the_slope_of_an_overload():
    day, _, slope = load("busy_clerks").run({"arrivals": 100, "clerks": 4}).chart.series
    # Some 800 Poisson arrivals supply nearly all of the variance.
    assert abs(day.y[-1] - slope.y[-1]) < 4 * 800**0.5
