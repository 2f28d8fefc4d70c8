"""Sphinx extension: number the results that the chapters derive, and list them elsewhere.

A cell with the option ``:formula: TITLE`` gives a numbered equation. The directive
``{formulas} PAGE.md`` shows each of that page's again, with its title and a link to it. A line
``LABEL: TITLE`` in the directive adds one of the page's labelled equations. With the option
``:only:`` it shows those lines alone, for a formula that needs a section of its own.
"""

from collections.abc import Iterator
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import docname_join, logging
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata, OptionSpec

from qtheory.publishing.execution import book_of

_LOG = logging.getLogger(__name__)
# Keys in Sphinx's metadata of a page, which it forgets by itself when the page changes.
_DERIVED, _EQUATIONS, _LISTED = "qtheory_derived", "qtheory_equations", "qtheory_listed"


def setup(app: Sphinx) -> ExtensionMetadata:
    """Connect the extension to Sphinx."""
    app.add_directive("formulas", _Formulas)
    app.connect("doctree-read", _number_formulas, priority=400)  # Before figures are counted.
    app.connect("env-check-consistency", _check_all_are_listed)
    app.add_post_transform(_FillLists)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def formula_title(cell: nodes.container) -> str | None:
    """The option ``:formula:``, if this is a cell that has it."""
    options: dict[str, str] = cell.attributes.get("cell_metadata", {})
    return options.get("formula")


class _Formulas(SphinxDirective):
    required_arguments = 1
    has_content = True
    option_spec: ClassVar[OptionSpec] = {"only": directives.flag}

    def run(self) -> list[nodes.Node]:
        page = docname_join(self.env.docname, self.arguments[0].removesuffix(".md"))
        if not (only := "only" in self.options):
            self.env.metadata[self.env.docname].setdefault(_LISTED, []).append(page)
        titles = dict(line.split(": ", 1) for line in self.content if line)
        placeholder = nodes.container(
            classes=["qt-formulas"], formulas_of=page, titles=titles, only=only
        )
        self.set_source_info(placeholder)
        return [placeholder]


def _number_formulas(app: Sphinx, doctree: nodes.document) -> None:
    page = app.env.docname
    domain: Any = app.env.get_domain("math")
    titles = app.env.metadata[page][_DERIVED] = {}
    for cell in doctree.findall(nodes.container):
        if not (title := formula_title(cell)):
            continue
        shown = list(cell.findall(nodes.math_block))
        if len(shown) != 1:
            _LOG.warning("The cell for %r must show one formula", title, location=cell)
            continue
        [equation], label = shown, nodes.make_id(title)
        domain.note_equation(page, label, location=cell)
        equation.attributes.update(
            label=label,
            docname=page,
            number=domain.get_equation_number_for(label),
            ids=[f"equation-{label}"],
        )
        titles[label] = title
    app.env.metadata[page][_EQUATIONS] = {
        equation["label"]: equation.astext().rstrip(" \n.,")  # Out of its sentence.
        for equation in doctree.findall(nodes.math_block)
        if equation.get("label")
    }


def _check_all_are_listed(app: Sphinx, env: BuildEnvironment) -> None:
    listed = {page for data in env.metadata.values() for page in data.get(_LISTED, ())}
    if not listed or book_of(app).base:
        return  # A draft may have no formula sheet, and a course's own pages need not be on it.
    for page, data in env.metadata.items():
        if data.get(_DERIVED) and page not in listed:
            _LOG.warning("No {formulas} directive lists this page's formulas", location=page)


class _FillLists(SphinxPostTransform):
    default_priority = 5  # Before references are resolved.

    def run(self, **kwargs: Any) -> None:
        for placeholder in list(self.document.findall(nodes.container)):
            if page := placeholder.get("formulas_of"):
                known = self.env.metadata.get(page, {})
                derived = {} if placeholder["only"] else known.get(_DERIVED, {})
                titles = {**derived, **placeholder["titles"]}
                placeholder.extend(_entries(known.get(_EQUATIONS, {}), titles))
                if not titles or len(placeholder) < len(titles):
                    _LOG.warning("%s lacks these formulas", page, location=placeholder, type="ref")


def _entries(equations: dict[str, str], titles: dict[str, str]) -> Iterator[nodes.Node]:
    for label, latex in equations.items():
        if title := titles.get(label):
            link = addnodes.pending_xref(
                "",
                nodes.inline(text=label),
                refdomain="math",
                reftype="eq",
                reftarget=label,
                refwarn=True,
            )
            heading = nodes.paragraph("", f"{title} ", link)
            equation = nodes.math_block(text=latex, nowrap=False, number=None)
            yield nodes.container("", heading, equation, classes=["qt-formula"])
