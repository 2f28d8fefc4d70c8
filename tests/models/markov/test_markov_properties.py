import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import qtheory as qt

rates = st.floats(0.05, 20)
sizes = st.integers(1, 12)


@st.composite
def queues(draw):
    service, servers = draw(rates), draw(sizes)
    common = {"service_rate": service, "servers": servers}
    if draw(st.booleans()):
        return qt.MMc(arrival_rate=draw(st.floats(0.01, 0.9)) * service * servers, **common)
    return qt.MMcK(arrival_rate=draw(rates), capacity=servers + draw(sizes) - 1, **common)


@given(queues())
def test_probabilities_sum_to_one_and_give_the_means(model):
    masses = model.number.pmf(range(400))
    assert math.fsum(masses) == pytest.approx(1, rel=1e-12)
    assert math.fsum(n * p for n, p in enumerate(masses)) == pytest.approx(model.L, rel=1e-11)


@given(queues())
def test_littles_law_holds_between_the_laws_of_number_and_time(model):
    admitted = model.arrival_rate * (1 - model.prob_block)
    stay = quad(model.sojourn.sf, 0, 40 * model.W)[0]
    assert admitted * stay == pytest.approx(model.number.mean(), rel=1e-6)


@given(rates, rates, sizes, sizes)
def test_general_rates_reduce_to_mmck(arrival, service, servers, places):
    size = {"servers": servers, "capacity": servers + places}
    general = qt.BirthDeath(
        birth_rate=lambda n: arrival, death_rate=lambda n: service * min(n, servers), **size
    )
    special = qt.MMcK(arrival_rate=arrival, service_rate=service, **size)
    assert general.measures() == pytest.approx(special.measures(), rel=1e-12, abs=0)
    assert general.sojourn.sf(1) == pytest.approx(special.sojourn.sf(1), rel=1e-11, abs=0)


@given(st.floats(0.01, 0.8), sizes)
def test_limits_reduce_to_simpler_models(rho, servers):
    given_rates = {"arrival_rate": rho * servers, "service_rate": 1}
    endless = qt.MMc(**given_rates, servers=servers)
    roomy = qt.MMcK(**given_rates, servers=servers, capacity=300)
    loss = qt.MMcK(**given_rates, servers=servers, capacity=servers)
    assert roomy.Wq == pytest.approx(endless.Wq, rel=1e-12, abs=0)
    assert roomy.wait.sf(1) == pytest.approx(endless.wait.sf(1), rel=1e-12, abs=0)
    assert endless.prob_wait == pytest.approx(qt.erlang_c(rho * servers, servers), rel=1e-12, abs=0)
    assert loss.prob_block == pytest.approx(qt.erlang_b(rho * servers, servers), rel=1e-12, abs=0)
    plenty = qt.MMc(**given_rates, servers=200).number.pmf(3)
    assert plenty == pytest.approx(qt.MMInf(**given_rates).number.pmf(3), rel=1e-12, abs=0)
