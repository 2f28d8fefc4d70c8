"""Which engine runs a simulation. The default's two forms give the same results."""

import sys
import threading
import warnings
from collections import Counter

from qtheory.simulation import progress
from qtheory.simulation.engines import Engine, Loop, PlainEngine

ENGINES = ("fast", "python")
#: Plain Python is done with this many customers long before Numba has compiled a loop.
SMALL_RUN = 100_000
#: It is done with this many before Numba has even loaded one.
TINY_RUN = 10_000
#: After this many runs of either size, waiting for Numba would have been quicker.
_SMALL_RUNS = 4

_CHOOSING = threading.Lock()
_settled: dict[Loop, Engine] = {}
_customers_so_far: Counter[Loop] = Counter()


def engine_for(name: str, loop: Loop, *, customers: float, replications: int) -> Engine:
    """The engine for one of several replications, each of about this many customers."""
    if name == "python" or sys.platform == "emscripten":  # A browser has no NumPy.
        return PlainEngine()
    from qtheory.simulation.uncompiled import UncompiledEngine

    with _CHOOSING:
        if loop not in _settled:
            _customers_so_far[loop] += round(min(customers, SMALL_RUN))
            try:
                if not _is_worth_compiling(loop, customers * replications):
                    return UncompiledEngine()
                _settled[loop] = _compiled_engine(loop)
            except ModuleNotFoundError:
                _settled[loop] = UncompiledEngine()
            except Exception as error:  # Numba's failures have no common class.
                _settled[loop] = UncompiledEngine()
                _warn_of(error)
        return _settled[loop]


def _is_worth_compiling(loop: Loop, customers: float) -> bool:
    def exceeds(limit: int) -> bool:
        return customers > limit or _customers_so_far[loop] > _SMALL_RUNS * limit

    if not exceeds(TINY_RUN):
        return False
    from qtheory.simulation.kernel_cache import is_cached

    if is_cached(loop):
        return True
    if exceeds(SMALL_RUN):
        progress.announce("Compiling the simulator. This takes some seconds, the first time only.")
    return exceeds(SMALL_RUN)


def _compiled_engine(loop: Loop) -> Engine:
    from qtheory.simulation.compiled import CompiledEngine

    return CompiledEngine(loop)


def _warn_of(error: Exception) -> None:
    reason = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}"
    warnings.warn(
        f"Numba could not compile the simulator ({reason}). Simulations give the same results in "
        "plain Python, but take far longer. Reinstalling Numba may mend it.",
        RuntimeWarning,
        stacklevel=2,
    )
