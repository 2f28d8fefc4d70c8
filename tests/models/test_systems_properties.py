"""Identities that tie independently computed results together, over seeded random models."""

import math
from random import Random

import pytest

from qtheory import MG1, ClosedNetwork, ErlangA, FiniteSource, PriorityMG1
from qtheory.distributions import Exponential, Gamma
from qtheory.models.general_arrivals import GM1
from tests.models.systems_reference import close


@pytest.fixture(params=range(20))
def rng(request):
    return Random(request.param)


def scale(rng, decades=1):
    return 10 ** rng.uniform(-decades, decades)


def stations(rng):
    servers, service = rng.randint(1, 30), scale(rng, 6)
    station = {"service_rate": service, "servers": servers}
    yield ErlangA(
        **station,
        arrival_rate=servers * service * scale(rng),
        abandonment_rate=service * scale(rng),
    )
    yield FiniteSource(**station, arrival_rate=service * scale(rng), population=rng.randint(1, 80))
    gap = (1 + scale(rng)) / service
    yield GM1(interarrival=Gamma(mean=gap, sd=gap * scale(rng, 0.5)), service_rate=service)
    yield from ClosedNetwork(
        population=rng.randint(1, 60),
        service_rates=[scale(rng) for _ in range(3)],
        visits=[scale(rng) for _ in range(3)],
        servers=[rng.choice([1, 2, 7, math.inf]) for _ in range(3)],
        think_time=rng.choice([0, 10]),
    ).stations


def test_the_laws_agree_with_the_means(rng):
    for queue in stations(rng):
        assert [queue.number.mean(), queue.wait.mean()] == close([queue.L, queue.Wq])
        assert [queue.sojourn.mean(), queue.wait.sf(0)] == close([queue.W, queue.prob_wait])
        last = queue.number.ppf(1 - 1e-12)
        assert sum(queue.number.pmf(range(last + 1))) == close(1)
        assert 0 <= queue.utilization <= 1


def test_the_steady_state_stays_put(rng):
    queue = FiniteSource(arrival_rate=scale(rng), service_rate=3, servers=2, population=12)
    later = queue.number_at(scale(rng), initial=queue.number)
    assert later.pmf(range(13)) == close(queue.number.pmf(range(13)))


def test_priorities_conserve_work(rng):
    means = [scale(rng) for _ in range(4)]
    rates = [rng.uniform(0, 0.24) / mean for mean in means]
    services = [Exponential(mean=mean) for mean in means]
    plain, preemptive = (
        PriorityMG1(arrival_rates=rates, services=services, preemptive=flag)
        for flag in (False, True)
    )
    work = sum(rate * mean**2 for rate, mean in zip(rates, means, strict=True))
    for queue in (plain, preemptive):
        held = sum(each.L * mean for each, mean in zip(queue.classes, means, strict=True))
        assert held == close(work / (1 - queue.utilization))
    assert preemptive.classes[0].W == close(MG1(arrival_rate=rates[0], service=services[0]).W)
