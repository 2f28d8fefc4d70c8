"""A reader who runs a chapter gets what its web page shows."""

import re

import pytest
from bs4 import BeautifulSoup

from qtheory.books.book import textbook
from qtheory.publishing.execution import executed_page
from qtheory.publishing.notebooks import reader_notebook
from tests.notebooks.validation import nbval

BOOK = textbook()


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def has_code(page):
    # A missing page is kept, to fail its own test and not the collection of all the others.
    return not BOOK.source(page).exists() or "{code-cell}" in BOOK.source(page).read_text("utf-8")


@pytest.mark.parametrize("page", list(filter(has_code, BOOK.pages)))
def test_the_readers_notebook_gives_the_outputs_of_the_page(page, built_book, tmp_path):
    built = executed_page(BOOK.source(page), html=built_book)
    for shown, readers in zip(
        code_cells(built), code_cells(reader_notebook(BOOK, page)), strict=True
    ):
        # nbval compares nothing in a cell that has no count.
        assert shown.execution_count
        shown.source = readers.source
    run = nbval(built, tmp_path)
    if run.returncode:
        pytest.fail(run.stdout, pytrace=False)


@pytest.mark.parametrize("page", list(filter(textbook().chapter_number, BOOK.pages)))
def test_equations_and_figures_have_the_same_numbers_in_both(page, built_book):
    html = BeautifulSoup((built_book / f"{page}.html").read_text("utf-8"), "html.parser")
    assert (
        html.select_one("article h1 .section-number").text == f"{textbook().chapter_number(page)}. "
    )
    cells = reader_notebook(BOOK, page).cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    equations = [number.text.strip("()# ") for number in html.select("article .eqno")]
    figures = [number.text.strip() for number in html.select("article figure .caption-number")]
    assert re.findall(r"(?:\\tag\{|\*\*Eq\. \()([\d.]+)", text) == equations
    assert re.findall(r"\*\*(Fig\. .+?)\*\*", text) == figures
