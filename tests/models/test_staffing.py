import numpy as np
import pytest

import qtheory as qt
from qtheory import ErlangA
from qtheory.models.staffing import cheapest_servers, share_late
from tests.models.markov_reference import Reference
from tests.models.tagged_caller import answered_within


@pytest.mark.parametrize(("load", "needed"), [(0.1, 1), (10_000, 10_013), (57.3, 63)])
def test_the_answer_meets_the_target_and_one_fewer_does_not(load, needed):
    rates = {"arrival_rate": load / 180, "service_rate": 1 / 180}
    assert qt.servers_needed(**rates, service_level=0.8, within=20) == needed
    assert Reference(*rates.values(), needed).wait_sf(20) <= 0.2
    assert needed == 1 or Reference(*rates.values(), needed - 1).wait_sf(20) > 0.2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"service_level": 1}, "service_level"),
        ({"service_level": 80}, "service_level"),
        ({"within": -1}, "within"),
        ({"lost_are_late": "no"}, "lost_are_late"),
        ({"arrival_rate": 1e9}, "1,000,000"),
    ],
)
def test_impossible_targets(change, message):
    good = {"arrival_rate": 2, "service_rate": 1, "service_level": 0.8, "within": 1}
    with pytest.raises(ValueError, match=message):
        qt.servers_needed(**{**good, **change})


def test_the_telephone_switch():
    switch = {"arrival_rate": 2, "service_rate": 1 / 3}
    assert qt.servers_needed(**switch, service_level=0.99, within=1 / 3) == 13


def line(servers, arrival, abandonment_rate=0, waiting_places=None):
    """The measures of a long truncated chain with unit service rate, or None if it is unstable."""
    if waiting_places is None and not abandonment_rate and servers <= arrival:
        return None
    n = np.arange(servers + (3000 if waiting_places is None else waiting_places) + 1)
    in_line = np.maximum(n - servers, 0)
    p = np.cumprod([1, *(arrival / (n - in_line + abandonment_rate * in_line)[1:])])
    p /= p.sum()
    return {
        "Lq": p @ in_line,
        "mean_wait": p @ in_line / (arrival * (1 - p[-1])),
        "prob_block": p[-1],
        "prob_abandon": abandonment_rate * (p @ in_line) / arrival,
    }


@pytest.mark.parametrize("arrival", [0.2, 7.5, 41])
@pytest.mark.parametrize(
    ("targets", "kind"),
    [
        ({"mean_wait": 0.01}, {}),
        ({"prob_block": 0.3}, {"waiting_places": 0}),
        ({"prob_block": 0.001, "mean_wait": 0.05}, {"waiting_places": 5}),
        ({"prob_abandon": 0.2}, {"abandonment_rate": 0.5}),
        ({"prob_abandon": 0.2, "mean_wait": 0.001}, {"abandonment_rate": 3}),
    ],
)
def test_targets_against_trying_every_number(arrival, targets, kind):
    def suffices(servers):
        found = line(servers, arrival, **kind)
        return found and all(found[name] <= limit for name, limit in targets.items())

    needed = qt.servers_needed(arrival_rate=arrival, service_rate=1, **targets, **kind)
    assert needed == next(filter(suffices, range(1, 99)))


LOSING = [
    {"abandonment_rate": 0.5},
    {"abandonment_rate": 20},
    {"waiting_places": 0},
    {"waiting_places": 1},
    {"waiting_places": 12},
]


def losing_queue(arrival, servers, abandonment_rate=0, waiting_places=None):
    station = {"arrival_rate": arrival, "service_rate": 1, "servers": servers}
    if abandonment_rate:
        return ErlangA(**station, abandonment_rate=abandonment_rate)
    return qt.MMcK(**station, capacity=servers + waiting_places)


@pytest.mark.parametrize("kind", LOSING, ids=str)
@pytest.mark.parametrize(("arrival", "within"), [(0.3, 2), (10, 0), (10, 0.1), (10, 50)])
def test_the_service_level_against_the_chain_of_a_tagged_caller(arrival, within, kind):
    staffs = range(1, 25)
    levels = [answered_within(within, arrival, 1, servers, **kind) for servers in staffs]
    found = [1 - share_late(losing_queue(arrival, servers, **kind), within) for servers in staffs]
    assert found == pytest.approx(levels, abs=1e-10)
    assert np.diff(found).min() > -1e-15  # The bisection relies on this.
    for level in (0, 0.35, 0.8, 0.999):
        target = {"service_level": level, "within": within}
        needed = qt.servers_needed(arrival_rate=arrival, service_rate=1, **target, **kind)
        assert needed == next(c for c in staffs if levels[c - 1] >= level)


