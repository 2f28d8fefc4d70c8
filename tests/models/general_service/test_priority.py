import math
from fractions import Fraction

import pytest
import sympy

from qtheory import PriorityMG1, UnstableQueueError
from qtheory.distributions import Deterministic, Exponential, Moments, Pareto
from tests.models.systems_reference import close, expect, shifted, stationary


def markov(arrivals, services, preemptive=False):
    laws = [Exponential(rate=rate) for rate in services]
    return PriorityMG1(arrival_rates=arrivals, services=laws, preemptive=preemptive)


def test_a_known_value():
    services = [Deterministic(1), Exponential(mean=1)]
    queue = PriorityMG1(arrival_rates=[0.3, 0.4], services=services)
    assert queue.classes[1].Wq == close(2.619047619047619)


@pytest.mark.parametrize("preemptive", [False, True])
def test_against_the_full_chain(preemptive):
    arrivals, services = (0.2, 0.15), (2, 1)

    def state(counts, serving):
        first = next((i for i, n in enumerate(counts) if n), None)
        return counts, first if preemptive or serving is None else serving

    def moves(now):
        counts, serving = now
        for i, rate in enumerate(arrivals):
            yield state(shifted(counts, up=i), serving), rate * (sum(counts) < 24)
        if serving is not None:
            yield state(shifted(counts, down=serving), None), services[serving]

    law, queue = stationary(((0, 0), None), moves), markov(arrivals, services, preemptive)
    present = [expect(law, lambda now, i=i: now[0][i]) for i in (0, 1)]
    assert [each.L for each in queue.classes] == close(present)
    assert queue.W == close(sum(present) / 0.35)


@pytest.mark.parametrize(("preemptive", "low_rate"), [(False, 9), (True, 9), (False, 0.75)])
def test_the_top_class_is_steady_above_an_overloaded_one(preemptive, low_rate):
    def moves(now):
        """A customer of the low class is always at hand."""
        top, serving_low = now
        yield (top + 1, serving_low and not preemptive), 0.5 * (top < 60)
        yield ((top, top == 0), 1) if serving_low else ((top - 1, top == 1), 2)

    queue = markov([0.5, low_rate, 1], [2, 1, 0.01], preemptive)
    assert queue.classes[0].L == close(expect(stationary((0, True), moves), lambda now: now[0]))
    for overloaded in (queue, queue.classes[1]):
        with pytest.raises(UnstableQueueError, match="class 1"):
            _ = overloaded.W


def test_loads_that_add_up_to_one_as_written_are_too_much():
    assert not markov([0.3, 0.7], [1, 1]).is_stable
    assert not markov([1, 2], [3, 3]).is_stable
    assert markov([0.3, 0.7 - 1e-12], [1, 1]).is_stable


def test_work_is_conserved_in_symbols():
    a, b, s, t, sd = sympy.symbols("a b s t sigma", positive=True)
    queue = PriorityMG1(arrival_rates=[a, b], services=[Deterministic(s), Moments(mean=t, sd=sd)])
    load, residual = a * s + b * t, (a * s**2 + b * (t**2 + sd**2)) / 2
    waiting_work = sum(each.utilization * each.Wq for each in queue.classes)
    assert sympy.cancel(waiting_work - load * residual / (1 - load)) == 0


def test_alike_classes_average_to_mm1_exactly():
    assert markov([Fraction(1, 2), 1, Fraction(1, 2)], [3, 3, 3], True).Lq == Fraction(4, 3)


def test_only_preemption_shields_from_a_heavy_tail():
    given = {
        "arrival_rates": [0.5, 0.1, 0],
        "services": [Exponential(mean=1), Pareto(shape=1.5, mean=1), Deterministic(1)],
    }
    assert PriorityMG1(**given).classes[0].Wq == PriorityMG1(**given).L == math.inf
    assert PriorityMG1(**given, preemptive=True).classes[0].Wq == 1
    assert PriorityMG1(**given).classes[2].L == 0


def test_it_shows_a_row_for_each_class():
    assert [row[0] for row in markov([1, 1], [4, 4])._table().cells()] == ["0", "1", "All"]
    assert "no steady state" in markov([3, 1], [4, 4])._repr_html_()


@pytest.mark.parametrize(
    "change",
    [
        {"arrival_rates": [1, -1]},
        {"arrival_rates": [0, 0]},
        {"arrival_rates": 1},
        {"services": [Deterministic(1)]},
        {"services": [1, 2]},
        {"preemptive": "no"},
    ],
)
def test_bad_parameters_are_named(change):
    good = {"arrival_rates": [0.1, 0.1], "services": [Deterministic(1)] * 2}
    with pytest.raises(ValueError, match=next(iter(change))):
        PriorityMG1(**{**good, **change})
