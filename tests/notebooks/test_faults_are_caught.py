"""The check of the pages can fail."""

import re

import pytest
from nbformat import v4

from qtheory.books.book import textbook
from qtheory.publishing.execution import read_page
from tests.notebooks.validation import nbval

pytestmark = pytest.mark.slow


def showing(kind, *, then, now):
    output = v4.new_output("display_data", data={kind: then})
    source = f"display({{{kind!r}: {now!r}}}, raw=True)"
    return v4.new_code_cell(source, outputs=[output], execution_count=1)


FAULTS = {
    "text": showing("text/plain", then="2.0", now="2.1"),
    "formula": showing("text/latex", then="$1 - x$", now="$1 + x$"),
    "table": showing("text/html", then="<td>2.0</td>", now="<td>2.1</td>"),
    "callback": v4.new_code_cell("import ipywidgets\nipywidgets.interact(lambda x: 1 / x, x=0);"),
    "later callback": v4.new_code_cell(
        "slider = ipywidgets.IntSlider(1)\n"
        "slider.observe(lambda change: 1 / change.new, 'value')\n"
        "slider.value = 0"
    ),
}


def test_changed_outputs_and_failing_callbacks_turn_nbval_red(tmp_path):
    cells = {
        **FAULTS,
        "sound": showing("text/latex", then="$x$", now="$x$"),
        "silenced": v4.new_code_cell("6 * 7;", execution_count=1),
    }
    run = nbval(v4.new_notebook(cells=list(cells.values())), tmp_path)
    failed = [list(cells)[int(n)] for n in re.findall(r"FAILED \S+::Cell (\d+)", run.stdout)]
    assert run.returncode
    assert failed == list(FAULTS), run.stdout


def test_a_wrong_formula_in_the_package_trips_a_chapters_own_assertions(tmp_path):
    chapter = read_page(textbook().source("book/markov/05-mm1"))
    # The commonest slip: the number in the system given as the number in the queue.
    slip = "import qtheory\nqtheory.MM1.Lq = property(lambda queue: queue.L)"
    chapter.cells.insert(0, v4.new_code_cell(slip))
    run = nbval(chapter, tmp_path, mode="--nbval-lax")
    assert run.returncode
    assert "AssertionError" in run.stdout
