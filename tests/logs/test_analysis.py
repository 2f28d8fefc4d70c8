"""Checks and predictions, on logs whose true model is known."""

import hashlib
import heapq
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from qtheory.logs import checks, example_path, read_log


def waits_of(arrival, service, servers):
    free, waits = [0.0] * servers, []
    for time, length in zip(arrival, service, strict=True):
        start = max(time, heapq.heappop(free))
        heapq.heappush(free, start + length)
        waits.append(start - time)
    return np.array(waits)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def log_of(tmp_path):
    def log_of(gaps, service, working=1, **options):
        arrival = np.cumsum(gaps)
        start = arrival + waits_of(arrival, service, working)
        frame = pd.DataFrame({"arrival": arrival, "start": start, "end": start + service})
        frame.to_csv(tmp_path / "log.csv")
        return read_log(tmp_path / "log.csv", **options)

    return log_of


def answers(log):
    return {name: check.answer for name, check in log.checks.items()}


def test_an_mm2_queue_is_recognized(log_of, rng):
    gaps, service = rng.exponential(1, 4000), rng.exponential(1.4, 4000)
    log = log_of(gaps, service, working=2)
    assert set(answers(log).values()) == {"yes"}
    assert (log.servers_seen, log.obstacles) == (2, [])
    assert "M/M/2" in log.verdict
    one, two, three = log.what_if
    rho = service.mean() / gaps[1:].mean() / 2
    assert two.MMc == pytest.approx(rho**2 / (1 - rho**2) * service.mean())
    assert (one.MMc, one.MGc, one.utilization) == (None, None, pytest.approx(2 * rho))
    for each in (one, two, three):
        assert each.replay == pytest.approx(waits_of(np.cumsum(gaps), service, each.servers).mean())


def test_general_service_gets_pollaczek_khinchine(log_of, rng):
    gaps, service = rng.exponential(1, 4000), rng.uniform(0.4, 1, 4000)
    log, rate = log_of(gaps, service), 1 / gaps[1:].mean()
    assert log.predict().MGc == pytest.approx(
        rate * np.mean(service**2) / 2 / (1 - rate * service.mean())
    )
    assert answers(log)["exponential"] == "no"
    assert "M/G/1" in log.verdict


def test_appointments_are_not_poisson(log_of, rng):
    log = log_of(rng.uniform(0.8, 1.2, 2000), rng.exponential(0.6, 2000))
    assert (answers(log)["poisson"], answers(log)["steady"]) == ("no", "yes")
    assert "G/G/1" in log.verdict


@pytest.mark.parametrize(
    ("gap", "length", "options", "reason"),
    [
        (np.tile(np.repeat([1, 2.5], 100), 10), 0.7, {}, "rate changes"),
        (1, 1.2, {}, "queue grows"),
        (1, np.repeat([0.2, 0.8], 1000), {}, "slow and fast runs"),
        (1, 0.7, {"servers": 2}, "seem to be free"),
    ],
)
def test_it_says_why_no_steady_model_fits(log_of, rng, gap, length, options, reason):
    log = log_of(rng.exponential(gap, 2000), rng.exponential(length, 2000), **options)
    assert log.verdict.startswith("No steady model fits")
    assert reason in log.verdict


def test_a_log_too_short_to_settle(log_of):
    assert "to settle" in log_of(np.full(100, 1.0), np.full(100, 0.97)).verdict


def test_a_tiny_log_passes_nothing(log_of, rng):
    log = log_of(rng.exponential(1, 12), rng.exponential(0.5, 12))
    assert set(answers(log).values()) == {"cannot tell"}
    assert log.Wq_interval is None


def test_each_spell_is_replayed_from_empty(read_text):
    rows = [f"{day},{arrival},0,10" for day in ("a", "b") for arrival in (0, 1)]
    log = read_text(" | ".join(["day,arrival,wait,service", *rows]))
    assert (log.servers_seen, log.predict(servers=1).replay) == (2, 4.5)


def test_rounded_lengths_invent_no_server(read_text, rng):
    arrival, service = np.cumsum(rng.exponential(100, 500)), rng.exponential(80, 500)
    rows = np.round([arrival, waits_of(arrival, service, 1), service]).T
    text = "\n".join(["arrival,wait,service", *(",".join(map(str, row)) for row in rows)])
    assert read_text(text).servers_seen == 1


