"""Chapter 19's answers, from the log reader, the simulator and the mean-value relations."""

import tempfile
from pathlib import Path

import numpy as np
import sympy as sp

from qtheory.exercises import load
from qtheory.logs import example_path, read_log
from qtheory.simulation import Station, simulate
from tests.book.second_route import Simulated, confirms, fifo_waits, solved_wait


def mean_wait(rate, mean, second):
    return solved_wait(rate, mean, residual=rate * second / 2)


def replayed(arrivals, services, servers=1):
    station = Station(arrival_times=arrivals, service_times=services, servers=servers)
    return simulate(station, engine="python")


@confirms("19-parcel-counter")
def test_parcel_counter(**parameters):
    story = load("19-parcel-counter").with_parameters(parameters).story
    rows = [line.strip("| ") for line in story.splitlines() if line.startswith("| ")]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "counter.csv")).write_text("\n".join(rows))
        log = read_log(path)
    assert (log.customers, log.servers_seen) == (5, 1)
    return [log.Wq / 60, log.services.sum() / 1800]


@confirms("19-perfect-fit")
def test_perfect_fit():
    day = replayed([0, 10, 20, 30], [15, 15, 1, 1])
    agrees = np.isclose(day.L.value, day.throughput.value * day.W.value)
    return ["every such log agrees" if agrees else "True"]


@confirms("19-one-query")
def test_one_query(jobs, work, squares):
    # One long job and many equal ones, with these sums.
    short, long = sp.symbols("short long", positive=True)
    sums = [(jobs - 1) * short + long - work, (jobs - 1) * short**2 + long**2 - squares]
    ((short, long),) = sp.solve(sums, [short, long])
    times = np.array([float(short)] * (jobs - 1) + [float(long)])
    return [
        times.var() / times.mean() ** 2,
        mean_wait(jobs / 36_000, times.mean(), np.mean(times**2)),
    ]


@confirms("19-second-window")
def test_second_window(first, second, fourth):
    log = [0, 1, 3, 4, 9, 11], [first, second, 2, fourth, 3, 2]
    return [replayed(*log, servers).Wq.value for servers in (1, 2)]


@confirms("19-help-line")
def test_help_line(answered, lost):
    def keeps_up(calls, agents):
        arrivals = [480 * k / calls for k in range(calls)]
        return replayed(arrivals, [6] * calls, agents).Wq.value == 0

    needed = next(agents for agents in range(1, 9) if keeps_up(answered + lost + 1, agents))
    return ["Step 2" if keeps_up(answered, 3) and needed > 3 else "Step 4", needed]


@confirms("19-wrap-up")
def test_wrap_up(rate, sd, notes):
    rng = np.random.default_rng(19)
    gaps, calls = rng.exponential(60 / rate, 10**6), rng.gamma((4 / sd) ** 2, sd**2 / 4, 10**6)
    with_notes = np.array([4 - sd, 4 + sd]) + notes / 60  # Any law with this mean and sd will do.
    return [
        Simulated.mean_of(fifo_waits(gaps, calls)),
        mean_wait(rate / 60, with_notes.mean(), np.mean(with_notes**2)),
    ]


@confirms("19-headroom")
def test_headroom():
    g, lam, mean, second, w = map(sp.Symbol, ("g", "lambda", "E[S]", "E[S^2]", "w"))
    return sp.solve(mean_wait(g * lam, mean, second) - w, g)


@confirms("19-how-long-to-watch")
def test_how_long_to_watch(percent, within):
    lam, n = sp.symbols("lambda n", positive=True)
    wait, rate = mean_wait(lam, 1, 1), sp.Rational(percent, 100)
    spread = (wait.diff(lam) * lam / sp.sqrt(n) / wait).subs(lam, rate)
    (needed,) = sp.solve(sp.Rational(196, 100) * spread - sp.Rational(within, 100), n)
    shifts = [rate - 0.04, rate + 0.04]
    overall = sum(each * wait.subs(lam, each) for each in shifts) / sum(shifts)
    return [needed, bool(overall > wait.subs(lam, rate))]


@confirms("19-starved-worker")
def test_starved_worker(growth):
    path = example_path("one_worker")
    log, cpu = read_log(path), read_log(path, service="cpu_ms").services
    watched, elapsed, on_core, squares = np.round(
        [log.arrival_times[-1], log.services.sum(), cpu.sum(), np.sum(cpu**2)]
    )
    count, gaps = log.customers, np.diff(log.arrival_times, prepend=0)

    def predicted(growth):
        return mean_wait(growth * count / watched, on_core / count, squares / count)

    starved, alone = (fifo_waits(gaps / 2, times).mean() for times in (log.services, cpu))
    quoted = (round(starved), round(alone, 1), round(float(predicted(2)), 1)) == (338, 5.4, 4.7)
    remedy = "A core" if fifo_waits(gaps / growth, cpu).mean() < 100 else "A second worker"
    return [1 - on_core / elapsed, predicted(growth), remedy, quoted]
