"""Confirm an exercise's answers by a route that shares nothing with the bank's own."""

import math
import statistics
from dataclasses import dataclass

import numpy as np
import pytest
import sympy as sp
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

from qtheory.exercises import Choice, Formula, Numeric, Probability, load
from qtheory.exercises.parser import parse


@dataclass(frozen=True)
class Simulated:
    """An estimate. It must lie within four standard errors of the answer, and of no slip."""

    value: float
    standard_error: float

    @classmethod
    def of(cls, estimate, scale=1):
        """One of the simulator's estimates, in a unit ``scale`` times as small."""
        return cls(scale * estimate.value, scale * estimate.standard_error)

    @classmethod
    def mean_of(cls, observations, batches=30):
        """The mean of a long run of observations, with its error by batch means."""
        means = [batch.mean() for batch in np.array_split(np.asarray(observations), batches)]
        return cls(float(np.mean(observations)), statistics.stdev(means) / math.sqrt(batches))


def confirms(id, *, seeds=(None, 1)):
    """Make a test of a function that takes an exercise's parameters and returns its answers.

    It returns a list with an entry for each question:

    Numeric, Probability, Count
        a number, or a Simulated
    Formula
        a SymPy expression whose symbols have the question's names, or a function of a dict of them
    Choice
        words found only in the right option, picked by a calculation
    Open
        whether the main claim of the solution held in a calculation

    The seed None is the printed variant.
    """

    def as_test(route):
        exercise = load(id)

        @pytest.mark.parametrize("seed", seeds if exercise.vary else [None])
        def test(seed):
            variant = exercise.variant(seed)
            for question, found in zip(variant.questions, route(**variant.parameters), strict=True):
                _compare(question, found)

        test.confirmed_id = id
        return test

    return as_test


def stationary(birth_rate, death_rate, states):
    """The law of a birth-death chain on 0 .. states - 1, by solving global balance as a matrix."""
    rates = np.diag([float(birth_rate(n)) for n in range(states - 1)], 1)
    rates += np.diag([float(death_rate(n)) for n in range(1, states)], -1)
    return solved(rates)


def solved(rates):
    """The steady state of a chain, from the matrix of rates between its states."""
    equations = (rates - np.diag(rates.sum(axis=1))).T
    equations[-1] = 1
    # Sparse, because a dense solve starts threads that crawl on a busy machine.
    return spsolve(csc_array(equations), (np.arange(len(rates)) == len(rates) - 1).astype(float))


def solved_wait(rate, mean, residual):
    """The mean wait at one server, from the mean-value relations."""
    Wq, Lq = sp.symbols("Wq Lq")
    return sp.solve([Wq - residual - Lq * mean, Lq - rate * Wq], [Wq, Lq])[Wq]


def fifo_waits(gaps, services):
    """Each customer's wait at one server, by Lindley's recursion."""
    walk = np.concatenate([[0], np.cumsum(services[:-1] - gaps[1:])])
    return walk - np.minimum.accumulate(walk)


def _compare(question, found):
    if isinstance(found, Simulated):
        band = 4 * found.standard_error
        assert abs(found.value - question.answer) <= band
        assert band < 0.1 * abs(question.answer), "simulate for longer"
        for why, slip in question.slips.items():
            assert abs(found.value - slip) > band, f"too short a run to exclude: {why}"
    elif isinstance(question, Numeric):
        floor = 0 if isinstance(question, Probability) else 1e-12
        assert question.answer == pytest.approx(float(found), rel=1e-6, abs=floor)
    elif isinstance(question, Formula):
        answer = parse(question.answer, question.symbols)
        for point in question._trial_points():
            assert _evaluated(found, point) == pytest.approx(answer(point), rel=1e-6)
    elif isinstance(question, Choice):
        assert [k for k, option in question.lettered.items() if found in option] == [question.key]
    else:
        assert found is True or found is np.True_


def _evaluated(formula, point):
    if hasattr(formula, "free_symbols"):
        return float(formula.subs({symbol: point[symbol.name] for symbol in formula.free_symbols}))
    return float(formula(point))
