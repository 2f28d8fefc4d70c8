"""Exercises on a built page, as a reader uses them."""

import json

import pytest
from playwright.sync_api import expect

from qtheory.books.book import textbook
from qtheory.exercises import catalogue
from qtheory.exercises.page import draw
from tests.browser.reading import serious_violations

pytestmark = pytest.mark.slow


@pytest.fixture
def open_chapter(site, new_tab):
    """Opens the M/M/1 chapter after running a script, and with some files out of reach."""

    def opened(*, before="", without=(), **options):
        tab = new_tab(failed_loads_expected=bool(without), **options)
        tab.add_init_script(before)
        for pattern in without:
            tab.context.route(pattern, lambda route: route.abort())
        tab.goto(f"{site}book/markov/05-mm1.html")
        return tab

    return opened


def exercise(tab, name):
    return tab.locator(f'[data-exercise="05-{name}"]')


def answer(root, question, text):
    """Type an answer, press Enter, and return the verdict."""
    form = root.locator("form").nth(question)
    form.get_by_role("textbox").fill(text)
    form.get_by_role("textbox").press("Enter")
    return verdict(form)


def verdict(form):
    return form.locator(".qt-verdict:not(:empty, [data-status=waiting])").inner_text()


def stored(tab, name):
    return json.loads(tab.evaluate(f"localStorage['qtheory:exercise:05-{name}']"))


def test_a_reader_works_through_the_exercises_and_comes_back(open_chapter):
    tab = open_chapter()
    crib = exercise(tab, "tool-crib")
    assert answer(crib, 0, "75 %") == "Correct."
    assert "“&” has no meaning" in answer(crib, 1, "&amp;")
    assert "too large" in answer(crib, 1, "9^9^9")
    assert answer(crib, 1, "3") == "Correct."
    assert "time in the system" in answer(crib, 2, "20")
    expect(crib.get_by_text("Solved")).to_be_hidden()
    assert answer(crib, 2, "0,25 h") == "Correct."
    expect(crib.get_by_text("Solved")).to_be_visible()
    assert answer(exercise(tab, "line-when-there-is-one"), 1, "μ/(μ − λ)") == "Correct."

    claim = exercise(tab, "twice-as-fast")
    claim.get_by_role("radio").first.focus()
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        tab.keyboard.press(key)
    assert verdict(claim) == "Correct."

    crib.get_by_role("button", name="New numbers").click()
    crib.get_by_text("has new numbers").wait_for()
    rate, minutes = stored(tab, "tool-crib")["parameters"].values()
    assert (rate, minutes) != (9, 5)
    expect(crib.get_by_role("textbox").first).to_have_value("")
    assert crib.locator(".math").count() == crib.locator(".math > mjx-container").count() > 0
    assert answer(crib, 0, f"{rate} × {minutes}/60") == "Correct."

    # The browser's Python is another version, and must draw the same numbers.
    ids = [id for exercises in catalogue.by_subject().values() for id in exercises]
    [bank] = textbook().content
    files = {file: bank.source(file) for file in bank.files}
    in_browser = tab.evaluate(
        """async ([ids, files]) => {
            const { call } = await import(new URL("../../_static/qtheory/python.js", location));
            await call("qtheory.books:carry", { files: [files] });
            const draw = id => call("qtheory.exercises.page:draw", {id, parameters: {}, seed: "a"});
            return Promise.all(ids.map(async (id) => (await draw(id)).parameters));
        }""",
        [ids, files],
    )
    assert in_browser == [draw(id, {}, "a")["parameters"] for id in ids]

    tab.evaluate("""localStorage["qtheory:exercise:05-headroom"] =
        '{"version": 1, "parameters": {"now": "x"}}'""")
    tab.reload()
    expect(claim.get_by_role("radio").nth(2)).to_be_checked()
    assert verdict(crib.locator("form").first) == "Correct."
    expect(crib).to_contain_text(f"stream of {rate} an hour")
    expect(crib).to_contain_text(f"mean of {minutes} minutes")
    expect(crib.get_by_text("Solved")).to_be_visible()
    exercise(tab, "headroom").get_by_text("could not be read").wait_for()
    assert answer(exercise(tab, "headroom"), 0, "150/s") == "Correct."

    crib.get_by_role("button", name="Start again").click()
    crib.get_by_text("Solved").wait_for(state="hidden")
    expect(crib).to_contain_text("stream of 9 an hour")
    assert stored(tab, "tool-crib")["parameters"] == {}


