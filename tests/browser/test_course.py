"""A lecturer's course, built by the command and used in a browser."""

import re
import subprocess
import sys
import threading

import pytest

from qtheory.publishing.course.starting import start_course
from qtheory.publishing.serving import open_server
from tests.browser.reading import explorer_on, figures, settle
from tests.publishing.tiny_book import HEADER, code

pytestmark = pytest.mark.slow

IN_CELLS = """\
import numpy as np
from qtheory.exercises import Count, Problem, define, exercise
from qtheory.explorers import Explorer, Reading, Result, Slider, explore

SIDES = int(open("sides.txt").read())
print(np.sqrt(SIDES))

@define("legs", "Legs", "easy", dogs=range(2, 9))
def legs(dogs=3):
    asked = [Count("How many legs?", 4 * dogs)]
    return Problem(story="There are <<dogs>> dogs.", questions=asked, hint="Add.", solution="Add.")

side = Slider(name="side", label="Side", low=1, high=9, step=1, default=2)
square = Explorer(
    title="A square", inputs=[side], compute=lambda side: Result([Reading("Area", side**2)])
)"""


def build(folder):
    command = [sys.executable, "-m", "qtheory.cli", "book", "build", "--source", folder]
    done = subprocess.run(command, capture_output=True, text=True)
    return done, sorted(re.findall(r"book/(\S+) ran in", done.stdout))


def edit(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new), "utf-8")


def set_input(root, name, value):
    settle(root)
    root.locator(f'[data-input="{name}"]').fill(value)
    root.locator(f'[data-input="{name}"]').press("Enter")
    settle(root)


def verdict_on(tab, id, text):
    form = tab.locator(f'[data-exercise="{id}"] form')
    form.get_by_role("textbox").fill(text)
    form.get_by_role("textbox").press("Enter")
    return form.locator(".qt-verdict:not(:empty, [data-status=waiting])").inner_text()


def test_a_course_is_live_and_only_what_changed_runs_again(tmp_path, new_tab):
    start_course(tmp_path)
    book, html = tmp_path / "book", tmp_path / "_build/html"
    page = "# Cells\n" + code(IN_CELLS) + code("k = 3", **{"not-runnable": "it is too slow"})
    page += code("print(k)") + code("explore(square)") + code("exercise(legs)")
    (book / "cells.md").write_text(HEADER + page)
    (book / "sides.txt").write_text("4")
    (book / "exercises/exam.py").write_text("EXAM_SECRET = 1")
    (book / "dot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    slide = '+++ {"tags": ["slide"]}\n\n## A dot\n\n![](#dot)\n\nSee [cells](cells.md).\n'
    (book / "plain.md").write_text(
        f"# Plain\n\n```{{figure}} dot.svg\n:name: dot\n\nA dot.\n```\n\n{slide}"
    )
    edit(tmp_path / "_toc.yml", "book/markov/05-mm1", "book/cells\n      - file: book/plain")
    done, ran = build(tmp_path)
    assert (done.returncode, ran) == (0, ["car-wash", "cells"]), done.stderr

    edit(book / "explorers/car_wash.py", "Bay busy", "Bay in use")
    assert build(tmp_path)[1] == ["car-wash"]
    published = b"".join(file.read_bytes() for file in html.rglob("*") if file.is_file())
    assert b"EXAM_SECRET" not in published

    with open_server(html, port=0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        tab, site = new_tab(), f"http://127.0.0.1:{server.server_port}"
        tab.goto(f"{site}/book/index.html")
        assert "on one server of the full textbook" in tab.locator("article").inner_text()
        assert "CC BY 4.0" in tab.locator("article").inner_text()

        tab.goto(f"{site}/book/car-wash.html")
        set_input(wash := explorer_on(tab, "car_wash"), "cars", "9")
        assert figures(wash) == {"Bay in use": "90%", "Mean wait": "54 min"}
        assert verdict_on(tab, "car-wash", "15") == "Correct."

        tab.goto(f"{site}/book/cells.html")
        set_input(square := explorer_on(tab, "a_square"), "side", "7")
        assert figures(square) == {"Area": "49"}
        assert verdict_on(tab, "legs", "12") == "Correct."
        needs_files, forbidden = tab.locator(".qt-cell-limit").all_inner_texts()[:2]
        assert "needs Jupyter's widgets, NumPy and the book's files" in needs_files
        assert "cannot run here: it is too slow." in forbidden
        cell = tab.locator("[data-runnable]")
        cell.get_by_role("button", name="Edit").click()
        cell.get_by_role("textbox").fill("print(7 * k)")
        cell.get_by_role("button", name="Run").click()
        cell.locator(".cell_output", has_text="21").wait_for()

        tab.goto(f"{site}/slides/car-wash.html#/2")
        set_input(wash := explorer_on(tab, "car_wash"), "cars", "5")
        assert figures(wash)["Mean wait"] == "6 min"

        tab.goto(f"{site}/slides/plain.html#/1")
        assert tab.locator(".qt-slide img").evaluate("picture => picture.naturalWidth") == 9
        tab.get_by_role("link", name="cells").click()
        tab.wait_for_url(f"{site}/book/cells.html")
        server.shutdown()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("car-wash.md", "wash.Wq", "wash.wq", r"book/car-wash.md:22: AttributeError"),
        ("explorers/car_wash.py", "range(13)", "range(n)", r"md:30: .*car_wash.py:12: NameError"),
        ("exercises/washing.py", "<<rho>>", "<<roh>>", r"md:38: .*washing.py:9: ValueError.*roh"),
        ("explorers/car_wash.py", "from qtheory ", "import numpy\nfrom qtheory ", r"py:6: .*numpy"),
    ],
    ids=["cell", "explorer", "exercise", "not in a browser"],
)
def test_a_mistake_in_code_is_given_its_file_line_and_cause(tmp_path, file, old, new, message):
    start_course(tmp_path)
    edit(tmp_path / "_toc.yml", "- file: book/markov/05-mm1", "")
    edit(tmp_path / "book" / file, old, new)
    done, _ = build(tmp_path)
    assert done.returncode
    assert re.search(message, done.stderr), done.stderr
    assert not re.search(r"Traceback|\.source", done.stderr)
