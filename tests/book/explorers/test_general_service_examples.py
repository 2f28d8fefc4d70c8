"""The figures that the explorers of chapters 12 to 14 open with, by independent routes."""

import math

import mpmath
import pytest
from scipy import integrate, stats

from qtheory.explorers.catalogue import load
from tests.book.explorers.readings import figures


def test_build_promise():
    def wait(s):
        service = (1 + 4.9 * s) ** (-100 / 49)
        return s / 3 / (s - (1 - service) / 15)

    late = mpmath.invertlaplace(lambda s: (1 - wait(s)) / s, 60)
    with mpmath.workdps(40):
        slope, bend = (mpmath.diff(wait, 0, k, method="quad", radius=0.01).real for k in (1, 2))
    expected = [late, -slope, mpmath.sqrt(bend - slope**2), 1 / 3]
    assert figures("build_promise") == pytest.approx(list(map(float, expected)), rel=1e-6)


def test_new_ward():
    stay = stats.lognorm(math.log(5) ** 0.5, scale=4 / 5**0.5)
    assert (stay.mean(), stay.std()) == pytest.approx((4, 8))
    present = 2 * integrate.quad(stay.sf, 0, 4)[0]
    expected = [present, 8 - present, stats.poisson.sf(10, present), 8]
    assert figures("new_ward") == pytest.approx(expected, rel=1e-6)
    assert figures("new_ward", sd=0, day=3)[:2] == pytest.approx([6, 0])


def test_downloads():
    assert figures("downloads") == pytest.approx([1 + 0.7 * 5 / 0.6, 1 / 0.3])


@pytest.mark.parametrize(("sd", "verdict"), [(0, "in turn"), (1, "tie"), (2, "Sharing")])
def test_downloads_names_the_quicker_rule(sd, verdict):
    assert verdict in load("downloads").run({"sd": sd}).note


def test_climbing_wall():
    assert figures("climbing_wall") == pytest.approx([3.25, 0.75, 2 / 5, 2 / 15])


@pytest.mark.parametrize("group", range(1, 11))
def test_climbing_wall_is_overloaded_at_a_load_of_exactly_one(group):
    explorer = load("climbing_wall")
    assert explorer.run({"visitors": 60, "group": group}).note == explorer.overloaded


def test_copy_shop():
    assert figures("copy_shop") == pytest.approx([3 / (1 - 0.8), 6 / (1 - 0.8**2)])
    assert figures("copy_shop", spread=3) == pytest.approx([3 + 5 * 12, 6 + 5 * 32 / 3])


def test_copy_shop_says_what_is_approximate():
    result = load("copy_shop").run()
    assert "approximate" in result.readings[1].label
    assert "approximate" in result.chart.series[1].label
    assert "approximation" in result.note