@pytest.mark.parametrize("tick", [0, 0.1, 0.8, 5])
@pytest.mark.parametrize("size", [40, 2000])
def test_false_alarms_are_rare_however_times_are_rounded(rng, size, tick):
    trials, alarms = 300, np.zeros(3)
    for _ in range(trials):
        times = np.cumsum(rng.exponential(1, size)) + rng.uniform(0, 5)
        gaps = np.diff(times // tick * tick if tick else times)
        found = (
            checks.poisson(gaps, tick),
            checks.steady(gaps, tick),
            checks.exponential("", gaps, tick),
        )
        alarms += [check.answer in ("no", "roughly") for check in found]
    # The Poisson check is two tests at 1%. This is 2% and four standard errors.
    assert alarms.max() / trials < 0.02 + 4 * np.sqrt(0.02 / trials)


def test_the_critical_distance_allows_for_the_fitted_mean(rng):
    samples = rng.exponential(1, (4000, 100))
    alarms = sum(checks.exponential("", sample, 0).answer != "yes" for sample in samples)
    # 1% is 40 ± 6. The table for a known mean would give about 2.
    assert 15 < alarms < 65


def test_a_huge_log_is_not_failed_for_a_trifle(rng):
    assert checks.exponential("", rng.gamma(1.05, size=300_000), 0).answer == "roughly"
    drifting = rng.exponential(np.linspace(1, 1.1, 300_000))
    assert checks.steady(drifting, 0).answer == "roughly"


def test_batches_show_even_in_coarse_times(rng):
    times = np.repeat(np.cumsum(rng.exponential(1, 1000)), 3) // 2 * 2
    assert checks.poisson(np.diff(times), 2).answer == "no"


@pytest.mark.parametrize(
    "name",
    ["one_worker", "one_worker_busy", "two_workers", "lookup_one_worker", "lookup_two_workers"],
)
def test_the_measured_logs_agree_with_their_records(name):
    path = example_path(name)
    record, frame = json.loads(path.with_suffix(".json").read_text()), pd.read_csv(path)
    log = read_log(path)
    assert (log.arrivals, log.customers) == (record["sent"], record["answered"])
    assert log.servers_seen == log.servers == record["workers"]
    assert log.Wq == pytest.approx((frame.start_ms - frame.arrival_ms).mean())


def test_an_unknown_example_lists_the_known():
    with pytest.raises(ValueError, match="one_worker"):
        example_path("nothing")


@pytest.mark.parametrize("options", [[], ["--work", "sleep", "--rate", "40"]])
def test_the_measuring_script_writes_a_log_and_keeps_an_old_one(tmp_path, options):
    script = example_path("one_worker").with_name("measure.py")
    command = [sys.executable, script, "trial", "--requests", "8", *options]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=120)
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 2
    log = read_log(tmp_path / "trial.csv")
    assert (log.customers, log.servers_seen) == (8, 1)


def test_the_forecast_was_made_from_the_first_run_and_before_the_second():
    path = example_path("lookup_one_worker")
    first, forecast, second = (
        json.loads(path.with_name(f"lookup_{name}.json").read_text())
        for name in ("one_worker", "forecast", "two_workers")
    )
    assert first["ended"] < forecast["made"] < second["began"]
    assert forecast["log_sha256"] == hashlib.sha256(path.read_text().encode()).hexdigest()


def test_the_forecasting_script_finds_the_wait_of_mm2_and_keeps_an_old_forecast(tmp_path, rng):
    arrival, service = np.cumsum(rng.exponential(1, 5000)), rng.exponential(0.8, 5000)
    start = arrival + waits_of(arrival, service, 1)
    times = {"arrival_ms": arrival, "start_ms": start, "end_ms": start + service}
    pd.DataFrame({**times, "worker": 1}).to_csv(tmp_path / "log.csv")
    script = example_path("one_worker").with_name("forecast.py")
    command = [sys.executable, script, "log.csv", "forecast.json", "--trials", "100"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=120)
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 2
    found = json.loads((tmp_path / "forecast.json").read_text())["mean_wait_ms"]
    assert found["low"] < 0.8 * 0.4**2 / (1 - 0.4**2) < found["high"] < 2 * found["low"]
