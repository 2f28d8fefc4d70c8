"""The command, the report and what a notebook shows."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from qtheory.cli import main
from qtheory.logs import example_path, read_log

SAMPLES = Path(__file__).with_name("samples")
FAULTY = str(SAMPLES / "faulty_rows.csv")
MARKUP = "<img src=x onerror=alert(1)>$a$"


def test_json(capsys):
    assert main(["analyze", FAULTY, "--json", "--arrival", "ARRIVAL"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["customers"], result["Wq"], result["mean_service"]) == (4, 45, 150)
    assert [row["line"] for row in result["problems"]] == [3, 6, 8]


def test_summary(capsys):
    assert main(["analyze", FAULTY]) == 0
    printed = capsys.readouterr().out
    for phrase in ("Mean wait, Wq", "rows that were left out (2)", "line 3: no arrival"):
        assert phrase in printed
    assert printed.index("Columns") < printed.index("mean wait was 45") < printed.index("Measure")
    assert main(["analyze", str(SAMPLES / "plain.csv")]) == 0
    assert "1 server (now)  2 servers" in capsys.readouterr().out


@pytest.mark.parametrize(("log", "report"), [("a.csv", "b.csv"), ("a.html", "a.html")])
def test_a_report_never_replaces_data(tmp_path, capsys, log, report):
    for name in (log, report):
        (tmp_path / name).write_text("arrival\n1\n")
    assert main(["analyze", str(tmp_path / log), "--report", str(tmp_path / report)]) == 1
    assert "report" in capsys.readouterr().err
    assert (tmp_path / report).read_text() == "arrival\n1\n"


def test_text_from_the_file_stays_text(read_text):
    log = read_text(f"{MARKUP};wait | 1;0 | {MARKUP}\x1b[2J;0", arrival=MARKUP)
    assert "<img" not in log._repr_html_()
    assert "\x1b" not in repr(log)


@pytest.mark.parametrize(
    "text", ["arrival | 1", "arrival,wait,service | 1,0,0 | 1,0,0", "arrival,service | 1,2 | 4,2"]
)
def test_a_report_of_almost_nothing(read_text, tmp_path, text):
    read_text(text).write_report(tmp_path / "report.html")
    assert "What was measured" in (tmp_path / "report.html").read_text("utf-8")


def test_plots_show_the_log():
    log = read_log(SAMPLES / "plain.csv")
    (axes,) = log.plot("waits").axes
    assert list(axes.lines[0].get_ydata()) == [0, 45, 105, 0, 90, 0]
    (axes,) = (figure := log.plot("service")).axes
    assert list(axes.lines[0].get_ydata()) == pytest.approx([1, 5 / 6, 3 / 6, 2 / 6, 1 / 6])
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(ValueError, match="kind must be"):
        log.plot("pie")


@pytest.mark.browser
@pytest.mark.slow
def test_the_report_stands_alone_in_a_browser(browser, tmp_path):
    log, report = tmp_path / "a&b.csv", tmp_path / "report.html"
    log.write_text(example_path("one_worker").read_text() + f"0,0,{MARKUP}\n")
    assert main(["analyze", str(log), "--report", str(report)]) == 0
    with browser.new_context(viewport={"width": 375, "height": 700}) as context:
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
        assert MARKUP in page.inner_text("main")
        assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 5
        assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_importing_is_light_and_a_missing_extra_is_named():
    code = (
        "import sys, qtheory.logs, qtheory.tables.table, qtheory.cli.analyze\n"
        "assert not {'numpy', 'pandas', 'openpyxl'} & set(sys.modules)\n"
        "sys.modules['pandas'] = None\n"
        "qtheory.logs.read_log('any.csv')"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert 'ImportError: read_log needs the "logs" extra' in result.stderr
