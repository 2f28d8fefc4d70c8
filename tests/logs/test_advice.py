"""Servers, what-ifs and hourly advice, on simulated logs whose truth is known."""

import heapq
import json

import numpy as np
import pandas as pd
import pytest

from qtheory.cli import main
from qtheory.logs import example_path, read_log
from qtheory.logs.replay import Roster, replay
from qtheory.simulation import Station, simulate

HOUR, DAY, OPENING = 3600, 86_400, 9
CALLS = [30, 45, 70, 110, 70, 45, 40, 30]  # In each hour from 09:00, of 3 minutes on average.
SHIFTS = [3, 4, 5, 6, 5, 3, 3, 3]


def traffic(calls=CALLS, days=10, seed=1, opening=OPENING):
    rng = np.random.default_rng(seed)
    hours = [
        day * DAY + (opening + hour + rng.random(rng.poisson(rate))) * HOUR
        for day in range(days)
        for hour, rate in enumerate(calls)
    ]
    arrival = np.sort(np.concatenate(hours))
    return arrival, rng.gamma(2, 90, len(arrival))


def daily(counts, step=HOUR, days=10):
    """A schedule that repeats every day from 09:00. The last count holds overnight."""
    times = [
        day * DAY + OPENING * HOUR + k * step for day in range(days) for k in range(len(counts))
    ]
    return {0: counts[0], **dict(zip(times, counts * days, strict=True))}


def true_waits(arrival, service, servers):
    staff = {"server_schedule" if isinstance(servers, dict) else "servers": servers}
    station = Station(arrival_times=arrival, service_times=service, **staff)
    return simulate(station, record=True).customers.wait


