"""The shortest route, with the two pages driven in a browser."""

from tests.grading.classroom import edit, feedback, grade, result
from tests.grading.systems import INES, Canvas, download, issued

ESSAY = r"<b>Bunching</b> raises $\sqrt{\rho}$."


def save(page, folder):
    with page.expect_download() as saving:
        page.locator("#save").click()
    saving.value.save_as(path := folder / saving.value.suggested_filename)
    return path


def mark(page, round, marker, points):
    page.goto((round / "to-mark.html").as_uri())
    page.locator("#marker").fill(marker)
    card = page.locator(".card", has_text="<b>Bunching</b>")
    card.locator(".mark").fill(points)
    card.locator(".comment").fill(f"From {marker}.")
    save(page, round)


def test_from_the_handout_to_the_gradebook(tmp_path, browser):
    round, export = issued(tmp_path, system := Canvas())
    with browser.new_page() as page:
        page.goto((round / "handout.html").as_uri())
        page.locator("#student").fill(INES.number)
        page.locator("#start").click()
        rate = int(page.locator(".story").first.inner_text().split()[3])
        answers = [f"{rate / 10}%", f"{3600 / (1000 - rate):.3f} s", "rho/(1-rho)", ESSAY]
        for box, answer in zip(page.locator(".answer:visible").all(), answers, strict=True):
            box.fill(answer)
        page.get_by_role("radio").last.check()
        file = save(page, tmp_path)
    archive = download(
        tmp_path / "a.zip", system.files(INES, file.name, file.read_bytes().decode(), 4)
    )
    assert grade(round, "--submissions", archive, "--gradebook", export, "--no-run") == 0
    assert result(round, INES.number) == ("5", "to mark: Q2")

    # Two markers who do not see each other's marks, and then a third who sees both.
    for marker, points in (("Jo", "1"), ("Al", "2")):
        with browser.new_page() as page:
            mark(page, round, marker, points)
    grade(round)
    assert result(round, INES.number) == ("5", "markers differ: Q2")
    with browser.new_page() as page:
        mark(page, round, "Lee", "2.5")
    grade(round)
    assert (round / "upload/grades.csv").read_bytes() == system.export({INES: 7.5})
    assert "From Lee." in feedback(round, INES.number)

    # The saved files are still there, and do not undo a later mark.
    edit(round / "by-hand.csv", f"'{INES.number}", "Q2", mark="3")
    for _ in range(2):
        grade(round)
        assert result(round, INES.number) == ("8", "ok")
