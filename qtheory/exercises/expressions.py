"""Read bare arithmetic, as ``standardize`` writes it. Typed text is never run as Python.

Everything is evaluated in floats, so no input takes long: 9^9^9 overflows at once.

>>> expression_of("2lambda(1 - rho)^2", ["lambda", "rho"])({"lambda": 3, "rho": 0.5})
1.5
"""

import math
import operator
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from qtheory.exercises.notation import standardize
from qtheory.exercises.verdict import Refused, Unclear

#: A formula, as a function of its symbols' values.
Expression: TypeAlias = Callable[[Mapping[str, float]], float]

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

_MAX_DEPTH = 25
_CONSTANTS = {"e": math.e, "pi": math.pi}
_NICKNAMES = {"lambda": ("lamda", "lmbda", "lambd", "lamb", "lam"), "rho": ("ro",)}
_OF_ONE: dict[str, Callable[..., float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
    "factorial": lambda n: math.gamma(n + 1),
    "ceil": lambda x: float(math.ceil(x)),
    "floor": lambda x: float(math.floor(x)),
}
_OF_TWO: dict[str, Callable[..., float]] = {"min": min, "max": max, "pow": math.pow}
FUNCTIONS = (*_OF_ONE, *_OF_TWO)
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_STARTS_A_FACTOR = ("number", "symbol", "constant", "function", "(")


class Undefined(Refused):
    """A formula that has no value at the point asked for."""


def expression_of(text: str, symbols: Collection[str] = ()) -> Expression:
    """The formula that ``text`` spells. Raises Refused or Unclear, with words for the reader."""
    expression = _Parser(list(_tokens(text, symbols))).whole()

    def guarded(point: Mapping[str, float]) -> float:
        try:
            return expression(point)
        except OverflowError:
            raise Refused("That is too large to work out.") from None
        except ZeroDivisionError:
            raise Undefined("That divides by zero.") from None
        except ValueError:
            raise Undefined("That has no real value.") from None

    return guarded


def is_expression(text: str, symbols: Collection[str] = ()) -> bool:
    """Whether ``text`` is mathematics and nothing else, even if it has two readings."""
    try:
        expression_of(text, symbols)
    except Refused as error:
        return isinstance(error, Unclear)
    return True


def symbol_named(text: str, symbols: Collection[str]) -> str:
    """The symbol that ``text`` spells in any of its spellings, or else ``text``."""
    with suppress(Refused):
        [first, *others] = _tokens(text, symbols)
        if first.kind == "symbol" and not others:
            return first.text
    return text


class _Token(NamedTuple):
    kind: str
    text: str


def _tokens(text: str, symbols: Collection[str]) -> Iterator[_Token]:
    names = {name: _Token("constant", name) for name in _CONSTANTS}
    names |= {name: _Token("function", name) for name in FUNCTIONS}
    for symbol in symbols:
        spelt = standardize(symbol)
        names.setdefault(re.sub(r"\W", "", spelt) or spelt, _Token("symbol", symbol))  # ES2
        for spelling in (*_NICKNAMES.get(spelt, ()), spelt.replace("^2", "^(2)"), spelt):
            names[spelling] = _Token("symbol", symbol)
    rest = text
    while rest := rest.lstrip():
        if number := re.match(NUMBER, rest, re.ASCII):
            token, length = _Token("number", number[0]), number.end()
        elif rest[0] in "+-*/^()!%,":
            token, length = _Token(rest[0], rest[0]), 1
        elif found := [name for name in names if rest.lower().startswith(name.lower())]:
            # The longest name wins, so that "cmu" is c times mu. Case only settles ties.
            name = max(found, key=lambda name: (len(name), rest.startswith(name)))
            token, length = names[name], len(name)
        else:
            raise _unknown(text, len(text) - len(rest), symbols)
        yield token
        rest = rest[length:]


def _unknown(text: str, position: int, symbols: Collection[str]) -> Refused:
    words = (word for word in re.finditer(r"[^\W\d]+|\S", text) if word.end() > position)
    advice = f"Use only {', '.join(symbols)}." if symbols else "Give a number, such as 0.25 or 1/4."
    return Refused(f"“{next(words)[0][:20]}” has no meaning here. {advice}")


def _applied(function: Callable[..., float], *arguments: Expression) -> Expression:
    return lambda point: _finite(function(*(argument(point) for argument in arguments)))


def _constant(value: float) -> Expression:
    return lambda _: _finite(value)


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError
    return value


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[_Token]) -> None:
        self._tokens = [*tokens, _Token("end", "")]
        self._at = 0
        self._depth = 0

    def whole(self) -> Expression:
        expression = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return expression

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def _take(self, *kinds: str) -> str:
        """The next token's text if it is of one of these kinds, or else nothing."""
        if self._next.kind not in kinds:
            return ""
        self._at += 1
        return self._tokens[self._at - 1].text

    def _expect(self, kind: str) -> None:
        if not self._take(kind):
            raise self._unexpected()

    def _unexpected(self) -> Refused:
        kinds = [token.kind for token in self._tokens]
        if kinds.count("(") != kinds.count(")"):
            return Refused("The brackets do not match.")
        if self._next.kind == "end":
            return Refused("Something is missing at the end.")
        return Refused(f"“{self._next.text}” is out of place. Give one number or formula.")

    def _sum(self) -> Expression:
        total = self._product()
        while sign := self._take("+", "-"):
            total = _applied(_OPERATORS[sign], total, self._product())
        return total

    def _product(self) -> Expression:
        product, sign = self._signed(), "*"
        while True:
            if self._next.kind in _STARTS_A_FACTOR:
                self._allow_unwritten_times(after=sign)
            elif not (sign := self._take("*", "/")):
                return product
            product = _applied(_OPERATORS[sign], product, self._signed())

    def _allow_unwritten_times(self, after: str) -> None:
        if after == "/":
            raise Unclear(
                "Is what follows the / all below the line? Write a/(b c) if so, or (a/b) c if not."
            )
        previous = self._tokens[self._at - 1]
        if self._next.kind == "number" and previous.kind != ")":
            raise Unclear(
                f"What goes between {previous.text} and {self._next.text}? "
                "Write * to multiply, ^ for a power or + to add."
            )

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise Refused("That is nested too deeply to read.")
        sign = self._take("+", "-")
        value = self._signed() if sign else self._power()
        self._depth -= 1
        return _applied(operator.neg, value) if sign == "-" else value

    def _power(self) -> Expression:
        is_e = self._next == ("constant", "e")
        base = self._atom()
        if self._take("!"):
            base = _applied(_OF_ONE["factorial"], base)
        if self._take("%"):
            base = _applied(operator.truediv, base, _constant(100))
        if not self._take("^"):
            return base
        # "rho^2 mu" has one usual reading; "e^-mu t" has two.
        may_run_on = is_e and self._next.kind != "("
        exponent = self._signed()
        if may_run_on and self._next.kind in _STARTS_A_FACTOR:
            raise Unclear("Where does the exponent end? Put it in brackets, as in e^(-a t).")
        return _applied(math.pow, base, exponent)

    def _atom(self) -> Expression:
        if text := self._take("number"):
            return _constant(float(text))
        if text := self._take("constant"):
            return _constant(_CONSTANTS[text])
        if text := self._take("symbol"):
            return operator.itemgetter(text)
        if text := self._take("function"):
            return self._call(text)
        self._expect("(")
        inside = self._sum()
        self._expect(")")
        return inside

    def _call(self, name: str) -> Expression:
        if name in _OF_TWO:
            self._expect("(")
            first = self._sum()
            self._expect(",")
            second = self._sum()
            self._expect(")")
            return _applied(_OF_TWO[name], first, second)
        bracketed = self._next.kind == "("
        argument = self._atom()
        if not bracketed and self._next.kind in (*_STARTS_A_FACTOR, "^"):
            raise Unclear(f"What does {name} apply to? Put it in brackets, as in {name}(2 a).")
        return _applied(_OF_ONE[name], argument)
