"""A model describes itself to the simulator, and a subclass never passes for its parent."""

from dataclasses import dataclass

import pytest

import qtheory as qt
from qtheory.core.arithmetic import Arithmetic
from qtheory.models.base import Means, Model


@dataclass(frozen=True, kw_only=True)
class Discouraged(Model):
    """A whole new model: one server, and an arrival who finds n joins with chance 1 / (n + 1)."""

    arrival_rate: float
    service_rate: float
    _arithmetic = Arithmetic.FLOAT

    def _solve(self):
        lam, mu = map(self._arithmetic.lift, (self.arrival_rate, self.service_rate))
        busy = 1 - (-lam / mu).exp()  # The number present is Poisson with mean lam / mu.
        W = lam / mu / (mu * busy)
        return Means(admitted_rate=mu * busy, W=W, Wq=W - 1 / mu, utilization=busy, prob_wait=None)

    def _simulated_as(self):
        return {
            "arrival_rate": lambda n: self.arrival_rate / (n + 1),
            "service": qt.Exponential(rate=self.service_rate),
        }


def run(model, customers=500):
    return qt.simulate(model, customers=customers, seed=1, engine="python")


def test_a_model_written_in_one_place_is_simulated():
    model = Discouraged(arrival_rate=2, service_rate=3)
    result = run(model, customers=20_000)
    for name in ("L", "Wq", "utilization"):
        assert getattr(result, name).agrees_with(getattr(model, name))
    assert not result.L.agrees_with(qt.MM1(arrival_rate=2, service_rate=3).L)


@dataclass(frozen=True, kw_only=True)
class WithSetup(qt.MM1):
    setup: float = 1


class Faster(qt.MM1):
    def _death(self, n):
        return n * super()._death(n)


class OwnMean:
    L = 7


class Mixed(OwnMean, qt.MM1):
    pass


class Grandchild(Faster):
    pass


class Silent(Discouraged):
    _simulated_as = Model._simulated_as


@pytest.mark.parametrize(
    ("kind", "reason"),
    [
        (WithSetup, "adds the field setup.*MM1"),
        (Faster, "overrides _death"),
        (Mixed, "overrides L"),
        (Grandchild, "overrides _death"),
        (Silent, "Simulate a Station"),
    ],
)
def test_a_subclass_that_could_be_another_queue_is_refused(kind, reason):
    with pytest.raises(ValueError, match=f"{kind.__name__} has not said how.*{reason}"):
        run(kind(arrival_rate=2, service_rate=3))


def test_a_part_of_a_refused_model_is_refused():
    class Altered(qt.PriorityMG1):
        Wq = 0

    desk = Altered(arrival_rates=[0.5], services=[qt.Deterministic(1)])
    with pytest.raises(ValueError, match="Altered has not said"):
        run(desk.classes[0])


class WithHelpers(qt.MM1):
    wage = 20

    def cost(self):
        return self.wage * self.L

    def __repr__(self):
        return "the shop"


@dataclass(frozen=True, kw_only=True)
class WithDefault(qt.MM1):
    service_rate: float = 3


class WithConstructor(qt.MM1):
    def __init__(self, arrival_rate):
        super().__init__(arrival_rate=arrival_rate, service_rate=3)


@pytest.mark.parametrize(
    "model",
    [WithHelpers(arrival_rate=2, service_rate=3), WithDefault(arrival_rate=2), WithConstructor(2)],
)
def test_a_subclass_that_is_the_same_queue_runs_as_its_parent(model):
    assert run(model).L.value == run(qt.MM1(arrival_rate=2, service_rate=3)).L.value
