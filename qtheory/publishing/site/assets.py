"""Put everything that the pages load into the site, so that it asks nothing of another host."""

import json
import shutil
from importlib.metadata import distribution
from pathlib import Path

from sphinx.application import Sphinx

from qtheory.publishing.site.archives import LIBRARIES, compiled_archives
from qtheory.publishing.site.npm import SITE, node_modules

#: Where the assets go, under the site's _static folder.
FOLDER = "qtheory"

_FONT_FILES = ("LICENSE", "wght.css", "wght-italic.css", "files/*-wght-*.woff2")
# What is served of each npm package. MathJax fetches its parts as a formula or its menu needs them.
_SERVED = {
    "pyodide": ("pyodide*.mjs", "pyodide.asm.wasm"),
    "mathjax": ("LICENSE", "es5/tex-chtml.js", "es5/*/**/*"),
    "chart.js": ("LICENSE.md", "dist/chart.umd.min.js"),
    "reveal.js": ("LICENSE", "dist/reveal.js", "dist/reveal.css"),
    "@kurkle/color": ("LICENSE*",),  # Bundled in Chart.js.
    "@fontsource-variable/source-sans-3": _FONT_FILES,
    "@fontsource-variable/source-serif-4": _FONT_FILES,
}


def publish(app: Sphinx, error: Exception | None) -> None:
    """Copy the assets into a finished build of web pages."""
    if error is None and app.builder.format == "html":
        write_assets(Path(app.outdir, "_static", FOLDER))
        # Without this file GitHub Pages hides every folder whose name starts with "_".
        Path(app.outdir, ".nojekyll").touch()


def write_assets(folder: Path) -> None:
    """Fill ``folder`` with our browser code, the libraries, the Python packages and licences."""
    modules = node_modules()
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(SITE / "static", folder)
    for package, patterns in _SERVED.items():
        for pattern in patterns:
            _copy(modules / package, pattern, folder / "vendor" / package.split("/")[-1])
    # Pyodide's npm package comes without its licence, or that of the Python inside it.
    _copy(SITE / "licences", "*", folder / "vendor/pyodide/licences")
    # Its lock file lists hundreds of packages that the site does not have.
    lock = json.loads((modules / "pyodide/pyodide-lock.json").read_bytes()) | {"packages": {}}
    (folder / "vendor/pyodide/pyodide-lock.json").write_text(json.dumps(lock), "utf-8")

    python = folder / "python"
    python.mkdir()
    for name, archive in compiled_archives().items():
        shutil.copyfile(archive, python / f"{name}.zip")
    for name in LIBRARIES:
        licence = next(file for file in distribution(name).files or () if file.name == "LICENSE")
        (python / f"{name}-LICENSE.txt").write_bytes(licence.read_binary())


def _copy(source: Path, pattern: str, target: Path) -> None:
    files = [file for file in source.glob(pattern) if file.is_file()]
    if not files:
        raise FileNotFoundError(f"{source} has no {pattern}. Delete its cache and build again.")
    for file in files:
        copy = target / file.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
