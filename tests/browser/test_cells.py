"""Editing and running the cells of the M/M/1 chapter."""

import json

import pytest

from tests.browser.reading import serious_violations
from tests.browser.tabs import WINDOW, PlaywrightTab

pytestmark = pytest.mark.slow

PAGE = "book/markov/05-mm1.html"
BAR = ".qt-cell-bar"
SCRATCH = '[data-exercise="05-tool-crib"] [data-scratch]'
DISCOURAGED = (
    'lam, mu, rho = sp.symbols("lambda mu rho", positive=True); '
    "chain = Chain(birth_rate=lam / (n + 1), death_rate=mu); "
    "plotting.transition_diagram(chain, range(3), cut=1);"
)


@pytest.fixture
def code(built_book):
    return json.loads((built_book / "_cells/book/markov/05-mm1.json").read_text("utf-8"))


@pytest.fixture
def cell(code):
    """Finds the selector of the first cell that holds some text."""
    sources = code["sources"]
    return lambda text: f'[data-cell="{next(i for i, s in enumerate(sources) if text in s)}"]'


@pytest.fixture
def chromium(new_tab):
    """Playwright's page, and the same as a `Tab`."""
    page = new_tab(viewport=WINDOW, errors_expected=True)
    return page, PlaywrightTab(page)


def retype(tab, root, text):
    if not tab.texts(f"{root} [role=textbox]"):
        tab.click(f"{root} [data-do=edit]")
    tab.focus(f"{root} [role=textbox]")
    tab.press("Control+a")
    tab.type(text)


def status_is(tab, root, words):
    tab.expect(lambda: tab.texts(f"{root} .qt-cell-tools [role=status]"), [words])


def run(tab, root, text, ending="Done."):
    retype(tab, root, text)
    tab.press("Shift+Enter")
    status_is(tab, root, ending)


def formulas(tab, root):
    """The LaTeX that MathJax has set in a cell's output, without spaces."""
    read = """root => MathJax.startup.document
        .getMathItemsWithin(root.querySelector(".cell_output"))
        .map(item => item.math.replace("\\\\displaystyle", "").replaceAll(/\\s/g, ""))"""
    return tab.on(root, read)


def open_scratch(tab):
    tab.focus('[data-exercise="05-tool-crib"] button[aria-expanded]')
    tab.press("Enter")
    tab.wait_for(f"{SCRATCH} [role=textbox]")


def test_a_changed_rate_gives_a_new_chain_cuts_and_solution(tab, site, cell):
    chain, law, router = cell("Chain(birth"), cell("adds_to_one, p[0]"), cell("router = ")
    tab.goto(site + PAGE)
    book_s_law = tab.on(f"{law} .math", "it => it.id")

    # Before anything above it has run.
    run(tab, law, "sp.solve(adds_to_one, p[0])[0]")
    assert formulas(tab, law) == [r"1-\rho"]
    assert tab.on(f"{law} .math", "it => it.id") == book_s_law

    run(tab, chain, DISCOURAGED)
    assert {r"\frac{\lambda}{2}", r"\frac{\lambda}{3}"} < set(formulas(tab, chain))
    assert len(tab.texts(f"{chain} .qt-diagram circle")) == 3
    assert tab.texts(f"{law}[data-stale]")
    assert not tab.texts(f"{router}[data-stale], {chain}[data-stale]")
    assert "cannot follow" in tab.texts(f"{cell('stretch = ')} .qt-cell-stale")[0]

    tab.click(f"{BAR} [data-do=rerun]")
    tab.expect(lambda: tab.texts(f"{BAR} [role=status]"), ["2 cells edited."])
    # Discouraged arrivals give a Poisson law.
    assert formulas(tab, law) == [r"e^{-\rho}"]
    assert formulas(tab, cell("chain.cut(n)")) == [r"\frac{\lambdap_{n}}{n+1}=\mup_{n+1}"]

    tab.click(f"{BAR} [data-do=restore]")
    tab.wait_for(f"{chain} img")
    assert tab.texts("[data-stale], [role=textbox], .qt-diagram") == []
    assert tab.notices() == []


