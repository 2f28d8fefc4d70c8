"""A variant as Markdown and as HTML, for every view of it."""

from functools import cache
from html import escape
from typing import TYPE_CHECKING

from qtheory.exercises import catalogue
from qtheory.exercises.questions import Choice, Question
from qtheory.exercises.spec import Variant

if TYPE_CHECKING:
    from collections.abc import Sequence

    from markdown_it import MarkdownIt
    from markdown_it.token import Token


def prompts(variant: Variant) -> list[str]:
    """Each question's prompt with its label, as Markdown."""
    return [
        f"**{label}** {question.prompt}" if label else question.prompt
        for label, question in zip(variant.labels, variant.questions, strict=True)
    ]


def with_options(question: Question, prompt: str) -> str:
    """A prompt, followed by the question's options if it has any."""
    options = question.lettered if isinstance(question, Choice) else {}
    return "\n\n".join([prompt, *(f"**{letter}.** {text}" for letter, text in options.items())])


def title(variant: Variant) -> str:
    """The heading and the difficulty, as plain text."""
    return f"{catalogue.heading(variant.exercise)} ({variant.exercise.difficulty})"


def as_markdown(variant: Variant) -> str:
    """The title, the story and the questions, with no hint or solution."""
    asked = map(with_options, variant.questions, prompts(variant))
    return "\n\n".join([f"**{title(variant)}**", variant.story, *asked])


def to_html(markdown: str) -> str:
    r"""HTML in which MathJax will find the mathematics. Tags in the text stay text.

    >>> to_html("<b> $a < b$")
    '<p>&lt;b&gt; <span class="math inline">\\(a &lt; b\\)</span></p>\n'
    """
    return str(_renderer().render(markdown))


@cache
def _renderer() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def delimited(latex: str, options: dict[str, bool]) -> str:
        return escape(rf"\[{latex}\]" if options["display_mode"] else rf"\({latex}\)")

    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=delimited)

    # The plugin's own rule writes a div, which would end the paragraph around it.
    def displayed(_: object, tokens: "Sequence[Token]", index: int, *__: object) -> str:
        latex = delimited(tokens[index].content.strip(), {"display_mode": True})
        return f'<span class="math block">{latex}</span>'

    parser.add_render_rule("math_inline_double", displayed)
    return parser
