"""The laws of M/G/1, down to probabilities of 1e-9."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

from qtheory import MG1
from qtheory.distributions import (
    AccuracyError,
    AccuracyWarning,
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
from tests.models import mg_reference as ref
from tests.models.mg_reference import close

pytestmark = pytest.mark.filterwarnings("error")

MIXED = HyperExponential(probabilities=[127 / 128, 1 / 128], means=[0.5, 64.5])
SMOOTH = {
    "gamma, wide": (Gamma(mean=1, sd=3), ref.gamma_transform(1, 3)),
    "erlang": (Erlang(phases=16, mean=1), ref.gamma_transform(1, 0.25)),
    "hyperexponential": (MIXED, ref.hyperexponential_transform),
    "weibull": (Weibull(shape=0.5, mean=1), ref.weibull_transform),
    "half normal": (TruncatedNormal(loc=0, scale=(math.pi / 2) ** 0.5), ref.half_normal_transform),
    "scipy": (stats.gamma(4, scale=0.25), ref.gamma_transform(1, 0.5)),
}


@pytest.mark.parametrize("rate", [0.01, 0.5, 0.8, 0.9999])
def test_constant_service_at_and_near_its_kinks(rate):
    queue = MG1(arrival_rate=rate, service=Deterministic(1))
    times = [0, 0.5, *(k + e for k in (1, 2, 3) for e in (-1e-9, 0, 1e-9)), 25.5, 60]
    for t in times:
        tail = ref.discrete_wait_tail(rate, [1], t)
        if tail > 1e-15:
            assert queue.wait.sf(t) == close(float(tail), 1e-8)
            assert queue.wait.cdf(t) == close(float(1 - tail), 1e-8)
    assert queue.sojourn.cdf([0.999, 1]) == [0, close(1 - rate)]
    assert queue.sojourn.sf(3.5) == close(float(ref.discrete_wait_tail(rate, [1], 2.5)))
    assert queue.wait.pdf(1 - 1e-12) - queue.wait.pdf(1) == close(rate * (1 - rate))


def test_constant_service_far_beyond_the_table():
    wait = MG1(arrival_rate=0.8, service=Deterministic(1)).wait
    with mp.workdps(30):
        decay = mp.findroot(lambda x: 0.8 * mp.expm1(x) - x, 0.4)
        expected = 0.2 / (0.8 * mp.exp(decay) - 1) * mp.exp(-300 * decay)
    assert wait.sf([300, 1e300]) == [close(float(expected)), 0]


@pytest.mark.parametrize("rate", [0.05, 0.5, 0.9])
@pytest.mark.parametrize("samples", [[0.25, 1.75], [0, 0.25, 0.5, 1, 3.25]])
def test_empirical_service(rate, samples):
    queue = MG1(arrival_rate=rate, service=Empirical(samples))
    for t in (0.25, 0.5, 0.75 + 1e-9, 2, 3.25, min(queue.wait.ppf(1 - 1e-9), 16)):
        tail = ref.discrete_wait_tail(rate, samples, t)
        assert queue.wait.sf(t) == close(float(tail))
    later = [ref.discrete_wait_tail(rate, samples, 2 - x) if x <= 2 else 1 for x in samples]
    assert queue.sojourn.sf(2) == close(float(sum(later) / len(samples)))
    slope = ref.discrete_wait_tail(rate, samples, 1.1) - ref.discrete_wait_tail(
        rate, samples, 1.1 + 1e-8
    )
    assert queue.wait.pdf(1.1) == close(float(slope) / 1e-8)


def test_many_samples_give_the_mean_wait():
    samples = np.random.default_rng(1).lognormal(0, 0.7, 1000)
    wait = MG1(arrival_rate=0.5, service=Empirical(samples)).wait
    roots = np.linspace(0, 11, 4001)
    area = integrate.simpson(2 * roots * wait.sf(roots**2), x=roots)
    assert area == close(0.5 * np.mean(samples**2) / (2 - samples.mean()))


@pytest.mark.parametrize("rate", [0.05, 0.6])
def test_uniform_service_at_its_kinks(rate):
    wait = MG1(arrival_rate=rate, service=Uniform(low=0.5, high=1.5)).wait
    for t in (0.5, 1, 1.5, 1.5 + 1e-9, 3, wait.ppf(1 - 1e-9)):
        assert wait.sf(t) == close(ref.uniform_wait_tail(rate, 0.5, 1.5, t), 1e-8)


@pytest.mark.parametrize("rate", [0.02, 0.9])
@pytest.mark.parametrize("name", SMOOTH)
def test_smooth_service_against_mpmath(name, rate):
    service, transform = SMOOTH[name]
    queue = MG1(arrival_rate=rate, service=service)
    far = queue.wait.ppf(1 - 1e-9)
    for law, is_sojourn in ((queue.wait, False), (queue.sojourn, True)):
        whole = ref.fifo_transform(rate, transform, sojourn=is_sojourn)
        atom = 0 if is_sojourn else 1 - mp.mpf(rate)
        for t in (0.15, far):
            assert law.sf(t) == close(ref.tail_of(whole, t))
            assert law.pdf(t) == close(ref.inverse(lambda s, f=whole, a=atom: f(s) - a, t))
        assert law.cdf(0.15) == close(ref.inverse(lambda s, f=whole: f(s) / s, 0.15))


@pytest.mark.parametrize(("name", "rate"), [("gamma, wide", 1 - 1e-9), ("weibull", 0.9999)])
def test_heavy_traffic(name, rate):
    service, transform = SMOOTH[name]
    wait, t = MG1(arrival_rate=rate, service=service).wait, 60 / (1 - rate)
    whole = ref.fifo_transform(rate, transform)
    assert wait.sf(t) == close(ref.tail_of(whole, t, digits=50))
    assert wait.cdf(2) == close(ref.inverse(lambda s: whole(s) / s, 2))


@pytest.mark.parametrize(("shape", "t"), [(2.5, 1e6), (1.5, 1e18)])
def test_pareto_tail(shape, t):
    queue = MG1(arrival_rate=0.7, service=Pareto(shape=shape, mean=1))
    transform = ref.pareto_transform(shape)
    assert queue.wait.sf(t) == close(ref.tail_of(ref.fifo_transform(0.7, transform), t, 50))
    sojourn = ref.fifo_transform(0.7, transform, sojourn=True)
    assert queue.sojourn.pdf(t) == close(ref.inverse(sojourn, t, 60))
    # Before the least service time, the wait is that of M/D/1 with the same load.
    assert queue.wait.cdf(0.3) == close(0.3 * math.exp(0.7 * 0.3))


def test_lognormal_tail_has_the_right_moments():
    wait = MG1(arrival_rate=0.6, service=LogNormal(mean=1, sd=1)).wait
    times = np.exp(np.arange(-22, 6.9, 0.2))
    tail = wait.sf(times)
    mean = 0.6 * 2 / 0.8
    assert 0.2 * tail @ times == close(mean)
    assert 0.2 * tail @ (2 * times**2) == close(wait.var() + mean**2)


@pytest.mark.parametrize(
    ("service", "transform", "far"),
    [
        (Deterministic(1), lambda s: mp.exp(-s), 40),
        (*SMOOTH["gamma, wide"], 300),
        (*SMOOTH["weibull"], 270),
        (*SMOOTH["half normal"], 70),
        (Uniform(low=0, high=2), lambda s: -mp.expm1(-2 * s) / (2 * s), 270),
        (Pareto(shape=2.5, mean=1), ref.pareto_transform(2.5), 30),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.slow
def test_number_against_its_generating_function(service, transform, far):
    number = MG1(arrival_rate=0.8, service=service).number
    sojourn = ref.fifo_transform(0.8, transform, sojourn=True)
    masses = ref.coefficients(lambda z: sojourn(0.8 * (1 - z)), far + 1)
    for n in (0, 1, 5, far):
        assert number.pmf(n) == close(float(masses[n]), 1e-7)
        assert number.cdf(n) == close(float(ref.total(masses[: n + 1])), 1e-7)
        assert number.sf(n) == close(-float(ref.total([-1, *masses[: n + 1]])), 1e-7)


def test_number_far_along_a_geometric_tail():
    number = MG1(arrival_rate=0.9999, service=Gamma(mean=1, sd=1)).number
    assert number.sf(200_000) == close(0.9999**200_001, 1e-8)
    assert number.ppf(0.5) == math.ceil(math.log(0.5) / math.log(0.9999)) - 1


def test_a_rare_long_service_takes_over_the_tail():
    service = HyperExponential(probabilities=[1, 1e-30], means=[1, 8])
    number = MG1(arrival_rate=0.25, service=service).number

    def transform(s):
        return (1 - mp.mpf(1e-30)) / (1 + s) + mp.mpf(1e-30) / (1 + 8 * s)

    sojourn = ref.fifo_transform(0.25, transform, sojourn=True)
    masses = ref.coefficients(lambda z: sojourn((1 - z) / 4), 150)
    assert number.pmf(149) == close(float(masses[149]))


@pytest.mark.parametrize(("shape", "rate"), [(1, 0.5), (0.25, 0.3), (25, 0.8)])
def test_busy_period_against_takacs(shape, rate):
    service = Gamma(mean=1, sd=shape**-0.5)
    busy = MG1(arrival_rate=rate, service=service, discipline="lifo-preemptive").sojourn
    far = busy.ppf(1 - 1e-9)
    for t in (0.25, 1, 2.5, far):
        assert busy.pdf(t) == close(ref.gamma_busy_density(rate, shape, t))

    def area(power, low, high):
        def weighted(root):
            return 4 * root ** (3 + 4 * power) * ref.gamma_busy_density(rate, shape, root**4)

        return integrate.quad(weighted, low**0.25, high**0.25, epsabs=0, limit=200)[0]

    assert busy.sf(far) == close(area(0, far, 2 * far))
    assert busy.cdf(0.25) == close(area(0, 0, 0.25))
    mean = area(1, 0, 2 * far)
    assert (busy.mean(), busy.var()) == close((mean, area(2, 0, 2 * far) - mean**2))


def test_lifo_wait_in_mm1_is_a_busy_period():
    queue = MG1(arrival_rate=0.5, service=Exponential(mean=1), discipline="lifo")
    for t in (0.1, 3, 150):
        assert queue.wait.pdf(t) == close(0.5 * ref.gamma_busy_density(0.5, 1, t))
    assert (queue.wait.cdf(0), queue.wait.pdf(0)) == (0.5, 0.5)


@pytest.mark.parametrize("discipline", ["fifo", "lifo"])
def test_tails_integrate_to_the_moments(discipline):
    queue = MG1(arrival_rate=0.5, service=Erlang(phases=3, mean=1), discipline=discipline)
    times = np.exp(np.arange(-20, 6, 0.2))
    for law in (queue.wait, queue.sojourn):
        tail = law.sf(times)
        assert 0.2 * tail @ times == close(law.mean())
        assert 0.2 * tail @ (2 * times**2) == close(law.var() + law.mean() ** 2)


def test_shortfalls_are_announced():
    with pytest.warns(AccuracyWarning, match="within a millionth"):
        MG1(arrival_rate=1 - 1e-8, service=Deterministic(1)).wait.sf(5)
    with pytest.warns(AccuracyWarning, match="extrapolated"):
        MG1(arrival_rate=0.3, service=Pareto(shape=9, mean=1)).wait.sf(1e9)
    with pytest.raises(AccuracyError, match="simulate"):
        _ = MG1(arrival_rate=0.5, service=Pareto(shape=1.001, mean=1), discipline="srpt").W
