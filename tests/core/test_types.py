"""mypy can see the mathematics: it accepts the kinds of number, and nothing else."""

import re
from pathlib import Path

import pytest
from mypy import api

import qtheory

PROGRAM = """\
from fractions import Fraction
import qtheory as qt
from qtheory.core.arithmetic import Arithmetic
shop = qt.MM1(arrival_rate=Fraction(2), service_rate=3.5)
minutes: float = 60 * shop.Wq
rho = Arithmetic.FLOAT.lift(0.5)
rho / (1 - rho) ** 2 < 3
qt.MM1(arrival_rate="2", service_rate=3)  # wrong
qt.Gamma(mean=None, sd=1)  # wrong
qt.MM2  # wrong
shop.L.mean()  # wrong
shop.W + "minutes"  # wrong
rho * None  # wrong
rho.sqaured  # wrong
"""


@pytest.mark.slow
def test_mypy_catches_what_is_not_a_number(monkeypatch, tmp_path):
    monkeypatch.chdir(Path(qtheory.__file__).parents[1])
    report, _, _ = api.run(
        [
            "--config-file=",
            "--follow-imports=silent",
            "--no-site-packages",
            f"--cache-dir={tmp_path}",
            "-c",
            PROGRAM,
        ]
    )
    flagged = {int(line) for line in re.findall(r"<string>:(\d+): error", report)}
    assert flagged == {i for i, line in enumerate(PROGRAM.splitlines(), 1) if "# wrong" in line}
