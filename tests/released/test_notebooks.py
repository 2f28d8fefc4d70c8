"""Readers keep the notebooks of release df269b9, so their code must go on running.

notebooks/ has a sample of their cells, word for word, and imports.txt has every import line of all
of them. Both are frozen: when a cell fails, mend the package.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
NOTEBOOKS = sorted((HERE / "notebooks").glob("*.txt"))
BROKEN = {
    "import": ("from qtheory.explorers import gone", "ImportError"),
    "check": ("assert 1 + 1 == 3", "AssertionError"),
    "syntax": ("1 +", "SyntaxError"),
    "display": ("type('Shown', (), {'_repr_html_': lambda _: 1 / 0})()", "ZeroDivisionError"),
}


@pytest.fixture(scope="module")
def faults(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reader")
    for name, (source, _) in BROKEN.items():
        (folder / f"{name}.txt").write_text(f"# %% code cell 1\n{source}\n")
    run = subprocess.run(
        [sys.executable, HERE / "run_notebooks.py", *NOTEBOOKS, *folder.glob("*.txt")],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(HERE.parents[1]), "IPYTHONDIR": str(folder)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def test_every_released_cell_runs(faults):
    assert {path.stem: faults[path.stem] for path in NOTEBOOKS if faults[path.stem]} == {}


def test_a_broken_cell_is_noticed(faults):
    for name, (_, error) in BROKEN.items():
        assert faults[name][0].startswith(f"code cell 1: {error}")


def test_the_sample_has_every_import_line():
    sampled = {line for path in NOTEBOOKS for line in path.read_text("utf-8").splitlines()}
    assert set((HERE / "imports.txt").read_text("utf-8").splitlines()) <= sampled
