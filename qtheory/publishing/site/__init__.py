"""The Sphinx extension that makes the book's pages: their look, their assets and their live parts.

``rendering`` says how to add a new kind of live output, and docs/publishing.md how the parts fit.
"""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from qtheory.publishing.site import assets, pages, rendering, slides
from qtheory.publishing.site.cells import marking, supplies

__all__ = ["setup"]


def setup(app: Sphinx) -> ExtensionMetadata:
    """Connect the extension to Sphinx."""
    rendering.connect(app)
    pages.connect(app)
    slides.connect(app)
    marking.connect(app)
    app.connect("build-finished", assets.publish)
    app.connect("build-finished", supplies.publish)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
