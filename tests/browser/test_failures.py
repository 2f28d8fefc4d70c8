"""A live part that fails or never starts says so, and stops saying so if it comes alive."""

import io
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.reading import explorer_on, figures, serious_violations, settle
from tests.browser.tabs import PATIENCE_S

pytestmark = pytest.mark.slow

CHAPTER = "book/markov/05-mm1.html"
DECK = "slides/05-mm1.html"
SHOP, ANIMATION, CRIB, SLIDES = (
    '[data-explorer="hair_shop"]',
    "[data-animation]",
    '[data-exercise="05-tool-crib"]',
    "body",
)
SLOW = "taking longer than usual"


@pytest.fixture
def page(new_tab):
    """A tab whose clock can be put forward."""
    tab = new_tab(errors_expected=True)
    tab.clock.install()
    return tab


def notice(page, part):
    return page.locator(f"{part} > .qt-trouble")


def check_says(page, part, words):
    notice(page, part).filter(has_text=words).wait_for()


def check_silent(page):
    expect(page.locator(".qt-trouble:not(:empty)")).to_have_count(0, timeout=1000 * PATIENCE_S)


def replace(page, file, script):
    page.context.route(
        f"**/{file}*", lambda route: route.fulfill(body=script, content_type="text/javascript")
    )


def withhold(page, file):
    page.context.route(f"**/{file}*", lambda route: route.fulfill(status=404))


def stall(page, file, address):
    """Open a page while a file is held up. Gives a function that lets the file through."""
    held = []
    page.context.route(f"**/{file}*", lambda route: held.append(route))
    with page.context.expect_event("request", lambda request: file in request.url):
        page.goto(address, wait_until="commit")

    def release():
        while not held:
            page.wait_for_timeout(50)
        held[0].continue_()

    return release


def submit_answer(page):
    box = page.locator(CRIB).get_by_role("textbox").first
    box.fill("0.75")
    box.press("Enter")
    return page.locator(f"{CRIB} .qt-verdict").first


@pytest.mark.parametrize(
    "script",
    [None, "export {", "await new Promise(() => {}); export let startEach, guarded, fail;"],
    ids=["is missing", "does not parse", "hangs"],
)
def test_module_that_every_part_needs(script, page, site):
    if script is None:
        withhold(page, "parts.js")
    else:
        replace(page, "parts.js", script)
    page.goto(site + CHAPTER)
    for part in (SHOP, ANIMATION, CRIB):
        check_says(page, part, "could not start")
    assert figures(page.locator(SHOP))["Mean number in the shop, L"] == "2"
    assert serious_violations(page, ".qt-trouble") == []


def test_missing_library_is_reported_only_by_the_parts_that_need_it(page, site):
    withhold(page, "chart.umd.min.js")
    page.goto(site + CHAPTER)
    for part in (SHOP, ANIMATION):
        check_says(page, part, "could not start")
        assert page.locator(f"{part} .qt-chart img").is_visible()
    assert notice(page, CRIB).text_content() == ""


@pytest.mark.parametrize("file", ["dist/reveal.js", "deck.js"])
def test_deck_without_its_script(file, page, site):
    withhold(page, file)
    page.goto(site + DECK)
    check_says(page, SLIDES, "could not start")
    expect(notice(page, SLIDES)).to_be_in_viewport()


@pytest.mark.parametrize(
    ("address", "file", "parts"),
    [(CHAPTER, "parts.js", [SHOP, ANIMATION, CRIB]), (DECK, "dist/reveal.js", [SLIDES])],
    ids=["chapter", "deck"],
)
def test_slow_script_is_called_slow_until_it_comes(address, file, parts, page, site):
    release = stall(page, file, site + address)
    page.wait_for_function("document.readyState === 'interactive'")
    page.clock.fast_forward("05:00")
    for part in parts:
        check_says(page, part, SLOW)
    release()
    page.locator("[data-state=static]").first.wait_for(state="detached")
    check_silent(page)


