"""Markdown and LaTeX as HTML and MathML, which a browser shows with no script and no fetch."""

import html
import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from qtheory.exercises import markup

#: A notebook cell's ``attachments``: for each name, its content in base64 by media type.
Attachments = Mapping[str, Mapping[str, Any]]

_MATHEMATICS = re.compile(
    r'(class="math (?:inline|block)">)\s*\\([(\[])(.*?)\\[)\]]\s*(</\w+>)([,.;:?]?)',
    re.DOTALL,
)
# Any other attribute, such as href, style or a colour, could fetch, cover or hide something.
_LAYOUT = re.compile(
    r"accent(under)?|(column|row)(align|lines|spacing)|depth|display(style)?|fence|form|height"
    r"|largeop|linebreak|linethickness|[lr]space|mathvariant|(max|min)size|movablelimits|notation"
    r"|scriptlevel|separator|stretchy|width"
)
# A macro can expand without end, and the others hide text from the marker.
_NOT_FOR_STUDENTS = re.compile(
    r"\\([egx]?def|let|(re)?new(command|environment)|DeclareMathOperator|[hv]?phantom|href)"
    r"(?![a-zA-Z])"
)
_MAX_LATEX = 5000
_BRACKETED = re.compile(
    rf"\\\((.{{1,{_MAX_LATEX}}}?)\\\)|\\\[(.{{1,{_MAX_LATEX}}}?)\\\]", re.DOTALL
)
_PRODUCT = re.compile(r"(?<=[\w)\]])\*+(?=[\w(\[\\-]|\.\d)")
_PICTURE_TAG = re.compile(r"""<img\s[^<>]*?src=["']((?:attachment|data):[^"'<>]+)["'][^<>]*>""")
_PICTURE = re.compile(r"data:image/(png|jpeg|gif|webp);base64,[A-Za-z0-9+/=]+")


@lru_cache(maxsize=4096)
def typeset(markdown: str) -> Markup:
    """An exercise's text as HTML. A student's text goes through :func:`written`."""

    def as_mathml(match: re.Match[str]) -> str:
        start, bracket, latex, end, stop = match.groups()
        # Punctuation goes inside the formula's element, or it could start the next line.
        return start + _mathml(html.unescape(latex), is_block=bracket == "[") + stop + end

    return Markup(_MATHEMATICS.sub(as_mathml, markup.to_html(markdown)))


def written(text: str, attachments: Attachments | None = None) -> Markup:
    r"""A student's prose, with its LaTeX and its own pictures. Tags and links stay text.

    >>> print(written("<b>2*3*4</b> [a](b)"), end="")
    <p>&lt;b&gt;2*3*4&lt;/b&gt; [a](b)</p>
    """
    return Markup(_student_renderer().render(text, {"attachments": attachments or {}}))


@lru_cache(maxsize=4096)
def _mathml(latex: str, *, is_block: bool, is_students: bool = False) -> str:
    # The converter knows the columns of align*, but takes those of aligned for text.
    source = latex.replace("{aligned}", "{align*}")
    try:
        tree = convert_to_element(source, display="block" if is_block else "inline")
        del tree.attrib["xmlns"]  # HTML needs none.
        for element in tree.iter():
            element.text = element.text and html.unescape(element.text)
            if is_students:
                element.attrib = {k: v for k, v in element.attrib.items() if _LAYOUT.fullmatch(k)}
        return ElementTree.tostring(tree, encoding="unicode")
    except Exception:  # Its exceptions have no common base. LaTeX as typed is still legible.
        return _code(latex)


def _code(text: str) -> str:
    return f"<code>{html.escape(text)}</code>"


@cache
def _student_renderer() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "breaks": True}).enable("table")
    # These would link elsewhere, or swallow signs that mean something in working, such as ">".
    parser.disable(["link", "autolink", "reference", "entity", "blockquote", "lheading", "hr"])
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    parser.use(amsmath_plugin)
    parser.inline.ruler.before("escape", "bracketed", _bracketed)
    parser.inline.ruler.before("image", "picture_tag", _picture_tag)
    parser.inline.ruler.before("emphasis", "product", _product)
    for name in ("math_inline", "math_inline_double", "math_block", "amsmath"):
        parser.add_render_rule(name, _render_mathematics)
    parser.add_render_rule("image", _render_picture)
    # A student's headings are no part of the page's outline.
    parser.add_render_rule("heading_open", lambda *_: "<p><strong>")
    parser.add_render_rule("heading_close", lambda *_: "</strong></p>\n")
    return parser


def _bracketed(state: StateInline, silent: bool) -> bool:
    r"""Read \(...\) and \[...\] as mathematics."""
    match = _BRACKETED.match(state.src, state.pos, state.posMax)
    if match:
        if not silent:
            token = state.push("math_inline" if match[1] else "math_inline_double", "math", 0)
            token.content = match[1] or match[2]
        state.pos = match.end()
    return bool(match)


def _picture_tag(state: StateInline, silent: bool) -> bool:
    """Take the picture, and nothing else, from the <img> with which a notebook resizes one."""
    match = _PICTURE_TAG.match(state.src, state.pos, state.posMax)
    if match:
        if not silent:
            state.push("image", "img", 0).attrs["src"] = match[1]
        state.pos = match.end()
    return bool(match)


def _product(state: StateInline, silent: bool) -> bool:
    """Keep the stars of 2*3*4, which Markdown would take for emphasis."""
    match = _PRODUCT.match(state.src, state.pos, state.posMax)
    if match:
        if not silent:
            state.pending += match[0]
        state.pos = match.end()
    return bool(match)


def _render_mathematics(_: object, tokens: Sequence[Token], index: int, *__: object) -> str:
    latex, is_block = tokens[index].content, tokens[index].type != "math_inline"
    if len(latex) > _MAX_LATEX or _NOT_FOR_STUDENTS.search(latex):
        return _code(latex)
    # A student's % is a percentage, and not the start of a comment.
    mathml = _mathml(re.sub(r"(?<!\\)%", r"\\%", latex), is_block=is_block, is_students=True)
    return f'<span class="math {"block" if is_block else "inline"}">{mathml}</span>'


def _render_picture(
    _: object, tokens: Sequence[Token], index: int, __: object, env: Mapping[str, Attachments]
) -> str:
    address, description = str(tokens[index].attrs["src"]), tokens[index].content
    sources = [address]
    if address.startswith("attachment:"):
        name = address.removeprefix("attachment:")
        bundle = env["attachments"].get(unquote(name)) or env["attachments"].get(name)
        if isinstance(bundle, Mapping):
            sources = [f"data:{kind};base64,{_joined(data)}" for kind, data in bundle.items()]
    if source := next(filter(_PICTURE.fullmatch, sources), None):
        return f'<img src="{source}" alt="{html.escape(description or "A picture")}">'
    return _code(f"[picture not shown: {description} {unquote(address)[:200]}]")


def _joined(data: object) -> str:
    """Base64 as a notebook stores it, whole or in lines."""
    return "".join("".join(map(str, data) if isinstance(data, list) else str(data)).split())
