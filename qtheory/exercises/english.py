"""The little English that the checker knows.

Nouns and verbs are endless, and leave a value as it is. The words that can change one are few:
they deny, compare, calculate or scale. So any word may stand around an answer but those.

>>> in_figures("forty-five minutes, or three quarters of an hour")
'45 minutes, or 3/4 of an hour'
"""

import re
from collections.abc import Collection

from qtheory.exercises.verdict import Refused, Unclear

DENIAL = re.compile(
    r"(?i)\b(?:not?|non|never|none|nor|neither|cannot|\w+n't|(?:is|are|do|does|ca|wo)nt"
    r"|wrong|incorrect|doubt|except|but|unless|instead|twice|double|triple)\b"
)
_CHANGE = re.compile(
    r"(?i)than|more|less|fewer|least|most|(?:great|long|short|high|low|larg|small|bigg)er"
    r"|(?:fast|slow|lat|earli)er|over|under|above|below|between|up|upwards|within|beyond|exceed\w*"
    r"|extra|additional|another|m(?:in|ax)imum|max|either|or|else|otherwise|versus|per|false"
    r"|plus|minus|negative|times|divided|multiplied|squared?|cubed?|root|power|factorial|inverse"
    r"|reciprocal|complement|opposite|exp|log|sqrt|sin|cos|tan|inf\w{0,6}|undefined|unstable"
    r"|(?:ten|hundred|thousand|[mb]illion|dozen)(?:th)?s?|halves|mille|cents?|pence|grand|odds"
    r"|(?:kilo|mega|giga|centi|milli|micro|nano)\w+|[km]wh?"
    r"|alpha|beta|gamma|delta|epsilon|theta|kappa|lam\w?\w?da|lam|rho|sigma|tau|phi|omega"
)
#: Words that join others. Any other word of one or two letters may be a symbol or a unit.
LINKS = frozenset(
    re.findall(
        r"\w+",
        """a an the i we it he my is are was be do go to of on in at by as if so ca and for from
        with when that each about around roughly approx approximately exactly just nearly circa
        maybe perhaps probably think guess get got gives obtain find then total overall average""",
    )
)

_UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen"
_TEENS = "fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_PARTS = "half third quarter fifth sixth seventh eighth ninth tenth eleventh twelfth"
_SMALL = {word: i for i, word in enumerate(f"{_UNITS} {_TEENS}".split())}
_SMALL |= {word: 10 * i for i, word in enumerate(_TENS.split(), 2)}
_BELOW = {word: i for i, word in enumerate(_PARTS.split(), 2)}
_ZEROS = {"hundred": 2, "thousand": 3, "million": 6, "billion": 9}
_DIGIT = "|".join(_UNITS.split()[:10])
_TO_99 = rf"(?:(?:{'|'.join(_TENS.split())})(?:[- ](?:{_DIGIT}))?|{'|'.join(_SMALL)})\b"
_SCALE = "|".join(_ZEROS)
_CARDINAL = rf"\b(?:{_TO_99}|a(?= (?:{_SCALE})))(?: (?:{_SCALE})\b(?:(?: and)? {_TO_99})?)*"


def in_figures(text: str) -> str:
    """``text`` with its numbers, and the words that make a fraction of two, in figures."""
    for pattern, replacement in (
        (_CARDINAL, _cardinal),
        (r"(?<=\d) point((?: \d\b)+)", lambda m: "." + m[1].replace(" ", "")),
        (rf"(?<=\d) ({_SCALE})\b", lambda m: f"e{_ZEROS[m[1].lower()]}"),
        (rf"\b(?:(\d+)[- ]|a |^(?=half|quarter))({'|'.join(_BELOW)})s?\b", _fraction),
        (r"\bhalf\b", "1/2"),
        (r"(?<![\w./])(\d+)(?: and)? (\d+/\d+)", r"(\1+\2)"),
        (r"(?<=\d) (?:out of(?: every)?|in(?: every)?|over|divided by) (?=\d)", "/"),
        (r"\b(?:minus|negative) (?=\.?\d)", "-"),
        (r" ?(?:per ?cent\b|pct\b|%)", "%"),
    ):
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text


def _cardinal(match: re.Match[str]) -> str:
    total = group = 0
    for word in re.findall(r"\w+", match[0].lower()):
        if word == "hundred":
            group *= 100
        elif word in _ZEROS:
            total, group = (
                (total + group * 10 ** _ZEROS[word] if group else total * 10 ** _ZEROS[word]),
                0,
            )
        else:
            group += _SMALL.get(word, word == "a")
    return str(total + group)


def _fraction(match: re.Match[str]) -> str:
    return f"{match[1] or 1}/{_BELOW[match[2].lower()]}"


def require_harmless(words: str, allowed: Collection[str] = ()) -> None:
    """Raise Refused unless these are plain words that leave the value beside them as it is."""
    for word in re.findall(r"[^\s,;:.!?]+", words):
        pieces = word.lower().strip("'").removesuffix("'s").replace("'", "-").split("-")
        if word.lower() in allowed:
            continue
        if DENIAL.fullmatch(word) or any(map(_CHANGE.fullmatch, pieces)):
            raise Unclear(f"Does “{word[:20]}” change the value? Give the final value alone.")
        is_word = pieces[0] in LINKS or max(map(len, pieces)) > 2
        if not (is_word and all(piece.isascii() and piece.isalpha() for piece in pieces)):
            raise Refused(f"“{word[:20]}” has no meaning here. Give the final value alone.")
