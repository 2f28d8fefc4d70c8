"""Read a number with its unit, and convert it to the unit that the question asks for.

>>> read_quantity("The wait is about 1 h 30 min (90 min)", "hours").value
1.5
"""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from qtheory.exercises.english import LINKS, in_figures, require_harmless
from qtheory.exercises.expressions import FUNCTIONS, NUMBER, expression_of
from qtheory.exercises.notation import standardize
from qtheory.exercises.times import KINDS, NAMES_A_UNIT, Unit, unit_in, with_plain_times
from qtheory.exercises.verdict import Refused, Unclear
from qtheory.exercises.wording import Said, take_apart

_CALL = rf"(?:{'|'.join(f for f in FUNCTIONS if f != 'min')})(?![a-z])|min(?=\(.*,)"
_MATHEMATICS = rf"{NUMBER}|(?<![a-z])(?:{_CALL}|(?:e|pi)(?![a-z]))|[()]"
# Arithmetic runs until a word, and an operator just before the word is the word's: 3/h.
_STATED = re.compile(
    rf"(?i)(?P<before>(?:[a-z][a-z'.]* )*?)"
    rf"(?P<number>(?:[-+*/^, ]*(?>{_MATHEMATICS})(?:%|!)?)+)(?P<after>.*)"
)
# A calculation with rounded figures in it need not give exactly the result that follows it.
_AGREEMENT = 0.005


@dataclass(frozen=True)
class Quantity:
    """What was typed, in the question's unit.

    ``digits`` counts the significant digits of a plain decimal, and ``last_place`` is the worth
    of the last of them. Both are 0 for a calculation, such as 2/3. ``factor`` is what a unit or a
    percent sign multiplied it by. ``perhaps`` is a less likely reading of the same text.
    """

    value: float
    digits: int = 0
    last_place: float = 0
    has_unit: bool = False
    factor: float = 1
    is_percentage: bool = False
    perhaps: "Quantity | None" = None


def read_quantity(text: str, unit: str) -> Quantity:
    """The quantity that ``text`` gives. A bare number is taken to be in ``unit``."""
    text = standardize(text)
    # The author's own words go first, as "thousand calls" would otherwise scale the number.
    if label := unit_in(standardize(unit)).rest:
        text = re.sub(rf"(?i)(?<=[\d)]) {re.escape(label)}(?!\w)", "", text)
    text = with_plain_times(in_figures(text))
    if in_figures(unit) == "%":
        text, unit = text.replace("%", ""), ""
    if re.fullmatch(r"\d+(:\d\d)+", text) and unit_in(unit).power == 1:
        raise Unclear("Is that hours and minutes, or minutes and seconds? Write 1 h 30 min.")
    as_product, as_restated = (take_apart(text, restating=flag) for flag in (False, True))
    if not as_restated.values:
        expression_of(text)
        raise Refused("Give a number, such as 0.25 or 1/4.")
    if as_product == as_restated:
        return _agreed(as_product, unit)
    try:
        restated = _agreed(as_restated, unit)
    except Refused:
        if re.search(r" \([\d./ ]+\)(?! ?[-+*/^])", text) and len(as_restated.values) == 2:
            raise Unclear("Which is your answer? If that is a product, write * in it.") from None
        return _agreed(as_product, unit)
    with suppress(Refused):
        return replace(restated, perhaps=_agreed(as_product, unit))
    return restated


def _agreed(said: Said, unit: str) -> Quantity:
    """The most telling of the values said, provided that the others are roundings of it."""
    wanted = unit_in(unit)
    if not said.values:
        raise Refused("Give a number, such as 0.25 or 1/4.")
    for remark in said.remarks:
        require_harmless(unit_in(remark).rest, allowed=wanted.rest.lower().split())
    # "Wait in minutes: 45" and "45 (minutes)" give the unit apart from the number.
    names = [x for x in said.names if NAMES_A_UNIT.search(x) and not re.search(r"\d", x)]
    named = [each for each in map(unit_in, names) if each.power == wanted.power != 0]
    apart = [each for each in map(unit_in, said.remarks) if each.power] + named
    found = [_stated(value, wanted, apart) for value in said.values]
    for side in said.working:
        with suppress(Refused):
            found.append(_stated(side, wanted, apart))
    best = min(found, key=lambda x: (not x.has_unit, x.digits == 1, not x.digits, x.last_place))
    factors = {each.factor for each in found}
    for other in found:
        # In "0.75 * 60 = 45 min", the bare side is in minutes too.
        bare = not (other.has_unit or other.is_percentage)
        scales = factors | {1} if bare else {1}
        if not any(_agree(best, other, scale, said.has_alternatives) for scale in scales):
            raise Unclear("Those values differ. Which one is your answer?")
    return best


