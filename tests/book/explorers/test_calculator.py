"""The calculator, against values worked by hand."""

import json

import pytest

from book.explorers.calculator import EXPLORER
from book.explorers.calculator.report import CHARTS
from book.explorers.calculator.stations import KINDS
from qtheory.explorers import explore
from qtheory.explorers.session import attempt, evaluate

OPTION = {kind.model.__name__: option for option, kind in KINDS.items()}


def result(model, **typed):
    return attempt(EXPLORER, {"model": OPTION[model], **typed}).result


def readings(model, **typed):
    return {reading.label: reading.value for reading in result(model, **typed).readings}


# Unless it says otherwise: 2 arrivals an hour, 20 minutes' service with CV 0.5, and 2 servers.
@pytest.mark.parametrize(
    ("model", "typed", "wait_in_minutes"),
    [
        ("MM1", {}, 40),
        ("MM1", {"arrivals": "1800", "arrivals_unit": "seconds apart"}, 40),
        ("MM1", {"service": "0,05", "service_unit": "per minute"}, 40),
        ("MM1", {"arrivals": "48", "arrivals_unit": "per day"}, 40),
        ("MMc", {}, 2.5),
        ("MM1K", {"capacity": "2"}, 20 * 2 / 5),
        ("MMcK", {"capacity": "3"}, 10 * 2 / 17),
        ("MMInf", {}, 0),
        ("FiniteSource", {"servers": "1", "population": "2"}, 20 * 2 / 5),
        ("BirthDeath", {"servers": "1", "capacity": "2", "joining": "0.5"}, 20 / 4),
        ("MG1", {}, 25),
        ("MG1", {"service_law": "constant"}, 20),
        ("MG1", {"discipline": "processor sharing"}, 40),
        ("MG1K", {"service_law": "exponential", "capacity": "2"}, 20 * 2 / 5),
        ("BatchMG1", {"arrivals": "1", "batch": "2", "service_law": "constant"}, 40 + 10),
        ("MGc", {"service_law": "exponential"}, 2.5),
        ("GM1", {"arrivals_law": "exponential"}, 40),
        ("GGc", {"arrivals_law": "exponential", "service_law": "exponential"}, 2.5),
    ],
)
def test_mean_wait(model, typed, wait_in_minutes):
    assert readings(model, **typed)["Mean wait, Wq"] == pytest.approx(wait_in_minutes)


def test_patience_as_long_as_service_gives_a_poisson_crowd():
    assert readings("ErlangA", patience="20")["Mean number present, L"] == pytest.approx(2 / 3)


def test_urgent_customers_who_interrupt_have_the_server_to_themselves():
    found = readings("PriorityMG1", service_law="exponential", preemption="interrupts the service")
    assert found["Urgent: W"] == pytest.approx(60 / (6 - 1))


def test_answers_come_in_the_readers_units():
    found = readings("MGcc", time_unit="hours")
    assert found["Mean time present, W"] == pytest.approx(1 / 3)
    assert found["Throughput"] == pytest.approx(2 * 15 / 17)


@pytest.mark.parametrize(
    ("model", "typed"),
    [
        ("MM1", {"arrivals": "3"}),
        ("MMc", {"arrivals": "0.3", "service": "0.1", "service_unit": "per hour", "servers": "3"}),
        ("BatchMG1", {"arrivals": "1", "batch": "3"}),
        ("GGc", {"arrivals": "9", "servers": "3"}),
        ("GGc", {"arrivals": "15", "servers": "5"}),
        ("PriorityMG1", {"urgent": "2"}),
        ("PriorityMG1", {"urgent": "10", "urgent_service": "2"}),
    ],
)
def test_load_exactly_at_the_limit_is_an_overload(model, typed):
    assert "without end" in result(model, **typed).note


@pytest.mark.parametrize("model", OPTION)
def test_every_chart_can_be_drawn_and_approximations_say_so(model):
    for chart in CHARTS:
        answer = evaluate("calculator", {"model": OPTION[model], "chart": chart})
        assert answer["chart"], answer["note"]
        json.dumps(answer, allow_nan=False)
        assert ("approximation" in answer["note"]) == (model in ("MGc", "GGc"))


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ({"arrivals": ""}, "Arrivals must be a number"),
        ({"arrivals": "nan"}, "Arrivals must be a number"),
        ({"arrivals": "1e999"}, "Arrivals must be a finite number"),
        ({"arrivals": "−2"}, "Arrivals must be from"),
        ({"arrivals": "1,500"}, "write either 1500 or 1.5"),
        ({"servers": "2,5"}, "Servers must be a whole number"),
        ({"servers": "6"}, "at least 6"),
        ({"time_unit": "weeks"}, "must be one of"),
    ],
)
def test_mistakes_get_a_message_and_no_figures(typed, complaint):
    answer = result("MMcK", **typed)
    assert complaint in answer.note
    assert not answer.readings


def test_a_mistake_in_a_hidden_input_does_not_count():
    assert readings("MM1", servers="none")["Mean wait, Wq"] == pytest.approx(40)


def test_in_jupyter_the_inputs_follow_the_model():
    view = explore("calculator")
    assert view.controls["servers"].layout.display == "none"
    view.controls["model"].value = OPTION["MMc"]
    view.controls["arrivals"].value = "3,0"
    assert view.controls["servers"].layout.display is None
    assert "Share who wait: 33.33%" in repr(view)
    view.reset_button.click()
    assert "Mean wait, Wq: 40 minutes" in repr(view)
