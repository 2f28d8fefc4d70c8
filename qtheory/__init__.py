"""Queueing theory, derived, computed and simulated.

>>> import qtheory as qt
>>> shop = qt.MM1(arrival_rate=2, service_rate=3)
>>> shop.L, shop.W
(2.0, 1.0)
>>> round(shop.number.sf(2), 4)
0.2963
"""

import importlib
from typing import TYPE_CHECKING, Any

# Each name is imported when it is first used, so that a page in the browser loads only what it
# needs. Type checkers and editors read the imports below instead; a test keeps the two in step.
_EXPORTS = {
    "core.errors": ["NoFormulaError", "UnstableQueueError"],
    "distributions": [
        "AccuracyError",
        "AccuracyWarning",
        "Deterministic",
        "Empirical",
        "Erlang",
        "Exponential",
        "Gamma",
        "HyperExponential",
        "LogNormal",
        "Moments",
        "Pareto",
        "TruncatedNormal",
        "Uniform",
        "Weibull",
    ],
    "logs": ["read_log"],
    "models.birth_death.any_rates": ["BirthDeath"],
    "models.birth_death.poisson": ["Poisson"],
    "models.general_arrivals": ["GM1", "GGc"],
    "models.general_service.batch": ["BatchMG1"],
    "models.general_service.insensitive": ["MGcc", "MGInf"],
    "models.general_service.mg1": ["MG1"],
    "models.general_service.mg1k": ["MG1K"],
    "models.general_service.mgc": ["MGc"],
    "models.general_service.priority": ["PriorityMG1"],
    "models.markov.erlang_a": ["ErlangA"],
    "models.markov.erlang_formulas": ["erlang_b", "erlang_c"],
    "models.markov.finite_source": ["FiniteSource"],
    "models.markov.mm1": ["MM1"],
    "models.markov.mmc": ["MMc", "MMInf"],
    "models.markov.mmck": ["MM1K", "MMcK"],
    "models.networks.closed": ["ClosedNetwork"],
    "models.networks.open": ["OpenNetwork"],
    "models.staffing": ["cheapest_servers", "servers_needed"],
    "simulation": ["Network", "Station", "simulate"],
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}
__all__ = sorted(_HOMES)

if TYPE_CHECKING:
    from qtheory.core.errors import NoFormulaError as NoFormulaError
    from qtheory.core.errors import UnstableQueueError as UnstableQueueError
    from qtheory.distributions import AccuracyError as AccuracyError
    from qtheory.distributions import AccuracyWarning as AccuracyWarning
    from qtheory.distributions import Deterministic as Deterministic
    from qtheory.distributions import Empirical as Empirical
    from qtheory.distributions import Erlang as Erlang
    from qtheory.distributions import Exponential as Exponential
    from qtheory.distributions import Gamma as Gamma
    from qtheory.distributions import HyperExponential as HyperExponential
    from qtheory.distributions import LogNormal as LogNormal
    from qtheory.distributions import Moments as Moments
    from qtheory.distributions import Pareto as Pareto
    from qtheory.distributions import TruncatedNormal as TruncatedNormal
    from qtheory.distributions import Uniform as Uniform
    from qtheory.distributions import Weibull as Weibull
    from qtheory.logs import read_log as read_log
    from qtheory.models.birth_death.any_rates import BirthDeath as BirthDeath
    from qtheory.models.birth_death.poisson import Poisson as Poisson
    from qtheory.models.general_arrivals import GM1 as GM1
    from qtheory.models.general_arrivals import GGc as GGc
    from qtheory.models.general_service.batch import BatchMG1 as BatchMG1
    from qtheory.models.general_service.insensitive import MGcc as MGcc
    from qtheory.models.general_service.insensitive import MGInf as MGInf
    from qtheory.models.general_service.mg1 import MG1 as MG1
    from qtheory.models.general_service.mg1k import MG1K as MG1K
    from qtheory.models.general_service.mgc import MGc as MGc
    from qtheory.models.general_service.priority import PriorityMG1 as PriorityMG1
    from qtheory.models.markov.erlang_a import ErlangA as ErlangA
    from qtheory.models.markov.erlang_formulas import erlang_b as erlang_b
    from qtheory.models.markov.erlang_formulas import erlang_c as erlang_c
    from qtheory.models.markov.finite_source import FiniteSource as FiniteSource
    from qtheory.models.markov.mm1 import MM1 as MM1
    from qtheory.models.markov.mmc import MMc as MMc
    from qtheory.models.markov.mmc import MMInf as MMInf
    from qtheory.models.markov.mmck import MM1K as MM1K
    from qtheory.models.markov.mmck import MMcK as MMcK
    from qtheory.models.networks.closed import ClosedNetwork as ClosedNetwork
    from qtheory.models.networks.open import OpenNetwork as OpenNetwork
    from qtheory.models.staffing import cheapest_servers as cheapest_servers
    from qtheory.models.staffing import servers_needed as servers_needed
    from qtheory.simulation import Network as Network
    from qtheory.simulation import Station as Station
    from qtheory.simulation import simulate as simulate
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
