"""What the calculator finds beyond the averages, against closed forms and a chain's generator."""

import json
import math

import numpy as np
import pytest
from scipy.linalg import expm

from book.explorers.calculator import EXPLORER
from book.explorers.calculator.answer import (
    AVERAGES,
    LONG_WAITS,
    NUMBER,
    PERCENTILE,
    QUESTIONS,
    SERVERS,
)
from book.explorers.calculator.staffing import LOSSES, MEAN_WAIT, SERVICE_LEVEL, TARGETS
from book.explorers.calculator.stations import KINDS
from qtheory import servers_needed
from qtheory.explorers.session import attempt, evaluate

OPTION = {kind.model.__name__: option for option, kind in KINDS.items()}
CALL_CENTRE = {"arrivals": 600, "service": 3, "within": 20, "within_unit": "seconds"}
PER_MINUTE = {"arrival_rate": 10, "service_rate": 1 / 3}


def result(model, find, **typed):
    return attempt(EXPLORER, {"model": OPTION[model], "find": find, **typed}).result


def values(model, find, **typed):
    return [reading.value for reading in result(model, find, **typed).readings]


# Unless it says otherwise: 2 arrivals an hour, 20 minutes' service, and 2 servers.
@pytest.mark.parametrize(
    ("model", "typed", "chances"),
    [
        ("MM1", {}, [1 / 3, 2 / 9, 4 / 27]),
        ("MMc", {}, [1 / 2, 1 / 3, 1 / 9]),
        ("MGcc", {}, [9 / 17, 6 / 17, 2 / 17]),
        ("MGInf", {}, [math.exp(-2 / 3) * weight for weight in (1, 2 / 3, 2 / 9)]),
        ("MG1", {"service_law": "constant"}, [1 / 3, math.expm1(2 / 3) / 3]),
    ],
)
def test_chance_of_n_present(model, typed, chances):
    at_most = sum(chances)
    found = values(model, NUMBER, count=len(chances) - 1, **typed)
    assert found == pytest.approx([chances[-1], at_most, 1 - at_most])


@pytest.mark.parametrize(
    "typed",
    [{"over": 30}, {"over": 1800, "over_unit": "seconds"}, {"over": "0,5", "over_unit": "hours"}],
)
def test_share_who_wait_over_half_an_hour(typed):
    longer = 2 / 3 * math.exp(-(3 - 2) / 2)
    assert values("MM1", LONG_WAITS, **typed) == pytest.approx([longer, 1 - longer])


def on_time(minutes, *, joining, patience=math.inf, states=40):
    """The share of arrivals in service in time, by following one of them up the line."""
    arrival, desks = 1 / 30, 2 / 20
    ratios = [
        arrival * joining(n - 1) / (min(n, 2) / 20 + max(n - 2, 0) / patience)
        for n in range(1, states)
    ]
    weights = np.cumprod([1, *ratios])
    generator = np.zeros((states, states))  # Her place in line, where 0 is in service.
    for place in range(1, states):
        generator[place, place - 1] = desks + (place - 1) / patience
        generator[place, place] = -desks - place / patience
    served = expm(generator * minutes)[:, 0]
    return sum(w * joining(n) * served[max(n - 1, 0)] for n, w in enumerate(weights)) / sum(weights)


@pytest.mark.parametrize(
    ("model", "chain"),
    [
        ("MMc", {"joining": lambda n: 1}),
        ("MMcK", {"joining": lambda n: n < 5}),
        ("MGcc", {"joining": lambda n: n < 2}),
        ("ErlangA", {"joining": lambda n: 1, "patience": 15}),
        ("BirthDeath", {"joining": lambda n: (n < 5) * 0.8 ** max(n - 1, 0)}),
    ],
)
def test_a_service_level_counts_all_arrivals(model, chain):
    assert values(model, LONG_WAITS, over=10)[1] == pytest.approx(on_time(10, **chain))
    staffed = values(model, SERVERS, within=10, level=85)
    assert staffed[:2] == pytest.approx([2, on_time(10, **chain)])


