"""What the browser tests read from a page."""

import pytest

from qtheory.explorers.spec import Choice, Slider
from qtheory.publishing.site.npm import node_modules


def explorer_on(tab, name):
    return tab.locator(f'[data-explorer="{name}"]')


def settle(root, state="ready"):
    """Wait until the explorer is in that state, with no answer outstanding."""
    root.and_(root.page.locator(f'[data-state="{state}"]:not([data-waiting])')).wait_for()


def figures(root):
    labels, values = (
        root.locator(f".qt-readings {tag}").all_text_contents() for tag in ("dt", "dd")
    )
    return dict(zip(labels, values, strict=True))


def drawn_series(root):
    """The heights that Chart.js holds for each series, by label."""
    return root.locator(".qt-chart canvas").evaluate(
        """canvas => Object.fromEntries(
            Chart.getChart(canvas).data.datasets.map(set => [set.label, set.data.map(p => p.y)]))"""
    )


def serious_violations(tab, selector):
    """What axe-core rates serious or critical, within the elements that match."""
    tab.add_script_tag(path=node_modules(tools=True) / "axe-core/axe.min.js")
    found = tab.evaluate("selector => axe.run(selector, {resultTypes: ['violations']})", selector)
    return [
        f"{violation['id']}: {node['html'][:150]} {node['failureSummary']}"
        for violation in found["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]


def moves(explorer):
    """One-input changes to try, the gentlest first."""
    shown = [each for each in explorer.inputs if each.is_shown(explorer.defaults)]
    for each in shown:
        if isinstance(each, Slider):
            position = round((each.default - each.low) / each.step)
            for steps in (position - 1, position + 1, 0):
                value = round(each.low + steps * each.step, 10)
                if each.low <= value <= each.high:
                    yield each, value
    for each in shown:
        if isinstance(each, Choice):
            yield from ((each, option) for option in each.options)


def check_explorer(root, explorer):
    def text(result):
        return {reading.label: reading.text for reading in result.readings}

    before = explorer.run()
    settle(root)
    assert figures(root) == text(before)

    for control, value in moves(explorer):
        after = explorer.run({control.name: value})
        if after.readings and text(after) != text(before):
            break
    else:
        pytest.fail(f"No move changes the figures of {explorer.title}")
    if isinstance(control, Slider):
        root.locator(f'[data-slides="{control.name}"]').evaluate(
            """(slider, value) => {
                slider.value = value;
                slider.dispatchEvent(new Event("input", { bubbles: true }));
            }""",
            value,
        )
    else:
        root.locator(f'[data-input="{control.name}"]').select_option(value)
    settle(root)
    assert figures(root) == text(after)
    assert root.locator(".qt-note").text_content() == after.note
    if after.chart:
        expected = {each.label: pytest.approx(list(each.y)) for each in after.chart.series}
        assert drawn_series(root) == expected
