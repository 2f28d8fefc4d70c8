"""The package keeps the contracts in .importlinter, and each kind of wrong import breaks them."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LINT = "from importlinter.cli import lint_imports_command; lint_imports_command()"


def lint(folder):
    command = [sys.executable, "-X", "utf8", "-c", LINT, "--no-cache"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def test_the_package_keeps_its_contracts():
    run = lint(ROOT)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize(
    ("file", "code", "report"),
    [
        ("core/units.py", "def late():\n    import qtheory.cli", "No upward imports BROKEN"),
        ("symbolic/notation.py", "import qtheory.simulation", "No upward imports BROKEN"),
        ("unplaced.py", "", "No upward imports BROKEN"),
        (
            "logs/verdict.py",
            "if TYPE_CHECKING:\n    import qtheory.logs.log",
            "No import circles BROKEN",
        ),
    ],
    ids=["upward", "sideways", "in no layer", "circle"],
)
def test_a_wrong_import_is_noticed(tmp_path, file, code, report):
    shutil.copy(ROOT / ".importlinter", tmp_path)
    shutil.copytree(
        ROOT / "qtheory", tmp_path / "qtheory", ignore=shutil.ignore_patterns("__pycache__")
    )
    with (tmp_path / "qtheory" / file).open("a", encoding="utf-8") as module:
        module.write(f"\n{code}\n")
    run = lint(tmp_path)
    assert run.returncode == 1
    assert report in run.stdout