def test_percentiles_of_the_wait_and_the_time_present():
    hours = [math.log(2 / 3 / 0.05), math.log(1 / 0.05)]
    assert values("MM1", PERCENTILE, percentile=95, time_unit="hours") == pytest.approx(hours)
    assert values("MM1", PERCENTILE, percentile=30)[0] == 0, "a third do not wait at all"


@pytest.mark.parametrize(
    ("model", "typed", "asked"),
    [
        ("MMc", {}, {}),
        ("ErlangA", {"patience": 0.25}, {"abandonment_rate": 4}),
        ("MMcK", {"line": 2}, {"waiting_places": 2}),
        ("MMcK", {"line": 0}, {"waiting_places": 0}),
    ],
)
@pytest.mark.parametrize("percent", [50, 80, 99])
def test_servers_for_a_service_level(model, typed, asked, percent):
    expected = servers_needed(**PER_MINUTE, **asked, service_level=percent / 100, within=1 / 3)
    assert values(model, SERVERS, **CALL_CENTRE, **typed, level=percent)[0] == expected


@pytest.mark.parametrize(
    ("model", "typed", "asked"),
    [
        ("MMc", {"target": MEAN_WAIT, "mean_wait": 0.1}, {"mean_wait": 0.1}),
        ("MGcc", {"target": LOSSES, "lost": 2}, {"prob_block": 0.02}),
        ("ErlangA", {"target": LOSSES}, {"prob_abandon": 0.01, "abandonment_rate": 1 / 15}),
    ],
)
def test_servers_for_other_targets(model, typed, asked):
    expected = servers_needed(**PER_MINUTE, **asked)
    assert values(model, SERVERS, **CALL_CENTRE, **typed)[0] == expected


@pytest.mark.parametrize("model", ["FiniteSource", "BirthDeath", "MGc", "GGc"])
@pytest.mark.parametrize("minutes", [0.01, 1, 10])
def test_the_search_finds_what_trying_each_number_does(model, minutes):
    busy = {"arrivals": 30, "population": 12}

    def mean_wait(servers):
        readings = result(model, AVERAGES, **busy, servers=servers, capacity=servers + 3).readings
        return next((each.value for each in readings if "Wq" in each.label), math.inf)

    fewest = next(servers for servers in range(1, 40) if mean_wait(servers) <= minutes)
    assert values(model, SERVERS, **busy, target=MEAN_WAIT, mean_wait=minutes)[0] == fewest


def test_a_target_met_exactly_is_met():
    assert values("MMc", SERVERS, target=MEAN_WAIT, mean_wait=2.5) == pytest.approx(
        [2, 2.5, 40, 1 / 3]
    )


@pytest.mark.parametrize(
    ("model", "find", "typed", "words"),
    [
        ("MGc", NUMBER, {}, "no formula for the chance of n present"),
        ("PriorityMG1", LONG_WAITS, {}, "no formula for the share who wait"),
        ("GGc", PERCENTILE, {}, "no formula for a percentile"),
        ("MGc", SERVERS, {"target": SERVICE_LEVEL}, "no formula for a service level"),
        ("MM1", SERVERS, {}, "servers are fixed"),
        ("MMc", SERVERS, {"target": LOSSES}, "loses nobody"),
        ("MMc", SERVERS, {"arrivals": 1e6}, "more than 10,000 servers"),
        ("MM1", PERCENTILE, {"percentile": 100}, "Percentile must be from 0.01 to 99.99"),
    ],
)
def test_what_cannot_be_found_is_said_plainly(model, find, typed, words):
    answer = result(model, find, **typed)
    assert words in answer.note
    assert not answer.readings


@pytest.mark.parametrize("model", OPTION)
def test_every_question_gets_an_answer_or_a_reason(model):
    asked = [{"find": find} for find in QUESTIONS] + [
        {"find": SERVERS, "target": t} for t in TARGETS
    ]
    for typed in asked:
        answer = evaluate("calculator", {"model": OPTION[model], **typed})
        json.dumps(answer, allow_nan=False)
        assert answer["readings"] or answer["note"].endswith(".")
        if answer["readings"]:
            assert ("approximation" in answer["note"]) == (model in ("MGc", "GGc"))
