"""The PDF, read back as text."""

import re
import shutil
import subprocess
import sys
import unicodedata
from xml.etree import ElementTree

import pytest

from qtheory.books.book import textbook
from qtheory.explorers import catalogue

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("tex_tools")]

BOOK = textbook()


def typeset(built_book, out, *options):
    """Build the PDF from the outputs that the web pages have cached."""
    shutil.copytree(built_book.parent / ".jupyter_cache", out / ".jupyter_cache")
    command = [sys.executable, "-m", "qtheory.cli", "book", "pdf", "--out", out, *options]
    build = subprocess.run(command, capture_output=True, text=True)
    assert build.returncode == 0, build.stderr
    [pdf] = out.glob("pdf/*.pdf")
    return pdf


def read(pdf, *options):
    return subprocess.check_output(["pdftotext", *options, pdf, "-"], encoding="utf-8")


def squeezed(text):
    """Without the spaces, hyphens, quotation marks and ligatures that typesetting changes."""
    return re.sub(r"\W", "", unicodedata.normalize("NFKC", text))


def test_the_whole_book_with_solutions(built_book, tmp_path):
    pdf = typeset(built_book, tmp_path, "--solutions")
    text = read(pdf)
    faults = r"\?\?|\ufffd|VBox\(|<qtheory|<Figure|<[\w.]+ object|\$\$|\{(?:eq|numref)\}"
    assert re.findall(rf".*(?:{faults}).*", text) == []

    assert "\fContents\n" in text
    index = text[text.index("\fIndex\n") :]
    assert re.search(r"Offered load, \d+", index)
    assert len(re.findall(r"^Little.s law, ", index, re.MULTILINE)) == 1
    assert re.search(r"^\(5\.1\)$", text, re.MULTILINE)
    sources = {page: BOOK.source(page).read_text("utf-8") for page in BOOK.pages}
    letters = squeezed(text)
    for page, source in sources.items():
        if number := textbook().chapter_number(page):
            title = re.search(r"^# (.+)", source, re.MULTILINE)[1]
            assert squeezed(f"Chapter {number} {title}") in letters
    exercises = sum(source.count("\nexercise(") for source in sources.values())
    assert len(re.findall(r"^\f?Solution$", text, re.MULTILINE)) == exercises

    in_rows = squeezed(read(pdf, "-raw"))
    for explorer in map(catalogue.load, catalogue.names()):
        reading = explorer.run().readings[0]
        assert squeezed(explorer.title) in in_rows
        assert squeezed(reading.label + reading.text) in in_rows

    # TeX's log is checked too, but it says nothing of a box that was placed off the page.
    boxes = ElementTree.fromstring(re.sub(r"[\0-\x08\v-\x1f]", "", read(pdf, "-bbox")))
    for number, page in enumerate(boxes.findall(".//{*}page"), 1):
        right, bottom = float(page.get("width")) - 50, float(page.get("height")) - 25
        strays = [
            word.text
            for word in page
            if not (50 < float(word.get("xMin")) and float(word.get("xMax")) < right)
            or float(word.get("yMax")) > bottom
        ]
        assert strays == [], f"page {number}"


def test_a_handout_keeps_its_numbers_and_gives_no_solutions(built_book, tmp_path):
    pdf = typeset(built_book, tmp_path, "--chapter", "7")
    text = read(pdf)
    assert pdf.name == "07-mmc.pdf"
    assert text.startswith("Chapter 7\n")
    assert all(expected in text for expected in ("(7.1)", "Exercise 7.1.", "Chapter 4"))
    assert not re.search(r"^\f?(Solution|Contents)$|\?\?", text, re.MULTILINE)
    images = subprocess.check_output(["pdfimages", "-list", pdf], text=True)
    source = BOOK.source(BOOK.page("7")).read_text("utf-8")
    pictures = re.findall(r"^ *\d+ +\d+ image", images, re.MULTILINE)
    assert len(pictures) == source.count("  figure: ") + source.count("\nexplore(")
