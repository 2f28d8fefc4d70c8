"""The handout, opened from a file as a student would open it."""

import json

import pytest

from qtheory.exercises import CORRECT, Choice, Numeric, Open
from qtheory.grading.assignment import Part, Task
from qtheory.grading.handout import handout_html, read_answer_file, wording_digest
from tests.browser.from_disk import (
    HOSTILE,
    REFUSE_STORAGE,
    is_shown,
    push,
    saved,
    scrolls_sideways,
    text_of,
    value_of,
    violations,
    visit,
)
from tests.browser.tabs import PlaywrightTab

RATES = {"Ada01": 412, "Zoë Straße": 523, "ab 1": 634, "AB1": 745, "007": 856}


def task(rate, prompt="How long is a visit?"):
    wide = " + ".join(f"p_{{{n}}}" for n in range(30))
    parts = [
        Part("Q1a", Numeric(prompt, 1.0, unit="minutes", points=2)),
        Part("Q1b", Choice("Is it stable?", {"No.": "It is.", r"Yes, as $\rho < 1$.": CORRECT})),
        Part("Q1c", Open("Why might the model mislead?", points=3)),
    ]
    story = f"It gets {rate} an hour, so $\\rho = \\frac{{{rate}}}{{1000}}$.\n\n$${wide}$$"
    return Task("Exercise 1. The kiosk", story, parts, "Cut the chain.", "")


def handout(round_id="r1", **wording):
    tasks = {student: [task(rate, **wording)] for student, rate in RATES.items()}
    return handout_html(
        round_id=round_id, name="hw", title="Kiosks", instructions="", tasks_by_student=tasks
    )


def enter(tab, typed):
    tab.fill("#student", typed)
    tab.press("Enter")


def start(tab, folder, student="Ada01", **options):
    visit(tab, folder / "handout.html", handout(**options))
    enter(tab, student)
    tab.wait_for("#sheet:not([hidden])")


def choose_file(tab, data):
    tab.evaluate(
        """text => {
            const transfer = new DataTransfer(), input = document.querySelector("#file");
            transfer.items.add(new File([text], "mine.txt"));
            input.files = transfer.files;
            input.dispatchEvent(new Event("change"));
        }""",
        data.decode(),
    )


def expect_text(tab, selector, words):
    tab.expect(lambda: words in text_of(tab, selector), what=f"{words!r} in {selector}")


@pytest.fixture
def page(new_tab):
    return new_tab(viewport={"width": 360, "height": 740})


@pytest.fixture
def phone(page):
    return PlaywrightTab(page)


@pytest.mark.slow
def test_a_student_answers_closes_the_tab_saves_and_reopens(tab, tmp_path):
    start(tab, tmp_path, " #ada 01")
    assert text_of(tab, "#owner") == "For Ada01. 6 points in all."
    assert tab.texts(".story mfrac mn") == ["412", "1000"]
    is_stacked = (
        "it => it.children[0].getBoundingClientRect().y < it.children[1].getBoundingClientRect().y"
    )
    assert tab.on(".story mfrac", is_stacked)

    tab.fill("#Q1a .answer", "7*10^-1")
    push(tab, "#Q1a summary")
    tab.fill("#Q1a .working", HOSTILE)
    tab.focus("#Q1b input")
    tab.press("ArrowDown")
    assert tab.texts("#unanswered a") == ["Q1c"]

    start(tab, tmp_path)
    assert value_of(tab, "#Q1a .working") == HOSTILE
    assert tab.evaluate("() => [document.title, document.images.length]") == ["Kiosks", 0]
    assert text_of(tab, "#saved") == "Changes not yet saved to a file."
    data = saved(tab)
    assert text_of(tab, "#news").endswith("It has no answer to Q1c.")
    assert text_of(tab, "#saved").startswith("Saved")
    file, asked = read_answer_file(data), task(412)
    assert (file.round_id, file.name, file.student) == ("r1", "hw", "Ada01")
    assert file.answers == {"Q1a": "7*10^-1", "Q1b": "B", "Q1c": ""}
    assert file.working == {"Q1a": HOSTILE}
    assert file.shown == {part.label: wording_digest(asked, part) for part in asked.parts}

    push(tab, "#forget")
    push(tab, "#yes")
    tab.wait_for("#sheet[hidden]")
    assert not [key for key in tab.evaluate("() => Object.keys(localStorage)") if "Ada01" in key]
    choose_file(tab, data)
    expect_text(tab, "#news", "Opened mine.txt")
    assert value_of(tab, "#Q1a .answer") == "7*10^-1"
    assert value_of(tab, "#Q1b :checked") == "B"


def test_the_download_is_plain_text_with_a_plain_name(page, phone, tmp_path):
    start(phone, tmp_path, "Zoë Straße")
    page.fill("#Q1c .answer", "ρ < 1 🙂\nso")
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    assert download.value.suggested_filename == "hw-Zoe-Stra-e.txt"
    data = download.value.path().read_bytes()
    assert data.isascii()
    assert read_answer_file(data).answers["Q1c"] == "ρ < 1 🙂\nso"


