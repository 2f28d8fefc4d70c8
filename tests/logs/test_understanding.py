"""Which column is what, and what never happened. Every expected value is worked out by hand."""

import datetime as dt
import json
import shlex

import openpyxl
import pytest

import qtheory as qt
from qtheory.cli import main

# Seconds after 14:00. Waits 0, 60, 90, 0, 30 and services 100, 80, 50, 120, 150.
SERVED = [(10, 10, 110), (50, 110, 190), (100, 190, 240), (305, 305, 425), (395, 425, 575)]
# Two more arrive, and give up after 45 and 25 seconds.
GAVE_UP = [(120, 45), (400, 25)]


def clock(seconds):
    return f"14:{seconds // 60:02}:{seconds % 60:02}"


def table(header, served, gave_up=None):
    """Rows from templates: a, s, e are clock times, A, S, E seconds, and w, x lengths."""
    rows = [
        (a, served.format(a=clock(a), s=clock(s), e=clock(e), A=a, S=s, E=e, w=s - a, x=e - s))
        for a, s, e in SERVED
    ]
    rows += [(a, gave_up.format(a=clock(a), A=a, w=w)) for a, w in GAVE_UP if gave_up]
    return "\n".join([header, *(row for _, row in sorted(rows))])


def assert_served(log, unserved=0):
    assert (log.customers, log.unserved, log.arrivals) == (5, unserved, 5 + unserved)
    assert (log.Wq, log.mean_service) == (36, 100)


def follow(refusal, capsys, choice="CHOOSE"):
    """Run a message's first command, and check that the call beside it says the same."""
    lines = str(refusal).replace("CHOOSE", choice).splitlines()
    command, call = [line for line in lines if line.startswith("  ")][:2]
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    log = eval(call, {"qt": qt})
    assert json.loads(capsys.readouterr().out)["columns"] == log.columns
    return log


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("JobSubmitTime,ExecStart,ExecEnd", "{a},{s},{e}"),
        ("Call Start,Call Answer,Call End", "{a},{s},{e}"),
        ("start,answer,end", "{a},{s},{e}"),
        ("received,call_start,call_end", "{a},{s},{e}"),
        ("arrived,called,left", "{a},{s},{e}"),
        ("arrival,service time,end", "{a},{s},{e}"),
        ("arrival,answer (s),talk (s)", "{a},{w},{x}"),
        ("arrival,answer,end", "{A},{S},{E}"),
        ("arrival,start,end,service", "{a},{s},{e},loans"),
        ("arrival,served,wait_s,service_s", "{a},1,{w},{x}"),
        ("arrival,queue,service_s,end", "{a},7,{x},{e}"),
        ("arrival,wait_s,duration_s,end", "{a},{w},{E},{e}"),
        ("arrival,start,end,status", "{a},{s},{e},0"),
        ("arrival,queue,start,end", "{a},7,{s},{e}"),
    ],
)
def test_contents_and_other_columns_settle_a_name(read_text, header, row):
    assert_served(read_text(table(header, row)))


def test_a_column_that_disagrees_is_pointed_out(read_text):
    log = read_text(table("arrival,start,end,wait", "{a},{s},{e},5{w}"))
    assert_served(log)
    assert '"wait" is named like' in log.notes[0]


