"""Each model as a Station or Network. This reads parameters, and never a formula.

Only concrete models are registered, so that a new one cannot pass for its parent unnoticed.
"""

import math
import reprlib
from collections.abc import Sequence
from functools import singledispatch
from typing import Any

from qtheory.core import validation
from qtheory.distributions import Exponential
from qtheory.models.birth_death.any_rates import BirthDeath
from qtheory.models.general_arrivals import GM1, GGc
from qtheory.models.general_service.base import GeneralServiceModel
from qtheory.models.general_service.batch import BatchMG1
from qtheory.models.general_service.insensitive import MGcc, MGInf
from qtheory.models.general_service.mg1 import MG1
from qtheory.models.general_service.mg1k import MG1K
from qtheory.models.general_service.mgc import MGc
from qtheory.models.general_service.priority import PriorityClass, PriorityMG1
from qtheory.models.markov.base import MarkovQueue
from qtheory.models.markov.erlang_a import ErlangA
from qtheory.models.markov.finite_source import FiniteSource
from qtheory.models.markov.mm1 import MM1
from qtheory.models.markov.mmc import MMc, MMInf
from qtheory.models.markov.mmck import MM1K, MMcK
from qtheory.models.networks.closed import ClosedNetwork, ClosedStation
from qtheory.models.networks.open import OpenNetwork
from qtheory.simulation import checks
from qtheory.simulation.kernel.state import WHOLE
from qtheory.simulation.network import Network
from qtheory.simulation.station import Station


@singledispatch
def describe(model: object) -> Station | Network:
    """The general description of a model, which is what the simulator runs."""
    if isinstance(model, Station | Network):
        return model
    raise ValueError(f"model must be a model, a Station or a Network, not {reprlib.repr(model)}")


def scope_of(model: object) -> int:
    """Which part of its description a model is: a class or a station runs inside its whole."""
    if isinstance(model, PriorityClass):
        return model.rank + 1
    return model.index + 1 if isinstance(model, ClosedStation) else WHOLE


def _exponential(rate: Any) -> Exponential:
    return Exponential(rate=checks.positive("service_rate", rate))


def _markov(model: MarkovQueue, **changes: Any) -> Station:
    usual = {"arrival_rate": model.arrival_rate, "capacity": model.capacity}
    return Station(
        service=_exponential(model.service_rate), servers=model.servers, **usual | changes
    )


def _general(model: GeneralServiceModel, **more: Any) -> Station:
    return Station(arrival_rate=model.arrival_rate, service=model.service, **more)


def _stations(model: OpenNetwork | ClosedNetwork, arrival_rates: Sequence[Any]) -> list[Station]:
    columns = zip(arrival_rates, model.service_rates, model.servers or (), strict=True)
    return [
        Station(arrival_rate=arrivals, service=_exponential(rate), servers=servers)
        for arrivals, rate, servers in columns
    ]


@describe.register
def _plain_markov(model: MM1 | MMc | MMInf | MM1K | MMcK) -> Station:
    return _markov(model)


@describe.register
def _finite_source(model: FiniteSource) -> Station:
    rate = checks.amount("arrival_rate", model.arrival_rate)
    return _markov(model, arrival_rate=lambda n: rate * max(model.population - n, 0))


@describe.register
def _erlang_a(model: ErlangA) -> Station:
    rate = checks.amount("abandonment_rate", model.abandonment_rate)
    return _markov(model, patience=Exponential(rate=rate) if rate else None)


@describe.register
def _birth_death(model: BirthDeath) -> Station:
    # Without servers there is no line to speak of, so everybody counts as being in service.
    has_line = model.servers is not None and model.servers <= (model.capacity or math.inf)
    servers = model.servers if has_line else math.inf
    alone = checks.positive("death_rate(1)", model.death_rate(1))
    return Station(
        arrival_rate=lambda n: model.birth_rate(n),
        service=Exponential(rate=alone),
        speed=lambda n: model.death_rate(n) / (alone * min(n, servers)),
        servers=servers,
        capacity=model.capacity,
    )


@describe.register
def _mg1(model: MG1) -> Station:
    return _general(model, discipline=model.discipline)


@describe.register
def _mg1k(model: MG1K) -> Station:
    return _general(model, capacity=model.capacity)


@describe.register
def _mgc(model: MGc) -> Station:
    return _general(model, servers=model.servers)


@describe.register
def _mgcc(model: MGcc) -> Station:
    return _general(model, servers=model.servers, capacity=model.servers)


@describe.register
def _mg_inf(model: MGInf) -> Station:
    return _general(model, servers=math.inf)


@describe.register
def _batches(model: BatchMG1) -> Station:
    return _general(model, batch_size=model.batch_size)


@describe.register
def _priorities(model: PriorityMG1) -> Station:
    return Station(
        arrival_rates=model.arrival_rates,
        services=model.services,
        discipline="priority-preemptive" if model.preemptive else "priority",
    )


@describe.register
def _gm1(model: GM1) -> Station:
    return Station(interarrival=model.interarrival, service=_exponential(model.service_rate))


@describe.register
def _ggc(model: GGc) -> Station:
    return Station(interarrival=model.interarrival, service=model.service, servers=model.servers)


@describe.register
def _open_network(model: OpenNetwork) -> Network:
    return Network(stations=_stations(model, model.external_rates), routing=model.routing)


@describe.register
def _closed_network(model: ClosedNetwork) -> Network:
    routing: Any = model.routing
    entry: Sequence[float] = ()
    if routing is None:
        # Any routing with these mean visits gives the same measures. Here each move is a fresh
        # choice, and after each visit a cycle ends with the same chance.
        visits = validation.listed("visits", model.visits, checks.amount)
        length = max(sum(visits), 1)
        entry = [each / length for each in visits]
        routing = [[chance * (1 - 1 / length) for chance in entry]] * len(visits)
    think_time = checks.amount("think_time", model.think_time)
    return Network(
        stations=_stations(model, [None] * len(model.service_rates)),
        routing=routing,
        population=model.population,
        think_time=Exponential(mean=think_time) if think_time else None,
        entry=entry,
    )


@describe.register
def _part(model: PriorityClass | ClosedStation) -> Station | Network:
    return describe(model.queue if isinstance(model, PriorityClass) else model.network)
