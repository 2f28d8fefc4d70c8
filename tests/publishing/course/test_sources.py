"""A course's files, before anything is built."""

import re
import subprocess
import sys

import pytest

from qtheory.books.book import book_in, textbook, using
from qtheory.cli import main
from qtheory.exercises import catalogue, load
from qtheory.grading.assignment_file import read_assignment
from qtheory.publishing.course.borrowing import page_text
from qtheory.publishing.course.staging import staged
from qtheory.publishing.notebooks import reader_notebook

BORROWED = textbook().pages[1:]


def listing(folder, *pages):
    chapters = "".join(f"- file: {page}\n" for page in pages)
    toc = f"format: jb-book\nroot: book/index\noptions: {{numbered: true}}\nchapters:\n{chapters}"
    (folder / "_toc.yml").write_text(toc)
    return book_in(folder)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_init_never_overwrites(folder, capsys):
    (folder / "book/car-wash.md").write_text("mine")
    (folder / "_toc.yml").unlink()
    before = contents(folder)
    assert main(["book", "init", str(folder)]) == 1
    assert "car-wash.md" in capsys.readouterr().err
    assert contents(folder) == before


def test_every_line_of_the_list_can_be_switched_on(folder):
    toc = folder / "_toc.yml"
    toc.write_text(toc.read_text("utf-8").replace("# - file", "- file"), "utf-8")
    course = book_in(folder)
    assert course.pages == ["book/index", "book/car-wash", *BORROWED]
    assert course.chapter_number("book/markov/05-mm1") == 6
    assert course.chapter_number("book/appendices/primer") is None
    with using(course):
        assert catalogue.heading(load("05-tool-crib")) == "Exercise 6.1. The tool crib"
        assert catalogue.heading(load("car-wash")).startswith("Exercise 1.1.")


@pytest.mark.parametrize("page", BORROWED)
def test_a_page_taken_alone_refers_to_no_other_and_gives_credit(folder, page):
    text = page_text(listing(folder, page), page)
    original = textbook().source(page).read_text("utf-8")
    assert {link.split("/")[-1] for link in re.findall(r"[( ]([\w./-]+)\.md\b", text)} <= {
        page.split("/")[-1],
        "writing-exercises",
        "index",
    }
    body, _, notice = text.rstrip().rpartition("\n")
    assert "The qtheory authors" in notice
    assert "creativecommons.org/licenses/by/4.0" in notice
    assert body.removesuffix("\n+++\n").count("\n") == original.count("\n") + 1
    code = re.compile(r"^```\{code-cell\}.*?^```$", re.MULTILINE | re.DOTALL)
    assert code.findall(text) == code.findall(original)


def test_references_follow_the_courses_own_numbers(folder):
    (folder / "book/general").mkdir()
    (folder / "book/general/12-pk-transforms.md").write_text(
        "# Edited\n\nSee [Chapter 11](11-pk-mean.md), Chapter\n11, Chapter 6, "
        "[Chapter 5](../markov/05-mm1.md#x) and `Chapter 11`. Read Chapter 11 of Smith, "
        "Chapters 11 and 12, and {doc}`../markov/05-mm1`."
    )
    course = listing(folder, "book/general/12-pk-transforms", "book/general/11-pk-mean")
    text = page_text(course, "book/general/12-pk-transforms")
    assert (
        "See [Chapter 2](11-pk-mean.md), Chapter\n2, Chapter 6 of the full textbook, "
        "Chapter 5 of the full textbook and `Chapter 11`. Read Chapter 11 of Smith, "
        "Chapters 11 and 12 of the full textbook, and Chapter 5 of the full textbook."
    ) in text
    assert "has been edited" in text


def test_an_own_pages_link_follows_but_its_own_numbers_stay(folder):
    (folder / "book/mine.md").write_text("# Mine\n[Chapter 5](markov/05-mm1.md), Chapter 1")
    course = listing(folder, "book/mine", "book/markov/05-mm1")
    assert page_text(course, "book/mine").endswith("[Chapter 2](markov/05-mm1.md), Chapter 1")


def test_the_formula_sheet_keeps_only_the_sections_that_have_formulas(folder):
    sheet = "book/appendices/formulas"
    text = page_text(listing(folder, "book/markov/05-mm1", sheet), sheet)
    assert re.findall(r"^## (.*)", text, re.MULTILINE) == ["One server"]
    assert "Chapter 6 of the full textbook has more." in text