def hourly(arrival, values):
    return pd.Series(values).groupby(arrival % DAY // HOUR).mean().to_numpy()


@pytest.fixture
def log_of(tmp_path):
    def log_of(arrival, wait, service, **options):
        """A log with dates and whole seconds. A wait of NaN is a customer who hung up."""
        seconds = {"arrival": arrival, "start": arrival + wait, "end": arrival + wait + service}
        frame = pd.DataFrame(seconds).round()
        frame = frame.apply(lambda t: pd.Timestamp("2025-03-03") + pd.to_timedelta(t, "s"))
        frame.to_csv(tmp_path / "log.csv", index=False)
        return read_log(tmp_path / "log.csv", **options)

    return log_of


def words(log):
    return " ".join(repr(log).split())


def assert_no_what_if(log, cause):
    assert (log.replay.reproduces, log.replay.one_more, log.replay.one_fewer) == (False, None, None)
    assert cause in log.replay.causes[0]
    assert {(period.one_more, period.needed) for period in log.periods} == {(None, None)}
    for shown in (repr(log), log._repr_html_()):
        assert "cannot be said" in shown
        assert not any(word in shown for word in ("(now)", "one more", "Needed"))
    assert all("Do not act" in repr(each) for each in log.what_if)


@pytest.mark.parametrize("seed", range(5))
def test_the_replay_is_the_simulators(seed):
    rng = np.random.default_rng(seed)
    arrival, service = np.cumsum(rng.exponential(1, 300)), rng.exponential(2, 300)
    times, counts = np.append(0, np.cumsum(rng.exponential(2, 200))), rng.integers(0, 6, 201)
    counts[-1] = 2
    expected = true_waits(arrival, service, dict(zip(times.tolist(), counts.tolist(), strict=True)))
    assert replay(arrival, service, Roster(times, counts)) == pytest.approx(expected, abs=1e-6)


def test_a_varying_load_is_given_hour_by_hour(log_of):
    arrival, service = traffic()
    wait, with_seven = (true_waits(arrival, service, count) for count in (6, 7))
    log = log_of(arrival, wait, service)
    assert (log.servers, log.replay.reproduces, log.replay.shifts) == (6, True, False)
    assert log.replay.one_more == pytest.approx(with_seven.mean(), rel=0.03)
    assert [period.start / HOUR for period in log.periods] == list(range(9, 17))
    assert [period.Wq for period in log.periods] == pytest.approx(hourly(arrival, wait), abs=1)
    for period, calls in zip(log.periods, CALLS, strict=True):
        assert abs(period.rate * HOUR - calls) < 4 * (calls / 10) ** 0.5
    assert "from 12:00 to 13:00" in log.headline[1]
    assert "M/M/c" not in repr(log)


@pytest.mark.parametrize("target", [10, 30])
def test_the_servers_needed_meet_the_target_with_few_to_spare(log_of, target):
    arrival, service = traffic()
    log = log_of(arrival, true_waits(arrival, service, 6), service)
    assert len(log.periods) == 8  # They are worked out again for a new target.
    log.target = target
    needed = [period.needed for period in log.periods]
    waits = hourly(arrival, true_waits(arrival, service, daily(needed)))
    assert [period.Wq_needed for period in log.periods] == pytest.approx(waits, abs=1)
    assert waits.max() < target + 1
    fewer = hourly(arrival, true_waits(arrival, service, daily([count - 1 for count in needed])))
    assert fewer.min() > target


def test_quiet_days_do_not_hide_what_busy_days_need(log_of):
    busy, quiet = traffic([100, 200, 400] * 2, days=2), traffic([10, 20, 40] * 2, days=2, seed=2)
    arrival, service = np.append(busy[0], quiet[0] + 2 * DAY), np.append(busy[1], quiet[1])
    log = log_of(arrival, true_waits(arrival, service, 21), service)
    enough, fewer = (daily([each.needed - k for each in log.periods], days=4) for k in (0, 2))
    assert hourly(arrival, true_waits(arrival, service, enough)).max() < log.target + 1
    assert hourly(arrival, true_waits(arrival, service, fewer)).min() > log.target


def test_shifts_are_found(log_of):
    arrival, service = traffic()
    log = log_of(arrival, true_waits(arrival, service, daily(SHIFTS)), service)
    assert (log.replay.reproduces, log.replay.shifts, log.replay.one_fewer) == (True, True, None)
    assert [period.servers for period in log.periods] == SHIFTS
    truth = true_waits(arrival, service, daily([count + 1 for count in SHIFTS])).mean()
    assert log.replay.one_more == pytest.approx(truth, rel=0.15)
    assert "shifts" in log.predict().caveat


def test_a_queue_before_opening_and_over_lunch(log_of):
    arrival, service = traffic([20] * 8, opening=8.5)
    hours = daily([2, 2, 2, 0, 2, 2, 2, 2, 2, 0]) | {10 * DAY: 2, 0: 0}
    log = log_of(arrival, true_waits(arrival, service, hours), service)
    truth = true_waits(arrival, service, {t: count and count + 1 for t, count in hours.items()})
    assert log.replay.one_more == pytest.approx(truth.mean(), rel=0.1)
    assert [each.label[:2] for each in log.periods if each.servers == 0] == ["08", "12"]
    assert "Nobody was serving from 08:00 to 09:00, 12:00 to 13:00." in words(log)
    assert "one more server while open" in log.headline[-1]


@pytest.mark.parametrize(("hour", "share"), [(12, 1), (12, 0.7), (16, 1)])
def test_an_hour_of_hang_ups_is_shown_and_staffed_for_all(log_of, hour, share):
    arrival, service = traffic()
    then = arrival % DAY // HOUR == hour
    lost = then & (np.random.default_rng(3).random(len(arrival)) < share)
    wait = np.full(len(arrival), np.nan)
    wait[~lost] = true_waits(arrival[~lost], service[~lost], 6)
    if share == 1:  # Nor is anybody from the hour before served.
        wait[(arrival + wait + 1) % DAY // HOUR == hour] = np.nan
    log = log_of(arrival, wait, service)
    row = log.to_dict()["periods"][hour - OPENING]
    assert (row["arrivals"], row["unserved"]) == pytest.approx((then.sum(), lost.sum()), abs=1)
    assert row["load"] == pytest.approx(CALLS[hour - OPENING] * 180 / HOUR, rel=0.2)
    assert (row["servers"] == 0) == (row["Wq"] is None) == (share == 1)
    assert f"Losses were worst from {hour}:00" in words(log)
    needed = daily([each.needed for each in log.periods])
    assert hourly(arrival, true_waits(arrival, service, needed)).max() < 1.3 * log.target
    (axes,) = log.plot("periods").axes
    assert [text.get_text() for text in axes.texts] == [f"{lost.sum() / then.sum():.0%}\nlost"]
    json.dumps(log.to_dict(), allow_nan=False)


@pytest.mark.parametrize("counts", [[5] * 8, SHIFTS])
def test_chosen_hours_inherit_the_backlog(log_of, counts):
    arrival, service = traffic()
    wait, more = (true_waits(arrival, service, daily([n + k for n in counts])) for k in (0, 1))
    log = log_of(arrival, wait, service, hours="13-15")
    chosen = np.isin(arrival % DAY // HOUR, [13, 14])
    assert log.replay.Wq == pytest.approx(wait[chosen].mean(), rel=0.05)
    assert log.replay.one_more == pytest.approx(more[chosen].mean(), rel=0.15)
    assert {each.label[:2] for each in log.periods} == {"13", "14"}


@pytest.mark.parametrize("weekend", [CALLS, [10] * 8])
def test_unlike_days_are_pointed_out(log_of, weekend):
    week, end = traffic(days=5), traffic(weekend, days=2, seed=2)
    arrival, service = np.append(week[0], end[0] + 5 * DAY), np.append(week[1], end[1])
    log = log_of(arrival, true_waits(arrival, service, 6), service)
    assert ("The days differ much" in words(log)) == (weekend != CALLS)


def test_steps_of_one_job_give_no_what_if(log_of):
    arrival, service = traffic()
    wait = true_waits(arrival, service, 6)
    log = log_of(np.append(arrival, arrival + wait), np.append(wait, 0 * wait), np.tile(service, 2))
    assert_no_what_if(log, "Steps of one job")
    assert f"counts {len(arrival):,} that may be steps" in log.headline[0]


def test_coarse_times_that_coincide_are_no_steps(log_of):
    arrival, service = traffic([3000], days=1)
    assert not log_of(arrival // 60 * 60, 0 * arrival, service // 60 * 60 + 60).cautions


def test_shifts_are_blamed_before_wrap_up(log_of):
    arrival, service = traffic()
    log = log_of(arrival, true_waits(arrival, service, daily(SHIFTS)), service, servers=6)
    assert_no_what_if(log, "shows shifts, not 6 servers")


def test_a_million_servers_need_no_model(read_text, monkeypatch):
    monkeypatch.delattr("qtheory.logs.predictions.MMc")
    assert read_text("arrival,service | 0,3 | 1,3 | 9,1", servers=10**6).predict().MMc == 0


def test_short_breaks_give_no_what_if(log_of):
    arrival, service = traffic([40] * 8)
    breaks = daily([3, 3, 1] * 33 + [3], step=290)
    assert_no_what_if(log_of(arrival, true_waits(arrival, service, breaks), service), "breaks")


@pytest.mark.parametrize("servers", [7, daily([count + 1 for count in SHIFTS])])
def test_wrap_up_that_the_log_omits_is_named(log_of, servers):
    arrival, service = traffic()
    log = log_of(arrival, true_waits(arrival, service + 45, servers), service)
    assert_no_what_if(log, "took 45 seconds to start the next")


def test_ringing_is_not_queueing(log_of):
    arrival, service = traffic()
    assert_no_what_if(log_of(arrival, np.full(len(arrival), 12), service), "waited 12 seconds")


def test_a_wait_that_is_partly_unexplained_gets_a_range(log_of):
    arrival, service = traffic()
    wait, with_seven = (true_waits(arrival, service, count) + 4 for count in (6, 7))
    after = log_of(arrival, wait, service).headline[2].split("would have been ")[1].split()
    assert [float(after[0]), float(after[2])] == pytest.approx(
        [with_seven.mean() - 4, with_seven.mean()], abs=0.5
    )
    assert "The range is no confidence interval:" in " ".join(after)


def test_hang_ups_make_the_gain_a_best_case(log_of):
    arrival, service = traffic()
    patience = np.random.default_rng(2).exponential(200, len(arrival))

    def waits_with(servers):
        free, waits = [0.0] * servers, []
        for time, length, limit in zip(arrival, service, patience, strict=True):
            waits.append(wait if (wait := max(free[0] - time, 0)) < limit else np.nan)
            if wait < limit:
                heapq.heapreplace(free, time + wait + length)
        return np.array(waits)

    log = log_of(arrival, waits_with(4), service)
    assert (log.servers, log.unserved) == (4, np.isnan(waits_with(4)).sum())
    assert log.replay.one_more < np.nanmean(waits_with(5)) < log.Wq
    assert f"omits {log.unserved}" in log.headline[0]
    assert "at best" in log.headline[2]
    assert "provides for all who came" in words(log)


def test_priority_for_short_services_gives_no_what_if(log_of):
    arrival, service = traffic([17] * 8)
    station = Station(arrival_times=arrival, service_times=service, discipline="spt")
    wait = simulate(station, record=True).customers.wait
    assert_no_what_if(log_of(arrival, wait, service), "overtaken")


def test_one_stray_overlap_is_no_server(log_of):
    arrival, service = traffic([14] * 8, days=2)
    wait = true_waits(arrival, service, 1)
    service[np.flatnonzero(wait)[0] - 1] += 3
    log = log_of(arrival, wait, service)
    assert (log.servers_seen, log.servers, log.replay.reproduces) == (2, 1, True)
    assert "only briefly" in log.notes[-1]


def test_a_server_who_is_seldom_needed_is_still_a_server(log_of):
    arrival, service = traffic([20] * 8)
    assert log_of(arrival, true_waits(arrival, service, 5), service).servers == 5


def test_a_wrong_number_of_servers_is_not_believed(log_of):
    arrival, service = traffic()
    log = log_of(arrival, true_waits(arrival, service, 6), service, servers=8)
    assert_no_what_if(log, "6 servers, not of the 8 given")


def test_a_night_shift_begins_in_the_evening(log_of):
    arrival, service = traffic(opening=21)
    log = log_of(arrival, true_waits(arrival, service, 6), service)
    assert [period.label[:2] for period in log.periods[:5]] == ["21", "22", "23", "00", "01"]
    assert "from 00:00 to 01:00" in log.headline[1]


def test_a_worker_starved_of_processor_time_casts_doubt_on_a_second():
    assert "may not help" in read_log(example_path("one_worker")).headline[-1]
    assert "may not help" not in read_log(example_path("lookup_one_worker")).headline[-1]


def test_without_waits_a_prediction_is_called_unchecked(read_text):
    log = read_text("arrival,service | 0,3 | 1,3 | 9,1", servers=1)
    assert (log.replay.reproduces, log.replay.Wq) == (None, pytest.approx(2 / 3))
    assert "Nothing checks" in log.headline[-1]


def test_json_keeps_its_predictions_and_flags_them(log_of, tmp_path, capsys):
    arrival, service = traffic()
    log_of(arrival, true_waits(arrival, service + 45, 7), service)
    assert main(["analyze", str(tmp_path / "log.csv"), "--json", "--target", "20"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["replay"]["reproduces"], result["target"]) == (False, 20)
    for each in result["predictions"]:
        assert each["replay"] == pytest.approx(
            true_waits(arrival, service, each["servers"]).mean(), rel=0.05
        )
        assert each["caveat"].startswith("Do not act")
    assert main(["analyze", str(tmp_path / "log.csv"), "--target", "0"]) == 1


def test_the_report_opens_for_a_manager(log_of, tmp_path):
    arrival, service = traffic(days=1)
    log = log_of(arrival, true_waits(arrival, service, 5), service)
    log.write_report(tmp_path / "report.html")
    opening = (tmp_path / "report.html").read_text("utf-8").split("<h2>")[0]
    assert all(phrase in opening for phrase in ("mean wait was", "worst", "one more server"))
    for kind in ("periods", "rate", "waits"):
        (axes,) = (figure := log.plot(kind)).axes
        figure.draw_without_rendering()
        assert "12:00" in [label.get_text() for label in axes.get_xticklabels()]
    assert log.plot("rate").axes[0].get_ylabel() == "Arrivals per hour"
    assert "10⁻" not in repr(log)


def test_no_staff_is_planned_without_the_times_of_the_unserved(log_of, tmp_path):
    arrival, service = traffic(days=2)
    assert log_of(arrival, true_waits(arrival, service, 6), service).periods[0].needed
    with (tmp_path / "log.csv").open("a") as file:
        file.write("0:00:00,0:00:00,0:00:00\n" * 100)
    log = read_log(tmp_path / "log.csv")
    assert (log.unserved, log.replay.reproduces) == (100, True)
    assert {(each.unserved, each.needed) for each in log.periods} == {(None, None)}
    assert "plans no staff" in words(log)


def test_a_burst_has_no_absurd_utilization(read_text):
    log = read_text("arrival,start,end | 1,1,700 | 2,2,800 | 3,3,900")
    assert "Utilization over 100% over 100% over 100%" in words(log)
