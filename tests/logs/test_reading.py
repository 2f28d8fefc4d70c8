"""Files as people save them. The expected values can be worked out by hand from the rows."""

import datetime as dt
import math
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qtheory.logs import read_log

SAMPLES = Path(__file__).with_name("samples")
# Minutes of arrival, start and end: waits 0 0 3 3 0, services 2 5 2 4 4, over 20 minutes.
MINUTES = [(0, 0, 2), (3, 3, 8), (5, 8, 10), (7, 10, 14), (16, 16, 20)]
MORNING, MIDNIGHT = dt.datetime(2024, 3, 14, 12, 52), dt.datetime(2024, 3, 31, 23, 54)


def moments(zero):
    return [[zero + dt.timedelta(minutes=minute) for minute in row] for row in MINUTES]


def spelt(spell, zero=MORNING, header="arrival;start;end"):
    return "\n".join([header, *(";".join(map(spell, row)) for row in moments(zero))])


def assert_clean(log, minute=60):
    assert (log.customers, log.problems, log.suspects, log.servers_seen) == (5, [], [], 1)
    measured = log.Wq, log.mean_service, log.W, log.arrival_rate, log.L, log.Lq
    assert measured == pytest.approx(
        (1.2 * minute, 3.4 * minute, 4.6 * minute, 0.25 / minute, 1.15, 0.3)
    )


@pytest.mark.parametrize(
    ("name", "second"), [("plain.csv", 1), ("titled.csv", 1), ("lengths.csv", 1 / 60)]
)
def test_samples_of_one_queue(name, second):
    log = read_log(SAMPLES / name)
    assert (log.customers, log.problems, log.suspects, log.servers_seen) == (6, [], [], 1)
    assert log.waits / second == pytest.approx([0, 45, 105, 0, 90, 0])
    assert log.services / second == pytest.approx([90, 150, 60, 210, 90, 120])
    assert (log.arrival_rate * second, log.L) == pytest.approx((5 / 750, 960 / 870))


def test_time_between_spells_is_not_counted():
    log = read_log(SAMPLES / "two_days.csv")
    assert (log.customers, log.Wq, log.spells) == (7, 30, 2)
    assert log.arrival_rate == pytest.approx(1 / 120)
    assert "2 spells" in log.notes[0]
    whole = dt.timedelta(days=5, hours=9, minutes=40)
    assert read_log(SAMPLES / "two_days.csv", gap=math.inf).watched == whole.total_seconds()


def test_a_hang_up_and_a_call_across_midnight():
    log = read_log(SAMPLES / "night_calls.tsv")
    assert (log.customers, log.Wq, log.mean_service, log.unserved) == (4, 25, 210, 1)
    assert list(log.lines) == [4, 2, 6, 3]


@pytest.mark.parametrize("hour", [9, 14, 23])
@pytest.mark.parametrize(
    ("header", "sound", "faulty", "unserved", "reason"),
    [
        ("arrival,start", "{0}:00,{0}:01", "{0}:30,0:00:00", 1, "no service"),
        ("arrival,end", "{0}:00,{0}:01", "{0}:30,0:00:00", 1, "no service"),
        ("arrival,start,end", "{0}:00,{0}:01,{0}:03", "{0}:30,0:00:00,{0}:31", 1, "no service"),
        ("arrival,start,end", "{0}:00,{0}:01,{0}:03", "{0}:30,,0:00:00", 1, "no service"),
        ("arrival,start,end", "{0}:00,{0}:01,{0}:03", "{0}:30,{0}:31,0:00:00", 0, "cannot read"),
    ],
)
def test_a_lone_zero_far_from_midnight(read_text, header, sound, faulty, unserved, reason, hour):
    log = read_text(f"{header} | {sound} | {faulty}".format(hour))
    assert (log.customers, log.arrivals, log.unserved) == (1, 2, unserved)
    assert [(row.line, row.reason[: len(reason)]) for row in log.problems] == [(3, reason)]


@pytest.mark.parametrize(
    ("rows", "minutes"),
    [("23:50,23:50 | 23:58,0:00", [0, 2]), ("23:10,23:30 | 23:20,0:00", [20, 40])],
)
def test_a_lone_zero_that_fits_is_midnight(read_text, rows, minutes):
    assert list(read_text(f"arrival,start | {rows}").waits / 60) == minutes


