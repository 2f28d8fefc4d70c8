"""Seeds, engines, executors, memory and progress."""

import io
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import qtheory
from qtheory.distributions import Gamma
from qtheory.simulation import Station, progress, simulate
from tests.simulation.examples import EVERYTHING, SHOP, values


def python(script, *options):
    root = Path(qtheory.__file__).parent.parent
    command = [sys.executable, *options, "-c", script]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("engine", ["fast", "python"])
def test_one_seed_gives_one_result_and_touches_no_global_state(engine):
    before = random.getstate(), np.random.get_state()[1].tolist()
    first = simulate(EVERYTHING, customers=1000, engine=engine)
    again = simulate(EVERYTHING, customers=1000, engine=engine, seed=first.seed, record=True)
    assert values(first) == values(again)
    assert values(first) != values(simulate(EVERYTHING, customers=1000, engine=engine))
    assert before == (random.getstate(), np.random.get_state()[1].tolist())


def test_one_seed_gives_two_systems_the_same_customers():
    fifo, other = (
        simulate(shop, customers=500, seed=1, record=True).customers
        for shop in (SHOP, replace(SHOP, discipline="siro", servers=2))
    )
    assert np.array_equal(fifo.arrival, other.arrival)
    assert np.array_equal(fifo.service, other.service)


@pytest.mark.parametrize("length", [{"customers": 70_000}, {"until": 900}, {"customers": 7}])
@pytest.mark.parametrize(("servers", "capacity"), [(1, None), (5, None), (3, 6), (4, 4)])
def test_the_express_loop_matches_the_general_one(servers, capacity, length):
    plain = Station(
        arrival_rate=0.97 * servers, service=Gamma(mean=1, sd=2), servers=servers, capacity=capacity
    )
    express, general = (
        simulate(shop, seed=1, record=True, **length)
        for shop in (plain, replace(plain, speed=lambda n: 1))
    )
    for name in ("customers", "path"):
        np.testing.assert_equal(vars(getattr(express, name)), vars(getattr(general, name)))
    for name, estimate in express.measures().items():
        assert estimate.batch_means == pytest.approx(getattr(general, name).batch_means, abs=1e-9)
    if length != {"customers": 7}:
        for name in ("number", "number_at_arrivals", "number_at_departures", "wait", "sojourn"):
            points = [0, 1, 2.5, 7]
            assert getattr(express, name).sf(points) == pytest.approx(
                getattr(general, name).sf(points)
            )


def test_the_python_engine_needs_only_the_standard_library():
    script = """
from qtheory.distributions import Exponential
from qtheory.simulation import Station, simulate
shop = Station(arrival_rate=0.9, service=Exponential(mean=1))
run = simulate(shop, customers=500, seed=1, record=True, engine="python")
print(run, run.customers, run.path, run.wait.ppf(0.9))
"""
    run = simulate(SHOP, customers=500, seed=1, record=True, engine="python")
    here = f"{run} {run.customers} {run.path} {run.wait.ppf(0.9)}\n"
    assert python(script, "-S", "-X", "utf8") == here


@pytest.mark.slow
@pytest.mark.parametrize(
    "make_executor",
    [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, multiprocessing.get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_an_executor_changes_nothing(make_executor):
    options = {"customers": 5000, "replications": 4, "seed": 1}
    expected = simulate(EVERYTHING, **options)
    with make_executor(2) as executor:
        found = simulate(EVERYTHING, executor=executor, **options)
    assert values(found) == values(expected)
    assert found.Wq.batch_means == expected.Wq.batch_means


@pytest.mark.parametrize("system", [SHOP, EVERYTHING], ids=["express", "general"])
def test_ten_times_the_customers_take_no_more_memory(system):
    def peak(customers):
        tracemalloc.start()
        try:
            simulate(system, customers=customers, seed=1).measures()
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    simulate(system, customers=200_000)
    # A longer run fills a few more of the fixed histogram bins. One byte a customer would show.
    assert peak(2_000_000) - peak(200_000) < 1_800_000


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_stops_an_endless_run():
    simulate(SHOP, customers=200_000)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGALRM])
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            simulate(SHOP, customers=10**10)
    finally:
        timer.cancel()
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize(
    ("terminal", "allow_stdin", "quiet_seconds", "shown"),
    [
        (True, None, 0, True),
        (True, None, 600, False),
        (False, None, 0, False),
        (False, True, 0, True),
        (True, False, 0, False),
    ],
    ids=["terminal", "short run", "log file", "live notebook", "notebook being built"],
)
def test_progress_shows_only_where_it_is_watched(
    monkeypatch, terminal, allow_stdin, quiet_seconds, shown
):
    class Screen(io.StringIO):
        def isatty(self):
            return terminal

    kernel = SimpleNamespace(get_parent=lambda: {"content": {"allow_stdin": allow_stdin}})
    shell = None if allow_stdin is None else SimpleNamespace(kernel=kernel)
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet_seconds)
    monkeypatch.setattr(sys, "stderr", screen := Screen())
    simulate(SHOP, customers=2000, engine="python")
    assert ("Simulating" in screen.getvalue()) == shown