def test_an_id_is_forgiven_unless_it_could_be_anothers(phone, tmp_path):
    visit(phone, tmp_path / "handout.html", handout())
    for typed, message in [("7", "no questions for “7”"), ("Ab1", "exactly"), ("<b>", "“<b>”")]:
        enter(phone, typed)
        expect_text(phone, "#trouble", message)
        assert not is_shown(phone, "#sheet")
    forms = {"ZOE\u0308 STRASSE": "Zoë Straße", "ab 1": "ab 1", " AB1": "AB1", "００7\u200b": "007"}
    for typed, student in forms.items():
        enter(phone, typed)
        expect_text(phone, ".story", f"It gets {RATES[student]} an hour")
        assert text_of(phone, "#owner strong") == student
        push(phone, "#leave")


def test_work_is_kept_apart_by_student_and_round(phone, tmp_path):
    start(phone, tmp_path)
    phone.fill("#Q1a .answer", "1")
    for options, kept in [({"student": "007"}, ""), ({"round_id": "r2"}, ""), ({}, "1")]:
        start(phone, tmp_path, **options)
        assert value_of(phone, "#Q1a .answer") == kept


def test_two_tabs_keep_each_others_work(page, phone, tmp_path):
    other = PlaywrightTab(page.context.new_page())
    start(phone, tmp_path)
    start(other, tmp_path)
    phone.fill("#Q1a .answer", "1")
    other.fill("#Q1c .answer", "Because.")
    phone.expect(lambda: value_of(phone, "#Q1c .answer"), "Because.")
    assert read_answer_file(saved(phone)).answers == {"Q1a": "1", "Q1b": "", "Q1c": "Because."}


def test_an_older_file_replaces_newer_work_only_when_asked_to(phone, tmp_path):
    start(phone, tmp_path)
    phone.fill("#Q1a .answer", "old")
    older = saved(phone)
    phone.fill("#Q1a .answer", "new")
    for button, news, kept in [("#no", "not opened", "new"), ("#yes", "Opened", "old")]:
        choose_file(phone, older)
        phone.wait_for("dialog[open] #no:focus")
        assert text_of(phone, "#question") == "Replace newer work with an older file?"
        assert text_of(phone, "#detail").endswith("for Q1a.")
        push(phone, button)
        expect_text(phone, "#news", news)
        assert value_of(phone, "#Q1a .answer") == kept


def test_a_file_that_does_not_belong_changes_nothing(phone, tmp_path):
    start(phone, tmp_path)
    file = json.loads(saved(phone)) | {"answers": {"Q1a": "theirs"}}
    for change, message in [
        ({"student": "007"}, "is for 007"),
        ({"round_id": "r2"}, "another handout"),
        ({"format": 2}, "newer"),
        ({"working": {"Q1a": 3}}, "That file is damaged"),
        ({"kind": "other"}, "not a file of answers"),
    ]:
        choose_file(phone, json.dumps(file | change).encode())
        expect_text(phone, "#news", message)
        assert value_of(phone, "#Q1a .answer") == ""


def test_an_answer_keeps_the_wording_that_it_was_given_to(phone, tmp_path):
    start(phone, tmp_path)
    phone.fill("#Q1a .answer", "1")
    start(phone, tmp_path, prompt="How long is the wait?")
    before, after = task(412), task(412, "How long is the wait?")
    assert is_shown(phone, "#Q1a .reworded")
    assert read_answer_file(saved(phone)).shown["Q1a"] == wording_digest(before, before.parts[0])
    push(phone, "#Q1a .reworded button")
    assert read_answer_file(saved(phone)).shown["Q1a"] == wording_digest(after, after.parts[0])


def test_without_storage_the_page_says_so_and_still_saves(page, phone, tmp_path):
    page.add_init_script(f"({REFUSE_STORAGE})()")
    start(phone, tmp_path)
    assert is_shown(phone, "#no-storage")
    phone.fill("#Q1a .answer", "1")
    may_close = "dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    assert not page.evaluate(may_close)
    assert read_answer_file(saved(phone)).answers["Q1a"] == "1"
    assert page.evaluate(may_close)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_is_accessible_on_a_phone(page, phone, tmp_path, scheme):
    page.emulate_media(color_scheme=scheme)
    visit(phone, tmp_path / "handout.html", handout())
    assert violations(page) == []
    start(phone, tmp_path)
    push(phone, "#Q1a summary")
    phone.fill("#Q1a .working", "x" * 80)
    assert violations(page) == []
    assert not scrolls_sideways(page)


def test_a_long_answer_is_printed_whole(page, phone, tmp_path):
    start(phone, tmp_path)
    essay = "\n".join(f"Line {n}" for n in range(40))
    page.fill("#Q1c .answer", essay)
    assert essay not in page.inner_text("#Q1c")
    page.emulate_media(media="print")
    assert essay in page.inner_text("#Q1c")
    assert not is_shown(phone, "#save")
