"""The package, installed in a new environment outside the checkout, is the whole product."""

import csv
import hashlib
import re
import shutil
import site
import subprocess
import sysconfig
import venv
from pathlib import Path
from urllib.request import urlopen

import pytest
from hatchling.builders.wheel import WheelBuilder

from qtheory.books.book import PACKAGE, textbook

pytestmark = pytest.mark.slow

CHECKOUT = PACKAGE.parent


class Environment:
    """A new venv with the package in it, and none of its dependencies."""

    def __init__(self, folder, source):
        venv.create(folder)
        paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
        self.libraries, self.scripts = Path(paths["purelib"]), Path(paths["scripts"])
        self.borrow_libraries()
        pip = ["-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-compile"]
        subprocess.run([self.scripts / "python", *pip, "--ignore-installed", source], check=True)
        (self.libraries / "borrowed.pth").unlink()

    def borrow_libraries(self):
        """Lend it the libraries of this environment, whose own .pth files it does not read."""
        (self.libraries / "borrowed.pth").write_text("\n".join(site.getsitepackages()))

    def contents(self):
        package = self.libraries / "qtheory"
        return {
            file.relative_to(package).as_posix(): hashlib.sha256(file.read_bytes()).digest()
            for file in package.rglob("*")
            if file.is_file() and file.suffix != ".pyc"
        }

    def qtheory(self, *arguments, cwd):
        command = [self.scripts / "qtheory", *arguments]
        return subprocess.run(command, cwd=cwd, capture_output=True, text=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("wheel"))
    [built] = WheelBuilder(str(CHECKOUT)).build(directory=folder, versions=["standard"])
    return built


def test_every_command_works_from_a_wheel_and_leaves_the_package_alone(wheel, tmp_path):
    installed = Environment(tmp_path / "venv", wheel)
    installed.borrow_libraries()
    before = installed.contents()

    def succeeds(*arguments):
        result = installed.qtheory(*arguments, cwd=tmp_path)
        assert result.returncode == 0, result.stderr

    succeeds("book", "lab", "--copy-only")
    assert len(list(tmp_path.glob("notebooks/**/*.ipynb"))) == len(textbook().pages)

    (tmp_path / "roster.csv").write_text("student\nada\n")
    succeeds("assign", "foundations", "--roster", "roster.csv", "--out", "round")
    shutil.copy(
        tmp_path / "round/solutions/ada/foundations.ipynb", tmp_path / "round/submitted/ada"
    )
    succeeds("grade", "round")
    [marks] = csv.DictReader((tmp_path / "round/marks.csv").read_text("utf-8").splitlines())
    assert float(marks["score"]) > 0
    assert "0" not in marks.values()

    succeeds("book", "init", "course")
    succeeds("book", "lab", "--copy-only", "--source", "course")
    assert (tmp_path / "course/notebooks/markov/05-mm1.ipynb").is_file()
    succeeds("book", "slides", "--source", "course", "--only", "car-wash")
    assert "Bay busy" in (tmp_path / "course/_build/draft/html/slides/car-wash.html").read_text(
        "utf-8"
    )
    succeeds(
        "assign", "course/book/assignments/week1.yml", "--roster", "roster.csv", "--out", "own"
    )

    serve = [installed.scripts / "qtheory", "book", "serve", "--only", "calculator", "--no-browser"]
    with subprocess.Popen([*serve, "--port=0"], cwd=tmp_path, stdout=subprocess.PIPE) as server:
        try:
            address = next(filter(None, (re.search(rb"http://\S+", s) for s in server.stdout)))[0]
            for path, expected in (
                ("book/appendices/calculator.html", b'data-explorer="calculator"'),
                ("_static/qtheory/explorer.js", b"class Explorer"),
            ):
                with urlopen(address.decode() + path) as response:
                    assert expected in response.read()
        finally:
            server.terminate()
    assert installed.contents() == before


def test_a_git_url_installs_the_same_files_as_a_wheel(wheel, tmp_path):
    # A repository of its own, so that edits not yet committed here are in both.
    repository = tmp_path / "repository"
    subprocess.run(["git", "init", "--quiet", repository], check=True)
    git = ["git", f"--git-dir={repository / '.git'}", f"--work-tree={CHECKOUT}"]
    git += ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["add", "--all"], ["commit", "--quiet", "--no-gpg-sign", "--message=All"]):
        subprocess.run([*git, *step], cwd=CHECKOUT, check=True)

    from_git = Environment(tmp_path / "git", f"git+{repository.as_uri()}").contents()
    assert from_git == Environment(tmp_path / "wheel", wheel).contents()
    sources = [f for f in PACKAGE.rglob("*") if f.is_file() and f.suffix != ".pyc"]
    assert {file.relative_to(PACKAGE).as_posix() for file in sources} < from_git.keys()


def test_without_extras_models_work_and_commands_name_what_they_lack(wheel, tmp_path):
    bare = Environment(tmp_path / "venv", wheel)
    script = "import qtheory as qt; print(qt.MM1(arrival_rate=2, service_rate=3).L)"
    printed = subprocess.check_output([bare.scripts / "python", "-c", script], cwd=tmp_path)
    assert float(printed) == 2
    for command, extra in (
        ("book serve", "book"),
        ("book pdf", "book"),
        ("book slides", "book"),
        ("book lab", "lab"),
        ("assign foundations --roster roster.csv --out round", "grading"),
        ("grade round", "grading"),
        ("analyze log.csv", "logs"),
    ):
        result = bare.qtheory(*command.split(), cwd=tmp_path)
        assert result.returncode
        assert f'pip install ".[{extra}]"' in result.stderr
        assert "Traceback" not in result.stderr
