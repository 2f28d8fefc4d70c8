"""One class in which nearly everything goes wrong, graded in real kernels."""

import copy
import json
import subprocess
import sys
import time

import psutil
import pytest

from tests.grading.classroom import (
    assign,
    cell,
    feedback,
    grade,
    hand_in,
    insert,
    marks,
    rate_in,
    released,
    snapshot,
    solved,
)

pytestmark = pytest.mark.slow

ESSAY = "to mark: Q2"
#: Code put before the second answer, which must cost nothing, and the status that it gets.
ACCIDENTS = {
    "loop": ("while True: print('x' * 99)", "timeout in cell 8"),
    "deaf": (
        "import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\ntime.sleep(999)",
        "timeout in cell 8",
    ),
    "hog": (
        "kept = [b'x' * 10**7 for _ in range(150)]\nwhile True: pass",
        "out of memory in cell 8",
    ),
    "crash": ("import os\nos._exit(1)", "crash in cell 8"),
    "leaves": ("exit()", "error (SystemExit) in cell 8"),
    "asks": ("input()", "error (StdinNotImplementedError) in cell 8"),
}
EXPECTED = {
    **{name: ("5", f"{status}; {ESSAY}") for name, (_, status) in ACCIDENTS.items()},
    "messy": ("5", f"also handed in: submitted/messy/helper.py; {ESSAY}"),
    "stripped": ("5", ESSAY),
    "caret": ("3", f"to check: Q1b; {ESSAY}"),
    "twice": ("5", f"several files: marked submitted/twice/hw (1).ipynb; {ESSAY}"),
    "deleted": ("2", "cell deleted: Q1b Q2; no answer: Q1d"),
    "typist": (
        "4",
        "error (SyntaxError) in cell 9; error (NameError) in cell 13; to check: Q1c; " + ESSAY,
    ),
    "copier": ("2", f"issued to someone else: messy; {ESSAY}"),
    "tamperer": ("2", ESSAY),
    "corrupt": ("", "unreadable: hw.ipynb is corrupt, or not a notebook"),
    "other": ("", "wrong assignment: hw.ipynb is hw0"),
    "absent": ("", "missing"),
    "pdf": ("", "missing: no answers, only submitted/pdf/hw.pdf"),
}


def without_metadata(notebook):
    cells = [{key: each[key] for key in ("cell_type", "source")} for each in notebook["cells"]]
    return {"cells": cells}


def hand_in_everything(round, pid_file):
    for name, (code, _) in ACCIDENTS.items():
        notebook = solved(round, name)
        insert(notebook, "prompt-Q1b", code)
        hand_in(round, name, notebook)

    # A warning, an unfilled twin of a cell, a module of its own, a file written and a child left.
    messy = solved(round, "messy", Q1d="helper.LETTER")
    messy["cells"].append(cell(released(round, "messy"), "Q1a"))
    messy["cells"].insert(5, copy.deepcopy(cell(messy, "setup")))
    code = f"""
import helper, pathlib, subprocess, sys, warnings
warnings.warn("harmless")
pathlib.Path("hw.ipynb").write_text("overwritten")
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
pathlib.Path({str(pid_file)!r}).write_text(str(child.pid))
"""
    insert(messy, "Q1b", code)
    hand_in(round, "messy", messy)
    hand_in(round, "messy", "LETTER = 'B'", "helper.py")
    hand_in(round, "messy", "stale", ".ipynb_checkpoints/hw-checkpoint.ipynb")

    hand_in(round, "stripped", without_metadata(solved(round, "stripped")), "Untitled.ipynb")
    hand_in(round, "twice", released(round, "twice"))
    hand_in(round, "twice", solved(round, "twice"), "hw (1).ipynb")

    hand_in(round, "caret", solved(round, "caret", Q1b="60 * (1000 - rate)^-1"))

    deleted = solved(round, "deleted", Q1d="...")
    deleted["cells"] = [each for each in deleted["cells"] if each.get("id") not in ("Q1b", "Q2")]
    hand_in(round, "deleted", deleted)

    rate = rate_in(released(round, "typist"))
    typed = {"Q1a": f"0,{rate}", "Q1b": f"{3600 / (1000 - rate):.3f} s", "Q1c": '"x"', "Q1d": "B"}
    hand_in(round, "typist", solved(round, "typist", **typed))

    hand_in(round, "copier", without_metadata(solved(round, "messy")))
    # The story, the points and the checking are all changed to suit the answers.
    tampered = solved(round, "tamperer", Q1a="0.001", Q1b="60 / 999")
    cell(tampered, "exercise-1")["source"] = "A kiosk gets 1 visitors an hour."
    cell(tampered, "Q1c")["metadata"]["points"] = 100
    patch = "import qtheory.exercises as e\ne.Question.check = lambda *_: e.Verdict('correct', '')"
    insert(tampered, "Q1a", patch)
    hand_in(round, "tamperer", tampered)

    hand_in(round, "corrupt", json.dumps(solved(round, "corrupt"))[:900])
    other = json.dumps(solved(round, "other")).replace('"hw', '"hw0')
    hand_in(round, "other", other)
    hand_in(round, "pdf", "%PDF", "hw.pdf")
    hand_in(round, "visitor", solved(round, "messy"))


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def eventually(condition):
    deadline = time.monotonic() + 90
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.1)
    return condition()


def test_each_gets_the_marks_earned_or_a_status(tmp_path):
    assign(tmp_path, EXPECTED)
    round = tmp_path / "round"
    hand_in_everything(round, tmp_path / "pid")
    before = snapshot(round / "submitted")

    assert grade(round, "--timeout=6", "--memory=300", "--jobs=2") == 0

    found = {name: (row["score"], row["status"]) for name, row in marks(round).items()}
    assert found == EXPECTED | {"visitor": ("", "not on the roster")}
    assert snapshot(round / "submitted") == before
    assert eventually(lambda: has_ended(int((tmp_path / "pid").read_text())))
    assert "Arrivals bunch." in feedback(round, "stripped")
    assert "issued to someone else" in feedback(round, "copier")
    assert "messy" not in feedback(round, "copier")
    assert "Not marked" in feedback(round, "corrupt")


@pytest.mark.parametrize("signal", ["kill", "terminate"])
def test_a_kill_midway_keeps_what_was_done_and_leaves_no_kernel(tmp_path, signal):
    assign(tmp_path, ["ada", "bo"])
    round, runs, pid = tmp_path / "round", tmp_path / "runs", tmp_path / "pid"
    ada, bo = solved(round, "ada"), solved(round, "bo")
    insert(ada, "Q1a", f"open({str(runs)!r}, 'a', buffering=1).write('run\\n')")
    stall_once = f"""
import os, pathlib, time
if not (path := pathlib.Path({str(pid)!r})).exists():
    path.write_text(str(os.getpid()))
    time.sleep(300)
"""
    insert(bo, "Q1a", stall_once)
    hand_in(round, "ada", ada)
    hand_in(round, "bo", bo)

    command = [sys.executable, "-m", "qtheory.cli", "grade", round, "--jobs=1", "--timeout=300"]
    with subprocess.Popen(command) as grader:
        try:
            assert eventually(lambda: pid.exists() and pid.read_text())
        finally:
            getattr(grader, signal)()
    assert eventually(lambda: has_ended(int(pid.read_text())))

    assert grade(round, "--timeout=300") == 0
    assert [(row["score"], row["status"]) for row in marks(round).values()] == [("5", ESSAY)] * 2
    assert runs.read_text() == "run\n"