def test_readers_copies_hold_nothing_that_no_page_shows(folder):
    book = folder / "book"
    exam = (book / "exercises/washing.py").read_text().replace('"car-wash"', '"exam"')
    (book / "exercises/exam.py").write_text(f"{exam}# SECRET")
    for name in ("marks.csv", "waits.csv"):
        (book / name).write_text("SECRET" if name == "marks.csv" else "1")
    page = (book / "car-wash.md").read_text("utf-8")
    extra = '# exercise("exam")\nlabel = "exam"\nopen("waits.csv")\nwash ='
    (book / "car-wash.md").write_text(page.replace("wash =", extra), "utf-8")
    assert main(["book", "lab", "--copy-only", "--source", str(folder)]) == 0
    assert (folder / "notebooks/waits.csv").is_file()
    assert not any(b"SECRET" in content for content in contents(folder / "notebooks").values())


def test_the_textbooks_references_agree_with_its_contents():
    book = textbook()
    numbers = {page.split("/")[-1]: book.chapter_number(page) for page in book.pages}
    text = "".join(book.source(page).read_text("utf-8") for page in book.pages)
    links = re.findall(r"\[Chapter\s(\d+)\]\((?:[^)]*/)?([^)/]+)\.md", text)
    assert len(links) > 50
    assert [(n, name) for n, name in links if numbers[name] != int(n)] == []


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("_toc.yml", "book/car-wash", "book/carwash", r"_toc.yml:9: .*Did you mean book/car-wash"),
        ("_toc.yml", "book/car-wash", "car-wash", r"_toc.yml:9: pages belong in the folder book"),
        ("_toc.yml", "book/car-wash", "book/markov/05-mm1", r"_toc.yml:14: .* listed twice"),
        ("_toc.yml", "# - file: book/markov/04", " - file: book/markov/04", r"_toc.yml:13: "),
        ("_toc.yml", "- file: book/car-wash", "- book/car-wash", r"_toc.yml:9: write each page"),
        ("_toc.yml", "numbered", "numberd", r"_toc.yml:7: 'numberd'"),
        ("_config.yml", "Queues,", "Queues:", r"_config.yml:2: .*in quotes"),
        ("book/car-wash.md", "# The car wash", "", r"car-wash.md:1: the page needs a title"),
        ("book/car-wash.md", "jupytext:", "other:", r"car-wash.md:16: a page with code needs"),
        ("book/car-wash.md", "[remove-input]", "[remove-input", r"car-wash.md:28: .*YAML"),
        ("book/car-wash.md", "Eight", "\udce9", r"car-wash.md:9: .*UTF-8"),
    ],
)
def test_a_mistake_is_given_its_file_and_line(folder, file, old, new, message):
    text = (folder / file).read_text("utf-8").replace(old, new, 1)
    (folder / file).write_text(text, "utf-8", "surrogateescape")
    with pytest.raises(ValueError, match=message):
        staged(book_in(folder), folder / "_build")


def test_an_assignment_finds_the_courses_exercises_and_their_helpers(folder):
    exercises = folder / "book/exercises"
    (exercises / "_hints.py").write_text("HINT = 'From a helper.'")
    text = (exercises / "washing.py").read_text().replace('"Find the utilization first."', "HINT")
    (exercises / "washing.py").write_text(f"from ._hints import HINT\n{text}")
    assignment = read_assignment(folder / "book/assignments/week1.yml")
    headings = [task.heading for task in assignment.tasks(assignment.draw("ada"))]
    assert headings[:2] == ["Exercise 1. A busier car wash", "Exercise 2. The tool crib"]
    assert set(assignment.sources) == {"exercises/washing.py", "exercises/_hints.py"}


@pytest.mark.slow
def test_a_courses_notebook_runs_where_there_is_only_the_textbook(folder, tmp_path):
    (folder / "book/exercises/exam.py").write_text("SECRET = 'easy'")
    cells = reader_notebook(book_in(folder), "book/car-wash").cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    code += "\nprint(explore('car_wash'), exercise('car-wash'), exercise('05-tool-crib'))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert all(text in printed for text in ("Mean wait: 24 min", "busier car wash", "tool crib"))
    assert "SECRET" not in code
