import math
from fractions import Fraction

import pytest
import sympy
from scipy import stats

from qtheory import FiniteSource
from tests.models.systems_reference import close, expect, shifted, stationary

REPAIR = {"arrival_rate": 0.05, "service_rate": 0.2, "servers": 2, "population": 10}


def test_machine_repair():
    assert FiniteSource(**REPAIR).L == close(3.1658700753504667)


@pytest.mark.parametrize(("servers", "capacity"), [(1, None), (2, 4), (3, 3), (2, 9), (8, None)])
def test_against_a_chain_that_follows_every_source(servers, capacity):
    def moves(down):
        for i, is_down in enumerate(down):
            if is_down:
                yield shifted(down, down=i), 1.1 * min(servers / sum(down), 1)
            elif sum(down) != capacity:
                yield shifted(down, up=i), 0.7

    law = stationary((0,) * 6, moves)
    tries = {state: p * (6 - sum(state)) for state, p in law.items()}
    admitted = {state: p for state, p in tries.items() if sum(state) != capacity}
    total = sum(admitted.values())
    queue = FiniteSource(
        arrival_rate=0.7, service_rate=1.1, servers=servers, population=6, capacity=capacity
    )

    def waits_past(state):
        ahead = sum(state) - servers + 1
        return stats.gamma(ahead, scale=1 / (1.1 * servers)).sf(0.8) if ahead > 0 else 0

    assert queue.L == close(expect(law, sum))
    assert queue.throughput == close(0.7 * total)
    assert queue.prob_block == close(1 - total / sum(tries.values()))
    assert queue.prob_wait == close(expect(admitted, lambda s: sum(s) >= servers) / total)
    assert queue.wait.sf(0.8) == close(expect(admitted, waits_past) / total)
    assert queue.sojourn.mean() == close(expect(law, sum) / (0.7 * total))


def test_engset_blocks_as_often_as_one_source_fewer_fills_the_lines():
    def lines(sources):
        rates = {"arrival_rate": Fraction(1, 3), "service_rate": 1}
        return FiniteSource(**rates, servers=4, capacity=4, population=sources)

    terms = [math.comb(11, n) * Fraction(1, 3) ** n for n in range(5)]
    assert lines(12).prob_block == terms[-1] / sum(terms) == lines(11).number.pmf(4)
    assert lines(12).prob_block < lines(12).number.pmf(4)


def test_with_a_server_for_everyone_the_number_is_binomial():
    queue = FiniteSource(arrival_rate=1, service_rate=3, servers=math.inf, population=5000)
    assert queue.number.sf(1500) == close(stats.binom(5000, 0.25).sf(1500))
    assert queue.L == queue.offered_load == 1250
    assert queue.wait.sf(0) == 0
    assert queue.sojourn.sf(2) == close(math.exp(-6))


def test_symbols_give_formulas():
    lam, mu = sympy.symbols("lambda mu", positive=True)
    pair = FiniteSource(arrival_rate=lam, service_rate=mu, servers=1, population=2)
    assert sympy.simplify(pair.prob_wait - lam / (lam + mu)) == 0


def test_a_lone_source_never_waits():
    queue = FiniteSource(arrival_rate=1, service_rate=3, servers=1, population=1)
    assert (queue.L, queue.Wq, queue.prob_block, queue.wait.ppf(0.99)) == (0.25, 0, 0, 0)


@pytest.mark.parametrize("change", [{"population": 0}, {"population": 2.5}, {"capacity": 1}])
def test_bad_parameters_are_named(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        FiniteSource(**{**REPAIR, **change})
