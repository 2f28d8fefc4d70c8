"""What every page has: the book's styles, our own MathJax, and a notebook to download."""

import re
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from qtheory.publishing.execution import book_of
from qtheory.publishing.notebooks import reader_notebook
from qtheory.publishing.site.assets import FOLDER
from qtheory.publishing.site.npm import SITE

STYLESHEETS = (
    "vendor/source-serif-4/wght.css",
    "vendor/source-serif-4/wght-italic.css",
    "vendor/source-sans-3/wght.css",
    "vendor/source-sans-3/wght-italic.css",
    "book.css",
    "cells.css",
    "panel.css",
)
MATHJAX = "vendor/mathjax/es5/tex-chtml.js"
#: Later than the theme's files, so that our rules win.
AFTER_THEME = 900
# TeX in the page, or a live part that may bring some.
_MATHEMATICS = re.compile(r"\\[(\[]|\$\$|\\begin\{|data-exercise|data-runnable")


def connect(app: Sphinx) -> None:
    """Connect this module's handlers."""
    app.connect("config-inited", _configure)
    app.connect("doctree-resolved", _drop_thebe_settings, priority=AFTER_THEME)
    app.connect("html-page-context", _offer_notebook)
    app.connect("html-page-context", _drop_remote_code, priority=AFTER_THEME)
    app.connect("html-page-context", _name_folds_by_their_text)
    app.connect("html-page-context", _load_only_what_is_used, priority=AFTER_THEME)
    app.connect("build-finished", _write_notebooks)
    for stylesheet in STYLESHEETS:
        app.add_css_file(f"{FOLDER}/{stylesheet}", priority=AFTER_THEME)
    app.add_js_file(f"{FOLDER}/scrolling.js", type="module")
    # Sphinx cannot see the mathematics inside a renderer's HTML, and would leave MathJax out.
    app.set_html_assets_policy("always")


def _configure(app: Sphinx, config: Config) -> None:
    config.mathjax_path = f"{FOLDER}/{MATHJAX}"
    config.mathjax3_config = {
        # An unknown macro is then an error that the tests find, not a red word that they miss.
        "tex": {"packages": {"[-]": ["noundefined"]}},
        **(getattr(config, "mathjax3_config", None) or {}),
    }
    config.nb_ipywidgets_js = {}
    config.nb_code_prompt_show = "Show the code"
    config.nb_code_prompt_hide = "Hide the code"
    config.html_theme_options = {
        "navbar_persistent": [],  # Or an empty bar heads every page, for a second search box.
        "use_fullscreen_button": False,
        "pygments_light_style": "a11y-high-contrast-light",
        "pygments_dark_style": "a11y-high-contrast-dark",
        **config.html_theme_options,
    }
    config.templates_path = [*config.templates_path, str(SITE / "theme")]
    config.html_favicon = config.html_favicon or str(SITE / "static/favicon.svg")
    config.html_context = {"default_mode": "auto", **config.html_context}


def _drop_remote_code(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    """Jupyter Book always adds Thebe, and MyST-NB the state of widgets. Both need other hosts."""

    def is_wanted(asset: Any) -> bool:
        text = f"{asset.filename} {asset.attributes}".lower()
        return "thebe" not in text and "jupyter.widget-state" not in text

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(is_wanted, context[kind])


def _load_only_what_is_used(
    app: Sphinx, page: str, template: str, context: Any, doctree: Any
) -> None:
    context["without_scripts"] = _without_scripts
    body = context.get("body", "")
    if "data-explorer=" in body:
        context["early_modules"] = [f"{FOLDER}/python.js"]
        # Right after the stylesheets, which a reader on a slow line needs first.
        app.add_js_file(f"{FOLDER}/headstart.js", priority=1, loading_method="async", type="module")
    # Every page lists the others' titles.
    in_titles = any(title.next_node(nodes.math) for title in app.env.titles.values())
    if body and not (in_titles or _MATHEMATICS.search(body)):
        scripts = context["script_files"]
        scripts[:] = [script for script in scripts if MATHJAX not in str(script.filename)]


def _without_scripts(html: str, *files: str) -> str:
    names = "|".join(map(re.escape, files))
    return re.sub(rf'<script [^>]*\b(?:{names})[?"][^>]*></script>', "", html)


def _drop_thebe_settings(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for node in list(doctree.findall(nodes.raw)):
        if node.astext().strip().startswith(('<script type="text/x-thebe', "<script>kernelName")):
            node.parent.remove(node)


def _name_folds_by_their_text(
    app: Sphinx, page: str, template: str, context: Any, doctree: Any
) -> None:
    """MyST-NB's label would hide "Show the code" from screen readers and voice control."""
    if "body" in context:
        context["body"] = context["body"].replace(' aria-label="Toggle hidden content"', "")


def _is_notebook(app: Sphinx, page: str) -> bool:
    return "kernelspec" in app.env.metadata.get(page, {})


def _offer_notebook(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    if _is_notebook(app, page):
        context["ipynb_source"] = f"{page}.ipynb"


def _write_notebooks(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    book = book_of(app)
    for page in app.env.found_docs:
        if _is_notebook(app, page):
            path = Path(app.outdir, "_sources", f"{page}.ipynb")
            path.parent.mkdir(parents=True, exist_ok=True)
            nbformat.write(reader_notebook(book, page), path)
