"""Every explorer, at its example and at the ends of its sliders."""

import itertools
import math
import random

import pytest

from qtheory.explorers import catalogue, explore
from qtheory.explorers.spec import Choice, Slider

pytestmark = pytest.mark.parametrize("name", catalogue.names())


def ends(control):
    if isinstance(control, Slider):
        return [control.low, control.high]
    return list(control.options) if isinstance(control, Choice) else [control.default]


def assert_fit_to_show(result):
    assert result.readings or result.note.endswith(".")
    assert not any("nan" in reading.text.lower().split() for reading in result.readings)
    for series in result.chart.series if result.chart else ():
        assert len(series.x) == len(series.y)
        assert all(math.isfinite(value) for value in (*series.x, *series.y))


def test_the_example_has_figures_and_a_chart(name):
    result = catalogue.load(name).run()
    assert result.readings
    assert result.chart.description
    assert_fit_to_show(result)


def test_corners_of_the_sliders(name):
    explorer = catalogue.load(name)
    choices, rng = list(map(ends, explorer.inputs)), random.Random(1)
    if math.prod(map(len, choices)) <= 32:
        corners = itertools.product(*choices)
    else:
        corners = (list(map(rng.choice, choices)) for _ in range(32))
    for corner in corners:
        values = {control.name: end for control, end in zip(explorer.inputs, corner, strict=True)}
        assert_fit_to_show(explorer.run(values))


@pytest.mark.slow
def test_the_widget_follows_each_slider_to_both_ends_and_resets(name):
    view = explore(name)
    example = repr(view)
    for control in view.explorer.inputs:
        if isinstance(control, Slider) and control.name in view.controls:
            for end in ends(control):
                view.controls[control.name].value = end
                expected = view.explorer.run({control.name: end})
                assert view.result == expected
                assert_fit_to_show(expected)
            view.reset_button.click()
            assert repr(view) == example