@pytest.mark.parametrize(
    ("header", "served", "gave_up"),
    [
        ("wait_s,start,end", "{w},{s},{e}", "{w},0:00:00,0:00:00"),
        ("wait_s,start,end", "{w},{s},{e}", "{w},,"),
        ("wait_s,start,service_s", "{w},{s},{x}", "{w},00:00,0"),
        ("arrival,start,end", "{a},{s},{e}", "0:00:00,0:00:00,0:00:00"),
        ("arrival,start,end", "{A},{S},{E}", "{A},-1,-1"),
        ("submit,wait,run time", "{A},{w},{x}", "{A},{w},-1"),
        ("submit,start,end", "{a},{s},{e}", "{a},Unknown,Unknown"),
        ("arrival,wait_s,service_s,result", "{a},{w},{x},ok", "{a},{w},0,Abandoned"),
        ("arrival,wait_s,service_s,state", "{a},{w},{x},FAILED", "{a},{w},0,CANCELLED"),
        ("arrival,wait_s,service_s,abandoned", "{a},{w},{x},0", "{a},{w},0,1"),
        ("arrival,wait_s,service_s,Served?", "{a},{w},{x},yes", "{a},{w},0,no"),
        ("arrival,wait_s,service_s,status", "{a},{w},{x},Completed", "{a},{w},0,Voicemail"),
    ],
)
def test_ways_to_say_never_served(read_text, header, served, gave_up):
    log = read_text(table(header, served, gave_up))
    assert_served(log, unserved=2)
    assert log.arrival_rate == pytest.approx(6 / 385, rel=0.07)  # 7 / 5 * 4 / 385, if unplaced.
    assert log.cautions["Wq"] == "omits 2 (29%) unserved"
    assert any("Wq" in line and "omits 2" in line for line in repr(log).splitlines())


def test_outcomes_in_unknown_words(read_text, capsys):
    text = table("arrival,wait_s,service_s,how", "{a},{w},{x},P", "{a},{w},0,Q")
    assert read_text(text).cautions["mean_service"].startswith("2 (29%) took no time")
    assert_served(read_text(text, outcome="how"), unserved=2)
    with pytest.raises(ValueError, match="--served CHOOSE") as refusal:
        read_text(text.replace(",0,Q", ",5,Q"), outcome="how")
    assert_served(follow(refusal.value, capsys, "P"), unserved=2)


def test_a_unit_is_not_guessed(read_text, capsys):
    with pytest.raises(ValueError, match="--unit CHOOSE") as refusal:
        read_text("arrival,wait,service | 9:00,0,6 | 9:04,2,5")
    with pytest.raises(ValueError, match="unit must be one of"):
        eval(str(refusal.value).splitlines()[-1], {"qt": qt})
    assert follow(refusal.value, capsys, "minutes").Wq == 60


@pytest.mark.parametrize("lengths", [(1, 2, 3, 4, 5), (5, 1, 4, 2, 3)])
def test_readings_that_the_contents_allow_are_shown_with_their_meaning(read_text, lengths):
    rows = [f"{100 + 7 * k},{101 + 7 * k + x},{x + 0.1 * k}" for k, x in enumerate(lengths)]
    with pytest.raises(ValueError, match="is the length of the wait") as refusal:
        read_text(" | ".join(["start_time,end_time,activity_time", *rows]))
    lines = str(refusal.value).splitlines()
    right = "--arrival start_time --end end_time --service activity_time"
    meaning = lines[[line.endswith(right) for line in lines].index(True) - 1]
    assert meaning.endswith('"activity_time" is the length of service:')


def test_a_note_does_not_undo_what_was_read(read_text):
    log = read_text(table("arrival_time,start_time,wait_time", "{a},{s},5{x}"))
    assert log.Wq == 36
    assert not any("qtheory analyze" in note for note in log.notes)


def test_a_zero_arrival_is_one_who_never_queued(read_text):
    text = table("arrival,start,end", "{a},{s},{e}")
    for moment in ("14:00:10,", "14:05:05,"):
        text = text.replace(moment, "0:00:00,", 1)
    assert_served(read_text(text))


def test_zero_arrivals_near_midnight_follow_the_others(read_text):
    rows = [f"0:00:00,{hour}:20:00" for hour in (0, 7, 8, 9)]
    log = read_text(" | ".join(["arrival,start", *rows, "9:21:00,9:22:00"]))
    assert list(log.waits) == [0, 0, 0, 0, 60]


def test_each_moment_may_have_its_own_column_of_dates(read_text):
    header = "Submit Date,Submit Time,End Date,End Time"
    log = read_text(f"{header} | 2024-06-03,9:00,2024-06-05,8:00")
    assert (log.W, log.unused) == (47 * 3600, [])


