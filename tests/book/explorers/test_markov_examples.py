"""The figures that the first worked examples open with, against arithmetic done by hand."""

import math

import pytest

from qtheory.explorers.catalogue import load

HAND_WORKED = {
    "grocery": [1 / 55, 16 / 55, 298 / 55, 6 * 298 / 55],
    "hair_shop": [2 / 3, 8 / 27, 2, 4 / 3, 60, 40],
    "router": [20, 0.4, 2 / 3, 1000 / 12, 0.4**10],
    "pharmacy": [math.exp(-1.5), 20, 20 * math.log(2), 20 * math.log(20), 0.2],
    "two_servers": [4 / 3, 1 / 5, 8 / 15, 2.4, 32],
    "printers": [0.8, 15, 30, 50 / 3],
    "able_or_baker": [0.8, 976 / 360, 976 / 12, 5 / 6, 629 / 300, 62.9],
}


@pytest.mark.parametrize("name", HAND_WORKED)
def test_opening_figures(name):
    values = [reading.value for reading in load(name).run().readings]
    assert values == pytest.approx(HAND_WORKED[name], rel=1e-9)


def test_router_buffer():
    weights = [0.4**n for n in range(16)]
    _, lost, busy, *_ = load("router_buffer").run().readings
    assert (lost.value, busy.value) == pytest.approx(
        [weights[-1] / sum(weights), 1 - 1 / sum(weights)], rel=1e-9
    )


def test_call_centre():
    _, all_busy, lost, *_ = load("call_centre").run().readings
    assert (all_busy.text, lost.text) == ("1.276%", "2.825 × 10⁻⁶")


def test_license_bureau():
    busy, utilization, waiting, *_ = load("license_bureau").run().readings
    assert (busy.value, utilization.value, waiting.text) == (10, 0.5, "0.3731%")
    assert "at least 11" in load("license_bureau").run({"clerks": 10}).note


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("grocery", {"arrivals": 15}),
        ("hair_shop", {"arrivals": 3}),
        ("hair_shop", {"arrivals": 2.4, "haircut": 25}),
        ("router", {"packet_rate": 20}),
        ("two_servers", {"clerks": 1}),
        ("printers", {"jobs": 20}),
        ("able_or_baker", {"arrivals": 2.5}),
    ],
    ids=str,
)
def test_a_load_of_one_or_more_gives_a_sentence(name, values):
    result = load(name).run(values)
    assert not result.readings
    assert result.note.endswith(".")


@pytest.mark.parametrize(
    "values", [{"clerks": 2.5}, {"clerks": 99}, {"clerks": "two"}, {"tills": 2}]
)
def test_bad_values_are_refused(values):
    with pytest.raises(ValueError, match=r"Clerks|tills"):
        load("two_servers").run(values)