def test_every_row_left_out_has_its_line_and_reason():
    log = read_log(SAMPLES / "faulty_rows.csv")
    assert (log.customers, log.Wq) == (4, 45)
    assert [(row.line, row.reason.split(":")[0]) for row in log.problems] == [
        (3, "no arrival"),
        (6, "service starts before the arrival"),
        (8, "no service"),
    ]


@pytest.mark.parametrize("zero", [MORNING, MIDNIGHT], ids=["noon", "midnight"])
@pytest.mark.parametrize(
    "spelling",
    [
        *("%H:%M", "%H:%M:%S.0000000", "%H:%M:%S,000", "%H.%M.%S", "%Hh%M", " %H:%M:%S "),
        *("%I:%M %p", "%I:%M:%S\u202f%p", "%I.%M%p", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M+05:30"),
        *("%d/%m/%Y %H:%M", "%m/%d/%y %I:%M:%S %p", "%d.%m.%Y %H.%M.%S", "%d.%m.%Y, %H.%M"),
        *("%Y/%m/%d %H:%M", "%d %b %Y %H:%M", "%B %d, %Y at %I:%M %p", "%d-%b-%y %H:%M"),
        *("%a %b %d %H:%M:%S %Y", "%Y%m%dT%H%M%S", "%H:%M %d/%m/%Y", "%Y年%m月%d日 %H:%M"),
        *("%a, %d %b %Y %H:%M:%S GMT", "%d/%b/%Y:%H:%M:%S +0000"),
    ],
)
def test_spellings_of_moments(read_text, spelling, zero):
    assert_clean(read_text(spelt(lambda moment: moment.strftime(spelling), zero)))


def test_spreadsheet_days_that_lost_their_format(read_text):
    def days(moment):
        return (moment - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1)

    assert_clean(read_text(spelt(lambda moment: f"{days(moment):.8f}", MIDNIGHT)))
    assert_clean(read_text(spelt(lambda moment: f"{days(moment) % 1:.8f}")))


def test_seconds_since_1970_and_full_width_digits(read_text):
    assert_clean(read_text(spelt(lambda moment: f"{moment.timestamp() + 0.1:.1f}")))
    wide = {code: code + 0xFEE0 for code in b"0123456789:"}
    assert_clean(read_text(spelt(lambda moment: f"{moment:%H:%M}".translate(wide))))


def test_a_change_of_clocks_is_no_wait(read_text):
    log = read_text("arrival,start | 2024-03-31T01:59+01:00,2024-03-31T03:01+02:00")
    assert log.Wq == 120


def test_seven_decimals_of_a_second(read_text):
    assert read_text("arrival,start | 9:00:00.0000001,9:00:00.0000004").Wq == pytest.approx(3e-7)


@pytest.mark.parametrize(
    "header",
    [
        " Arrival Time ;SERVICE START;Service_End",
        "arrivedAt;startedAt;finishedAt",
        "Time in;Served;Time out",
        "Ankunft;Beginn;Ende",
        "arrival (hh:mm:ss);start (hh:mm:ss);departure (hh:mm:ss)",
    ],
)
def test_obvious_names(read_text, header):
    assert_clean(read_text(spelt(str, header=header)))


def test_other_names_are_asked_for(read_text):
    text = spelt(str, header="A;B;Ç")
    with pytest.raises(ValueError, match=r'--arrival.*"A", "B", "Ç"'):
        read_text(text)
    with pytest.raises(ValueError, match='no column is called "D"'):
        read_text(text, arrival="A", start="D")
    assert_clean(read_text(text, arrival=" a", start="B", end="ç"))


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("wait (min);service (min)", str),
        ("waitSeconds;service_time_s", lambda minutes: f"{minutes * 60}"),
        ("wait;service", lambda minutes: f"0:{minutes:02}:00"),
        ("wait (mm:ss);service (mm:ss)", lambda minutes: f"{minutes}:00"),
        ("wait;service", lambda minutes: f"{minutes} mins"),
        ("wait;service", lambda minutes: f"PT{minutes}M"),
        ("wait;service", lambda minutes: f"{minutes - 1}m 60s" if minutes else "0"),
        ("wait;service", lambda minutes: f"0 days 00:{minutes:02}:00"),
    ],
)
def test_lengths_stand_in_for_moments(read_text, header, spell):
    rows = [f"9:{a:02};{spell(s - a)};{spell(e - s)}" for a, s, e in MINUTES]
    assert_clean(read_text("\n".join([f"arrival;{header}", *rows])))