def _agree(one: Quantity, other: Quantity, factor: float, are_alternatives: bool) -> bool:
    allowed = max(one.last_place, other.last_place * factor) * 0.500001
    if 1 in (one.digits, other.digits):
        # "3.27, about 3" says one thing, but "0.75 (1)" and "3.27 or 3" say two.
        finer = min(one.last_place, other.last_place * factor) * 0.500001
        allowed = min(allowed, finer if are_alternatives else abs(one.value) / 10)
    slack = 1e-12 if one.digits and other.digits else _AGREEMENT
    return abs(one.value - other.value * factor) <= allowed + slack * abs(one.value)


def _stated(text: str, wanted: Unit, apart: list[Unit]) -> Quantity:
    """One number with the words before and after it."""
    if not (parts := _STATED.fullmatch(text)):
        expression_of(text)
        raise Refused("Give a number, such as 0.25 or 1/4.")
    before, number, after = parts.groups()
    if before and re.match("[-+*/^] ", number):
        raise Unclear(f"Is “{number[0]}” part of the value? Give the final value alone.")
    is_cut_short = bool(re.match(r"\.\.", after))
    after = re.sub(r"^-(?=[a-z]{3})", "", after.lstrip(".")).strip()
    is_percentage = "%" in number
    label = wanted.rest.lower()
    typed = unit_in(after)
    leading = unit_in(before) if NAMES_A_UNIT.search(before) else Unit(0, 1, before)
    if typed.power == 1:
        typed = replace(typed, rest=re.sub(r"(?i)(?:\bper |/ ?)(?=[a-z]{3})", "", typed.rest))
    if not typed.power and wanted.power == 1 and after and after.split()[0].lower() not in LINKS:
        raise Refused(f"“{after.split()[0][:20]}” is no unit that the checker knows.")
    # What is counted may be cut short: W for watts.
    short = [label[:length] for length in range(1, len(label) + 1)]
    require_harmless(f"{leading.rest} {typed.rest}", allowed=[*label.split(), *short])
    units = [each for each in (typed, leading, unit_in(typed.rest)) if each.power] or apart
    if wrong := next((each for each in units if each.power != wanted.power), None):
        raise Refused(
            f"That is {KINDS[wrong.power]}, and the question asks for {KINDS[wanted.power]}."
        )
    if len({each.seconds for each in units}) > 1:
        raise Unclear("That names two units. Which one is the number in?")
    if is_percentage and wanted.power:
        raise Refused(f"That is a percentage, and the question asks for {KINDS[wanted.power]}.")
    quantity = _measured(number.strip(), units[0].seconds / wanted.seconds if units else 1)
    quantity = replace(quantity, has_unit=bool(units))
    if is_cut_short:
        halfway = quantity.value + math.copysign(quantity.last_place / 2, quantity.value)
        return replace(quantity, perhaps=replace(quantity, value=halfway))
    return quantity


def _measured(number: str, factor: float) -> Quantity:
    value = expression_of(number)({}) * factor
    if re.fullmatch(r"[\d.]+!", number):
        raise Unclear("Is that a factorial? Give the number without the “!”.")
    if value < 0 and re.fullmatch(r"[\d.]+-[\d.]+%?", number):
        raise Unclear("Is that a range? Give one number.")
    is_percentage = number.rstrip(")").endswith("%")
    quantity = Quantity(value, factor=factor / 100**is_percentage, is_percentage=is_percentage)
    plain = re.sub(r" ?\* ?10\^\(?([-+]?\d+)\)?", r"e\1", number).strip("()").removesuffix("%")
    if value == 0 or not re.fullmatch(rf"[-+]?{NUMBER}", plain) or len(plain) > 20:
        return quantity
    digits = Decimal(plain).as_tuple().digits
    last_place = abs(value) / int("".join(map(str, digits)))
    return replace(quantity, digits=len(digits), last_place=last_place)
