"""The answer depends neither on the unit of time nor on the kind of number that states it."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from scipy import special

import qtheory as qt

x = sp.Symbol("x", positive=True)

#: Each takes an arrival rate and a mean service time.
MODELS = {
    "MMc": lambda a, s: qt.MMc(arrival_rate=a, service_rate=1 / s, servers=2),
    "MMcK": lambda a, s: qt.MMcK(arrival_rate=a, service_rate=1 / s, servers=2, capacity=4),
    "ErlangA": lambda a, s: qt.ErlangA(
        arrival_rate=a, service_rate=1 / s, servers=1, abandonment_rate=a
    ),
    "BirthDeath": lambda a, s: qt.BirthDeath(
        birth_rate=lambda n: a, death_rate=lambda n: min(n, 2) / s, servers=2
    ),
    "gamma": lambda a, s: qt.MG1(arrival_rate=a, service=qt.Gamma(mean=s, sd=2 * s)),
    "uniform": lambda a, s: qt.MG1(arrival_rate=a, service=qt.Uniform(low=0, high=2 * s)),
    "samples": lambda a, s: qt.MG1(arrival_rate=a, service=qt.Empirical([0, s / 2, s, 2 * s])),
    "GM1": lambda a, s: qt.GM1(interarrival=qt.Deterministic(1 / a), service_rate=1 / s),
}


def in_mean_services(model, mean, number=float):
    times = [model.W, model.wait.std(), model.sojourn.ppf(number("0.875"))]
    shares = [model.wait.sf(number("1.25") * mean), model.number.pmf(number("2"))]
    return [*(float(time) / float(mean) for time in times), *map(float, shares)]


@pytest.mark.parametrize("build", MODELS.values(), ids=MODELS)
def test_results_scale_with_the_unit_of_time(build):
    expected = in_mean_services(build(0.5, 1.0), 1.0)
    for mean in (1e-90, 1 / 3600, 8.64e13, 1e90):
        assert in_mean_services(build(0.5 / mean, mean), mean) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("build", MODELS.values(), ids=MODELS)
@pytest.mark.parametrize("number", [Fraction, Decimal, np.float32, sp.Rational])
def test_every_kind_of_number_gives_the_same_results(build, number):
    found = in_mean_services(build(number("0.5"), number("1")), number("1"), number)
    assert found == pytest.approx(in_mean_services(build(0.5, 1.0), 1.0), rel=1e-9)


@pytest.mark.parametrize("build", MODELS.values(), ids=MODELS)
@pytest.mark.parametrize("law", ["number", "wait", "sojourn"])
@pytest.mark.parametrize("method", ["sf", "ppf"])
def test_a_symbol_gives_the_formula_or_asks_for_a_value(build, law, method):
    def result(rate, argument):
        return getattr(getattr(build(rate, 1), law), method)(argument)

    point = 0.875 if method == "ppf" else 2
    for arguments, value in [((x, point), 0.5), ((0.5, x), point)]:
        try:
            found = float(sp.S(result(*arguments)).subs(x, value))
        except ValueError as error:
            found = str(error)
        if isinstance(found, str):
            assert "symbols" in found or "must be a number" in found
        else:
            assert found == pytest.approx(result(0.5, point))


@pytest.mark.parametrize("mean", [1e-200, 1e200])
def test_a_unit_whose_squares_leave_the_floats_is_refused(mean):
    station = {"arrival_rate": 0.5 / mean, "service": qt.Erlang(phases=2, mean=mean)}
    fifo = qt.MG1(**station)
    assert fifo.Wq / mean == pytest.approx(0.75)
    for call in (
        fifo.wait.std,
        lambda: fifo.wait.sf(mean),
        lambda: qt.MG1(**station, discipline="srpt").W,
    ):
        with pytest.raises(qt.AccuracyError, match="unit of time"):
            call()


def test_transients_ask_for_the_values_of_symbols():
    queue = qt.MM1(arrival_rate=1, service_rate=2)
    start = qt.MM1(arrival_rate=x, service_rate=2).number
    park = qt.MGInf(arrival_rate=1, service=qt.Deterministic(2))
    for call in (
        lambda: queue.number_at(1).ppf(x),
        lambda: queue.number_at(1, initial=start),
        lambda: park.number_at(x),
    ):
        with pytest.raises(ValueError, match=r"give the symbols values \(x\)"):
            call()


def test_sympy_numbers_serve_where_there_is_no_formula():
    one, service = sp.Integer(1), qt.Deterministic(2)
    assert qt.MGInf(arrival_rate=3, service=service).number_at(one).mean() == pytest.approx(3)
    lost = qt.MG1K(arrival_rate=one, service=service, capacity=1).prob_block
    assert lost == pytest.approx(2 / 3)


def test_an_exponential_percentile_is_a_formula():
    assert qt.Exponential(rate=x).ppf(sp.Rational(1, 2)) == sp.log(2) / x


def test_a_quantile_that_is_met_exactly_is_not_lost_to_rounding():
    for tenths in range(1, 10):
        number = qt.MM1(arrival_rate=tenths / 10, service_rate=1).number
        levels = [float(1 - Fraction(tenths, 10) ** (n + 1)) for n in range(6)]
        assert number.ppf(levels) == list(range(6))
        assert number.ppf([level + 1e-11 for level in levels]) == list(range(1, 7))


def test_the_first_of_bottlenecks_that_tie_but_for_rounding_is_named():
    for k in range(2, 40):
        network = qt.ClosedNetwork(population=2, service_rates=[0.1, k / 10], visits=[1, k])
        assert network.bottleneck == 0


def test_nobody_waits_behind_services_that_take_no_time():
    def pairs(service):
        return qt.BatchMG1(arrival_rate=Fraction(1, 8), batch_size={2: 1}, service=service)

    assert pairs(qt.Deterministic(0)).prob_wait == 0
    # The server is busy a quarter of the time. If idle, the second waits behind a service of 2.
    assert pairs(qt.Empirical([0, 2])).prob_wait == Fraction(1, 4) + Fraction(3, 4) / 2 / 2


def test_with_no_batches_the_system_is_empty():
    idle = qt.BatchMG1(arrival_rate=0, batch_size={2: 1}, service=qt.LogNormal(mean=1, sd=1))
    assert idle.number.pmf([0, 1, 2]) == [1, 0, 0]
    assert idle.number_at_departures.pmf([0, 1, 2]) == [0.5, 0.5, 0]


def test_the_busy_period_of_mm1_has_the_bessel_density():
    busy = qt.MM1(arrival_rate=Fraction(2), service_rate=3).busy_period
    assert (busy.mean(), busy.var()) == (1, 5)
    for t in (0.1, 1, 20):
        density = math.sqrt(3 / 2) * math.exp(-5 * t) * special.iv(1, 2 * math.sqrt(6) * t) / t
        assert busy.pdf(t) == pytest.approx(density, rel=1e-6)
    assert qt.MM1(arrival_rate=1, service_rate=1 + x).busy_period.mean() == 1 / x
    with pytest.raises(qt.UnstableQueueError):
        _ = qt.MM1(arrival_rate=3, service_rate=3).busy_period