def test_callers_who_hang_up_within_the_limit_do_not_excuse_the_agents():
    centre = {"arrival_rate": 100 / 1800, "service_rate": 1 / 180, "abandonment_rate": 1 / 30}
    levels = [answered_within(60, 100 / 1800, 1 / 180, agents, 1 / 30) for agents in (9, 10)]
    assert levels[0] < 0.8 < levels[1]
    assert qt.servers_needed(**centre, service_level=0.8, within=60) == 10
    assert qt.servers_needed(**centre, service_level=0.8, within=60, lost_are_late=False) == 1


@pytest.mark.parametrize("kind", [{"abandonment_rate": 2}, {"waiting_places": 3}], ids=str)
def test_the_service_level_against_simulation(kind):
    queue = losing_queue(10, 8, **kind)
    callers = qt.simulate(queue, customers=100_000, seed=1, record=True, engine="python").customers
    on_time = np.asarray(callers.start) - callers.arrival <= 0.2  # The lost have no start.
    batches = [batch.mean() for batch in np.array_split(on_time, 25)]
    margin = 4 * np.std(batches, ddof=1) / 5
    assert abs(on_time.mean() - (1 - share_late(queue, 0.2))) < margin
    assert abs(on_time.mean() - queue.wait.cdf(0.2)) > margin


@pytest.mark.parametrize("kind", LOSING, ids=str)
@pytest.mark.parametrize("arrival", [0, 10, 5000])
def test_the_servers_can_carry_all_who_are_to_be_answered(arrival, kind):
    target = {"service_level": 0.8, "within": 1}
    needed = qt.servers_needed(arrival_rate=arrival, service_rate=1, **target, **kind)
    assert 0.8 * arrival <= needed <= arrival + 1


@pytest.mark.parametrize("kind", LOSING, ids=str)
def test_the_service_level_can_count_waits_alone(kind):
    target = {"service_level": 0.8, "within": 0.1, "lost_are_late": False}
    needed = qt.servers_needed(arrival_rate=10, service_rate=1, **target, **kind)
    levels = {c: losing_queue(10, c, **kind).wait.cdf(0.1) for c in range(1, 20)}
    assert needed == next(c for c in levels if levels[c] >= 0.8)


def test_when_a_server_only_breaks_even_the_fewest_win():
    prices = {"server_cost": 1, "loss_cost": 1}
    assert cheapest_servers(arrival_rate=1e4, service_rate=1, abandonment_rate=1, **prices) == 1


def test_a_target_met_exactly_is_met():
    assert qt.servers_needed(arrival_rate=1, service_rate=1, prob_block=0.2) == 2
    assert qt.servers_needed(arrival_rate=0.2, service_rate=1, service_level=0.8, within=0) == 1


@pytest.mark.parametrize("arrival", [0.2, 7.5, 41])
@pytest.mark.parametrize(
    ("waiting", "loss", "kind"),
    [
        (0, 0, {}),
        (10, 0, {}),
        (0, 4, {"waiting_places": 0}),
        (3, 0, {"waiting_places": 4}),
        (9, 0.5, {"waiting_places": 4}),
        (0.1, 0.5, {"abandonment_rate": 2}),
        (5, 3, {"abandonment_rate": 2}),
    ],
)
def test_costs_against_trying_every_number(arrival, waiting, loss, kind):
    def cost(servers):
        if (found := line(servers, arrival, **kind)) is None:
            return np.inf
        lost = arrival * (found["prob_block"] + found["prob_abandon"])
        return servers + waiting * found["Lq"] + loss * lost

    prices = {"server_cost": 1, "waiting_cost": waiting, "loss_cost": loss}
    best = cheapest_servers(arrival_rate=arrival, service_rate=1, **prices, **kind)
    assert best == min(range(1, 70), key=cost)


@pytest.mark.parametrize(
    ("search", "given", "message"),
    [
        (qt.servers_needed, {}, "Give a target"),
        (qt.servers_needed, {"service_level": 0.8}, "within"),
        (qt.servers_needed, {"mean_wait": 0}, "mean_wait"),
        (qt.servers_needed, {"prob_block": 0}, "prob_block"),
        (qt.servers_needed, {"prob_block": 0.1, "mean_wait": 1}, "waiting_places"),
        (qt.servers_needed, {"prob_abandon": 0.1}, "abandonment_rate"),
        (qt.servers_needed, {"mean_wait": 1, "abandonment_rate": 1, "waiting_places": 2}, "both"),
        (cheapest_servers, {"server_cost": 0}, "server_cost"),
        (cheapest_servers, {"server_cost": 1, "loss_cost": 1}, "loss_cost"),
    ],
)
def test_questions_with_no_answer(search, given, message):
    with pytest.raises(ValueError, match=message):
        search(arrival_rate=2, service_rate=1, **given)