def test_a_result_that_does_not_follow_an_edit_is_owned_up_to(chromium, site, cell):
    (_, tab), check = chromium, cell("model = qt.MM1(")
    tab.goto(site + PAGE)
    run(tab, cell("Chain(birth"), DISCOURAGED.replace("lam / (n + 1)", "lam / 2"))
    assert tab.texts(f"{check}[data-stale]")
    tab.click(f"{BAR} [data-do=rerun]")
    # The generating function is derived afresh from the book's own rates.
    verdict = "1 cell edited. Not every result follows: a check of the book's fails."
    tab.expect(lambda: tab.texts(f"{BAR} [role=status]"), [verdict])
    assert "no longer holds" in tab.texts(f"{check} .cell_output")[0]

    tab.click(f"{BAR} [data-do=restore]")
    tab.wait_for(f"{BAR} [data-do=undo]:focus")
    assert tab.texts(".cell_output .stderr") == []


def test_stop_ends_an_endless_loop_and_python_carries_on(tab, site):
    tab.goto(site + PAGE)
    open_scratch(tab)
    run(tab, SCRATCH, "sp.sqrt(8) * qt.MM1(arrival_rate=Fraction(2), service_rate=3).L")
    assert formulas(tab, SCRATCH) == [r"4\sqrt{2}"]
    for endless in ("while True: pass", "import itertools; sum(itertools.repeat(0))"):
        retype(tab, SCRATCH, endless)
        tab.press("Shift+Enter")
        status_is(tab, SCRATCH, "Running…")
        tab.click(f"{SCRATCH} [data-do=stop]")
        status_is(tab, SCRATCH, "Stopped.")
    run(tab, SCRATCH, "print('<b>', 6 * 7); 1 / 0", "It ended with an error.")
    assert tab.texts(f"{SCRATCH} .cell_output pre") == [
        "<b> 42\n",
        "This cell, line 1\n    print('<b>', 6 * 7); 1 / 0\nZeroDivisionError: division by zero",
    ]


def test_edits_and_hidden_code_survive_a_reload_and_nothing_runs(tab, site, cell):
    root = cell("chain.cut(n)")
    tab.goto(site + PAGE)
    retype(tab, root, "chain.cut(1 / 1)")
    open_scratch(tab)
    retype(tab, SCRATCH, "2 + 2")
    tab.click(".qt-hide-code input")

    tab.goto(f"{site}{PAGE}?again")
    tab.wait_for(f"{root}[data-stale]")
    is_shown = "it => it.getClientRects().length > 0"
    assert tab.on(f"{root} .math", is_shown)
    assert not tab.evaluate(
        f"() => [...document.querySelectorAll('.cell_input, details.hide')].some({is_shown})"
    )
    tab.click(".qt-hide-code input")
    tab.scroll_to(root)
    tab.expect(lambda: tab.texts(f"{root} [role=textbox]"), ["chain.cut(1 / 1)"])
    assert formulas(tab, root) == [r"\lambdap_{n}=\mup_{n+1}"]
    open_scratch(tab)
    assert tab.texts(f"{SCRATCH} [role=textbox]") == ["2 + 2"]
    assert tab.texts("[data-running]") == []


def test_each_part_is_fetched_only_when_it_is_needed(chromium, site, cell):
    page, tab = chromium
    requested = []
    page.context.on("request", lambda request: requested.append(request.url.split("/")[-1]))
    tab.goto(site + PAGE)
    page.wait_for_load_state("networkidle")
    ours = [name for name in requested if name.startswith(("cell", "editor", "sympy", "05-mm1.js"))]
    assert sorted(name.split("?")[0] for name in ours) == ["cells.css", "cells.js"]
    retype(tab, cell("chain.cut(n)"), "1")
    assert "editor.js" in requested
    assert "sympy.zip" not in requested


