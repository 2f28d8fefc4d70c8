"""The calculator's models, and how each is built from what the reader entered."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from qtheory import (
    GM1,
    MG1,
    MG1K,
    MM1,
    MM1K,
    BatchMG1,
    BirthDeath,
    Deterministic,
    ErlangA,
    Exponential,
    FiniteSource,
    Gamma,
    GGc,
    LogNormal,
    MGc,
    MGcc,
    MGInf,
    MMc,
    MMcK,
    MMInf,
    PriorityMG1,
)
from qtheory.distributions import TimeLaw
from qtheory.models.base import Model
from qtheory.models.staffing import share_late

from .._units import mean_seconds

#: The largest count. A chart solves the model two dozen times, and must still follow the typing.
MOST = 10_000
_COUNTS = ("servers", "capacity", "population")
LAWS_WITH_SPREAD = {"gamma": Gamma, "lognormal": LogNormal}
LAWS = [*LAWS_WITH_SPREAD, "constant", "exponential"]
DISCIPLINES = {
    "first in, first out": "fifo",
    "last in, first out": "lifo",
    "last in, interrupting": "lifo-preemptive",
    "random order": "siro",
    "processor sharing": "ps",
    "shortest job first": "spt",
    "least remaining work first": "srpt",
}
PREEMPTION = {"waits for the service to end": False, "interrupts the service": True}


@dataclass(frozen=True)
class Figures:
    """What the reader entered, with the mean service as the unit of time.

    In that unit an arrival rate is the offered load, found exactly: so 3 an hour at 20 minutes
    each is an overload, and never a hair short of one. ``scale`` multiplies every arrival rate.
    """

    entered: dict[str, Any]
    scale: Fraction = Fraction(1)

    def __getitem__(self, name: str) -> Any:
        return self.entered[name]

    def as_typed(self, name: str) -> str:
        """An entered time with its unit."""
        unit: str = self[f"{name}_unit"]
        return f"{self[name]:g} {unit.removesuffix('s') if self[name] == 1 else unit}"

    def seconds(self, name: str) -> Fraction:
        """An entered rate or time, as a mean time in seconds."""
        return mean_seconds(self[name], self[f"{name}_unit"])

    def mean(self, name: str) -> Fraction:
        """An entered rate or time, as a mean time in mean services."""
        return self.seconds(name) / self.seconds("service")

    def rate(self, name: str = "arrivals") -> Fraction:
        """An arrival rate."""
        return self.scale / self.mean(name)

    def law(self, name: str, mean: float = 1.0) -> TimeLaw:
        """The law chosen for "service" or "arrivals"."""
        shape, spread = self[f"{name}_law"], self[f"{name}_cv"]
        if shape == "exponential":
            return Exponential(mean=mean)
        if shape == "constant" or spread == 0:
            return Deterministic(mean)
        law: TimeLaw = LAWS_WITH_SPREAD[shape](mean=mean, sd=spread * mean)
        return law


@dataclass(frozen=True)
class Kind:
    """A model, the inputs that it needs beyond arrivals and service, and its arguments."""

    model: type[Model]
    needs: tuple[str, ...]
    arguments: Callable[[Figures], dict[str, Any]]
    note: str = ""

    def build(self, figures: Figures) -> Any:
        """The model. Counts that it needs go to the arguments of the same name."""
        counts = {name: figures[name] for name in self.needs if name in _COUNTS}
        if counts.get("capacity", math.inf) < counts.get("servers", 1):
            raise ValueError(
                f"Places count those in service too, so there must be at least {counts['servers']}."
            )
        return self.model(**counts, **self.arguments(figures))

    @property
    def loses(self) -> bool:
        """Whether some customers leave unserved."""
        return self.model is MGcc or not {"capacity", "patience"}.isdisjoint(self.needs)

    def share_lost(self, model: Any, figures: Figures) -> float:
        """The share of all arrivals who are turned away, are put off or give up."""
        if self.model is BirthDeath:  # The model never sees those who are put off.
            return max(1 - float(model.throughput / figures.rate()), 0)
        return float(model.prob_abandon if self.model is ErlangA else model.prob_block)

    def share_late(self, model: Any, figures: Figures, within: float) -> float:
        """The share of all arrivals whose service does not start within this time, or at all."""
        if self.model is ErlangA:
            return share_late(model, within)
        lost = self.share_lost(model, figures)
        return lost + (1 - lost) * float(model.wait.sf(within))


def _markov(figures: Figures) -> dict[str, Any]:
    return {"arrival_rate": float(figures.rate()), "service_rate": 1.0}


def _general(figures: Figures) -> dict[str, Any]:
    return {"arrival_rate": float(figures.rate()), "service": figures.law("service")}


def _ordered(figures: Figures) -> dict[str, Any]:
    return {**_general(figures), "discipline": DISCIPLINES[figures["discipline"]]}


def _batches(figures: Figures) -> dict[str, Any]:
    sizes = {figures["batch"]: 1}
    return {**_general(figures), "arrival_rate": figures.rate(), "batch_size": sizes}


def _discouraged(figures: Figures) -> dict[str, Any]:
    rate, servers = float(figures.rate()), figures["servers"]
    return {
        "birth_rate": lambda n: rate * figures["joining"] ** max(n - servers + 1, 0),
        "death_rate": lambda n: float(min(n, servers)),
    }


def _impatient(figures: Figures) -> dict[str, Any]:
    return {**_markov(figures), "abandonment_rate": float(1 / figures.mean("patience"))}


def _priorities(figures: Figures) -> dict[str, Any]:
    urgent_service = figures.law("service", float(figures.mean("urgent_service")))
    return {
        "arrival_rates": [figures.rate("urgent"), figures.rate()],
        "services": [urgent_service, figures.law("service")],
        "preemptive": PREEMPTION[figures["preemption"]],
    }


def _renewal(figures: Figures) -> dict[str, Any]:
    return {"interarrival": figures.law("arrivals", float(1 / figures.rate())), "service_rate": 1.0}


def _general_renewal(figures: Figures) -> dict[str, Any]:
    return {"interarrival": _renewal(figures)["interarrival"], "service": figures.law("service")}


#: Each option of the menu. Links store these names, so a name may be added but never changed.
KINDS = {
    "M/M/1: one server": Kind(MM1, (), _markov),
    "M/M/c: several servers": Kind(MMc, ("servers",), _markov),
    "M/M/1/K: one server, limited room": Kind(MM1K, ("capacity",), _markov),
    "M/M/c/K: several servers, limited room": Kind(MMcK, ("servers", "capacity"), _markov),
    "M/M/∞: self-service": Kind(MMInf, (), _markov),
    "Finite source: a few callers or machines": Kind(
        FiniteSource,
        ("servers", "population"),
        _markov,
        "Arrivals are those of one source, while it is not at the station.",
    ),
    "Erlang A: customers give up": Kind(ErlangA, ("servers", "patience"), _impatient),
    "Birth–death: a line puts people off": Kind(
        BirthDeath,
        ("servers", "capacity", "joining"),
        _discouraged,
        "Only those who find every place taken count as turned away, not those who are put off.",
    ),
    "M/G/1: any law of service": Kind(MG1, ("service_law", "discipline"), _ordered),
    "M/G/1/K: any service, limited room": Kind(MG1K, ("service_law", "capacity"), _general),
    "M/G/1 with batch arrivals": Kind(
        BatchMG1, ("service_law", "batch"), _batches, "Each arrival is a whole batch."
    ),
    "M/G/1 with two priorities": Kind(
        PriorityMG1,
        ("service_law", "urgent"),
        _priorities,
        "Urgent arrivals come on top of the others. The chart scales both together.",
    ),
    "M/G/c: any service, several servers": Kind(MGc, ("service_law", "servers"), _general),
    "M/G/c/c: no waiting (Erlang B)": Kind(MGcc, ("service_law", "servers"), _general),
    "M/G/∞: self-service, any law": Kind(MGInf, ("service_law",), _general),
    "G/M/1: any law of arrivals": Kind(GM1, ("arrivals_law",), _renewal),
    "G/G/c: any arrivals and service": Kind(
        GGc, ("arrivals_law", "service_law", "servers"), _general_renewal
    ),
}
