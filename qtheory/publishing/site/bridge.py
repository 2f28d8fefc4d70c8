"""The Python end of static/python.js. It runs in the browser, as a module by itself."""

import importlib
import json
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from zipimport import zipimporter


def call(target: str, arguments: str) -> str:
    """Call ``"module:function"`` with a JSON object's members as keywords, and answer in JSON.

    >>> call("textwrap:dedent", '{"text": " queue"}')
    '"queue"'
    """
    module, function = target.split(":")
    answer = getattr(importlib.import_module(module), function)(**json.loads(arguments))
    return json.dumps(answer, allow_nan=False)


def import_on_demand(fetch: Callable[[str], str | None]) -> None:
    """Let Python import the modules that startup.py left out.

    ``fetch`` downloads an archive by name, and gives its path or, if it fails, None.
    """
    startup = next(entry for entry in sys.path if entry.endswith(".zip"))
    archives = json.loads(zipimporter(startup).get_data("deferred.json"))
    sys.meta_path.append(_Deferred(archives, fetch))


class _Deferred:
    """The last finder that an import asks."""

    def __init__(self, archives: dict[str, str], fetch: Callable[[str], str | None]) -> None:
        self._archives, self._fetch = archives, fetch

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._archives:
            return None
        if not (archive := self._fetch(self._archives[name])):
            # Not an ImportError, which a module may take to mean that it should do without.
            raise ConnectionError(f"{name} did not download. Check your connection and try again")
        return PathFinder.find_spec(name, ["/".join([archive, *name.split(".")[:-1]])])