def test_stored_edits_of_every_kind_are_kept(chromium, site, code, cell):
    page, tab = chromium
    place = code["sources"].index("chain.cut(n)")
    key = "qtheory:cell:/course/book/markov/05-mm1:"
    later = '{"version":2,"text":"from a later release"}'
    stored = {
        # The ID is the start of the SHA-256 of chain.cut(n).
        f"{key}6b31094ebcf6-1": '{"version":1,"source":"chain.cut(0)"}',
        f"{key}000000000000-1": '{"version":1,"source":"<b>of an earlier edition</b>"}',
        key + code["ids"][place + 1]: later,
        key + code["ids"][place + 2]: "{damaged",
    }
    tab.goto(site + PAGE)
    tab.evaluate("stored => { Object.assign(localStorage, stored); }", stored)
    page.reload()
    tab.expect(lambda: tab.texts("[role=textbox]"), ["chain.cut(0)"])
    assert tab.texts(".qt-cell-orphan pre") == ["<b>of an earlier edition</b>"]

    retype(tab, following := f'[data-cell="{place + 1}"]', "1")
    status_is(tab, following, "Your edit cannot be kept in this browser.")
    tab.click(f"{BAR} [data-do=restore]")
    tab.click(f"{BAR} [data-do=undo]")
    assert tab.evaluate("keys => keys.map(key => localStorage[key])", [*stored]) == [
        *stored.values()
    ]


def test_a_failed_download_is_told_and_run_tries_again(chromium, site, cell):
    page, tab = chromium
    root = cell("run = qt.simulate(shop")
    page.context.route("**/sympy.zip", lambda route: route.abort())
    tab.goto(site + PAGE)
    tab.click(f"{root} [data-do=run]")
    tab.expect(lambda: ["could not be loaded" in words for words in tab.notices()], [True])

    page.context.unroute("**/sympy.zip")
    tab.click(f"{root} [data-do=run]")
    status_is(tab, root, "Simulating…")
    tab.expect(lambda: 0 < tab.on(f"{root} progress", "bar => bar.value") < 1)
    tab.click(f"{root} [data-do=stop]")
    status_is(tab, root, "Stopped.")
    assert tab.notices() == []

    run(tab, root, "qt.simulate(shop, customers=2000, seed=1)")
    assert "2,000 customers" in tab.texts(f"{root} table")[0]
    assert "other random numbers" in tab.texts(f"{root} .qt-cell-remark")[0]

    markup = "<img src=x onerror=alert(1)><b onclick=alert(1)>bold</b>"
    run(tab, root, f"type('A', (), dict(_repr_html_=lambda self: '{markup}'))()")
    assert tab.on(f"{root} .text_html", "it => it.innerHTML") == "<b>bold</b>"


def test_an_open_editor_works_by_keyboard_on_a_phone_and_passes_axe(new_tab, site, cell):
    page = new_tab(viewport={"width": 375, "height": 700}, has_touch=True, is_mobile=True)
    tab, chain, cut = PlaywrightTab(page), cell("Chain(birth"), cell("chain.cut(n)")
    tab.goto(site + PAGE)
    root = page.locator(chain)
    root.get_by_role("button", name="Edit").press("Enter")
    tab.wait_for(f"{chain} [role=textbox]:focus")
    retype(tab, chain, DISCOURAGED)
    for name in ("Restore", "Edit", "Run"):
        tab.press("Tab")
        assert tab.texts(":focus") == [name]
    tab.press("Enter")
    status_is(tab, chain, "Done.")
    run(tab, cut, "chain.nothing", "It ended with an error.")
    open_scratch(tab)

    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    for theme in ("light", "dark"):
        tab.evaluate("theme => { document.documentElement.dataset.theme = theme; }", theme)
        assert serious_violations(page, f".qt-cell, {BAR}, .qt-hide-code") == []
