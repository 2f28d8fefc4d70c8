"""Turn notebook outputs of our own MIME types into parts of the page.

To add a kind of output, put a module in this package with a ``RENDERER = Renderer(...)``, its
script and stylesheet in static/ and its template in templates/. It is found without being listed.
"""

import importlib
import json
import pkgutil
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2
from docutils import nodes
from myst_nb.core.render import WIDGET_VIEW_MIMETYPE, load_mime_renders
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import SphinxError
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.osutil import relative_uri

from qtheory.books.book import using
from qtheory.publishing.execution import book_of
from qtheory.publishing.site.assets import FOLDER
from qtheory.publishing.site.carried import Carried
from qtheory.publishing.site.npm import SITE
from qtheory.publishing.site.pages import AFTER_THEME

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(SITE / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":")}


@dataclass(frozen=True, kw_only=True)
class Output:
    """A cell's output, about to be written."""

    #: The JSON that the output carries under the renderer's MIME type.
    data: Mapping[str, Any]
    #: The builder's format: "html" or "latex".
    format: str
    #: The address of the PNG that came with the output, if one did. In print it is a node.
    picture: str | nodes.image | None
    app: Sphinx
    #: Where to put the Python files that the output needs in a browser.
    carried: Carried


@dataclass(frozen=True, kw_only=True)
class Renderer:
    """How to show the outputs of one MIME type.

    ``render`` gives docutils nodes. ``scripts`` (ES modules) and ``stylesheets`` are names in
    static/, and only pages with such an output load them.
    """

    mime_type: str
    render: Callable[[Output], Sequence[nodes.Node]]
    scripts: Sequence[str] = ()
    stylesheets: Sequence[str] = ()


class RenderError(SphinxError):
    """An explorer or an exercise cannot be put on its page."""

    category = "Explorers and exercises that could not be shown"


def render(mime_type: str, output: Output) -> Sequence[nodes.Node]:
    """An output as nodes. Names in it are looked up in the book that is being built."""
    book = output.carried.book
    try:
        with using(book):
            return renderers()[mime_type].render(output)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        places = [
            f"{f.filename}:{f.lineno}" for f in frames if str(book.root / "book") in f.filename
        ]
        places = places[-1:] or [note.split(" at ")[-1] for note in getattr(error, "__notes__", ())]
        cause = str(error) if type(error) is ValueError else f"{type(error).__name__}: {error}"
        raise RenderError(": ".join([*places[:1], cause])) from error


def html(template: str, /, **values: Any) -> nodes.raw:
    """A filled template, as a node."""
    return nodes.raw("", fill(template, **values), format="html")


def fill(template: str, /, **values: Any) -> str:
    """A Jinja template of templates/, filled in with escaping."""
    return _TEMPLATES.get_template(template).render(values)


def connect(app: Sphinx) -> None:
    """Connect this module's handlers."""
    # MyST-NB fills this cached list from entry points, which would reach other people's books too.
    if _KeepJson not in (plugins := load_mime_renders()):
        plugins.append(_KeepJson)
    app.connect("config-inited", _prefer_our_types)
    app.add_post_transform(_RenderOutputs)
    app.connect("html-page-context", _add_files)


@cache
def renderers() -> dict[str, Renderer]:
    """Every renderer of this package, by its MIME type."""
    names = (f"{__package__}.{module.name}" for module in pkgutil.iter_modules([str(SITE)]))
    found = (getattr(importlib.import_module(name), "RENDERER", None) for name in names)
    return {renderer.mime_type: renderer for renderer in found if renderer}


def _prefer_our_types(app: Sphinx, config: Config) -> None:
    config.nb_mime_priority_overrides = [
        *config.nb_mime_priority_overrides,
        *(("*", mime_type, 0) for mime_type in renderers()),
        ("*", WIDGET_VIEW_MIMETYPE, None),
    ]


class _KeepJson:
    """A MyST-NB plugin that keeps an output's JSON until the builder is known."""

    mime_priority_overrides = ()

    @staticmethod
    def handle_mime(renderer: Any, data: Any, inline: bool) -> list[nodes.Element] | None:
        if data.mime_type not in renderers():
            return None
        return [nodes.container(qtheory_json=json.dumps(data.content))]


class _RenderOutputs(SphinxPostTransform):
    default_priority = 3  # Just before MyST-NB chooses among an output's types.

    def run(self, **kwargs: Any) -> None:
        used = self.document["qtheory_types"] = set()
        carried = Carried(book_of(self.app), self.env.docname)
        for kept in list(self.document.findall(nodes.container)):
            if "qtheory_json" not in kept:
                continue
            choice, bundle = kept.parent, kept.parent.parent
            output = Output(
                data=json.loads(kept["qtheory_json"]),
                format=self.app.builder.format,
                picture=self._picture(bundle),
                app=self.app,
                carried=carried,
            )
            choice[:] = list(render(choice["mime_type"], output))
            used.add(choice["mime_type"])
        if carried.files and self.app.builder.format == "html":
            self.document += html("files.html", files=carried.files)

    def _picture(self, bundle: nodes.Element) -> str | nodes.image | None:
        builder: Any = self.app.builder
        image = bundle.next_node(nodes.image)
        if image is None or builder.format != "html":
            return image and image.deepcopy()
        source = image["candidates"]["*"]
        # The node is about to be dropped, so the builder has to be told to copy its file.
        name = builder.images[source] = self.env.images[source][1]
        return relative_uri(builder.get_target_uri(self.env.docname), f"{builder.imagedir}/{name}")


def _add_files(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    mime_types = sorted(doctree.get("qtheory_types", ()) if doctree else ())
    if mime_types:
        app.add_js_file(None, body=fill("watchdog.js"), priority=0)
    for mime_type in mime_types:
        renderer = renderers()[mime_type]
        for script in renderer.scripts:
            app.add_js_file(f"{FOLDER}/{script}", type="module")
        for stylesheet in renderer.stylesheets:
            app.add_css_file(f"{FOLDER}/{stylesheet}", priority=AFTER_THEME + 1)
