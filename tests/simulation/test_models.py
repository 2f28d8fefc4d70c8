"""Every model converts, and every exact one agrees with its simulation."""

import math
from fractions import Fraction

import pytest

import qtheory
from qtheory import (
    MG1,
    MG1K,
    MM1,
    MM1K,
    BatchMG1,
    BirthDeath,
    ClosedNetwork,
    ErlangA,
    FiniteSource,
    MGc,
    MGcc,
    MGInf,
    MMc,
    MMcK,
    MMInf,
    NoFormulaError,
    OpenNetwork,
    PriorityMG1,
)
from qtheory.distributions import (
    Deterministic,
    Empirical,
    Erlang,
    Exponential,
    Gamma,
    HyperExponential,
    LogNormal,
    Pareto,
    TruncatedNormal,
    Uniform,
    Weibull,
)
from qtheory.models.base import MEASURES, Model
from qtheory.models.general_arrivals import GM1, GGc
from qtheory.simulation import Network, Station, simulate
from qtheory.simulation.conversion import describe
from tests.simulation.agreement import assert_confirms

MIXED = HyperExponential(probabilities=[0.8, 0.2], means=[0.5, 2])
CLASSES = {
    "arrival_rates": [0.2, 0.3, 0.1],
    "services": [Deterministic(1), MIXED, Uniform(low=0, high=3)],
}
LOOP = ClosedNetwork(population=3, service_rates=[1, 2], visits=[0.3, 0.4], think_time=0.5)
DISCIPLINES = ["fifo", "lifo", "lifo-preemptive", "siro", "ps", "spt", "srpt"]

