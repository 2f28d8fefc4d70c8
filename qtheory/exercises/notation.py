r"""Bring the many ways of typing mathematics down to one, ready for the parser.

>>> standardize(r"$L = \frac{λ²}{\mu − λ}$")
'L = ((lambda^(2))/(mu - lambda))'
>>> standardize("0,5 × 10⁻³")
'0.5 * 10^(-3)'
"""

import re
import unicodedata
from functools import lru_cache

from qtheory.exercises.verdict import Refused, Unclear

#: The longest answer that is read, in characters.
MAX_LENGTH = 300

_GREEK = {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδεθκμνπρστφω"}
_CHARACTERS = str.maketrans(
    {
        **_GREEK,
        "λ": "lambda",
        **dict.fromkeys("−–—‐", "-"),
        **dict.fromkeys("×·⋅∙∗•", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("[{", "("),
        **dict.fromkeys("]}", ")"),
        **dict.fromkeys("$£€`\u200b\ufeff", ""),
        **dict.fromkeys('"“”', " "),
        **dict.fromkeys("≈≃≅≐→⇒⟹", "="),
        **dict.fromkeys("İı", "i"),  # They match i in a pattern that ignores case.
        "’": "'",
        "≤": "<=",
        "≥": ">=",
        "≠": "!=",
        "∴": ", so ",
        "√": "sqrt ",
    }
)
_LATEX = [
    (r"\\(?:left|right|[bB]igg?[lr]?|displaystyle)(?![A-Za-z])|\\[()]", ""),
    (r"\\[,;:! ]|\\q?quad", " "),
    (r"\\(?:cdot|times)(?!s)", "*"),
    (r"\\div", "/"),
    (r"\\[lc]?dots", "..."),
    (r"\\(?:approx|simeq|sim|to|[rR]ightarrow|implies)(?![A-Za-z])", "="),
    (r"\\(?:leq?|lt)(?![A-Za-z])", "<"),
    (r"\\(?:geq?|gt)(?![A-Za-z])", ">"),
    (r"\\neq?(?![A-Za-z])", "!="),
    (r"\\pm", "±"),
    (r"\\var(?=[a-z])", r"\\"),
    (r"(?<=\w)\\", " "),
    (r"\\", ""),
]
_CODE = [
    (r"\b(?:np|numpy|math|sp|sym|sympy)\.(?=[A-Za-z])", ""),
    (r"\bfloat\d*\(([^()]*)\)", r"\1"),
    (r"\b(?:Fraction|Rational)\((\d+), ?(\d+)\)", r"(\1/\2)"),
    (r"\.(?=[*/^])", ""),
    (r"\*\*", "^"),
    (r"[-=]>|[:=~]=|~(?=[ .]*\d)", "="),
    (r"~", " "),
]
_WRITING = [
    (r"_\((\w+)\)", r"\1"),
    (r"_", ""),
    (r"(?<=\d)\s*[xX]\s*(?=10\s*\^)", "*"),
    (r"(?i)(\.\d*(\d)) recurring", r"\1" + r"\2" * 9),
    (r"(?<!\.)\.\s*$|[;,?\s]+$|(?<=[a-z]{3})!+$", ""),
    (r"(?<=[\w)%.])[ \r]*\n\s*(?=\w)", "; "),
    (r"\s+", " "),
]
_FRAC = re.compile(r"\\[dtc]?frac\s*")
_STYLE = re.compile(r"\\(?:boxed|fbox|mbox|text[a-z]*|math[a-z]+|operatorname|bm)\s*(?=\()")


@lru_cache(maxsize=256)
def standardize(text: str) -> str:
    """ASCII with round brackets, decimal points, ``^`` and Greek letters by name."""
    if len(text) > MAX_LENGTH:
        raise Refused(f"That is too long for an answer: the limit is {MAX_LENGTH} characters.")
    text = re.sub(r"(?<![^\s=:])\*\*([^\s*][^*]*)\*\*(?![\w(-])", r"\1", text)  # Markdown's bold
    text = re.sub(r"(\.\d*)\\(?:overline|bar|dot)\{(\d{1,6})\}", r"\1" + r"\2" * 9, text)
    # These come first, as normalizing would turn 2² into 22 and 1½ into 11/2.
    text = re.sub(r"[⁺⁻⁰¹²³⁴-⁹ⁿ]+", r"^(\g<0>)", text)
    text = re.sub(r"(\d+) ?([¼-¾⅐-⅞])", r"(\1+\2)", text)
    text = re.sub(r"[¼-¾⅐-⅞]", r"(\g<0>)", text)
    text = unicodedata.normalize("NFKC", text).replace("{,}", ",").translate(_CHARACTERS)
    if len(text) > 6 * MAX_LENGTH:  # Normalizing makes a phrase of some single characters.
        raise Refused("That is too long for an answer.")
    text = _without_over(_without_frac(_without_styles(text)))
    for pattern, replacement in (*_LATEX, *_CODE, *_WRITING):
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"(?<![\w.,^/])[1-9]\d{0,2}(?:[ ']\d{3})+(?![\d/])", _ungrouped, text)
    return re.sub(r"(?<![A-Za-z\d])\d+(?:[.,]\d+)+", _with_decimal_point, text).strip()


def masked(text: str) -> str:
    """``text`` with whatever is inside brackets blanked out, so that a search sees the rest."""
    shown, depth = [], 0
    for character in text:
        depth -= character == ")" and depth > 0
        shown.append("_" if depth else character)
        depth += character == "("
    return "".join(shown)


def _without_styles(text: str) -> str:
    while match := _STYLE.search(text):
        group, rest = _argument(text[match.end() :])
        # A box around part of a formula groups it, as brackets do.
        is_operand = re.search(r"[-+/*^]\s*$", text[: match.start()]) or re.match(r"\s*[/*^]", rest)
        inside = group if is_operand and re.search("[-+/]", group) else group[1:-1]
        before = re.sub(r"\\[A-Za-z]+$", r"\g<0> ", text[: match.start()])
        text = before + inside + rest
    return text


def _without_over(text: str) -> str:
    while match := re.search(r"\\over(?![A-Za-z])", text):
        before, after = text[: match.start()], text[match.end() :]
        mirrored = before[::-1].translate(str.maketrans("()", ")("))
        top, bottom = (len(re.split(r"(?<![(_])\)|=", masked(x))[0]) for x in (mirrored, after))
        start = len(before) - top
        text = f"{before[:start]}({before[start:]})/({after[:bottom]}){after[bottom:]}"
    return text


def _without_frac(text: str) -> str:
    while match := _FRAC.search(text):
        top, rest = _argument(text[match.end() :])
        bottom, rest = _argument(rest)
        text = f"{text[: match.start()]}({top}/{bottom}){rest}"
    return text


def _argument(text: str) -> tuple[str, str]:
    """The first argument of a LaTeX command, and what follows it."""
    text = text.lstrip()
    if single := re.match(r"\\[A-Za-z]+|\w", text):
        return single[0], text[single.end() :]
    depth = 0
    for end, character in enumerate(text, 1):
        depth += (character == "(") - (character == ")")
        if depth <= 0:
            return text[:end], text[end:]
    raise Refused("A LaTeX command lacks an argument or a closing brace.")


def _ungrouped(match: re.Match[str]) -> str:
    return re.sub(r"\D", "", match[0])


def _with_decimal_point(match: re.Match[str]) -> str:
    number = match[0]
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number):
        raise Unclear(
            f"Does {number} mean {number.replace(',', '')} or {number.replace(',', '.')}? "
            "Type the one you mean."
        )
    if re.fullmatch(r"\d+[.,]\d+", number):
        return number.replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", number):
        return number.replace(",", "")
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?", number):
        return number.replace(".", "").replace(",", ".")
    raise Refused(f"{number} cannot be read as one number.")
