"""What a first visit leaves out is either not missed, or arrives when it is needed."""

import pytest
from playwright.sync_api import expect

from tests.browser.reading import explorer_on, settle
from tests.browser.tabs import PATIENCE_S

pytestmark = pytest.mark.slow

FRONT, CHAPTER = "book/index.html", "book/markov/05-mm1.html"
CALL = """async ([site, target, keywords, files]) => {
    const { call } = await import(`${site}_static/qtheory/python.js`);
    if (files) await call("qtheory.books:carry", { files });
    return call(target, keywords).catch((error) => error.message);
}"""
LECTURERS_EXPLORER = """
import calendar, xml.dom.minidom, mpmath
from qtheory.explorers import Explorer, Reading, Result

EXPLORER = Explorer(title="Imports", inputs=[], compute=lambda: Result([
    Reading("mpmath", mpmath.nstr(mpmath.zeta(2), 6)),
    Reading("a module", calendar.leapdays(2000, 2010)),
    Reading("a package", xml.dom.minidom.parseString("<queue/>").firstChild.tagName),
    Reading("the rest of a package", "€".encode("cp1252")[0]),
]))
"""


def test_an_explorer_may_import_mpmath_and_any_of_the_standard_library(tab, site):
    tab.goto(site + FRONT)
    files = [{"explorers/imports.py": LECTURERS_EXPLORER}]
    asked = [site, "qtheory.explorers.session:evaluate", {"name": "imports", "typed": {}}, files]
    answer = tab.evaluate(CALL, asked)
    assert "readings" in answer
    assert [each["text"] for each in answer["readings"]] == ["1.64493", "3", "queue", "128"]


@pytest.mark.parametrize(
    "fail",
    [lambda route: route.abort(), lambda route: route.fulfill(status=404)],
    ids=["cut", "404"],
)
def test_an_import_that_does_not_download_says_so_and_can_be_tried_again(fail, new_tab, site):
    tab = new_tab(failed_loads_expected=True, reduced_motion="reduce")
    tab.context.route("**/stdlib.zip", fail)
    tab.goto(site + FRONT)
    asked = [site, "calendar:isleap", {"year": 2024}]
    assert "calendar did not download" in tab.evaluate(CALL, asked)
    tab.context.unroute("**/stdlib.zip")
    assert tab.evaluate(CALL, asked) is True


def test_an_exercise_needs_no_more_of_the_standard_library(new_tab, site):
    tab = new_tab(reduced_motion="reduce")
    tab.context.route("**/stdlib.zip", lambda route: route.abort())
    tab.goto(site + CHAPTER)
    crib = tab.locator('[data-exercise="05-tool-crib"]')
    crib.get_by_role("textbox").first.fill("9*5/60")
    crib.get_by_role("textbox").first.press("Enter")
    crib.get_by_text("Correct.").wait_for()
    crib.locator("[data-action=draw]").click()
    crib.get_by_text("The exercise has new numbers.").wait_for()


def test_python_does_not_wait_for_mathjax(new_tab, site):
    tab = new_tab(reduced_motion="reduce")
    held = []
    tab.context.route("**/tex-chtml.js*", lambda route: held.append(route))
    with tab.context.expect_event("request", lambda request: request.url.endswith(".wasm")):
        tab.goto(site + CHAPTER, wait_until="commit")
    while not held:
        tab.wait_for_timeout(50)
    held[0].continue_()
    settle(explorer_on(tab, "hair_shop"))


def test_icons_are_drawn_from_their_font(tab, site):
    tab.goto(site + FRONT)
    loaded = """() => [...document.fonts].some(
        (font) => font.family.includes("Awesome") && font.status === "loaded")"""
    tab.expect(lambda: tab.evaluate(loaded))
    widths = tab.evaluate(
        """() => [...document.querySelectorAll(".fa-solid, .fas")]
            .filter((icon) => icon.getClientRects().length)
            .map((icon) => icon.getBoundingClientRect().width)"""
    )
    assert len(widths) >= 4
    assert min(widths) > 4


def test_search_finds_a_chapter(new_tab, site):
    tab = new_tab(reduced_motion="reduce")
    tab.goto(site + FRONT)
    tab.locator(".search-button-field:visible").first.click()
    tab.locator("#pst-search-dialog input").fill("haircut")
    tab.keyboard.press("Enter")
    tab.locator('#search-results a[href*="05-mm1"]').first.wait_for()


def test_front_page_moves_without_python_or_mathjax(new_tab, site):
    tab, requested = new_tab(), []
    tab.context.on("request", lambda request: requested.append(request.url))
    tab.goto(site + FRONT)
    scene = tab.locator('[data-animation][data-state="playing"] .qt-scene')
    expect(scene).to_be_in_viewport(timeout=1000 * PATIENCE_S)
    assert [url for url in requested if "pyodide" in url or "mathjax" in url] == []
    assert [url for url in requested if "pyodide" in url or "mathjax" in url] == []


def test_front_page_serves_customers_unprompted(tab, site):
    tab.goto(site + FRONT)
    tab.wait_for('[data-animation][data-state="playing"]')

    def have_left():
        labels, values = (tab.texts(f"[data-animation] {tag}") for tag in ("dt", "dd"))
        return values[labels.index("Have left")]

    tab.expect(lambda: have_left() != "0")
