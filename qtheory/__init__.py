"""Queueing theory, derived, computed and simulated.

>>> import qtheory as qt
>>> shop = qt.MM1(arrival_rate=2, service_rate=3)
>>> shop.L, shop.W
(2.0, 1.0)
>>> round(shop.number.sf(2), 4)
0.2963
"""

import dis
import importlib
import sys
from collections.abc import Iterator
from types import CodeType
from typing import TYPE_CHECKING, Any

# The one list of public names. Type checkers and editors read it as it stands. Python imports each
# name on first use, so that a page in the browser loads only what it needs.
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
        globals()[name] = getattr(importlib.import_module(_HOMES[name]), name)
        return globals()[name]


def _listed_above(code: CodeType) -> Iterator[tuple[str, str]]:
    """Each name with its module, read from bytecode because the browser has no source."""
    module = ""
    for instruction in dis.get_instructions(code):
        if instruction.opname == "IMPORT_NAME":
            module = instruction.argval
        elif instruction.opname == "IMPORT_FROM" and module.startswith(f"{__name__}."):
            yield instruction.argval, module


_HOMES = dict(_listed_above(sys._getframe().f_code))
__all__ = sorted(_HOMES)


def __dir__() -> list[str]:
    return __all__
