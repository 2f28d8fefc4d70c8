"""A wrong call gets an error that names what is wrong with it."""

import inspect

import numpy as np
import pytest

import qtheory as qt

LAW = qt.Exponential(mean=1)
LOOP = {"population": 2, "service_rates": [1, 2]}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qt.MM1(2, 3), r"by name.*MM1\(arrival_rate=..., service_rate=...\)"),
        (lambda: qt.Uniform(1, 2), r"Uniform\(low=..., high=...\)"),
        (lambda: qt.MG1(arrival_rate=1, service_rate=2), r"no argument 'service_rate'.*service="),
        (lambda: qt.Exponential(scale=2), "mean=..., rate="),
        (lambda: qt.MM1(arrival_rate=2), "missing.*service_rate"),
    ],
)
def test_wrong_arguments_are_answered_with_the_right_ones(call, message):
    with pytest.raises(TypeError, match=message):
        call()


def test_help_shows_the_real_arguments():
    assert list(inspect.signature(qt.MM1).parameters) == ["arrival_rate", "service_rate"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qt.ClosedNetwork(**LOOP), r"^(?!.*both).*visits=\[1, 1\]"),
        (lambda: qt.ClosedNetwork(**LOOP, visits=[1]), "one for each of service_rates"),
        (lambda: qt.MG1(arrival_rate=1, service=[1, 2]), "Empirical"),
        (lambda: qt.MG1(arrival_rate=1, service=qt.Gamma), r"Gamma\(...\)"),
        (lambda: qt.BatchMG1(arrival_rate=1, service=LAW, batch_size={3: 50}), r"size\[3\]"),
        (lambda: qt.Gamma(mean=1, sd=3600), "same unit"),
        (lambda: qt.Poisson(1).pmf("3"), "^n must"),
        (
            lambda: qt.PriorityMG1(arrival_rates=[1], services=[LAW], preemptive=np.ones(2)),
            "preemptive must",
        ),
    ],
)
def test_a_bad_value_is_the_one_blamed(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_missing_measure_is_explained():
    with pytest.raises(qt.NoFormulaError, match=r"stations\[i\].utilization"):
        _ = qt.ClosedNetwork(**LOOP, visits=[1, 1]).utilization
    with pytest.raises(qt.NoFormulaError, match="under 'ps'"):
        _ = qt.MG1(arrival_rate=0.5, service=LAW, discipline="ps").prob_wait
    with pytest.raises(qt.NoFormulaError, match="birth_rate varies"):
        _ = qt.BirthDeath(birth_rate=lambda n: 1 / (n + 1), death_rate=lambda n: 1).offered_load
