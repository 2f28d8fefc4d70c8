import nbformat
import pytest

from qtheory.publishing.notebooks import reader_notebook
from tests.publishing.tiny_book import code, write_book

EARLIER = (
    "# Little's law\n\n$$ a $$\n\n$$ b $$ (first)\n\n$$\nL = W\n$$ (little)\n\n"
    "(proof)=\n## A proof\n"
    + code("plot()", mystnb={"figure": {"caption": "A path.", "name": "path"}})
)


def cells(tmp_path, text):
    book = write_book(tmp_path, {"one/02-little": EARLIER, "two/05-mm1": text})
    notebook = reader_notebook(book, "book/two/05-mm1")
    nbformat.validate(notebook)
    return notebook.cells


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("{eq}`little`", "[(1.2)](../one/02-little.ipynb)"),
        ("{numref}`path`", "[Fig. 1.1](../one/02-little.ipynb)"),
        ("{ref}`proof`", "[A proof](../one/02-little.ipynb)"),
        ("{ref}`see why <proof>`", "[see why](../one/02-little.ipynb)"),
        ("[why](#proof)", "[why](../one/02-little.ipynb)"),
        ("{doc}`/book/index`", "[Front page](../index.ipynb)"),
        ("[](../one/02-little.md)", "[Little's law](../one/02-little.ipynb)"),
        ("[on\n$E[N]$](../one/02-little.md#a-proof)", "[on\n$E[N]$](../one/02-little.ipynb)"),
        ("{term}`load`, {eq}`first`", "{term}`load`, [(1.1)](../one/02-little.ipynb)"),
    ],
)
def test_references_lead_to_the_other_notebooks(tmp_path, written, shown):
    assert cells(tmp_path, written)[0].source == shown


@pytest.mark.parametrize(
    "text",
    [
        "[a site](https://example.org/page.md)",
        "[not written yet](06-finite.md)",
        "`[](../index.md)` and `$$`, `$$`",
        "```text\n{eq}`little` $$ x $$\n```",
    ],
)
def test_other_text_is_left_alone(tmp_path, text):
    assert cells(tmp_path, text)[0].source == text


def test_labelled_equations_are_numbered_through_the_chapter(tmp_path):
    _, first, _, last = cells(
        tmp_path, "$$ x $$ (x)\n\n$$ y $$\n" + code("1") + "$$ z $$ (z) {eq}`x`"
    )
    assert first.source.count(r"\tag") == 1
    assert r" x \tag{2.1}" in first.source
    assert r" z \tag{2.2}" in last.source
    assert last.source.endswith(" (2.1)")


def test_a_caption_follows_its_figure_and_the_plotting_is_folded(tmp_path):
    figure = code("plot()", tags=["hide-input"], mystnb={"figure": {"caption": "The $n$th."}})
    _, plot, caption = cells(tmp_path, figure)
    assert plot.metadata == {"jupyter": {"source_hidden": True}}
    assert caption.source == "**Fig. 2.1** The $n$th."


def test_hidden_checks_are_folded_and_do_not_stop_run_all(tmp_path):
    _, check = cells(tmp_path, code("assert L == 2", tags=["remove-cell"]))
    assert check.metadata == {"jupyter": {"source_hidden": True}, "tags": ["raises-exception"]}
    assert check.source.startswith("# ")
    assert check.source.endswith("\nassert L == 2")


def test_a_notebook_with_code_opens_by_saying_what_to_press(tmp_path):
    notice, title, _ = cells(tmp_path, "# M/M/1\n" + code("1 + 1"))
    assert "Run All Cells" in notice.source
    assert title.source == "# M/M/1"


def test_slides_are_left_out(tmp_path):
    text = 'Before\n\n+++ {"tags": ["slide"]}\n\nA slide\n\n+++\n\nAfter\n'
    assert [cell.source for cell in cells(tmp_path, text)] == ["Before", "After"]


def test_a_half_written_neighbour_does_no_harm(tmp_path):
    broken = "```{code-cell}\n---\ntags: [\n---\n```\n"
    book = write_book(tmp_path, {"broken": broken, "02-little": EARLIER, "mine": "{eq}`little`"})
    assert reader_notebook(book, "book/mine").cells[0].source == "[(2.2)](02-little.ipynb)"