def test_everything_can_be_read_without_javascript(open_chapter):
    tab = open_chapter(java_script_enabled=False)
    expect(tab.locator("[data-exercise]")).to_have_count(len(catalogue.by_subject()["mm1"]))
    expect(tab.locator("[data-exercise] :is(input, button):visible")).to_have_count(0)
    crib = exercise(tab, "tool-crib")
    expect(crib.get_by_role("heading")).to_have_text("Exercise 5.1. The tool crib")
    expect(crib.get_by_text("overstaffing")).to_be_hidden()
    crib.get_by_text("Solution").press("Enter")
    expect(crib.get_by_text("overstaffing")).to_be_visible()


RECORDS = {
    "tool-crib": "{not json",
    "twice-as-fast": '{"version": 1, "solved": "yes", "parameters": 3, "answers": [null]}',
    "rework": '{"version": 2, "solved": true}',
    # As the first release wrote it: this must load for ever.
    "best-speed": """{"version": 1, "solved": true, "parameters": {}, "answers": [
        {"response": "<b>k</b>", "status": "wrong", "message": "<img src=x>"},
        {"response": "k", "status": "correct", "message": "Correct."}]}""",
}


def test_stored_progress_of_every_kind_on_a_phone_with_python_out_of_reach(open_chapter):
    records = {f"qtheory:exercise:05-{name}": record for name, record in RECORDS.items()}
    tab = open_chapter(
        before=f"Object.assign(localStorage, {json.dumps(records)})",
        without=["**/qtheory/worker.js"],
        viewport={"width": 360, "height": 740},
    )
    speed = exercise(tab, "best-speed")
    assert verdict(speed.locator("form").first) == "<img src=x>"
    expect(speed.get_by_role("textbox").first).to_have_value("<b>k</b>")
    expect(tab.locator(".qt-exercise-solved:visible")).to_have_count(1)

    assert "could not be loaded" in answer(exercise(tab, "tool-crib"), 0, "0.75")
    assert stored(tab, "tool-crib")["answers"][0]["response"] == "0.75"
    exercise(tab, "rework").get_by_role("checkbox").check()
    exercise(tab, "rework").get_by_text("cannot be kept").wait_for()
    assert stored(tab, "rework") == json.loads(RECORDS["rework"])

    tab.evaluate("MathJax.startup.promise")
    tab.locator("[data-exercise] details").evaluate_all("all => all.forEach(d => d.open = true)")
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    for theme in ("light", "dark"):
        tab.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        assert serious_violations(tab, "[data-exercise]") == []


# Only our keys, as the theme's own scripts throw if theirs are blocked.
BLOCK_STORAGE = """
for (const name of ["getItem", "setItem"]) {
  const original = Storage.prototype[name];
  Storage.prototype[name] = function (key, value) {
    if (key.startsWith("qtheory:exercise")) throw new DOMException("Blocked", "SecurityError");
    return original.call(this, key, value);
  };
}
"""


def test_blocked_storage_is_reported_and_stops_nothing(open_chapter):
    tab = open_chapter(before=BLOCK_STORAGE, without=["**/qtheory/worker.js", "**/mathjax/**"])
    rework = exercise(tab, "rework")
    rework.get_by_role("checkbox").check()
    rework.get_by_text("cannot be kept").wait_for()
    rework.get_by_role("button", name="Start again").click()
    expect(rework.get_by_role("checkbox")).not_to_be_checked()


def test_a_part_that_follows_from_an_accepted_rounding_passes(open_chapter):
    record = {"version": 1, "solved": False, "parameters": {"rate": 17, "minutes": 2.5}}
    saved = json.dumps(json.dumps(record | {"answers": []}))
    tab = open_chapter(before=f"localStorage['qtheory:exercise:05-tool-crib'] = {saved}")
    crib = exercise(tab, "tool-crib")
    crib.get_by_text("17 an hour").wait_for()
    assert "Close" in answer(crib, 1, "2.448")
    assert answer(crib, 0, "ρ ≈ 0.71 (71% of the time)") == "Correct."
    assert answer(crib, 1, "0.71/0.29") == "Correct, as it follows from your rounded (a)."