def test_a_moment_is_no_length_whatever_its_name(read_text):
    with pytest.raises(ValueError, match="--arrival qtime"):
        read_text(table("qtime,start,end", "1{A:09},1{S:09},1{E:09}"))


def test_a_stopwatch_starts_at_zero(read_text):
    log = read_text("arrival,start,end | 0:00:00,0:00:00,0:09:00 | 0:00:00,0:09:00,0:10:00")
    assert (list(log.waits), list(log.services)) == ([0, 540], [540, 60])


@pytest.mark.parametrize(
    ("rows", "waits"),
    [
        ("9:00:08,9:00:07 | 9:01:00,9:01:30 | 9:02:09,9:02:04", [0, 30]),
        ("8,7 | 100,130 | 205,203", [0, 30]),
        ("9:00:40,9:00 | 9:01:30,9:02 | 9:04:10,9:03", [0, 30]),
    ],
)
def test_clocks_may_differ_by_their_rounding_and_no_more(read_text, rows, waits):
    log = read_text(f"arrival,start | {rows}")
    assert (list(log.waits), [row.line for row in log.problems]) == (waits, [4])
    assert "rounding" in log.notes[0]
    assert log.cautions["Wq"] == "omits 1 (33%) with faulty rows"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("nr,odszedł,przyszedł,obsługa", "7,{e},{a},{s}"),
        ("-a $(x),it's,\x1b[2Jc", "{a},{s},{e}"),
        ("tuli,alkoi,lähti,tulos", "{a},{s},{e},Answered"),
        ("tuli,odotus,palvelu", "{a},{w},{x}"),
    ],
)
def test_one_refusal_gives_a_command_that_works(read_text, capsys, header, row):
    with pytest.raises(ValueError, match="qtheory analyze") as refusal:
        read_text(table(header, row), servers=3)
    assert "\x1b" not in str(refusal.value)
    assert_served(log := follow(refusal.value, capsys, "seconds"))
    assert log.servers == 3


def test_unused_columns_are_shown_first_and_offered(read_text, capsys):
    log = read_text(table("arrival,desk,from,until", "{a},B,{s},{e}"))
    account = 'Columns: arrival = "arrival". Unused: "desk", "from", "until".'
    assert repr(log).startswith(account)
    assert log._repr_html_().index("Unused") < log._repr_html_().index("<table")
    assert_served(follow("\n".join(log.notes[:3]), capsys))


@pytest.mark.parametrize("name", ["attended", "total duration", "request_length", "end date"])
def test_a_near_name_is_not_taken_on_trust(read_text, name):
    cell = {"attended": "2024-06-03 9:05", "end date": "2024-06-05"}.get(name, "300")
    log = read_text(f"arrival,{name} | 2024-06-03 9:00,{cell}", unit="seconds")
    assert (log.W, log.mean_service, log.unused) == (None, None, [name])


def test_the_code_page_of_an_outcome_does_not_matter(tmp_path):
    (path := tmp_path / "log.csv").write_text("arrival,status\n1,geöffnet\n3,traité\n", "cp1252")
    assert qt.read_log(path).arrival_rate == 0.5


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [(None, "does not say how it is encoded"), ("utf-8", "not in utf-8"), ("klingon", "unknown")],
)
def test_a_refusal_of_the_encoding_gives_a_command_that_works(tmp_path, capsys, encoding, cause):
    text = table("arrival,start,end", "{a},{s},{e}") + "\nmañana,,"
    (path := tmp_path / "log.csv").write_text(text, "cp1252")
    with pytest.raises(ValueError, match=f"^log.csv: [^:]*{cause}") as refusal:
        qt.read_log(path, encoding=encoding, servers=3)
    assert_served(log := follow(refusal.value, capsys))
    assert (log.servers, log.problems[0].reason) == (3, 'cannot read the arrival: "mañana"')


