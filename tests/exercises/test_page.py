"""The Python half of an exercise on a page, and its printed form."""

import pytest
from docutils import nodes

from qtheory.exercises import catalogue, load, page
from qtheory.publishing.site.exercises import printed


def test_a_drawn_variant_can_be_restored_and_checked():
    drawn = page.draw("05-tool-crib", {}, seed="a")
    rate, minutes = drawn["parameters"].values()
    assert page.restore("05-tool-crib", drawn["parameters"]) == drawn
    verdict = page.check("05-tool-crib", drawn["parameters"], [f"{rate} * {minutes}/60"])
    assert verdict["status"] == "correct"


@pytest.mark.parametrize("parameters", [{"rate": 1e9}, {"rate": "9"}, {"speed": None}])
def test_damaged_parameters_are_not_restored(parameters):
    with pytest.raises(ValueError, match="07-breakdown-patrols"):
        page.restore("07-breakdown-patrols", parameters)


@pytest.mark.parametrize("subject", catalogue.by_subject())
def test_all_mathematics_is_recognized(subject):
    for exercise in catalogue.by_subject()[subject].values():
        variant = exercise.variant()
        markdown = "".join([variant.story, variant.hint, variant.solution])
        html = page.texts(variant)
        blocks = sum(html[name].count("math block") for name in ("story", "hint", "solution"))
        assert 2 * blocks == markdown.count("$$"), f"{exercise.id}: $$ needs a blank line before it"


@pytest.mark.parametrize("solutions", [False, True])
def test_print_has_solutions_only_on_request(solutions):
    block = nodes.container("", *printed(load("05-tool-crib").variant(), solutions=solutions))
    assert "Exercise 5.1. The tool crib (easy)" in block[0].astext()
    assert "(c) How long" in block.astext()
    assert ("overstaffing" in block.astext()) == solutions
    assert (block.next_node(nodes.math_block) is not None) == solutions
