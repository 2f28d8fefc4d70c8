"""The run behind an animation."""

import math
from itertools import pairwise

import pytest

from qtheory import MG1, MM1, ErlangA, MMcK, MMInf
from qtheory.distributions import Exponential
from qtheory.explorers import animate

RATES = {"arrival_rate": 2, "service_rate": 3}


@pytest.mark.parametrize(
    "model",
    [
        MM1(**RATES),
        MMcK(arrival_rate=8, service_rate=3, servers=3, capacity=5),
        ErlangA(arrival_rate=8, service_rate=3, servers=2, abandonment_rate=2),
    ],
)
def test_everybody_is_accounted_for_and_no_desk_is_shared(model):
    animation = animate(model, customers=500).animation
    assert len(animation.visits) + len(animation.refusals) == 500
    for desk in range(animation.servers):
        stays = sorted(visit[1:3] for visit in animation.visits if visit.desk == desk)
        assert stays
        assert all(end <= start for (_, end), (start, _) in pairwise(stays))
    waits = [visit.end_of_wait - visit.arrival for visit in animation.visits]
    assert animation.averages[-1] == pytest.approx(math.fsum(waits) / len(waits))


def test_the_player_in_jupyter_steps_through_the_events():
    view = animate(MM1(**RATES), customers=100, time_unit="<hours>")
    assert view.animation.formula == pytest.approx(2 / 3)
    view.position.value = 1
    assert "[●]" in view.scene.value
    view.position.value = view.position.max
    assert "100 left" in view.scene.value
    assert "<hours>" not in view.scene.value


@pytest.mark.parametrize(
    "model",
    [MMInf(**RATES), MG1(arrival_rate=0.5, service=Exponential(mean=1), discipline="ps")],
)
def test_what_cannot_be_pictured_is_refused(model):
    with pytest.raises(ValueError, match="An animation shows"):
        animate(model)