def test_no_command_is_offered_for_a_damaged_file(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(b"\xef\xbb\xbfarrival\n1\n\xff\n")
    with pytest.raises(ValueError, match=r"not in utf-8. Name another --encoding.$"):
        qt.read_log(path)


def test_a_column_can_be_declined(read_text):
    log = read_text(table("arrival,start,end", "{a},{s},{e}"), start="")
    assert (log.Wq, log.W, log.unused) == (None, 136, ["start"])


def test_gaps_stand_in_for_arrivals(read_text):
    log = read_text("IAT (s),service （s） | ,1 | 2,2 | 4,3 | x,1 | 9,2 | 6,2")
    assert (log.arrival_rate, log.mean_service, log.spells, log.unit) == (1 / 4, 2, 2, "seconds")
    assert read_text("n,gap,service | 1,2,1 | 2,4,1 | the end,,").arrivals == 2
    log = read_text("x,start,end | 1,1,4 | 2,4,5 | 3,6,8", interarrival="x")
    assert list(log.waits) == [0, 1, 0]


def test_labelled_spells(read_text):
    rows = "a,9:00 | a,9:02 | a,9:04 | b,9:20 | b,9:22 | b,9:24"
    assert read_text(f"shift,arrival | {rows}").arrival_rate == 1 / 120
    assert read_text(f"x,arrival | {rows}", spell="x").arrival_rate == 1 / 120
    assert read_text(f"shift,arrival | {rows}", spell="").arrival_rate == 5 / 1440
    visitors = read_text(f"session,arrival | {rows.replace(':2', ':0')}")
    assert (visitors.spells, visitors.unused) == (1, ["session"])


@pytest.mark.parametrize(("hours", "wait", "gap"), [("9-9:30", 120, 600), ("23-9", 300, 1800)])
def test_a_range_of_hours(read_text, hours, wait, gap):
    times = ["8:00,5", "8:30,5", "9:00,1", "9:10,3", "9:30,x"]
    rows = [f"2024-06-0{day},{time}" for day in (3, 4) for time in times]
    log = read_text(" | ".join(["date,arrival,wait_min", *rows]), hours=hours)
    assert (log.arrivals, log.spells, log.problems) == (4, 2, [])
    assert (log.Wq, log.arrival_rate) == (wait, 1 / gap)


def test_a_copied_sheet_is_a_question(tmp_path, capsys):
    book = openpyxl.Workbook()
    for name, wait in (("Final", 1), ("Try 2", 4)):
        sheet = book.create_sheet(name)
        sheet.append(["arrival", "start"])
        for minute in (0, 10, 20):
            sheet.append([dt.time(9, minute), dt.time(9, minute + wait)])
    book.save(path := tmp_path / "a b.xlsx")
    with pytest.raises(ValueError, match="may be a copy") as refusal:
        qt.read_log(path)
    assert follow(refusal.value, capsys, "Final").Wq == 60
    assert qt.read_log(path, sheet="try 2").Wq == 240
    assert qt.read_log(path, sheet=["Final", "Try 2"]).Wq == 150


def test_tied_arrivals_keep_their_order(read_text):
    log = read_text("arrival,wait,service | 2,0,1 | 1,0,9 | 1,0,3 | 1,0,5 | 1,0,9")
    assert list(log.services) == [9, 3, 5, 9, 1]
    assert "such as line 6" in log.notes[0]


@pytest.mark.parametrize("failing", ["openpyxl.load_workbook", "qtheory.tables.table.read_table"])
def test_running_out_of_memory_is_a_message(tmp_path, monkeypatch, capsys, failing):
    def fail(*_, **__):
        raise MemoryError

    openpyxl.Workbook().save(path := tmp_path / "big.xlsx")
    monkeypatch.setattr(failing, fail)
    assert main(["analyze", str(path)]) == 1
    assert "big.xlsx: there is not enough memory" in capsys.readouterr().err
