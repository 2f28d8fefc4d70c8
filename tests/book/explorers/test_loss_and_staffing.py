"""The explorers of chapters 9 and 10, against chains solved as matrices."""

import itertools

import numpy as np
import pytest
from scipy.stats import gamma

from qtheory.explorers.catalogue import load
from tests.book.explorers.readings import figures
from tests.book.second_route import stationary
from tests.models.tagged_caller import answered_within

STATES = np.arange(400)


def queue_law(arrival_rate, service_rate, servers, abandonment_rate=0):
    return stationary(
        lambda n: arrival_rate,
        lambda n: min(n, servers) * service_rate + max(n - servers, 0) * abandonment_rate,
        len(STATES),
    )


def mean_line(law, servers):
    return law @ np.maximum(STATES - servers, 0)


def test_stroke_unit():
    p = stationary(lambda n: 2, lambda n: n / 5, 11)
    beds = p @ np.arange(11)
    assert figures("stroke_unit") == pytest.approx([10, p[10], beds, beds / 10])


def test_machine_repair():
    n = np.arange(11)
    p = stationary(lambda n: (10 - n) / 20, lambda n: min(n, 2) / 5, 11)
    found = p * (10 - n) / (p @ (10 - n))
    stay = 5 + 2.5 * found @ np.maximum(n - 1, 0)
    expected = [p @ n, p @ (10 - n), p @ np.minimum(n, 2) / 2, found[2:].sum(), stay]
    assert figures("machine_repair") == pytest.approx(expected)
    assert round(expected[0], 3) == 3.166


def test_pool_cars():
    # The weights are 27, 54, 45, 20 with six surveyors, and 27, 45, 30, 10 with five.
    assert figures("pool_cars") == pytest.approx([20 / 146, 10 / 112, 204 / 146])
    found = load("pool_cars").run().chart.series[1].y
    assert found == pytest.approx(np.array([27, 45, 30, 10]) / 112)


def test_nobody_is_refused_with_a_car_each():
    assert figures("pool_cars", surveyors=3)[:2] == pytest.approx([1 / 64, 0])


@pytest.mark.parametrize(("limit", "needed"), [(20, 13), (60, 11)])
def test_telephone_switch(limit, needed):
    def too_long(lines):
        ahead = queue_law(2, 1 / 3, lines)[lines:]
        return ahead @ gamma.sf(limit / 60, 1 + np.arange(len(ahead)), scale=3 / lines)

    if_lost = next(
        c for c in itertools.count(1) if stationary(lambda n: 6, lambda n: n, c + 1)[-1] < 0.01
    )
    assert too_long(needed) < 0.01 < too_long(needed - 1)
    assert figures("telephone_switch", limit=limit) == pytest.approx(
        [6, needed, too_long(needed), 6 / needed, if_lost]
    )


def test_cheapest_staff():
    lines = {clerks: mean_line(queue_law(50, 5, clerks), clerks) for clerks in range(11, 21)}
    cost, best = min((15 * clerks + 10 * line, clerks) for clerks, line in lines.items())
    assert figures("cheapest_staff") == pytest.approx([best, cost, 10 / best, 1.2 * lines[best]])


def test_impatient_callers():
    p = queue_law(25, 1 / 4, 105, abandonment_rate=1 / 2)
    served = p @ np.minimum(STATES, 105) / 100
    *impatient, patient = figures("impatient_callers")
    level = answered_within(1 / 3, 25, 1 / 4, 105, abandonment_rate=1 / 2, waiting_places=200)
    wait = 2.4 * mean_line(p, 105)
    assert impatient == pytest.approx([100, p[105:].sum(), 1 - served, level, wait])
    long_chain = stationary(lambda n: 100, lambda n: min(n, 105), 700)
    assert patient == pytest.approx(2.4 * long_chain[105:] @ np.arange(595))


def test_impatient_callers_have_a_steady_state_in_overload():
    _, _, hang_up, *_, patient = figures("impatient_callers", agents=80)
    assert 0.2 < hang_up < 0.21
    assert patient == "unbounded"
