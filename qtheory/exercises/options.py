"""Read which option of a choice is meant.

>>> read_option("I think B: false", {"A": "True", "B": "False"})
'B'
"""

import re
from collections.abc import Mapping
from itertools import takewhile

from qtheory.exercises.english import DENIAL, require_harmless
from qtheory.exercises.notation import standardize
from qtheory.exercises.verdict import Refused

# Before most words, "a" is the article and "I" the writer.
_LETTER = re.compile(
    r"(?i)(?<![\w'])(?![ai] (?!(?:is|or|and|true|false)\b)[a-z]{2}|i')[a-z](?![\w'])"
)


def read_option(text: str, options: Mapping[str, str]) -> str:
    """The letter that ``text`` picks, by the letter, by the option's words or by both."""
    if (letter := text.strip().upper()) in options:
        return letter
    try:
        [letter] = _quoted(text, options) or _picked(standardize(text), options)
    except ValueError:
        raise Refused(f"Give one letter, from A to {max(options)}.") from None
    return letter


def _words(text: str) -> list[str]:
    return re.findall(r"-?\d+(?:\.\d+)?|[^\W_]+|[<>=≤≥+/]", text.lower())


def _quoted(text: str, options: Mapping[str, str]) -> list[str]:
    typed = text.strip().lower()
    return [letter for letter, option in options.items() if option.lower() == typed][:1]


def _picked(text: str, options: Mapping[str, str]) -> list[str]:
    text, *reason = re.split(r"(?i)\b(?:because|since)\b", text, maxsplit=1)
    if reason and re.search(r"\b(?:or|actually|maybe) [A-Z]\b", reason[0]):
        return []
    text = re.sub(r"[()=]|(?<!\w)'|'(?!\w)", ":", text)
    if (found := _LETTER.search(text)) and (letter := found[0].upper()) in options:
        require_harmless(text[: found.start()])
        return [letter] if _fits(text[found.end() :], letter, options) else []
    said = " ".join(_words(text))
    picked = []
    for letter, option in options.items():
        # "True" stands for "True: the load is the same".
        for name in (" ".join(_words(x)) for x in (option, re.split("[:,;]", option)[0])):
            before, named, after = f" {said} ".partition(f" {name} ")
            if named and len(name) > 1:
                picked.append((len(name), letter, before + " " + after))
    longest = [each for each in picked if each[0] == max(picked)[0]]
    for *_, around in longest:
        require_harmless(around)
    return list({letter for _, letter, _ in longest})


def _fits(rest: str, letter: str, options: Mapping[str, str]) -> bool:
    """Whether what follows a letter points to no other option, and does not take it back."""
    words = _words(rest)
    shared = {
        key: len(
            list(
                takewhile(lambda pair: pair[0] == pair[1], zip(words, _words(option), strict=False))
            )
        )
        for key, option in options.items()
    }
    if shared[letter] == len(words):
        return True
    if shared[letter] < max(shared.values()):
        return False
    if any(other.upper() in options for other in _LETTER.findall(rest)):
        return False
    if not re.match(r" ?[-:,.;]", rest) and words not in (["true"], ["false"]):
        require_harmless(" ".join(words[shared[letter] :]))
    return not (DENIAL.match(" ".join(words[shared[letter] :])) or "or" in words)
