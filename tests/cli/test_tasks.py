"""tasks.py, with the processes that it would start written down instead."""

import pytest

import tasks

PYPROJECT = """
[project]
name = "ours"
dependencies = ["NumPy>=2"]
[project.optional-dependencies]
book = ["sphinx"]
lab = ["jupyter_lab"]
grading = ["nbgrader"]
dev = ["ours[book, grading]"]
"""
PINS = """# A heading
babel==1 ; os_name == 'nt'  # via jinja2
jinja2==1  # via nbgrader, sphinx
jupyter-lab==1  # via nbgrader, ours (pyproject.toml)
nbgrader==1  # via ours (pyproject.toml)
numpy==1  # via ours (pyproject.toml)
sphinx==1  # via ours (pyproject.toml)
"""
BOOK = {"babel==1 ; os_name == 'nt'", "jinja2==1", "numpy==1", "sphinx==1"}


@pytest.fixture
def commands(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text(PYPROJECT)
    (tmp_path / "requirements.txt").write_text(PINS)
    (tmp_path / "python").touch()
    started = []
    monkeypatch.setattr(tasks, "ROOT", tmp_path)
    monkeypatch.setattr(tasks, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(tasks, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(tasks, "STAMP", tmp_path / "stamp")
    monkeypatch.setattr(tasks, "run_python", lambda *command: started.append(command[1:]) or 0)
    return started


@pytest.fixture
def run(commands, monkeypatch):
    """Do a task, and give what pip was asked to install. "." is the package itself."""

    def run(*arguments):
        commands.clear()
        monkeypatch.setattr("sys.argv", ["tasks.py", *arguments])
        assert tasks.main() == 0
        asked = [command[2:] for command in commands if command[:2] == ("pip", "install")]
        return {word for words in asked for word in words if not word.startswith("--")}

    return run


@pytest.mark.parametrize(
    ("task", "expected"),
    [
        ("serve", BOOK),
        ("build", BOOK),
        ("lab", {"jupyter-lab==1", "numpy==1"}),
        ("install grading", BOOK - {"sphinx==1"} | {"jupyter-lab==1", "nbgrader==1"}),
        ("test --quick", BOOK | {"jupyter-lab==1", "nbgrader==1"}),
    ],
)
def test_a_task_installs_just_what_it_needs_and_only_once(run, task, expected):
    assert run(*task.split()) == expected | {"."}
    assert not run(*task.split())


def test_a_later_task_adds_to_what_is_there(run):
    assert run("lab") ^ run("serve") == BOOK - {"numpy==1"} | {"."}
    assert not run("lab")


def test_nothing_is_installed_if_another_extra_brought_it_all(run):
    run("test")
    assert not run("serve")
    assert not run("lab")


def test_new_pins_reach_the_extras_installed_earlier(run, tmp_path):
    run("lab")
    (tmp_path / "requirements.txt").write_text(PINS.replace("lab==1", "lab==2"))
    assert run("serve") == BOOK | {"jupyter-lab==2", "."}


def test_a_failed_installation_is_tried_again(run, monkeypatch):
    run("lab")
    with monkeypatch.context() as offline:
        offline.setattr(tasks, "run_python", lambda *command: int("install" in command))
        with pytest.raises(SystemExit, match="installation failed"):
            run("serve")
    assert run("serve") >= BOOK


def test_a_failed_addition_leaves_the_earlier_tasks_working_offline(run, monkeypatch):
    run("serve")
    with monkeypatch.context() as offline:
        offline.setattr(tasks, "run_python", lambda *command: int("install" in command))
        with pytest.raises(SystemExit):
            run("lab")
    assert not run("serve")


def test_a_declared_package_without_a_pin_is_refused(run, tmp_path):
    (tmp_path / "pyproject.toml").write_text(PYPROJECT.replace('"sphinx"', '"sphinx", "new"'))
    with pytest.raises(SystemExit, match="lacks new"):
        run("serve")


@pytest.mark.parametrize("failing", [None, "ruff", "mypy", "importlinter", "qtheory.cli", "pytest"])
def test_any_failed_check_fails_the_run(monkeypatch, failing):
    monkeypatch.setattr(tasks, "run_python", lambda _, code, *__: int(failing in code.split()))
    assert tasks.check(tasks.ALL_CHECKS) == (failing is not None)


def test_options_are_handed_on(run, commands):
    options = ("--port", "9000", "--", "--allow-root", "--dir", "theirs")
    run("lab", *options)
    assert commands[-1] == ("qtheory.cli", "book", "lab", *options)


@pytest.mark.parametrize("given", ["--source my/course", "--source=my/course", "--sou my/course"])
def test_paths_start_from_the_users_folder(run, commands, tmp_path_factory, monkeypatch, given):
    here = tmp_path_factory.mktemp("elsewhere")
    monkeypatch.chdir(here)
    run("build", "--only", "a", "b", *given.split(), "--out", "site")
    paths = (f"--source={here / 'my/course'}", f"--out={here / 'site'}")
    assert commands[-1] == ("qtheory.cli", "book", "build", "--only", "a", "b", *paths)
