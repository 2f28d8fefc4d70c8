"""Every chapter's deck, slide by slide."""

from pathlib import Path

import pytest

from qtheory.books.book import textbook
from qtheory.explorers import catalogue
from tests.browser.reading import check_explorer, explorer_on, serious_violations

CHAPTERS = list(filter(textbook().chapter_number, textbook().pages))
SCREEN = {"width": 1280, "height": 720}

# The headings of the slides on which anything reaches into the margin, or out of its panel.
OVERFLOWING = """async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const found = [];
    for (const [i, slide] of document.querySelectorAll(".qt-slide").entries()) {
        Reveal.slide(i);
        await frame();
        await frame();
        const page = slide.getBoundingClientRect();
        const margin = page.height / 30;
        const parts = slide.querySelectorAll(
            "h1, h2, p, li, pre, table, img, canvas, mjx-math, dl, button, .qt-row > *");
        const spills = [...parts].some((part) => {
            const box = part.getBoundingClientRect();
            const panel = part.closest(".qt-panel")?.getBoundingClientRect() ?? page;
            return box.width > 0 && !part.closest("mjx-assistive-mml") && (
                box.left < page.left + margin || box.right > page.right - margin ||
                box.bottom > Math.min(page.bottom - margin, panel.bottom + 1));
        });
        if (spills) found.push(slide.querySelector("h1, h2").textContent);
    }
    return found;
}"""


def open_deck(tab, address):
    tab.goto(address)
    tab.wait_for_function("Reveal.isReady()")
    tab.evaluate("Promise.all([MathJax.startup.promise, document.fonts.ready])")
    return tab


@pytest.mark.slow
@pytest.mark.parametrize("page", CHAPTERS)
def test_deck_is_linked_and_every_slide_fits(page, built_book, site, new_tab):
    deck = f"slides/{Path(page).name}.html"
    assert f'href="../../{deck}"' in (built_book / f"{page}.html").read_text("utf-8")
    tab = new_tab(viewport=SCREEN)
    # Explorers show their figures without Python, which would take most of this test's time.
    tab.context.route("**/worker.js", lambda route: route.fulfill(content_type="text/javascript"))
    open_deck(tab, site + deck)
    assert 10 <= tab.locator(".qt-slide").count() <= 22
    assert tab.locator(".math:not(:has(mjx-container)), mjx-merror").all_text_contents() == []
    assert tab.evaluate(OVERFLOWING) == []


def test_a_slide_that_overflows_is_found(site, new_tab):
    tab = open_deck(new_tab(viewport=SCREEN), f"{site}slides/05-mm1.html")
    slide = tab.locator(".qt-slide").nth(1)
    slide.evaluate("slide => slide.insertAdjacentHTML('beforeend', '<p>More</p>'.repeat(9))")
    assert tab.evaluate(OVERFLOWING) == [slide.locator("h2").text_content()]


def test_an_explorer_is_live_on_its_slide(site, new_tab):
    tab = open_deck(new_tab(viewport=SCREEN), f"{site}slides/05-mm1.html")
    root = explorer_on(tab, "hair_shop")
    while not tab.locator('section.present [data-explorer="hair_shop"]').count():
        assert not tab.evaluate("Reveal.isLastSlide()")
        tab.keyboard.press("ArrowRight")
    check_explorer(root, catalogue.load("hair_shop"))
    assert serious_violations(tab, "section.present") == []


def test_a_deck_opened_as_a_file_still_shows_its_slides(built_book, new_tab):
    tab = new_tab(viewport=SCREEN, failed_loads_expected=True)
    open_deck(tab, (built_book / "slides/05-mm1.html").as_uri())
    assert tab.locator("mjx-container").count() > 0
    assert explorer_on(tab, "hair_shop").locator(".qt-chart img").count() == 1
    assert tab.evaluate(OVERFLOWING) == []


def test_slides_stay_out_of_the_page(built_book):
    heading = "Delay explodes as the idle time runs out"
    assert heading in (built_book / "slides/05-mm1.html").read_text("utf-8")
    assert heading not in (built_book / "book/markov/05-mm1.html").read_text("utf-8")
