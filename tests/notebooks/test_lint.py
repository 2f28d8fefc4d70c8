"""ruff reads no MyST, so the chapters' code is linted here, as notebooks."""

import subprocess
import sys

import nbformat
import pytest

from qtheory.books.book import textbook
from qtheory.publishing.execution import read_page

BOOK = textbook()
PAGES = {page: read_page(BOOK.source(page)) for page in BOOK.pages}
NOTEBOOKS = {page: notebook for page, notebook in PAGES.items() if notebook}
PAGE_WIDTH = 88


def test_ruff_finds_nothing_in_the_cells(tmp_path):
    for page, notebook in NOTEBOOKS.items():
        nbformat.write(notebook, tmp_path / f"{page.rpartition('/')[2]}.ipynb")
    # A chapter may keep zip short, use a lambda at once in a loop, and import where it needs to.
    rules = ["--isolated", "--select=E,W,F,B", "--ignore=E501,B905,B023,E402"]
    command = [sys.executable, "-m", "ruff", "check", *rules, "--output-format=concise", tmp_path]
    ruff = subprocess.run(command, capture_output=True, text=True)
    assert ruff.returncode == 0, ruff.stdout + ruff.stderr


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_code_that_is_shown_fits_the_page(page):
    shown = [
        cell.source
        for cell in NOTEBOOKS[page].cells
        if cell.cell_type == "code" and "remove-cell" not in cell.metadata.get("tags", ())
    ]
    assert [line for line in "\n".join(shown).splitlines() if len(line) > PAGE_WIDTH] == []
