import ast
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import qtheory as qt


def test_type_checkers_see_the_same_names_as_programs():
    tree = ast.parse(Path(qt.__file__).read_text("utf-8"))
    declared = {
        (node.module, alias.name)
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("qtheory")
        for alias in node.names
    }
    assert declared == {(home, name) for name, home in qt._HOMES.items()}


def test_every_name_loads_with_only_the_standard_library():
    script = "from qtheory import *; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "scipy", "sympy", "mpmath", "matplotlib", "numba", "pandas"} & set(loaded)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="MM2"):
        _ = qt.MM2


def test_importing_the_package_loads_none_of_its_modules():
    script = "import qtheory, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert [name for name in loaded if name.startswith("qtheory")] == ["qtheory"]


def test_names_load_from_a_zip_of_bytecode_as_in_the_browser(tmp_path):
    package, archive = Path(qt.__file__).parent, tmp_path / "qtheory.zip"
    with zipfile.PyZipFile(archive, "w") as bytecode:
        bytecode.writepy(package)
    script = (
        f"import sys; sys.path.insert(0, {str(archive)!r}); import qtheory as qt; "
        "print(qt.__file__[-4:], qt.MM1(arrival_rate=2, service_rate=3).L, *qt.__all__)"
    )
    shown = subprocess.check_output([sys.executable, "-I", "-S", "-c", script], text=True)
    assert shown.split() == [".pyc", "2.0", *qt.__all__]
