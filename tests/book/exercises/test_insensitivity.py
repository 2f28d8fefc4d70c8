"""Chapter 13's answers, from simulations with far from exponential times, and from integrals."""

import math

import numpy as np
import sympy as sp
from scipy import optimize, stats

import qtheory as qt
from tests.book.second_route import Simulated, confirms


def run(customers=300_000, **design):
    return qt.simulate(qt.Station(**design), customers=customers, seed=13)


@confirms("13-hire-vans")
def test_hire_vans(rate, mean, vans):
    hires = qt.Gamma(mean=mean, sd=2 * mean)
    firm = run(arrival_rate=rate, service=hires, servers=vans, capacity=vans)
    return [Simulated.of(firm.prob_block), Simulated.of(firm.L)]


@confirms("13-fixed-hire")
def test_fixed_hire():
    before, after = (
        run(arrival_rate=3, service=games, servers=4, capacity=4).prob_block.value
        for games in (qt.Gamma(mean=1, sd=1.5), qt.Deterministic(1))
    )
    return ["depends only on the mean" if abs(after / before - 1) < 0.03 else "True"]


@confirms("13-gallery-opens")
def test_gallery_opens(rate, longest, minutes):
    rng, mornings = np.random.default_rng(13), 4000
    came = rng.poisson(rate * minutes / 60, mornings)
    leaves = rng.uniform(0, minutes, came.sum()) + rng.uniform(0, longest, came.sum())
    inside = np.bincount(np.repeat(np.arange(mornings), came), leaves > minutes, mornings)

    # Weigh each number of arrivals by the chance that just so many of them have left.
    stays = stats.uniform(0, longest).sf((np.arange(1000) + 0.5) * minutes / 1000).mean()
    counts = np.arange(600)
    left = stats.binom.pmf(round(0.7 * (1 - stays) * rate * minutes / 60), counts, 1 - stays)
    weights = stats.poisson.pmf(counts, rate * minutes / 60) * left
    return [Simulated.mean_of(inside), math.sqrt(np.cov(counts, aweights=weights, ddof=0))]


@confirms("13-top-of-the-pile")
def test_top_of_the_pile(rate, mean, sd):
    documents = qt.Gamma(mean=mean, sd=sd)
    W = run(1_000_000, arrival_rate=rate / 60, service=documents, discipline="lifo").W
    return ["Step 4" if W.agrees_with(mean / (1 - rate * mean / 60)) else "Step 3", Simulated.of(W)]


@confirms("13-open-cases")
def test_open_cases():
    lam, m, t, filed = sp.symbols("lambda m t x", positive=True)
    still_open = sp.integrate(lam * m**2 / (m + t - filed) ** 2, filed)
    still_open = still_open.subs(filed, t) - still_open.subs(filed, 0)
    (when,) = sp.solve(still_open - sp.Rational(95, 100) * sp.limit(still_open, t, sp.oo), t)
    return [still_open, when]


@confirms("13-shared-cluster")
def test_shared_cluster(rate, mean, crowd):
    jobs = qt.Gamma(mean=mean, sd=3 * mean)
    machine = run(3_000_000, arrival_rate=rate / 60, service=jobs, discipline="ps")
    return [Simulated.of(machine.W), Simulated.of(machine.number.estimate_sf(crowd - 1))]


@confirms("13-lone-taxi")
def test_lone_taxi(rate, fare, minutes):
    def takings(tour_rate, tour_fare):
        """Pay over time, in one cycle of an idle spell and a trip."""
        rates = [rate, tour_rate]
        cycle = 1 / sum(rates) + np.average([0.25, minutes / 60], weights=rates)
        return np.average([fare, tour_fare], weights=rates) / cycle

    alone = takings(0, 0)
    return [alone, optimize.brentq(lambda pay: takings(0.7, pay) - alone, 0, 1000)]


@confirms("13-lights-on")
def test_lights_on():
    def lit_spells(stays):
        came = np.random.default_rng(13).exponential(1 / 1.2, len(stays)).cumsum()
        lit_until = np.maximum.accumulate(came + stays)
        firsts = np.flatnonzero(came[1:] > lit_until[:-1]) + 1
        return lit_until[firsts[1:] - 1] - came[firsts[:-1]]

    lam, m, spell = sp.symbols("lambda m y", positive=True)
    (mean,) = sp.solve(1 / (1 + lam * spell) - sp.exp(-lam * m), spell)
    constant = lit_spells(np.ones(200_000))
    exponential = lit_spells(np.random.default_rng(1).exponential(1, 200_000))
    for spells in map(Simulated.mean_of, (constant, exponential)):
        assert abs(spells.value - mean.subs({lam: 1.2, m: 1})) < 4 * spells.standard_error < 0.1
    return [mean, np.mean(constant < 0.5) == 0 < np.mean(exponential < 0.5)]
