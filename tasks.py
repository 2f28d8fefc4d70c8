"""Install what a task needs into .venv, then do the task.

    python tasks.py serve [options of `qtheory book serve`]
    python tasks.py build [options of `qtheory book build`]
    python tasks.py lab [options of `qtheory book lab`]
    python tasks.py test [--quick]
    python tasks.py install EXTRA [EXTRA ...]

This file needs only the standard library, so it runs before anything is installed.
"""

import argparse
import hashlib
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

if sys.version_info < (3, 11):  # noqa: UP036 (an older Python gets a sentence, not a traceback)
    sys.exit(f"This needs Python 3.11 or newer, not {sys.version.split()[0]}.")

import tomllib

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# A digest of what was installed from, then the extras that were installed.
STAMP = VENV / "installed.txt"

# The actions of `qtheory book` that are tasks: the extra that each needs, and its help.
BOOK_TASKS = {
    "serve": ("book", "build the book and serve it to this machine"),
    "build": ("book", "build the book's web pages"),
    "lab": ("lab", "open your copies of the chapters in JupyterLab"),
}
PATH_OPTIONS = ("--source", "--out", "--dir")

# Each check is the arguments of a Python command.
SOURCE_CHECKS = {
    "ruff check": ["-m", "ruff", "check"],
    "ruff format": ["-m", "ruff", "format", "--check"],
    "mypy": ["-m", "mypy"],
    # import-linter has no __main__, and its script stops working when the checkout moves.
    "lint-imports": ["-c", "from importlinter import cli; cli.lint_imports_command()"],
}
# Work stealing keeps every core busy although a few tests take far longer than the rest.
PYTEST = ["-m", "pytest", "--numprocesses=auto", "--dist=worksteal"]
QUICK_CHECKS = {**SOURCE_CHECKS, "pytest": [*PYTEST, "-m", "not (book or browser or slow)"]}
ALL_CHECKS = {
    **SOURCE_CHECKS,
    "ESLint": ["-m", "qtheory.publishing.site.lint"],
    "book": ["-m", "qtheory.cli", "book", "build"],
    "pytest": PYTEST,
}


def main() -> int:
    """Do the task named on the command line and return the exit status."""
    parser = argparse.ArgumentParser(description="Install what a task needs, then do the task.")
    tasks = parser.add_subparsers(dest="task", required=True)
    for name, (_, summary) in BOOK_TASKS.items():
        tasks.add_parser(name, add_help=False, help=summary)
    test = tasks.add_parser("test", help="run every check")
    test.add_argument("--quick", action="store_true", help="skip book, browser and slow tests")
    install = tasks.add_parser("install", help="add extras to .venv, such as grading")
    install.add_argument("extras", nargs="+", choices=list(project()["optional-dependencies"]))
    arguments, options = parser.parse_known_args()

    if arguments.task in BOOK_TASKS:
        options = with_absolute_paths(options)
        set_up([BOOK_TASKS[arguments.task][0]])
        return run_python("-m", "qtheory.cli", "book", arguments.task, *options)
    if options:
        parser.error(f"unrecognized arguments: {' '.join(options)}")
    if arguments.task == "install":
        set_up(arguments.extras)
        print(f"{VENV} has {', '.join(arguments.extras)}. Activate it to run `qtheory`.")
        return 0
    set_up(["dev"])
    return check(QUICK_CHECKS if arguments.quick else ALL_CHECKS)


def with_absolute_paths(options: list[str]) -> list[str]:
    """The options, with paths taken from the user's folder, since commands run in the checkout."""
    end = options.index("--") if "--" in options else len(options)
    parser = argparse.ArgumentParser(add_help=False, usage=argparse.SUPPRESS)
    for option in PATH_OPTIONS:
        parser.add_argument(option, type=Path, default=argparse.SUPPRESS)
    paths, others = parser.parse_known_args(options[:end])
    absolute = [f"--{name}={path.expanduser().absolute()}" for name, path in vars(paths).items()]
    return [*others, *absolute, *options[end:]]


