"""A course as a PDF."""

import subprocess
import sys

import pytest

from tests.publishing.pdf.conftest import tex_tools  # noqa: F401


@pytest.mark.slow
@pytest.mark.usefixtures("tex_tools")
def test_a_course_is_printed_with_its_title_exercise_and_credit(folder):
    (folder / "_config.yml").write_text("title: Queues & Delays_2027")
    contents = (folder / "_toc.yml").read_text("utf-8").replace("- file: book/markov/05-mm1", "")
    (folder / "_toc.yml").write_text(contents, "utf-8")
    command = [sys.executable, "-m", "qtheory.cli", "book", "pdf", "--source", folder]
    subprocess.run(command, check=True)
    [pdf] = folder.glob("_build/pdf/*.pdf")
    text = " ".join(subprocess.check_output(["pdftotext", pdf, "-"], text=True).split())
    for expected in ("Queues & Delays_2027", "Exercise 1.1. A busier car wash", "CC BY 4.0"):
        assert expected in text
