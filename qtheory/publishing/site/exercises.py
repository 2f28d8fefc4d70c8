"""Exercises on the page: a form that checks answers in HTML, and plain text in print.

A printed book has solutions only if it is built with the Sphinx tag ``solutions``.
"""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from docutils import nodes
from myst_parser.config.main import MdParserConfig
from myst_parser.mdit_to_docutils.base import DocutilsRenderer
from myst_parser.parsers.mdit import create_md_parser

from qtheory.exercises import Exercise, Variant, catalogue, markup, page
from qtheory.exercises.view import MIME_TYPE
from qtheory.publishing.pdf.markup import command, environment
from qtheory.publishing.site.rendering import Output, Renderer, html

#: What ``markup`` needs in the browser, to show new numbers. exercises.js names the same file.
_MARKDOWN_ARCHIVE = "_static/qtheory-markdown.zip"
_MARKDOWN_PACKAGES = ("markdown-it-py", "mdit-py-plugins", "mdurl")


def render(output: Output) -> list[nodes.Node]:
    """The exercise with the book's own numbers."""
    id = output.data["id"]
    if "module" not in output.data:
        output.carried.add(*catalogue.locate(id))
        return _nodes(catalogue.load(id), output)
    with output.carried.from_cells(f"exercises/{id.replace('-', '_')}.py", output.data["module"]):
        variant = catalogue.load(id).variant()
        if [variant.story, variant.solution] != output.data["opening"]:
            raise ValueError("it has another text")
        return _nodes(variant.exercise, output)


def _nodes(exercise: Exercise, output: Output) -> list[nodes.Node]:
    variant = exercise.variant()
    exercise.variant(seed=0)  # A fault in drawing new numbers should stop the build, not a reader.
    if output.format != "html":
        return printed(variant, solutions=output.app.tags.has("solutions"))
    _publish_markdown(Path(output.app.outdir, _MARKDOWN_ARCHIVE))
    heading = catalogue.heading(variant.exercise)
    return [html("exercise.html", variant=variant, heading=heading, texts=page.texts(variant))]


def printed(variant: Variant, *, solutions: bool) -> list[nodes.Node]:
    """The exercise with its hint, as nodes for the PDF."""
    asked = map(markup.with_options, variant.questions, markup.prompts(variant))
    content = [command("qtexercise", markup.title(variant)), *_parsed(variant.story, *asked)]
    content += _parsed(f"*Hint.* {variant.hint}")
    if solutions:
        content += environment("qtsolution", _parsed(variant.solution))
    return content


def _parsed(*paragraphs: str) -> list[nodes.Node]:
    config = MdParserConfig(enable_extensions={"dollarmath", "smartquotes"})
    document = create_md_parser(config, DocutilsRenderer).render("\n\n".join(paragraphs))
    return list(document.children)


@cache
def _publish_markdown(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    files = (file for name in _MARKDOWN_PACKAGES for file in distribution(name).files or ())
    with ZipFile(path, "w") as archive:
        for file in sorted(files):
            if file.suffix == ".py" or file.name.startswith("LICENSE"):
                archive.writestr(ZipInfo(file.as_posix()), file.read_binary(), ZIP_DEFLATED)


RENDERER = Renderer(
    mime_type=MIME_TYPE, render=render, scripts=["exercises.js"], stylesheets=["exercises.css"]
)
