import pytest
from nbformat import v4

from qtheory.books.book import Book
from qtheory.publishing.execution import fingerprint
from qtheory.publishing.running import run_notebook

FAULTY_CELLS = {
    "in a slider": "import ipywidgets\nipywidgets.interact(lambda x: {}['in a slider'], x=1);",
    "in a button": "b = ipywidgets.Button()\nb.on_click(lambda _: {}['in a button'])\nb.click()",
    "on stderr": "import warnings\nwarnings.warn('on stderr')",
}


@pytest.mark.slow
def test_faults_that_stop_no_cell_are_found():
    cells = [v4.new_code_cell(source) for source in FAULTY_CELLS.values()]
    cells.append(v4.new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]}))
    faults = run_notebook(v4.new_notebook(cells=cells), timeout=60).faults
    shown = [fault.message for fault in faults]
    for message in FAULTY_CELLS:
        assert any(message in text for text in shown)
    assert not any("ZeroDivisionError" in text for text in shown)


@pytest.mark.parametrize(
    ("file", "matters"),
    [
        ("package/models/markov.py", True),
        ("package/plotting/house.mplstyle", True),
        ("book/data/log.csv", True),
        ("book/01-page.md", False),
        ("book/exercises/mm1.py", False),
        ("book/.01-page.md.swp", False),
        ("package/models/__pycache__/markov.pyc", False),
        ("package/publishing/site/page.js", False),
    ],
)
def test_the_cache_is_named_for_what_outputs_depend_on(tmp_path, file, matters):
    (tmp_path / file).parent.mkdir(parents=True)
    digests = set()
    for text in ("before", "after"):
        (tmp_path / file).write_text(text)
        digests.add(fingerprint(package=tmp_path / "package", book=Book(tmp_path)))
    assert (len(digests) == 2) == matters
