"""How exercises and students' text are typeset, and how a page's script is put into it."""

import base64
import hashlib

import pytest
from bs4 import BeautifulSoup

from qtheory.grading import standalone
from qtheory.grading.typesetting import typeset, written

DOT = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="  # noqa: E501


def parsed(html):
    return BeautifulSoup(str(html), "html.parser")


@pytest.mark.parametrize(
    "text",
    [
        r"so $\frac{a}{b}$ here",
        r"so $ \frac{a}{b} $ here",
        r"so $$\frac{a}{b}$$ here",
        "$$\n\\frac{a}{b}\n$$",
        r"so \(\frac{a}{b}\) here",
        r"so \[\frac{a}{b}\] here",
        "\\begin{align}\nL &= \\frac{a}{b}\n\\end{align}",
        "so\n$$\n\\frac{a}{b}\n$$\nhere",
    ],
)
def test_latex_is_typeset_however_it_is_delimited(text):
    assert parsed(written(text)).select_one("math mfrac").text == "ab"


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        '<img src="x.png" onerror="alert(1)">',
        "[here](javascript:alert(1)) and <https://example.invalid>",
        "[note]: hidden.html",
        "<!-- hidden -->",
        "&lt;b&gt;",
        "2*3*4 and (a+b)*c*(d) and x**2 + y**2",
        "> 0.5",
        "It costs $5 now and $10 later",
    ],
)
def test_what_is_not_latex_or_a_picture_stays_as_typed(text):
    page = parsed(written(text))
    assert [tag.name for tag in page.find_all()] == ["p"]
    assert page.text.strip() == text


@pytest.mark.parametrize(
    "latex",
    [
        r"\href{https://example.invalid}{secret}",
        r"\style{position:fixed}{secret}",
        r"\class{bar}{secret}",
        r"\color{white}{secret}",
        r"\phantom{secret}",
        r"\text{</math><script>secret</script>}",
        r"\text{&#x3C;b&#x3E;secret}",
        r"\def\a{\a\a}\a secret",
        r"70% secret",
        r"\frac{secret",
        "{" * 2000 + "secret" + "}" * 2000,
    ],
    ids=lambda latex: latex[:30],
)
def test_latex_cannot_link_style_or_hide(latex):
    page = parsed(written(f"${latex}$"))
    assert "secret" in page.text
    assert not page.select("script, b, mphantom, [href], [style], [mathcolor], math [class]")


def test_a_students_own_pictures_are_shown():
    attachments = {"my plot.png": {"text/plain": "x", "image/png": [DOT[:20] + "\n", DOT[20:]]}}
    text = f"![plot](attachment:my%20plot.png) ![](data:image/png;base64,{DOT})"
    pictures = parsed(written(text, attachments)).select("img")
    assert [it["src"] for it in pictures] == [f"data:image/png;base64,{DOT}"] * 2
    assert [it["alt"] for it in pictures] == ["plot", "A picture"]


@pytest.mark.parametrize(
    "address",
    [
        "https://example.invalid/a.png",
        "plot.png",
        "attachment:gone",
        "attachment:a",
        "attachment:b",
    ],
)
def test_any_other_picture_is_named_and_not_fetched(address):
    attachments = {"a": {"image/png": '" onerror="alert(1)'}, "b": "not a bundle"}
    page = parsed(written(f"![plot]({address})", attachments))
    assert not page.select("img")
    assert page.text.strip() == f"[picture not shown: plot {address}]"


def test_a_picture_in_a_tag_is_shown_without_the_rest_of_the_tag():
    text = '<img width=300 src="attachment:a.png" onload="alert(1)"/>'
    picture = parsed(written(text, {"a.png": {"image/png": DOT}})).img
    assert picture.attrs == {"src": f"data:image/png;base64,{DOT}", "alt": "A picture"}


def test_emphasis_is_kept_and_headings_leave_the_outline_alone():
    page = parsed(written("# Proof\n\nIt is **stable**."))
    assert [it.text for it in page.select("p > strong")] == ["Proof", "stable"]


def test_an_exercise_is_typeset_with_its_aligned_columns():
    page = parsed(typeset(r"$$\begin{aligned} a &< b \\ c &= d \end{aligned}$$"))
    assert [row.text for row in page.select("math[display=block] mtr")] == ["a<b", "c=d"]


def test_the_policy_allows_the_pages_own_script_and_nothing_else():
    page = parsed(standalone.render("handout", ["</script><!--"], title="<i>", instructions=""))
    data, script = page.select("script")
    digest = base64.b64encode(hashlib.sha256(script.string.encode()).digest()).decode()
    policy = page.select_one("[http-equiv=Content-Security-Policy]")["content"]
    assert policy.startswith(f"default-src 'none'; script-src 'sha256-{digest}';")
    assert "<" not in data.string
    assert page.h1.text == "<i>"