EXACT = {
    "MM1": MM1(arrival_rate=Fraction(2), service_rate=3),
    "MMc": MMc(arrival_rate=4, service_rate=2, servers=3),
    "MMInf": MMInf(arrival_rate=6, service_rate=2),
    "MM1K": MM1K(arrival_rate=3, service_rate=2, capacity=5),
    "MMcK": MMcK(arrival_rate=5, service_rate=2, servers=3, capacity=6),
    "grocery": BirthDeath(birth_rate=lambda n: 10, death_rate=lambda n: 5 * min((n + 2) // 3, 3)),
    "discouraged": BirthDeath(
        birth_rate=lambda n: 9 / (n + 1), death_rate=lambda n: min(n, 2), servers=2, capacity=5
    ),
    "repair": FiniteSource(arrival_rate=1 / 20, service_rate=1 / 5, servers=2, population=10),
    "Engset": FiniteSource(arrival_rate=1, service_rate=2, servers=3, population=8, capacity=3),
    "ErlangA": ErlangA(arrival_rate=9, service_rate=2, servers=4, abandonment_rate=0.7),
    **{f"MG1 {d}": MG1(arrival_rate=0.7, service=MIXED, discipline=d) for d in DISCIPLINES},
    "MD1": MG1(arrival_rate=0.3, service=Deterministic(2)),
    "MG1K": MG1K(arrival_rate=1, service=Gamma(mean=0.9, sd=1.3), capacity=4),
    "MGcc": MGcc(arrival_rate=2, service=LogNormal(mean=1.5, sd=2), servers=4),
    "MGInf": MGInf(arrival_rate=2, service=Pareto(shape=3.5, mean=2)),
    "BatchMG1": BatchMG1(
        arrival_rate=0.25, batch_size={1: 0.5, 4: 0.5}, service=Erlang(phases=3, mean=0.8)
    ),
    "priority": PriorityMG1(**CLASSES),
    "preemptive priority": PriorityMG1(**CLASSES, preemptive=True),
    "one class": PriorityMG1(**CLASSES).classes[1],
    "GM1": GM1(interarrival=Weibull(shape=2, mean=1), service_rate=1.5),
    "open": OpenNetwork(
        external_rates=[1, 0.5, 0],
        service_rates=[1.2, 2.5, 3],
        routing=[[0.1, 0.5, 0.3], [0, 0, 0.6], [0.2, 0, 0]],
        servers=[2, 1, 1],
    ),
    "closed by routing": ClosedNetwork(
        population=6,
        service_rates=[3, 1, 0.5],
        routing=[[0.2, 0.5, 0.3], [0.6, 0, 0.4], [1, 0, 0]],
        servers=[1, 2, math.inf],
    ),
    "closed by visits": ClosedNetwork(
        population=5, service_rates=[4, 1], visits=[2, 0.5], think_time=2
    ),
    "closed with few visits": LOOP,
    "one station": LOOP.stations[1],
}
APPROXIMATE = [
    MGc(arrival_rate=2, service=TruncatedNormal(loc=1, scale=0.5), servers=3),
    GGc(interarrival=Uniform(low=0, high=1), service=Empirical([0.5, 1, 2]), servers=3),
]


def test_every_public_model_says_how_it_is_simulated():
    exported = (getattr(qtheory, name) for name in qtheory.__all__)
    models = [kind for kind in exported if isinstance(kind, type) and issubclass(kind, Model)]
    assert MM1 in models
    assert [kind for kind in models if "_simulated_as" not in vars(kind)] == []


def test_every_case_converts_and_the_exact_ones_are_exact():
    cases = [*EXACT.values(), *APPROXIMATE]
    assert all(isinstance(describe(model), Station | Network) for model in cases)
    assert not any(model.is_approximation for model in EXACT.values())


def laws_of(model):
    for name in ("number", "number_at_arrivals", "number_at_departures", "wait", "sojourn"):
        try:
            yield name, getattr(model, name)
        except (AttributeError, NoFormulaError):
            continue


@pytest.mark.parametrize("name", EXACT)
def test_an_exact_model_agrees_with_its_simulation(name):
    whole = EXACT[name]
    run = simulate(whole, customers=500_000, seed=1)
    parts = [*getattr(whole, "stations", ()), *getattr(whole, "classes", ())]
    for model, result in zip([whole, *parts], [run, *run.stations, *run.classes], strict=True):
        formulas = model.measures()
        if isinstance(model, FiniteSource | BirthDeath):
            formulas.pop("offered_load", None)  # A what-if, which no run of the system can show.
        assert formulas.keys() >= {"L", "W", "throughput"}
        for measure, value in formulas.items():
            assert_confirms(getattr(result, measure), value)
        for law_name, law in laws_of(model):
            point = 1.15 * float(law.mean())
            assert_confirms(getattr(result, law_name).estimate_sf(point), law.sf(point))


@pytest.mark.parametrize("model", APPROXIMATE, ids=["MGc", "GGc"])
def test_an_approximation_is_marked_beside_its_simulation(model):
    run = simulate(model, customers=100_000, seed=1)
    assert_confirms(run.utilization, model.utilization)
    rows = {line.split()[0]: line for line in repr(run).splitlines()}
    assert "(approximation)" in rows["Wq"]
    assert "(approximation)" not in rows["utilization"]


def test_the_table_sets_formula_beside_simulation():
    run = simulate(MM1(arrival_rate=2, service_rate=3), customers=100_000, seed=1)
    assert f"<td>Wq</td><td>0.6667</td><td>{run.Wq.value:.4g}</td>" in run._repr_html_()
    assert "Formula" not in repr(simulate(Station(arrival_rate=1, service=MIXED), customers=100))


def test_a_high_class_can_be_simulated_while_a_low_one_is_overloaded():
    unit = Exponential(mean=1)
    high = PriorityMG1(arrival_rates=[0.5, 0.6], services=[unit, unit]).classes[0]
    assert_confirms(simulate(high, customers=200_000, seed=1).Wq, 1 / (1 - 0.5))


@pytest.mark.parametrize("name", EXACT)
def test_the_simulator_consults_no_formula(name, monkeypatch):
    for measure in [*MEASURES, "_means", "number", "wait", "sojourn"]:
        monkeypatch.setattr(
            type(EXACT[name]), measure, property(lambda _: pytest.fail("formula")), raising=False
        )
    assert simulate(EXACT[name], customers=200, seed=1, batches=2).measures()["W"].value > 0
