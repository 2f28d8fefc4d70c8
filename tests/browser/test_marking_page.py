"""The marking page, opened from a file as a marker would open it."""

from dataclasses import replace

import pytest

from qtheory.grading.marking_page import Item, Mark, Student, marking_html, read_marks_file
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
from tests.grading.test_pages import DOT

ESSAYS = {
    "ada": r"As $\frac{a}{b}$ shows: ![plot](attachment:p.png)",
    "bob": HOSTILE,
    "cy": "It is fine.",
}
ADA, BOB, CY = (f'[data-student="{student}"]' for student in ESSAYS)


def marking(**changes_to_adas_essay):
    items = []
    for n, (student, essay) in enumerate(ESSAYS.items()):
        common = {"student": student, "story": f"It gets {n + 5} an hour.", "digest": student}
        number = Item(label="Q1", prompt="How long?", points=2, key="0.5", answer=HOSTILE, **common)
        prose = Item(label="Q2", prompt="Why?", points=3, answer=essay, is_written=True, **common)
        items += [
            replace(number, machine_mark=0, verdict=HOSTILE, working=HOSTILE, code=HOSTILE),
            replace(prose, needs_person="Written.", attachments={"p.png": {"image/png": DOT}}),
        ]
    items[1] = replace(items[1], **changes_to_adas_essay)
    students = [Student(id="ada"), Student(id="bob", name=HOSTILE, note=HOSTILE), Student(id="cy")]
    return marking_html(round_id="r1", name="hw", title="Kiosks", items=items, students=students)


def start(tab, folder, **changes):
    visit(tab, folder / "marking.html", marking(**changes))
    tab.fill("#marker", "Kim")


def entries(tab):
    data = saved(tab)
    return data and read_marks_file(data).entries


def edits(tab):
    return [(it.student, it.label, it.mark, it.comment) for it in entries(tab) or []]


def recorded(entry):
    return Mark(mark=entry.mark, comment=entry.comment, marker=entry.marker, time=entry.time)


@pytest.fixture
def page(new_tab):
    return new_tab()


@pytest.fixture
def desk(page):
    return PlaywrightTab(page)


@pytest.mark.slow
def test_a_marker_marks_by_keyboard_closes_the_tab_and_saves(tab, tmp_path):
    start(tab, tmp_path)
    assert tab.texts("nav button") == ["Q1", "Q2 (3 to mark)", "Adjustments"]
    assert text_of(tab, f"{ADA} .written mfrac") == "ab"
    tab.expect(lambda: tab.on(f"{ADA} img", "it => [it.naturalWidth, it.height]"), [1, 1])
    tab.fill(f"{ADA} .mark", "2,5")
    tab.press("Enter")
    tab.fill(f"{BOB} .mark:focus", "0")
    tab.press("Tab")
    tab.fill(f"{BOB} .comment:focus", HOSTILE)

    start(tab, tmp_path)
    assert text_of(tab, "#saved") == "2 edits not yet saved to a file."
    first, second = entries(tab)
    assert (first.student, first.label, first.mark, first.out_of) == ("ada", "Q2", 2.5, 3)
    assert (first.marker, first.digest, first.replaces) == ("Kim", "ada", None)
    assert (second.mark, second.comment) == (0, HOSTILE)
    assert text_of(tab, "#saved") == ""
    assert entries(tab) == [first, second]

    assert text_of(tab, f"{BOB} .written").startswith("</script></textarea><script>")
    push(tab, "nav button")
    tab.fill("#search", "bob")
    assert tab.texts(f"{BOB} pre") == [HOSTILE] * 3
    assert tab.texts("#cards :is(img, script, a)") == []
    assert tab.evaluate("() => document.title") == "Kiosks: marking"


def test_a_machine_mark_is_overruled_and_an_adjustment_needs_its_reason(page, desk, tmp_path):
    start(desk, tmp_path)
    page.select_option("#which", "all")
    push(desk, "nav button")
    push(desk, f"{CY} .context summary")
    desk.expect(lambda: desk.texts(f"{CY} .context p"), ["It gets 7 an hour.", "How long?"])
    desk.fill(f"{CY} .mark", "2")
    push(desk, "nav button:last-child")
    assert text_of(desk, f"{CY} .work").startswith("2 out of 5 before any adjustment, with 1 ")
    desk.fill(f"{CY} .mark", "-1.5")
    assert edits(desk) == [("cy", "Q1", 2, "")]
    assert text_of(desk, "#news").endswith("Left out until corrected: the adjustment of cy.")
    desk.fill(f"{CY} .comment", "A day late")
    assert edits(desk) == [("cy", "Q1", 2, ""), ("cy", None, -1.5, "A day late")]


