"""Running one cell of a page, and deciding whether a browser can."""

import pytest

from qtheory.publishing.site.cells import runner
from qtheory.publishing.site.cells.limits import lacking
from qtheory.publishing.site.cells.outputs import MOST_CHARACTERS, MOST_OUTPUTS
from qtheory.publishing.site.cells.plan import rests_on


def shown(*sources, book=None):
    answer = runner.run(book or sources, sources, len(sources) - 1)
    return [(each["kind"], each["text"]) for each in answer["outputs"]]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("x + 1", [("plain", "3")]),
        ("'é', x;  # quiet", []),
        ("x  # not; quiet", [("plain", "2")]),
        ("print(x); print(3)\nNone", [("stdout", "2\n3\n")]),
        ("", []),
        ("import sympy\nsympy.Rational(1, x)", [("latex", r"\displaystyle \frac{1}{2}")]),
        ("import warnings\nwarnings.warn('Mind')", [("stderr", "UserWarning: Mind\n")]),
    ],
)
def test_a_cell_shows_its_own_outputs_as_jupyter_would(source, expected):
    assert shown("import no_such_library\nx = 2\nprint('earlier')", source) == expected


def test_a_traceback_has_the_page_s_lines_and_no_library_s():
    [(kind, text)] = shown("import json\ndef f(x):\n    return json.loads(x)", "\nf('')")
    assert kind == "error"
    assert text.splitlines()[:-1] == [
        "This cell, line 2",
        "    f('')",
        "An earlier cell, line 3",
        "    return json.loads(x)",
    ]
    assert "JSONDecodeError: Expecting value" in text


def test_a_check_that_an_edit_breaks_is_explained_and_the_cell_goes_on():
    check = "assert 2 * rate == 20\n2 * rate"
    [(kind, text), result] = shown("rate = 12", check, book=["rate = 10", check])
    assert (kind, result) == ("stderr", ("plain", "24"))
    assert "no longer holds:\n    assert 2 * rate == 20" in text
    [(kind, _)] = shown("rate = 10", "assert rate == 3", book=["rate = 10", check])
    assert kind == "error"


@pytest.mark.parametrize("change", ["r = rates[0]\nr[0] = 20", "q = rates\nr = q\nr[0] = [20]"])
def test_a_change_through_a_second_name_is_replayed(change):
    assert shown("rates = [[1], 2]", change, "rates") == [("plain", "[[20], 2]")]


def test_an_earlier_cell_that_no_longer_parses_is_not_passed_over():
    [(_, text)] = shown("x = 1", "x = (2", "x", book=["x = 1", "x = 2", "x"])
    assert text.startswith("An earlier cell, line 1\n    x = (2\nSyntaxError")


@pytest.mark.parametrize("source", ["return 1", "%time 1", "raise SystemExit", "\0", "await x"])
def test_any_mistake_is_shown_as_an_error(source):
    assert [kind for kind, _ in shown(source)] == ["error"]


def test_a_flood_of_output_is_cut_short_and_says_so():
    (_, printed), (_, notice) = shown("for i in range(99999): print(i)")
    assert (len(printed), "more output" in notice) == (MOST_CHARACTERS, True)
    assert len(shown("for i in range(999): display(i)")) == MOST_OUTPUTS + 1


def test_a_slow_result_is_reused_unspoilt_until_what_it_rests_on_changes():
    slow = "import time\nxs = [k, time.sleep(0.06) or time.monotonic()]"
    first = shown("k = 1", slow, "xs.append(0)\nxs")
    assert shown("k = 1", slow, "xs.append(0)\nxs") == first
    assert shown("k = 2", slow, "xs[0]") == [("plain", "2")]


def test_a_simulation_reports_its_progress():
    shares = []
    source = "import qtheory as qt\nqt.simulate(qt.MM1(arrival_rate=1, service_rate=2), "
    source += "customers=5000, engine='python');"
    assert runner.run([source], [source], 0, shares.append)["simulated"]
    assert shares == sorted(shares)
    assert 0 < shares[len(shares) // 2] < shares[-1] == 1


def test_a_cell_rests_only_on_those_that_can_change_it():
    assert rests_on(["a = 1", "b = a", "b.bit_length()", "c = 2", "b"]) == [
        [],
        [0],
        [0, 1],
        [],
        [0, 1],
    ]


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        (["import numpy as np, sympy as sp", "sp.S(1)"], []),
        (["import numpy as np", "x = np.ones(2)", "y = x", "y"], ["NumPy"]),
        (["import matplotlib.pyplot as plt\nk = 2\nplt.plot([k])", "k"], []),
        (["from qtheory import plotting", "plotting.Table([], [])"], []),
        (["from qtheory.plotting.paths import plot_path", "plot_path"], ["Matplotlib"]),
        (["import qtheory as qt", "qt.read_log('a.csv')"], ["pandas"]),
        (["k = open('k.txt').read()", "k"], ["the book's files"]),
        (["%time k = 1"], ["IPython's commands"]),
        (["%time k = 1", "k"], ["IPython's commands"]),
    ],
)
def test_what_a_browser_lacks(sources, expected):
    assert lacking(sources, len(sources) - 1) == expected
