"""An animation on a web page: its last frame as HTML, played by static/animation.js."""

from docutils import nodes

from qtheory.explorers.animation_view import MIME_TYPE
from qtheory.publishing.pdf import panels
from qtheory.publishing.site.rendering import Output, Renderer, html


def _render(output: Output) -> list[nodes.Node]:
    if output.format != "html":
        animation = output.data
        return panels.panel(animation["title"], note=animation["summary"], picture=output.picture)
    return [html("animation.html", animation=output.data, picture=output.picture)]


RENDERER = Renderer(
    mime_type=MIME_TYPE, render=_render, scripts=["animation.js"], stylesheets=["animation.css"]
)
