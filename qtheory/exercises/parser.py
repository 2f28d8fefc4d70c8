"""Read a formula as a student words it.

>>> parse("L = u/(1 - u), where u = λ/μ", ["lambda", "mu"])({"lambda": 3, "mu": 4})
3.0
"""

import math
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import pairwise

from qtheory.exercises.english import LINKS, require_harmless
from qtheory.exercises.expressions import Expression, expression_of, is_expression, symbol_named
from qtheory.exercises.notation import standardize
from qtheory.exercises.verdict import Refused, Unclear
from qtheory.exercises.wording import NAME, take_apart

# Forms of one formula may have their constants rounded differently.
_AGREEMENT = 0.005


def parse(text: str, symbols: Collection[str] = (), *, restating: bool = False) -> Expression:
    """The formula that ``text`` gives. Raises Refused or Unclear, with words for the reader.

    The formula itself raises Unclear at a point where ``text`` contradicts itself.
    """
    text = standardize(text)
    if not restating and is_expression(text, symbols):
        return expression_of(text, symbols)
    # "a over 1 + a" does not say where the denominator ends.
    text = re.sub(r" (?:over|divided by) (?=\(|\w+$)", "/", text.replace(" squared", "^2"))
    named = re.findall(rf"\b({NAME}) ?=", text)
    known = [*symbols, *(name for name in named if text.count(name) > named.count(name))]
    # A name counts as a symbol only if it proves to have a definition.
    definitions = _definitions(take_apart(text, known, restating=restating).conditions, symbols)
    known = list(dict.fromkeys([*symbols, *definitions]))
    said = take_apart(text, known, restating=restating)
    if not said.values:
        return expression_of(text, symbols)
    forms = [_in_sentence(value, known) for value in said.values]
    for remark in said.remarks:
        _require_prose(remark, known)
    for side in said.working:
        with suppress(Refused):
            forms.append(_in_sentence(side, known))
    bounds = [bound for condition in said.conditions for bound in _bounds(condition, known)]

    def formula(point: Mapping[str, float]) -> float:
        point = dict(point)
        for name, definition in definitions.items():
            point[name] = definition(point)
        first, *others = (form(point) for form in forms)
        if not all(math.isclose(first, x, rel_tol=_AGREEMENT, abs_tol=1e-12) for x in others):
            raise Unclear("Those formulas are not equal. Which one is your answer?")
        if any(low(point) > high(point) for low, high in bounds):
            raise Unclear("That condition leaves out cases that the question covers. Is it needed?")
        return first

    return formula


def _definitions(conditions: list[str], symbols: Collection[str]) -> dict[str, Expression]:
    """What the conditions define, each after those that it uses."""
    waiting: dict[str, str] = {}
    for condition in conditions:
        found = re.match(rf"({NAME}) ?(?:=|is )([^=<>]+)", condition)
        found = found or re.fullmatch(rf"(?=.*= ?({NAME})$)([^=<>]+)=[^=]*", condition)
        if not found:
            continue
        name, meaning = symbol_named(found[1], symbols), found[2]
        if name in symbols and is_expression(meaning):
            raise Unclear(f"Is that meant for every {name}? Give the formula with no values.")
        if waiting.setdefault(name, meaning) != meaning:
            raise Unclear(f"{name[:20]} is defined twice. Which do you mean?")
    known = [*symbols, *waiting]
    for name, meaning in list(waiting.items()):
        words = re.findall("[A-Za-z]{3,}", meaning)
        if not is_expression(meaning, known):
            # One in words, such as "ρ is the load", only describes its symbol.
            if name in symbols and all(
                any(x in word for x in known if len(x) > 1) for word in words
            ):
                expression_of(meaning, known)
            del waiting[name]
    defined: dict[str, Expression] = {}
    while waiting:
        usable = [name for name in (*symbols, *defined) if name not in waiting]
        ready = next((name for name in waiting if is_expression(waiting[name], usable)), None)
        if ready is None:
            raise Unclear("Those definitions rest on each other. Can you do without them?")
        defined[ready] = expression_of(waiting.pop(ready), usable)
    return defined


def _bounds(condition: str, symbols: Collection[str]) -> list[tuple[Expression, Expression]]:
    """The lesser and the greater side of each inequality that can be read."""
    pieces = re.split("([<>])=?", condition)
    with suppress(Refused):
        sides = pairwise(expression_of(side, symbols) for side in pieces[::2])
        signed = zip(pieces[1::2], sides, strict=True)
        return [(a, b) if sign == "<" else (b, a) for sign, (a, b) in signed]
    return []


def _in_sentence(text: str, symbols: Collection[str]) -> Expression:
    """The one formula among some words, which must not pass for a factor of it."""
    words = text.split()
    prose = [
        bool(re.fullmatch(r"[A-Za-z]+(?:['-][a-zA-Z]+)*", word))
        and not is_expression(word, symbols)
        for word in words
    ]
    if all(prose) or is_expression(text, symbols):
        return expression_of(text, symbols)
    start, end = prose.index(False), len(words) - prose[::-1].index(False)
    before, after = [word.lower() for word in words[:start]], words[end:]
    if before and before[-1].removesuffix("'s") not in LINKS:
        return expression_of(text, symbols)
    if after and after[0].lower() not in LINKS and not re.fullmatch("[a-z]{3,}s", after[0]):
        return expression_of(text, symbols)
    _require_prose(" ".join(before + after), symbols)
    return expression_of(" ".join(words[start:end]), symbols)


def _require_prose(words: str, symbols: Collection[str]) -> None:
    for word in words.split():
        if any(len(symbol) > 2 and word.lower().startswith(symbol[:3]) for symbol in symbols):
            raise Refused(f"“{word[:20]}” has no meaning here. Use only {', '.join(symbols)}.")
    require_harmless(words)