@pytest.mark.parametrize("typed", ["4", "-1", "2/3", "1e0"])
def test_a_mark_that_cannot_be_right_holds_the_marker_there(desk, tmp_path, typed):
    start(desk, tmp_path)
    desk.fill(f"{ADA} .mark", typed)
    desk.press("Enter")
    assert text_of(desk, f"{ADA}:focus-within .fault") == "Give a mark from 0 to 3."
    assert edits(desk) == []


def test_only_real_edits_are_saved(desk, tmp_path):
    start(desk, tmp_path, so_far=Mark(mark=2, comment="Good.\r\nBut short. ", marker="Lee"))
    assert value_of(desk, f"{ADA} .mark") == "2"
    desk.fill(f"{ADA} .mark", "2.0")
    desk.fill(f"{BOB} .mark", "1")
    desk.press("Backspace")
    assert edits(desk) == []
    desk.fill(f"{ADA} .mark", "2.5")
    [entry] = entries(desk)
    assert (entry.mark, entry.replaces.mark, entry.replaces.marker) == (2.5, 2, "Lee")
    desk.fill(f"{ADA} .mark", "2")
    assert [entry.mark for entry in entries(desk)] == [2], "It must undo what is in a file."


def test_a_merged_edit_is_not_saved_again_over_a_later_mark(desk, tmp_path):
    start(desk, tmp_path)
    desk.fill(f"{ADA} .mark", "1")
    [entry] = entries(desk)
    for so_far in (recorded(entry), Mark(mark=3, marker="Lee")):
        start(desk, tmp_path, so_far=so_far)
        assert float(value_of(desk, f"{ADA} .mark")) == so_far.mark
        assert edits(desk) == []


@pytest.mark.parametrize("is_saved", [False, True])
def test_an_edit_outlives_a_record_that_does_not_have_it_yet(desk, tmp_path, is_saved):
    start(desk, tmp_path)
    desk.fill(f"{ADA} .mark", "1")
    [merged] = entries(desk)
    desk.fill(f"{ADA} .mark", "2")
    if is_saved:
        saved(desk)
    start(desk, tmp_path, so_far=recorded(merged))
    assert text_of(desk, f"{ADA} .recorded").startswith("Recorded: 1 by Kim")
    assert edits(desk) == [("ada", "Q2", 2, "")]


@pytest.mark.parametrize("change", [{"digest": "resubmitted"}, {"points": 10}])
def test_an_edit_is_only_quoted_once_the_answer_or_points_change(desk, tmp_path, change):
    start(desk, tmp_path)
    desk.fill(f"{ADA} .mark", "3")
    start(desk, tmp_path, **change)
    assert value_of(desk, f"{ADA} .mark") == ""
    assert "you gave 3" in text_of(desk, f"{ADA} .recorded")
    assert edits(desk) == []


def test_a_mark_in_doubt_is_confirmed_by_typing_it(desk, tmp_path):
    start(desk, tmp_path, so_far=Mark(mark=2, comment="Good."), stands=False)
    assert text_of(desk, "#progress") == "3 answers still to mark."
    desk.fill(f"{ADA} .mark", "2")
    assert edits(desk) == [("ada", "Q2", 2, "Good.")]


def test_two_tabs_keep_each_others_marks(page, desk, tmp_path):
    other = PlaywrightTab(page.context.new_page())
    start(desk, tmp_path)
    start(other, tmp_path)
    desk.fill(f"{ADA} .mark", "1")
    other.fill(f"{CY} .mark", "2")
    desk.expect(lambda: value_of(desk, f"{CY} .mark"), "2")
    assert edits(desk) == [("ada", "Q2", 1, ""), ("cy", "Q2", 2, "")]


def test_without_storage_the_page_says_so_and_saves_once_it_has_a_name(page, desk, tmp_path):
    page.add_init_script(f"({REFUSE_STORAGE})()")
    visit(desk, tmp_path / "marking.html", marking())
    assert is_shown(desk, "#no-storage")
    desk.fill(f"{ADA} .mark", "1")
    push(desk, "#save")
    desk.fill("#marker:focus", "Dr Kim")
    with page.expect_download() as download:
        push(desk, "#save")
    assert download.value.suggested_filename.startswith("hw-marks-Dr-Kim-")
    [entry] = read_marks_file(download.value.path().read_bytes()).entries
    assert (entry.mark, entry.marker) == (1, "Dr Kim")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_it_is_accessible(page, desk, tmp_path, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    start(desk, tmp_path, working="$$" + " + x" * 200 + "$$\n\n$" + " + x" * 200 + "$")
    page.select_option("#which", "all")
    for position in (1, 2, 3):
        push(desk, f"nav button:nth-child({position})")
        assert violations(page) == []
        assert not scrolls_sideways(page)
