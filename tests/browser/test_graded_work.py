"""The whole route in a browser: assign, answer in the handout, grade, mark, and grade again."""

import re

from tests.browser.from_disk import HOSTILE
from tests.grading.classroom import assign, feedback, grade, marks, result


def download(page, folder):
    with page.expect_download() as started:
        page.click("#save")
    started.value.save_as(folder / started.value.suggested_filename)


def test_answers_and_marks_saved_from_the_pages_reach_the_marks_sheet(new_tab, tmp_path):
    round, uploads, page = tmp_path / "round", tmp_path / "uploads", new_tab()
    assert assign(tmp_path, ["ada", "bob"]) == 0
    for student, stable in [("ada", "Yes."), ("bob", "No.")]:
        page.goto((round / "handout.html").as_uri())
        page.fill("#student", student.upper())
        page.click("#start")
        rate = int(re.search(r"gets (\d+)", page.inner_text(".story"))[1])
        page.fill("#Q1a .answer", f"{rate / 10}%")
        page.fill("#Q1b .answer", f"60/{1000 - rate}")
        page.fill("#Q1c .answer", "ρ/(1-ρ)")
        page.get_by_label(stable).check()
        page.fill("#Q2 .answer", rf"Arrivals bunch, so $\frac{{a}}{{b}}$ is low. {HOSTILE}")
        download(page, uploads)
    assert grade(round, "--submissions", uploads) == 0
    assert [marks(round)[student]["Q1d"] for student in ("ada", "bob")] == ["1", "0"]

    page.goto((round / "to-mark.html").as_uri())
    assert page.locator(".written mfrac").count() == 2
    page.fill("#marker", "Kim")
    page.focus(".mark")
    page.keyboard.type("3\n1.5")
    page.keyboard.press("Tab")
    page.keyboard.type("Say why.")
    page.select_option("#which", "all")
    page.click("nav >> text=Q1d")
    page.fill("[data-student=bob] .mark", "0.5")
    page.click("nav >> text=Adjustments")
    page.fill("[data-student=ada] .mark", "-1")
    page.fill("[data-student=ada] .comment", "A day late.")
    download(page, round)
    assert grade(round) == 0
    assert [result(round, student)[0] for student in ("ada", "bob")] == ["7", "6"]
    assert "A day late." in feedback(round, "ada")
    assert "Say why." in feedback(round, "bob")

    page.reload()
    assert page.inner_text("#progress") == "0 answers still to mark."
    page.click("#save")
    assert page.inner_text("#news").startswith("There is nothing to save")

    page.goto((round / "feedback/bob/hw.html").as_uri())
    assert page.locator("#Q2 mfrac").count() == 1
    assert page.locator("script, img, a").count() == 0
