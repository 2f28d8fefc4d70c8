"""A page of each kind, used in Chromium, Firefox and WebKit."""

import pytest

from qtheory.explorers import catalogue
from qtheory.explorers.spec import Slider

pytestmark = pytest.mark.slow

ANIMATION = "[data-animation]"
STEPS = 8  # Enough for the clockwork clinic to have a line.


def ready_explorer(tab, name):
    root = f'[data-explorer="{name}"]'
    tab.wait_for(f'{root}[data-state="ready"]')
    return root


def figures(tab, root):
    pairs = tab.on(root, "root => [...root.querySelectorAll('dt, dd')].map(it => it.textContent)")
    return dict(zip(pairs[::2], pairs[1::2], strict=True))


def check_slider(tab, name):
    """Move the first slider by its keys, and compare figures and chart with this Python's."""
    explorer = catalogue.load(name)
    slider = next(each for each in explorer.inputs if isinstance(each, Slider))
    result = explorer.run({slider.name: round(slider.default + STEPS * slider.step, 10)})
    expected = {reading.label: reading.text for reading in result.readings}
    root = ready_explorer(tab, name)
    assert figures(tab, root) != expected

    tab.focus(f'{root} [data-slides="{slider.name}"]')
    for _ in range(STEPS):
        tab.press("ArrowRight")
    tab.expect(lambda: figures(tab, root), expected)
    drawn = tab.on(
        f"{root} canvas", "it => Chart.getChart(it).data.datasets.map(s => s.data.map(p => p.y))"
    )
    assert drawn == [pytest.approx(list(series.y)) for series in result.chart.series]


def check_animation(tab):
    """The picture changes, a customer leaves, and Pause pauses."""
    scene = f"{ANIMATION} .qt-scene"

    def watch():
        tab.scroll_to(scene)  # It plays only while it is in view.
        return tab.on(scene, "canvas => canvas.toDataURL()"), figures(tab, ANIMATION)["Have left"]

    tab.wait_for(f'{ANIMATION}[data-state="playing"]')
    first = watch()
    tab.expect(lambda: all(now != then for now, then in zip(watch(), first, strict=True)))
    tab.click(f"{ANIMATION} .qt-play")
    tab.wait_for(f'{ANIMATION}[data-state="paused"]')


@pytest.mark.parametrize(
    "names", [["clockwork"], ["hair_shop", "router"]], ids=["chapter-1", "chapter-5"]
)
def test_explorers_beside_an_animation(names, tab, site, page_with):
    tab.goto(site + page_with(f'data-explorer="{names[0]}"'))
    for name in names:
        check_slider(tab, name)
    check_animation(tab)
    assert tab.notices() == []


def test_calculator(tab, site, page_with):
    tab.goto(site + page_with('data-explorer="calculator"'))
    root = ready_explorer(tab, "calculator")
    for name, typed in [("service", "5"), ("arrivals", "9")]:
        tab.fill(f'{root} [data-input="{name}"]', typed)
    # Nine an hour of five minutes each keep one server 3/4 busy, and L = rho / (1 - rho).
    tab.expect(lambda: figures(tab, root).get("Mean number present, L"), "3")
    assert tab.notices() == []


def test_exercise_is_marked_and_remembered(tab, site, page_with):
    root = '[data-exercise="05-tool-crib"]'
    address = site + page_with(root[1:-1])
    tab.goto(address)
    tab.fill(f"{root} [type=text]", "0.5")
    tab.press("Enter")
    tab.wait_for(f"{root} .qt-verdict[data-status=wrong]")
    tab.fill(f"{root} [type=text]", "9*5/60")
    tab.click(f"{root} [type=submit]")
    tab.wait_for(f"{root} .qt-verdict[data-status=correct]")

    tab.goto(f"{address}?again")
    tab.wait_for(f"{root} .qt-verdict[data-status=correct]")
    tab.click(f"{root} [data-action=draw]")
    tab.expect(lambda: tab.texts(f"{root} .qt-exercise-notice"), ["The exercise has new numbers."])
    assert tab.texts(f"{root} .math:not(:has(mjx-container))") == []


def test_deck_steps_to_a_live_explorer(tab, site):
    tab.goto(f"{site}slides/05-mm1.html")
    tab.wait_for(".reveal.ready")
    slide = 0
    while not tab.texts('section.present [data-explorer="hair_shop"]'):
        assert not tab.evaluate("() => Reveal.isLastSlide()")
        slide += 1
        tab.press("ArrowRight")
        tab.expect(lambda: tab.evaluate("() => Reveal.getIndices().h"), slide)
    check_slider(tab, "hair_shop")
    assert tab.evaluate("() => Reveal.getIndices().h") == slide > 0, "the slider kept its key"
    tab.wait_for("mjx-container")
    assert tab.notices() == []


def test_page_opened_as_a_file_says_so_in_every_part(tab, built_book):
    tab.goto((built_book / "book/markov/05-mm1.html").as_uri())
    parts = len(tab.texts("[data-explorer], [data-animation], [data-exercise]"))
    assert parts > 0
    tab.expect(lambda: sum("qtheory book serve" in words for words in tab.notices()), parts)
