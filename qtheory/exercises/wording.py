"""Take an answer apart into the values that it states and the wording around them.

>>> said = take_apart("Wq = 2/3 = 0.667 h (40 min), where rho = 0.8")
>>> said.values, said.working, said.conditions
(['0.667 h', '40 min'], ['2/3'], ['rho = 0.8'])
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from qtheory.exercises.english import DENIAL
from qtheory.exercises.expressions import FUNCTIONS, is_expression
from qtheory.exercises.notation import masked
from qtheory.exercises.verdict import Refused, Unclear

NAME = r"[A-Za-z]\w*"

_PRECISION = re.compile(
    r"(?i)\b(?:(?:rounded|correct|accurate) )?(?:(?:to )?(?<![.\d])(?:\d|one|two|three|four|five) ?"
    r"(?:s\.? ?f|d\.? ?p|sig\w*\.? ?(?:fig|dig)\w*|decimal(?: place)?s?)\b\.?"
    r"|to \d (?:places|digits|figures)|to the nearest (?:whole )?[a-z]+)"
    r"|\brounded(?: up| down| off)?\b|\bor (?:so|thereabouts)\b|(?<=\d)-?ish\b"
)
_BREAK = re.compile(
    r"(?i)[,;#]|(?<!\.)\. |\bi\.?e\b\.?|\b(?:so|thus|hence|therefore|which is|that is(?=,))\b"
    r"|(?<= )(?=or )|(?<=[\w)%]) and (?=\w+ ?(?:=|is ))"
)
_CLAUSE = re.compile(
    r"(?i)(?:^| )(?:(?:because|since|where) |(?:with|when|if|for|as long as|as|given|assuming"
    r"|provided|using|valid for)(?: that| all| any)? (?=.*[=<>]))"
)
_EQUALS = re.compile(
    r"(?i)(=|(?<!\d):|:(?!\d)|\b(?:is equal to|equals|is|are|was|(?:would|will|should) be)(?= ))"
)
_INEQUALITY = re.compile("[<>]|!=")
_WANTS_AN_OPERAND = re.compile(
    rf"(?i)(?:[-+*/^]|(?:{'|'.join(f for f in FUNCTIONS if f != 'min')})|(?<![\d ])min) ?$"
)


@dataclass
class Said:
    """The pieces of an answer.

    Attributes
    ----------
    values
        What it gives as the answer. Each has to be read, and all must agree.
    working
        What stands before an equals sign. Any of it that can be read must agree too.
    names
        What it calls the answer.
    remarks
        Words with no value among them, which have to be harmless.
    conditions
        Definitions, inequalities and reasons.
    has_alternatives
        Whether "or" stands between its values.
    """

    values: list[str] = field(default_factory=list)
    working: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    has_alternatives: bool = False


def take_apart(text: str, symbols: Collection[str] = (), *, restating: bool = False) -> Said:
    """The pieces of standardized ``text``, which is a formula if there are ``symbols``.

    Arithmetic in brackets after a value multiplies it, or with ``restating`` says it again.
    """
    if (label := re.match(r"\(?([a-h])\) (?![-+*/^])", text)) and label[1] not in symbols:
        text = text[label.end() :]
    text = re.sub(r"\([ ,]*\)(?!\S)", "", _PRECISION.sub("", text))
    said = Said(has_alternatives=bool(re.search(r"(?i)\bor\b", text)))
    statements = []
    for passage in _passages(text, symbols, restating):
        statements += _without_conditions(passage, symbols, said)
    for statement in statements:
        others = " ".join(other for other in statements if other is not statement)
        if _is_condition(statement, others, symbols):
            said.conditions.append(statement)
        else:
            _sort_sides(statement, symbols, said)
    for name in said.names + said.working:
        if denial := DENIAL.search(masked(name)):
            raise Unclear(f"Does “{denial[0]}” change the value? Give the final value alone.")
    return said


def split(pattern: re.Pattern[str], text: str) -> list[str]:
    """As ``pattern.split``, but never inside brackets."""
    pieces, start = [], 0
    for match in pattern.finditer(masked(text)):
        pieces += [text[start : match.start()], *match.groups()]
        start = match.end()
    return [piece.strip() for piece in (*pieces, text[start:])]


def _has_value(text: str, symbols: Collection[str]) -> bool:
    if symbols:
        chunks = [chunk for chunk in text.split() if not re.fullmatch(r"[A-Za-z]\w*\(.*\)", chunk)]
        has_operator = re.search(r"(?<!\w)\d|[+*/^]", text if chunks else masked(text))
        return bool(has_operator) or any(is_expression(x, symbols) for x in text.split())
    is_name = re.fullmatch(rf"{NAME}\(.*\)", text)
    return is_expression(text) or bool(re.search(r"(?<!\w)\d", text) and not is_name)


def _passages(text: str, symbols: Collection[str], restating: bool) -> Iterator[str]:
    """The text without its asides in brackets, and then each of them."""
    main, asides, start = "", [], 0
    for group in re.finditer(r"\(_+\)", masked(text)):
        before, after = text[: group.start()], text[group.end() :]
        inside = text[group.start() + 1 : group.end() - 1]
        follows_number = not symbols and re.search(r"(?<![\w.])[\d.]+ ?[a-z%]*$", before)
        stands_apart = (
            (before[-1:] in ("", " ") or follows_number)
            and not _WANTS_AN_OPERAND.search(before)
            and re.match(r"$|[,;.]| (?![-+*/^])", after)
        )
        if is_expression(inside, symbols):
            is_last = re.match(r" ?(?:$|[,;.=(]|[A-Za-z]{2})", after)
            follows_value = _has_value(split(_EQUALS, before)[-1], symbols)
            is_aside = is_last and follows_value and (restating or inside.endswith("%"))
        else:
            is_aside = not is_expression(f"{before.split(' ')[-1]}min({inside})", symbols)
        if stands_apart and is_aside:
            main += text[start : group.start()]
            asides.append(inside)
            start = group.end()
    yield " ".join((main + text[start:]).split())
    for aside in asides:
        yield from _passages(aside.strip(), symbols, restating)


def _without_conditions(passage: str, symbols: Collection[str], said: Said) -> list[str]:
    """The statements of a passage. Its clauses, such as "where ...", go to ``said``."""
    statements: list[str] = []
    pieces = list(filter(None, split(_BREAK, passage)))
    in_clause = False
    for piece in pieces:
        # "With λ = 3, μ = 4, W = 1" ends with the answer.
        must_answer = piece is pieces[-1] and not statements and len(pieces) > 1
        clause = ""
        if in_clause and re.search("[=<>]| is ", piece) and not must_answer:
            piece, clause = "", piece
        for opening in _CLAUSE.finditer(masked(piece)):
            before = piece[: opening.start()]
            if not before or _has_value(split(_EQUALS, before)[-1], symbols):
                piece, clause = before, piece[opening.end() :]
                break
        statements += filter(None, [piece])
        said.conditions += filter(None, split(re.compile(r"\band\b"), clause))
        in_clause = bool(clause)
    return statements


def _is_condition(statement: str, others: str, symbols: Collection[str]) -> bool:
    """Whether this is an inequality or a definition, beside others that hold the answer."""
    if not _has_value(others, symbols):
        return False
    if _INEQUALITY.search(masked(statement)):
        return bool(re.match(rf"(?:[\d.]+ ?<=? ?)?{NAME}", statement))
    defined = re.match(rf"({NAME}) ?=", statement)
    used = re.sub(rf"{NAME} ?=", "", others)
    return bool(
        symbols and defined and (defined[1] in symbols or defined[1] in re.findall(NAME, used))
    )


def _sort_sides(statement: str, symbols: Collection[str], said: Said) -> None:
    if bounded := re.match(r"[^<>!]*=[^<>!]*(?=[<>])", masked(statement)):  # ρ = 0.8 < 1
        statement = statement[: bounded.end()]
    if _INEQUALITY.search(masked(statement)):
        raise Refused("Give a value, not an inequality.")
    pieces = split(_EQUALS, re.sub(r"(?i)^or ", "", statement))
    sides, links = pieces[::2], pieces[1::2]
    valued = [i for i, side in enumerate(sides) if _has_value(side, symbols)]
    if not valued and statement.lower().startswith("or "):
        raise Unclear("That offers two answers. Which one is yours?")
    if not valued:
        said.remarks.append(statement)
        return
    last = valued[-1]
    said.values.append(sides[last])
    for i, (side, link) in enumerate(zip(sides[:last], links, strict=False)):
        if (
            i
            and re.search(r"\d.*[\w)%] [A-Z]\w?$|\d [A-Z]\w?$", side)
            and not is_expression(side, symbols)
        ):
            raise Unclear("That gives two quantities. Which one is your answer?")
        is_symbol = i == 0 and re.fullmatch(rf"{NAME}(?:\([\w, ]*\))?", side)
        is_subject = link != "=" and side[:1].isalpha() and not is_expression(side, symbols)
        (said.names if is_symbol or is_subject or i not in valued else said.working).append(side)
    for side, link in zip(sides[last + 1 :], links[last:], strict=True):
        is_name = link == "=" and re.fullmatch(rf"{NAME}(?:\(.*\))?", side)
        (said.names if is_name else said.remarks).append(side)