@pytest.mark.parametrize(
    "header", ["arrival,start,service", "arrival,wait,end", "arrival,service,end", "start,wait,end"]
)
def test_any_three_columns_that_fix_the_times(read_text, header):
    rows = [
        {"arrival": a, "start": s, "end": e, "wait": s - a, "service": e - s} for a, s, e in MINUTES
    ]
    lines = [",".join(str(row[name]) for name in header.split(",")) for row in rows]
    assert_clean(read_text("\n".join([header, *lines])), minute=1)


@pytest.mark.parametrize(
    "number", ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345e3", "+1234.5"]
)
def test_spellings_of_numbers(read_text, number):
    assert read_text(f"arrival;wait | 0;{number}").Wq == 1234.5


NINE_TO_FIVE = " | ".join(f"{hour}:00" for hour in range(9, 18))


@pytest.mark.parametrize(
    ("text", "option", "measure", "results"),
    [
        ("arrival;wait | 0;1,234", "decimal", "Wq", {"point": 1234, "comma": 1.234}),
        ("arrival;wait | 9:00;2", "unit", "Wq", {"minutes": 120, "seconds": 2}),
        ("arrival;wait | 9:00;2:30", "unit", "Wq", {"minutes": 150, "hours": 9000}),
        ("arrival;start | 0958;1002", "times", "Wq", {"clock": 240, "numbers": 44}),
        (
            "in;start | 9.31;9.40 | 9.45;9.52 | 9.58;10.02 | 10.10;10.14",
            "times",
            "Wq",
            {"clock": 360, "numbers": 0.16},
        ),
        (
            "arrival;start | 01/02/2024 23:00;02/02/2024 01:00",
            "date_order",
            "Wq",
            {"dmy": 7200, "mdy": 30 * 86400 + 7200},
        ),
        (f"arrival | {NINE_TO_FIVE} | {NINE_TO_FIVE}", "days", "spells", {"one": 1, "many": 2}),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(read_text, text, option, measure, results):
    with pytest.raises(ValueError, match=rf"line \d+.*--{option.replace('_', '-')} "):
        read_text(text)
    for value, expected in results.items():
        assert getattr(read_text(text, **{option: value}), measure) == pytest.approx(expected)


def test_an_ambiguity_that_changes_nothing_is_not_raised(read_text):
    rows = [
        f"{day},9:0{minute},9:0{minute + 1}"
        for day in ("01/02/24", "02/02/24")
        for minute in (1, 3, 5)
    ]
    assert read_text(" | ".join(["date,arrival,start", *rows])).arrival_rate == pytest.approx(
        1 / 120
    )
    assert read_text("arrival;wait | 0;1,234 | 1;0,766").Wq == pytest.approx(1)


def test_two_spellings_of_a_date_and_a_date_written_once(read_text):
    log = read_text("date,arrival | 2024-03-12,9:00 | 12/03/2024,9:01 | ,9:02 | 12 March 2024,9:03")
    assert (log.customers, log.spells, log.watched) == (4, 1, 180)


@pytest.mark.parametrize("order", [[4, 3, 2, 1, 0], [2, 0, 4, 1, 3]])
@pytest.mark.parametrize("zero", [MORNING, MIDNIGHT])
def test_the_order_of_rows_does_not_matter(read_text, order, zero):
    header, *rows = spelt(lambda moment: f"{moment:%H:%M}", zero).split("\n")
    assert_clean(read_text("\n".join([header, *(rows[i] for i in order)])))


@pytest.mark.parametrize("quick", [False, True], ids=["openpyxl", "calamine"])
@pytest.mark.parametrize("cell", [dt.datetime.time, lambda moment: moment], ids=["times", "dated"])
def test_a_sheet_for_each_day(tmp_path, monkeypatch, cell, quick):
    if quick:
        pytest.importorskip("python_calamine")
        monkeypatch.setattr("qtheory.tables.workbook._LARGE_BYTES", 0)
    book = openpyxl.Workbook()
    book.active.append(["Notes on the study"])
    book.create_sheet("Empty")
    for name, zero in (("Mon", MORNING), ("Tue", MIDNIGHT)):
        sheet = book.create_sheet(name)
        for row in ([], [], [None, "arrival", "start", "end"]):
            sheet.append(row)
        for row in moments(zero):
            sheet.append([None, *map(cell, row)])
    sheet.append([None, "soon"])
    book.save(tmp_path / "days.xlsx")
    log = read_log(tmp_path / "days.xlsx")
    assert (log.customers, log.Wq, log.spells, log.watched, log.servers_seen) == (
        10,
        72,
        2,
        2400,
        1,
    )
    assert log.problems == [(9, 'cannot read the arrival: "soon"', "Tue")]
    assert 'Sheet "Sheet" was not read' in log.notes[0]


@pytest.mark.parametrize("text", ["arrival | 9:00 | 9:01 | 9:04", "in,end | 9:00, | 9:01, | 9:04,"])
def test_arrivals_only(read_text, text):
    log = read_text(text)
    assert (log.customers, log.arrival_rate, log.Wq, log.what_if) == (3, 1 / 120, None, [])
    assert "no service times" in log.verdict


def test_a_mistyped_hour_is_pointed_out_and_kept(read_text):
    rows = [
        f"9:{m:02},{10 if m == 20 else 9}:{m + 1:02},{10 if m == 20 else 9}:{m + 2:02}"
        for m in range(50)
    ]
    log = read_text(" | ".join(["arrival,start,end", *rows]))
    assert (log.customers, log.Wq, log.problems) == (50, 60 + 3600 / 50, [])
    assert [row.line for row in log.suspects] == [22]
    assert "from 60 to 132" in log.suspects[0].reason


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("31,6,17", "a row of totals"),
        ("17,0,2,5", "more cells"),
        ("17,#REF!,2", 'cannot read the wait: "#REF!"'),
        ("17,1,-2", "service ends before it starts"),
        ("17,inf,2", "cannot read the wait"),
        ("17,1e999,2", "cannot read the wait"),
    ],
)
def test_faulty_rows(read_text, row, reason):
    log = read_text(f"arrival,wait,service | 0,0,2 | 3,0,5 | 5,3,2 | 7,3,4 | 16,0,4 | {row}")
    ((line, found, _),) = log.problems
    assert (line, log.Wq) == (7, 1.2)
    assert found.startswith(reason)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("arrival,start", {}, "no rows"),
        ("arrival | soon | 25:61", {}, "named and filled like arrivals"),
        ("arrival | soon | 25:61", {"arrival": "arrival"}, "none of its 2 rows"),
        ("arrival,arrived | 1,2", {}, "could each be.*--arrival"),
        ("arrival,start | 9:00,3", {}, '"start" is named like.*does not agree'),
        ("a,b | 9:00,3", {"arrival": "a", "start": "b"}, "plain number, but"),
        ("arrival | 9:00", {"hours": "9"}, "hours must be"),
        ("arrival | 9:00", {"hours": "10-11"}, "nobody"),
        ("arrival | 1", {"hours": "9-10"}, "needs clock times"),
        ("arrival | 1", {"sheet": "May"}, 'no sheet is called "May"'),
        ("arrival | 1", {"served": "ok"}, "needs a column of outcomes"),
        ("arrival,status | 1,ok", {"served": "fine"}, 'no outcome is "fine"'),
        ("a | 1", {"arrival": "a", "end": "a"}, "two purposes"),
        ("arrival | 1", {"unit": "weeks"}, "unit must be"),
        ("arrival | 1", {"gap": 0}, "gap must be"),
        ("arrival | 1", {"servers": 1.5}, "servers must be"),
        ("arrival | 1", {"arrival": 1}, "arrival must be"),
    ],
)
def test_clear_refusals(read_text, text, options, message):
    with pytest.raises(ValueError, match=message):
        read_text(text, **options)


CELLS = ["", "0", "7", "-1", "2.5", "1,234", "1e25", "9:05", "0:00:00", "23:59:59", "99:00:00", "x"]
CELLS += ["1/2/24", "2024-03-01 9:00", "31/31/31 9:00", "0000-00-00 00:00:00", "3 min", "9 pm"]


@pytest.mark.filterwarnings("error")
@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(
    header=st.lists(st.sampled_from(["start", "end", "wait", "service", "date"]), unique=True),
    rows=st.lists(st.lists(st.sampled_from(CELLS), min_size=6, max_size=6), min_size=1, max_size=5),
)
def test_any_cells_give_a_result_for_every_row_or_a_message(tmp_path_factory, header, rows):
    rows = [row[: len(header) + 1] for row in rows]
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(map(";".join, [["arrival", *header], *rows])))
    try:
        log = read_log(path)
    except ValueError as error:
        message = str(error)
    else:
        assert log.customers + len(log.problems) == sum(map(any, rows))
        assert "nan" not in f"{log} {log.to_dict()}"
        return
    assert any(phrase in message for phrase in ("--", "none of its", "no rows"))
