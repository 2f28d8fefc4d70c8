"""When the kernel is compiled, where it is kept, and what happens if it cannot be."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numba
import numpy as np
import pytest

import qtheory
from qtheory.simulation import engine_choice, simulate
from tests.simulation.examples import EVERYTHING, SHOP, values
from tests.simulation.random_systems import Draw

ROOT = Path(qtheory.__file__).parent.parent


@pytest.fixture
def fresh(monkeypatch):
    """Forget what has been compiled. Returns a function that sets which runs count as small."""

    def small_up_to(customers):
        monkeypatch.setattr(engine_choice, "_settled", {})
        monkeypatch.setattr(engine_choice, "_customers_so_far", Counter())
        monkeypatch.setattr(engine_choice, "SMALL_RUN", customers)
        monkeypatch.setattr(engine_choice, "TINY_RUN", customers)

    return small_up_to


def test_compiled_and_plain_runs_are_the_same_to_the_last_digit(fresh):
    def outcomes():
        drawn = [Draw(seed).system(customers=300) for seed in range(60)]
        for system in [SHOP, EVERYTHING, *drawn]:
            run = simulate(system, until=60, seed=1, record=True, batches=2)
            yield values(run), vars(run.customers), run.sojourn.ppf(0.7), run.wait.var()

    fresh(-1)
    compiled = list(outcomes())
    assert {type(each).__name__ for each in engine_choice._settled.values()} == {"CompiledEngine"}
    fresh(10**9)
    np.testing.assert_equal(list(outcomes()), compiled)
    assert not engine_choice._settled


@pytest.mark.slow
def test_only_a_long_run_waits_for_the_compiler_and_says_so(tmp_path):
    def first_run(customers):
        script = (
            "import sys, qtheory as qt\n"
            f"qt.simulate(qt.MM1(arrival_rate=1, service_rate=2), customers={customers})\n"
            "print('numba' in sys.modules)"
        )
        done = subprocess.run(
            [sys.executable, "-c", script],
            cwd=ROOT,
            env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)},
            capture_output=True,
            text=True,
            check=True,
        )
        return done.stdout.strip() == "True", "Compiling" in done.stderr

    assert first_run(100_000) == (False, False)
    assert first_run(100_001) == (True, True)
    assert first_run(100_000) == (True, False)
    assert list(tmp_path.rglob("express.run*.nbi"))
    assert not list((ROOT / "qtheory").rglob("*.nb[ic]"))


@pytest.mark.parametrize("stage", ["decorating", "calling"])
def test_a_numba_that_cannot_compile_gives_way_with_one_warning(fresh, monkeypatch, stage):
    def fail(*arguments, **options):
        raise OSError("no target for this processor")

    expected = values(simulate(SHOP, customers=2000, seed=1))
    fresh(-1)
    monkeypatch.setattr(numba, "njit", fail if stage == "decorating" else lambda *a, **k: fail)
    with pytest.warns(RuntimeWarning, match="could not compile.*no target") as caught:
        found = [values(simulate(SHOP, customers=2000, seed=1)) for _ in range(2)]
    assert (found, len(caught)) == ([expected] * 2, 1)


@pytest.mark.filterwarnings("error")
def test_without_numba_there_is_nothing_to_warn_of(fresh, monkeypatch):
    expected = values(simulate(SHOP, customers=2000, seed=1))
    fresh(-1)
    monkeypatch.setitem(sys.modules, "qtheory.simulation.compiled", None)
    assert values(simulate(SHOP, customers=2000, seed=1)) == expected
