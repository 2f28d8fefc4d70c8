"""The appendices that are made from the chapters and the package leave nothing out."""

import re
import subprocess
import sys

import pytest
from bs4 import BeautifulSoup

import qtheory
from qtheory.books.book import textbook
from qtheory.publishing.reference import completed

BOOK = textbook()


def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def test_each_formula_on_the_sheet_links_to_the_same_one_where_it_is_derived(built_book):
    sheet = built_book / "book/appendices/formulas.html"
    entries = parsed(sheet).select(".qt-formula")
    marked = sum(BOOK.source(page).read_text("utf-8").count("\n:formula: ") for page in BOOK.pages)
    stated = BOOK.source("book/appendices/formulas").read_text("utf-8").count("\neq-")
    assert len(entries) == marked + stated > 0
    pages = {}
    for entry in entries:
        address, anchor = entry.a["href"].split("#")
        if address not in pages:
            pages[address] = parsed(sheet.parent / address)
        derived = pages[address].find(id=anchor)
        assert derived.select_one(".eqno").text.rstrip("#") == entry.a.text
        assert entry.select_one("div.math").text.strip().removesuffix(r"\]") in derived.text


def test_the_reference_has_every_public_name(built_book):
    page = parsed(built_book / "book/appendices/reference.html")
    assert [name for name in qtheory.__all__ if not page.find(id=f"qtheory.{name}")] == []


def test_a_name_that_the_reference_lacks_is_added_to_it():
    page = BOOK.source("book/appendices/reference").read_text("utf-8")
    entry = ".. autoclass:: MG1K\n"
    assert completed(page).count(entry) == completed(page.replace(entry, "")).count(entry) == 1


@pytest.mark.slow
def test_the_example_in_the_lecturers_guide_can_be_issued(tmp_path):
    guide = BOOK.source("book/appendices/lecturers").read_text("utf-8")
    listings = dict(re.findall(r"^```(yaml|python)\n(.*?)^```", guide, re.MULTILINE | re.DOTALL))
    (tmp_path / "week4.yml").write_text(listings["yaml"])
    (tmp_path / "mine.py").write_text(listings["python"])
    (tmp_path / "grades.csv").write_text("student\nada\n")
    command = re.search(r"^ *qtheory (assign .*)", guide, re.MULTILINE)[1]
    arguments = command.replace("markov-queues", "week4.yml").split()
    subprocess.run([sys.executable, "-m", "qtheory.cli", *arguments], cwd=tmp_path, check=True)
    notebook = (tmp_path / "week4/release/ada/week4.ipynb").read_text("utf-8")
    assert all(title in notebook for title in ("The tool crib", "The car wash", "Doubts"))
