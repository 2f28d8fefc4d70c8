"""M/G/1 with arrivals in batches."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from qtheory import MG1, BatchMG1
from qtheory.core.errors import UnstableQueueError
from qtheory.distributions import AccuracyError, Deterministic, Erlang, Exponential, Pareto
from tests.models import mg_reference as ref
from tests.models.mg_reference import close


def test_batches_of_three():
    queue = BatchMG1(arrival_rate=Fraction(1, 5), batch_size={3: 1}, service=Deterministic(1))
    # A batch is one M/D/1 customer of length 3, whose members then wait 0, 1 and 2 more.
    assert queue.Wq == MG1(arrival_rate=Fraction(1, 5), service=Deterministic(3)).Wq + 1
    assert (queue.L, queue.number_at_departures.mean()) == (Fraction(51, 20), Fraction(71, 20))
    assert (queue.number.pmf(0), queue.number_at_departures.pmf(0)) == close((0.4, 0.4 / 3), 1e-12)


@pytest.mark.parametrize("sizes", [{1: 0.5, 2: 0.25, 5: 0.25}, {3: 1}, {1: 1, 4: 0}])
def test_both_laws_match_the_chain_of_phases(sizes):
    queue = BatchMG1(arrival_rate=0.15, batch_size=sizes, service=Erlang(phases=2, mean=1))
    present, phases = ref.erlang_queue(0.15, 2, 150, sizes)
    left = phases[1::2] / phases[1::2].sum()  # Departures happen from a last phase.
    for law, masses in ((queue.number, present), (queue.number_at_departures, left)):
        counts = np.arange(70)
        tails = np.cumsum(masses[::-1])[::-1][1:]
        assert law.pmf(counts) == close(masses[:70], 1e-9)
        assert law.sf(counts) == close(tails[:70], 1e-9)
        assert law.cdf(counts) == close(np.cumsum(masses)[:70], 1e-9)
        chain = stats.rv_discrete(values=(range(len(masses)), masses))
        assert (law.mean(), law.var()) == close((chain.mean(), chain.var()), 1e-9)
    assert (queue.L, queue.prob_wait) == close((queue.number.mean(), 1 - left[0]), 1e-9)


def test_heavy_tailed_service():
    queue = BatchMG1(
        arrival_rate=0.25, batch_size={1: 0.5, 3: 0.5}, service=Pareto(shape=1.5, mean=1)
    )

    def generating_function(z):
        arrivals = ref.pareto_transform(1.5)((1 - (z + z**3) / 2) / 4)
        return (1 - z) * arrivals / (arrivals - z) / 2

    masses = ref.coefficients(generating_function, 21)
    assert queue.number.pmf(20) == close(float(masses[20]), 1e-9)
    assert queue.number.sf(20) == close(float(1 - ref.total(masses)), 1e-9)
    assert queue.L == queue.number_at_departures.var() == math.inf
    with pytest.raises(AccuracyError, match="past 4,096"):
        queue.number.sf(10**6)


def test_far_tail_in_heavy_traffic():
    queue = BatchMG1(arrival_rate=0.4995, batch_size={2: 1}, service=Exponential(mean=1))
    ratio = max(np.roots([1, -0.4995, -0.4995]))
    assert queue.number.sf(20_000) == close(queue.number.sf(50) * ratio**19_950, 1e-8)


def test_overload_counts_customers():
    with pytest.raises(UnstableQueueError, match=r"load is 1\.2.*below 0\.3333"):
        _ = BatchMG1(arrival_rate=0.4, batch_size={3: 1}, service=Deterministic(1)).L


def test_the_model_is_a_value():
    sizes = {2: 0.5, 1: 0.5}
    queue = BatchMG1(arrival_rate=0.1, batch_size=sizes, service=Deterministic(1))
    sizes[2] = 0
    assert queue.batch_size == {1: 0.5, 2: 0.5}
    assert {pickle.loads(pickle.dumps(queue))} == {queue}


@pytest.mark.parametrize("sizes", [3, {}, {0: 1}, {1.5: 1}, {1: 0.5}, {1: 2, 2: -1}])
def test_bad_batch_sizes(sizes):
    with pytest.raises(ValueError, match="batch_size"):
        BatchMG1(arrival_rate=0.1, batch_size=sizes, service=Deterministic(1))
