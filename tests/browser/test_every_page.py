"""Every page of the book, loaded once, at the width of a phone."""

import re

import nbformat
import pytest

from qtheory.books.book import textbook
from qtheory.explorers import catalogue
from tests.browser.reading import check_explorer, explorer_on

PAGES = textbook().pages
PHONE = {"width": 375, "height": 700}
NOT_AT_FIRST = re.compile(r"/(stdlib\.zip|mpmath\.zip|fontawesome\.js|searchindex\.js)")


def explorers_in(html):
    return re.findall(r'data-explorer="(\w+)"', html.read_text("utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_page_works(page, built_book, site, new_tab):
    tab = new_tab(viewport=PHONE, reduced_motion="reduce")
    requested = []
    tab.context.on("request", lambda request: requested.append(request.url))
    tab.goto(f"{site}{page}.html")
    tab.evaluate("globalThis.MathJax?.startup?.promise")

    unrendered = tab.locator("article .math:not(:has(mjx-container)), mjx-merror")
    assert unrendered.all_text_contents() == []
    prose = tab.locator("article p:not(:has(code))").all_text_contents()
    assert [text for text in prose if re.search(r"\$\$|\\\(|\\[a-z]+\{", text)] == []

    names = explorers_in(built_book / f"{page}.html")
    for name in names:
        check_explorer(explorer_on(tab, name), catalogue.load(name))
    if names or not tab.locator("[data-exercise]").count():
        assert any("pyodide" in url for url in requested) == bool(names)
    assert [url for url in requested if NOT_AT_FIRST.search(url)] == []
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_every_explorer_is_on_one_page(built_book):
    shown = [name for page in PAGES for name in explorers_in(built_book / f"{page}.html")]
    assert sorted(set(shown)) == catalogue.names()


@pytest.mark.parametrize("page", PAGES)
def test_page_has_no_code_for_other_hosts(page, built_book):
    html = (built_book / f"{page}.html").read_text("utf-8")
    remote = r"""<(?:script|link|img|iframe)\b[^>]*(?:src|href)=["'](?:https?:)?//"""
    assert (
        re.findall(rf"{remote}|thebe|require(?:\.min)?\.js|jupyter\.widget|unpkg|jsdelivr", html)
        == []
    )


@pytest.mark.parametrize("page", PAGES)
def test_page_with_code_offers_a_fresh_notebook(page, built_book):
    if "```{code-cell}" not in textbook().source(page).read_text("utf-8"):
        pytest.skip("The page has no code.")
    html = built_book / f"{page}.html"
    link = re.search(r'href="([^"]*_sources/[^"]*\.ipynb)"', html.read_text("utf-8"))[1]
    notebook = nbformat.read(html.parent / link, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert code
    assert not any(cell.outputs for cell in code)
