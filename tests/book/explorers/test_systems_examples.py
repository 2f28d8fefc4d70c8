"""The explorers of chapters 15 to 17, against arithmetic, recursions and simulation."""

import math

import numpy as np
import pytest

import qtheory as qt
from qtheory.explorers.catalogue import load
from tests.book.explorers.readings import figures


def erlang_c(offered, servers):
    waiting = offered**servers / math.factorial(servers) / (1 - offered / servers)
    return waiting / (waiting + sum(offered**n / math.factorial(n) for n in range(servers)))


@pytest.mark.parametrize(
    ("rule", "waits"),
    [
        ("In order of arrival", [44, 44, 44]),
        ("Builds first", [220 / 3, 44 / 3, 68]),
        ("Checks first", [44 / 3, 220 / 3, 20]),
        ("Checks interrupt", [4 / 3, 260 / 3, 100 / 11]),
    ],
)
def test_build_server(rule, waits):
    assert figures("build_server", rule=rule) == pytest.approx([0.8, *waits])


def test_at_full_load_only_the_top_class_keeps_up():
    result = load("build_server").run({"builds": 1.8})
    assert [each.value for each in result.readings] == [1, pytest.approx(12.8 / 0.6), "no limit"]
    assert "Only the checks" in result.note
    assert not figures("build_server", builds=1.8, rule="In order of arrival")


def test_job_sizes():
    fifo, spt, ps, srpt = figures("job_sizes")
    assert (fifo, ps) == pytest.approx((5, 5))
    for rule, shown in (("spt", spt), ("srpt", srpt)):
        station = qt.Station(arrival_rate=0.8, service=qt.LogNormal(mean=1, sd=1), discipline=rule)
        stay = qt.simulate(station, customers=300_000, seed=1).W
        assert stay.agrees_with(shown)
        assert not stay.agrees_with(spt + srpt - shown)


def test_appointments():
    root = 0
    for _ in range(200):
        root = math.exp(-1.25 * (1 - root))
    assert figures("appointments") == pytest.approx([0.8, root, 12 * root / (1 - root), 24])
    assert figures("appointments", irregularity=1) == pytest.approx([0.8, 0.8, 48, 48])


def test_loading_bays():
    wait = 0.625 * erlang_c(2.5, 3) * 30 / 0.5
    assert figures("loading_bays") == pytest.approx([5 / 6, wait, wait / 12])
    assert "approximation" in load("loading_bays").run().note


def test_warehouse_store():
    counter = 60 * erlang_c(2.4, 3) / 12
    stay = 0.4 * 15 + 0.6 * (counter + 3) + 6
    assert figures("warehouse_store") == pytest.approx([stay, stay * 80 / 60, counter, 16 / 3])


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "the till, which fills at 90 "),
        ({"cashiers": 2}, "the counter, which fills at 100 "),
        ({"arrivals": 90}, "The till cannot keep up"),
        ({"clerks": 2}, "The counter cannot keep up"),
    ],
)
def test_the_store_names_its_bottleneck(values, words):
    assert words in load("warehouse_store").run(values).note


def test_quarry():
    demands, present = np.array([4, 3]), 0
    for lorries in range(1, 11):
        times = demands * (1 + present)
        flow = lorries / (20 + times.sum())
        present = flow * times
    assert figures("quarry") == pytest.approx([60 * flow, 4 * flow, 3 * flow, times.sum() - 7])


def test_the_candy_line_covers_the_exact_output():
    # Solving the eight-state chain of three exponential machines with no buffers gives 22/39.
    output, interval, alone = figures("candy_line")
    low, high = map(float, interval.split(" to "))
    assert low < 60 * 22 / 39 < high < 60 * 2 / 3
    assert low < output < high
    assert alone == 60
    assert "estimates from a short run" in load("candy_line").run().note


def test_a_steady_candy_line_runs_at_the_pace_of_its_slowest_machine():
    result = load("candy_line").run({"sd": 0, "wrapper": 80, "buffer": 2})
    working, blocked, starved = (series.y for series in result.chart.series)
    assert result.readings[0].value == pytest.approx(45, abs=0.15)
    assert working == pytest.approx([75, 100, 75], abs=0.5)
    assert blocked == pytest.approx([25, 0, 0], abs=0.5)
    assert starved == pytest.approx([0, 0, 25], abs=0.5)
