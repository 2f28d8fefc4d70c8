"""Real builds of tiny books."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from qtheory.books.book import PACKAGE
from tests.publishing.tiny_book import code, write_book

pytestmark = pytest.mark.slow


def build(book, *, only=()):
    """Build in a process of its own, as Sphinx patches docutils and logging for good."""
    script = (
        "import sys, pathlib, qtheory.publishing.building as b; root = pathlib.Path(sys.argv[1]);"
        "b.build_html(b.Book(root), out=root / '_build', only=sys.argv[2:])"
    )
    return run([sys.executable, "-c", script, book.root, *only])


def run(command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def html(book, name):
    return (book.root / f"_build/html/book/{name}.html").read_text("utf-8")


def pages_run(result):
    return sorted(re.findall(r"book/(\w+) ran in", result.stdout))


def test_a_change_to_the_package_reaches_the_page_under_plain_jupyter_book(tmp_path):
    package = tmp_path / "library/qtheory"
    shutil.copytree(PACKAGE, package)
    shutil.copy(PACKAGE.parent / "_toc.yml", package.parent)
    page = "# A\n" + code("from qtheory.answer import ANSWER\nprint(f'answer={ANSWER}')")
    book = write_book(tmp_path / "source", {"a": page})
    environment = {**os.environ, "PYTHONPATH": str(package.parent)}
    jupyter_book = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]

    for answer in (41, 4200):
        (package / "answer.py").write_text(f"ANSWER = {answer}")
        result = run([*jupyter_book, "build", "."], cwd=book.root, env=environment)
        assert result.returncode == 0, result.stderr
        assert f"answer={answer}" in html(book, "a")
    assert len(list((book.root / "_build/.jupyter_cache").iterdir())) == 1


def test_faults_fail_every_build_and_good_pages_run_once(tmp_path):
    good = "# A\n" + code("3**9")
    book = write_book(tmp_path, {"a": good, "b": "# B\n" + code("1 / 0")})
    result = build(book)
    assert result.returncode
    assert "book/b.md" in result.stderr
    assert "ZeroDivisionError" in result.stderr

    write_book(tmp_path, {"a": good, "b": "# B\n\n{no-such-role}`x`\n" + code("1 / 8")})
    for expected_to_run in (["b"], []):
        result = build(book)
        assert pages_run(result) == expected_to_run
        assert result.returncode
        assert "no-such-role" in result.stderr
    assert "19683" in html(book, "a")
    assert "0.125" in html(book, "b")


def test_a_draft_is_untouched_by_the_other_pages(tmp_path):
    chapters = {
        "draft": "# Draft\n\nSee [this](gone.md) and {eq}`elsewhere`.\n" + code("print(3**9)"),
        "broken": "No title, {bad}`role`\n" + code("1 / 0"),
        "gone": "",
    }
    book = write_book(tmp_path, chapters)
    book.source("book/gone").unlink()
    result = build(book, only=["draft"])
    assert result.returncode == 0, result.stderr
    assert pages_run(result) == ["draft"]
    assert "19683" in html(book, "draft")
