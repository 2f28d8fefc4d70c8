"""A book's Python files, its explorers and exercises, imported as a package of their own."""

import importlib
import itertools
import posixpath
import sys
from collections.abc import Mapping
from importlib.machinery import ModuleSpec
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

KINDS = ("explorers", "exercises")

_serial = itertools.count()


class Content:
    """The files in a folder, or those that a page carries. Each is named as "explorers/router.py".

    It is their importer too, so they can import each other as ``from ._charts import grid``.
    """

    def __init__(self, where: Path | Mapping[str, str]) -> None:
        self._where = where
        self._package = f"qtheory_content_{next(_serial)}"
        #: The files that have been run.
        self.used: set[str] = set()

    @property
    def files(self) -> list[str]:
        """Every file, helpers included."""
        if not isinstance(folder := self._where, Path):
            return sorted(folder)
        paths = (path for kind in KINDS for path in (folder / kind).rglob("*.py"))
        names = (path.relative_to(folder).as_posix() for path in paths)
        return sorted(name for name in names if "/." not in name)

    def modules(self, kind: str) -> dict[str, str]:
        """The file of each module of a kind, by name. One that starts with "_" is only a helper."""
        paths = {file: _module_path(file).split("/") for file in self.files}
        return {
            path[1]: file
            for file, path in paths.items()
            if len(path) == 2 and path[0] == kind and not path[1].startswith("_")
        }

    def location(self, file: str) -> str:
        """How messages and tracebacks refer to a file."""
        return str(self._where / file) if isinstance(self._where, Path) else file

    def source(self, file: str) -> str:
        """A file's text."""
        if not isinstance(self._where, Path):
            return self._where[file]
        try:
            return decode_source((self._where / file).read_bytes())
        except (SyntaxError, UnicodeError):
            raise ValueError(f"{self.location(file)} must be saved as UTF-8") from None

    def file_of(self, module_path: str) -> str | None:
        """The file of a module such as "explorers/_charts", if there is one."""
        return next((file for file in self.files if _module_path(file) == module_path), None)

    def run(self, file: str) -> ModuleType:
        """A file as a module. It is run only the first time."""
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        return importlib.import_module(f"{self._package}.{_module_path(file).replace('/', '.')}")

    # What follows is Python's protocol for importers.

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        """How to import one of these files or folders. Other names are left to other importers."""
        package, _, inside = name.partition(".")
        if package != self._package:
            return None
        module_path = inside.replace(".", "/")
        file = self.file_of(module_path)
        is_folder = not inside or any(each.startswith(f"{module_path}/") for each in self.files)
        if file is None and not is_folder:
            raise ModuleNotFoundError(
                f"There is no {self.location(f'{module_path}.py')}", name=name
            )
        loader: Any = self
        origin = file and self.location(file)
        spec = ModuleSpec(name, loader, origin=origin, loader_state=file, is_package=is_folder)
        spec.has_location = file is not None
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        """Ask for an ordinary module."""

    def exec_module(self, module: ModuleType) -> None:
        """Run a file from its source. No bytecode is kept, which could outlive an edit."""
        if module.__spec__ and (file := module.__spec__.loader_state):
            self.used.add(file)
            exec(compile(self.source(file), self.location(file), "exec"), vars(module))


def _module_path(file: str) -> str:
    path = file.removesuffix(".py").replace(".", "_")  # A dot would stand for a folder.
    return posixpath.dirname(path) if path.endswith("/__init__") else path
