"""Later parts that follow from an accepted, rounded answer."""

import json
import sys
from fractions import Fraction

import pytest

from qtheory import MM1
from qtheory.exercises import (
    Count,
    Numeric,
    Open,
    Probability,
    Problem,
    define,
    exercise,
    load,
    page,
)
from qtheory.exercises.follow_through import check_parts
from qtheory.exercises.stored import from_json, to_json


def problem(*questions, **values):
    return Problem(story="s", questions=questions, hint="h", solution="s", values=values)


def variant_of(build):
    return define("own", "Own", "easy")(build).variant()


def statuses(variant, *responses):
    return [verdict.status for verdict in variant.check(responses)]


CRIB = {"rate": 17, "minutes": 2.5}  # ρ = 17/24 and L = 17/7, but 0.71/0.29 = 2.448.


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["0.71", "2.448", "6.12"], ["correct", "correct", "correct"]),
        (["71%", "2.45", "6.15"], ["correct", "correct", "correct"]),
        (["0.71", "2.43", "6.07"], ["correct", "correct", "correct"]),
        (["17/24", "2.448"], ["correct", "wrong"]),
        (["", "2.448"], ["blank", "wrong"]),
        (["0.72", "2.571"], ["wrong", "wrong"]),
        (["0.71", "1.738"], ["correct", "wrong"]),
        (["0.71", "2.39"], ["correct", "unclear"]),
        (["0.71", "2.6"], ["correct", "wrong"]),
    ],
)
def test_the_tool_crib_live_stored_and_on_the_page(typed, expected):
    variant = load("05-tool-crib").with_parameters(CRIB)
    stored = [from_json(json.loads(json.dumps(to_json(each)))) for each in variant.questions]
    assert statuses(variant, *typed) == expected
    assert check_parts(stored[: len(typed)], typed) == variant.check(typed)
    assert page.check("05-tool-crib", CRIB, typed)["status"] == expected[-1]


def test_in_jupyter():
    view = exercise("05-tool-crib")
    view._show(view.exercise.with_parameters(CRIB))
    view.questions[0].answer.value = "0.71"
    view.questions[1].answer.value = "2.448"
    assert "follows from your rounded (a)" in view.questions[1].feedback.value


def with_a_model(rate=17):
    queue = MM1(arrival_rate=rate, service_rate=24)
    return problem(Probability("?", queue.prob_wait), Open("?"), Numeric("?", queue.L))


def with_fractions(rate=17):
    rho = Fraction(rate, 24)
    return problem(Probability("?", rho), Open("?"), Numeric("?", rho / (1 - rho)))


def with_a_loop_to_a_whole_number(rate=17, minutes=60):
    count = 0
    while count != minutes:
        count += 1
    return with_a_model(rate)


@pytest.mark.parametrize("build", [with_a_model, with_fractions, with_a_loop_to_a_whole_number])
def test_an_author_need_do_nothing(build):
    tracer = sys.gettrace()
    assert statuses(variant_of(build), "0.71", "so", "2.448") == ["correct", "open", "correct"]
    assert sys.gettrace() is tracer


def test_parts_that_only_share_a_parameter_are_not_linked():
    variant = variant_of(lambda job=9: problem(Numeric("?", job + 3.25), Numeric("?", job + 1.25)))
    assert statuses(variant, "12", "10.0") == ["correct", "unclear"]


def test_a_slip_that_also_follows_is_never_accepted():
    later = Numeric("?", 0.915 / 0.085, follows=["a/(1 - a)"], slips={"slip": 11.5})
    assert check_parts([Probability("?", 0.915), later], ["0.92", "11.5"])[1].status == "unclear"


def test_a_count_stays_exact():
    parts = [Numeric("?", 6.25), Count("?", 100, follows=["16 a"])]
    assert check_parts(parts, ["6.3", "101"])[1].status == "wrong"


@pytest.mark.parametrize("route", ["3 a", "2 b", "2 *"])
def test_a_false_route_is_the_authors_error(route):
    with pytest.raises(ValueError, match=r"In part \(b\)"):
        variant_of(lambda: problem(Numeric("?", 1), Numeric("?", 2, follows=[route])))