def set_up(extras: Iterable[str]) -> None:
    """Make .venv and add the extras to it, unless that was done here for the same pins."""
    # An editable install remembers its folder, so a moved checkout needs installing again.
    sources = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    digest = hashlib.sha256(b"".join([os.fsencode(ROOT), *sources])).hexdigest()
    stamp = STAMP.read_text().split() if PYTHON.exists() and STAMP.exists() else []
    current, installed = stamp[:1] == [digest], stamp[1:]
    # Extras installed earlier follow new pins too, so that the packages always agree.
    wanted = sorted({*extras, *installed} & project()["optional-dependencies"].keys())
    if current and pins(wanted) == pins(installed):
        return

    if not PYTHON.exists() or run_python("-m", "pip", "--version"):
        announce("Making .venv")
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
        current = False
    announce(f"Installing the pinned packages for {', '.join(wanted)}")
    if not current:
        STAMP.write_text(" ".join(["unfinished", *installed]))
    # The pins are complete, so pip has nothing to resolve. Most modules are never imported, and
    # Python compiles the others when they first are.
    pip = ["-m", "pip", "install", "--disable-pip-version-check", "--no-deps", "--no-compile"]
    if run_python(*pip, *pins(wanted), *([] if current else ["--editable", "."])):
        sys.exit("The installation failed, for the reason above. Run this again to resume.")
    STAMP.write_text(" ".join([digest, *wanted]))


def pins(extras: Iterable[str]) -> list[str]:
    """The lines of requirements.txt that the extras need, found by following its "via" notes."""
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    notes = [line.partition("# via") for line in lines if line and not line.startswith("#")]
    needed_by = {pin.strip(): set(map(package_name, via.split(","))) for pin, _, via in notes}
    needed = declared(extras)
    while (
        more := {package_name(pin) for pin, users in needed_by.items() if users & needed} - needed
    ):
        needed |= more
    if unpinned := needed - set(map(package_name, needed_by)):
        sys.exit(f"requirements.txt lacks {', '.join(sorted(unpinned))}: see CONTRIBUTING.md.")
    return [pin for pin in needed_by if package_name(pin) in needed]


def declared(extras: Iterable[str]) -> set[str]:
    """The packages that pyproject.toml names for the package with these extras."""
    table = project()
    names = set(map(package_name, table["dependencies"]))
    for extra in extras:
        for requirement in table["optional-dependencies"][extra]:
            if included := re.fullmatch(rf"{table['name']}\[(.+)\]", requirement):
                names |= declared(map(str.strip, included[1].split(",")))
            else:
                names.add(package_name(requirement))
    return names


def project() -> dict[str, Any]:
    """The table ``project`` of pyproject.toml."""
    return dict(tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"])


def package_name(requirement: str) -> str:
    """The name that starts a requirement, in its normal spelling."""
    name = re.split(r"[^\w.-]", requirement.strip())[0]
    return re.sub(r"[-_.]+", "-", name).lower()


def check(checks: dict[str, list[str]]) -> int:
    """Run all the checks, even after one fails, and sum up."""
    statuses, summary = [], []
    for name, command in checks.items():
        announce(name)
        start = time.perf_counter()
        statuses.append(run_python(*command))
        verdict = "FAILED" if statuses[-1] else "ok"
        summary.append(f"{name:<12} {verdict:<6} {time.perf_counter() - start:4.0f} s")
    announce("Summary")
    print("\n".join(summary))
    return int(any(statuses))


def run_python(*arguments: str) -> int:
    """Run Python as in an activated .venv, and return the exit status."""
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", os.defpath)])
    environment = {**os.environ, "PATH": path, "PYTHONUTF8": "1"}
    # Nothing is compiled on installation, so each page's kernel would compile all that it imports.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    process = subprocess.Popen([str(PYTHON), *arguments], cwd=ROOT, env=environment)
    try:
        return process.wait()
    except KeyboardInterrupt:
        # Ctrl-C has reached the child too: let it finish tidying up.
        sys.exit(process.wait())


def announce(step: str) -> None:
    """Show the step that is starting."""
    print(f"\n==> {step}", flush=True)


if __name__ == "__main__":
    sys.exit(main())