def test_slow_python_is_called_slow_until_it_comes(page, site):
    release = stall(page, "pyodide.asm.wasm", site + CHAPTER)
    verdict = submit_answer(page)
    page.clock.fast_forward("05:00")
    for part in (SHOP, CRIB):
        check_says(page, part, SLOW)
    assert notice(page, ANIMATION).text_content() == ""
    release()
    settle(page.locator(SHOP))
    verdict.get_by_text("Correct.").wait_for()
    page.clock.fast_forward("05:00")
    check_silent(page)


# A worker that answers each of the page's two explorers once, and then does something else.
ANSWERS_ONCE = """onmessage = ({ data: { id } }) => {
    const answer = { values: {}, errors: {}, readings: [], note: "Answered", chart: null };
    if (id <= 2) postMessage({ id, json: JSON.stringify(answer) });
    else %s;
};"""


@pytest.mark.parametrize(
    ("then", "words"),
    [
        ("{}", SLOW),
        ("throw new Error()", "could not be loaded"),
        ("postMessage({ id, json: '{}' })", "stopped working"),
    ],
    ids=["stalls", "crashes", "talks nonsense"],
)
def test_worker_that_goes_wrong_later(then, words, page, site):
    replace(page, "worker.js", ANSWERS_ONCE % then)
    page.goto(site + CHAPTER)
    shop = page.locator(SHOP)
    settle(shop)
    shop.locator('[data-slides="arrivals"]').fill("1")
    page.clock.fast_forward("05:00")
    check_says(page, SHOP, words)
    if words != SLOW:
        assert shop.locator(".qt-results").is_hidden(), "they are for other values"


def test_python_raising(page, site, built_book):
    lacking = io.BytesIO()
    with (
        zipfile.ZipFile(built_book / "_static/qtheory/python/qtheory.zip") as whole,
        zipfile.ZipFile(lacking, "w") as archive,
    ):
        for name in whole.namelist():
            if not name.startswith(("qtheory/explorers/session", "qtheory/exercises/page")):
                archive.writestr(name, whole.read(name))
    page.context.route("**/qtheory.zip", lambda route: route.fulfill(body=lacking.getvalue()))
    page.goto(site + CHAPTER)
    for words in (page.locator(f"{SHOP} .qt-note"), submit_answer(page)):
        words.get_by_text("could not work this out (ModuleNotFoundError").wait_for()
    assert figures(page.locator(SHOP)) == {}


def test_without_webassembly(page, site):
    page.add_init_script("delete globalThis.WebAssembly")
    page.goto(site + CHAPTER)
    check_says(page, SHOP, "needs WebAssembly")
    submit_answer(page).get_by_text("needs WebAssembly").wait_for()
    assert notice(page, ANIMATION).text_content() == ""


def test_animation_that_breaks_while_playing(page, site):
    withhold(page, "worker.js")
    page.goto(site + CHAPTER)
    page.locator(f"{ANIMATION} .qt-scene").evaluate(
        "scene => { scene.getContext('2d').fill = null; scene.scrollIntoView(); }"
    )
    check_says(page, ANIMATION, "stopped working")


def test_part_that_throws_as_it_starts_spares_the_next(page, site, built_book):
    html = (built_book / CHAPTER).read_text("utf-8")
    damaged = html.replace('<script type="application/json">', '<script type="text/plain">?', 1)
    page.context.route(f"**/{CHAPTER}", lambda route: route.fulfill(body=damaged))
    page.goto(site + CHAPTER)
    check_says(page, SHOP, "stopped working")
    settle(explorer_on(page, "router"))


def test_opened_as_a_file(page, built_book):
    page.goto((built_book / CHAPTER).as_uri())
    for part in (SHOP, ANIMATION, CRIB):
        check_says(page, part, "qtheory book serve")
    page.goto((built_book / DECK).as_uri())
    assert "qtheory book serve" in notice(page, SHOP).text_content()
    page.locator('body[data-state="ready"]').wait_for()
    assert notice(page, SLIDES).text_content() == ""


def test_without_javascript(new_tab, site):
    page = new_tab(java_script_enabled=False)
    for address, parts in [(CHAPTER, [SHOP, ANIMATION, CRIB]), (DECK, [SLIDES])]:
        page.goto(site + address)
        for part in parts:
            words = page.locator(f"{part} > noscript > .qt-trouble")
            assert words.is_visible()
            assert "needs JavaScript" in words.text_content()
