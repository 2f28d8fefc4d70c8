"""From birth and death rates to the steady state, one step a method."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import sympy as sp

from qtheory.core import validation
from qtheory.core.errors import UnstableQueueError
from qtheory.models.birth_death.any_rates import BirthDeath
from qtheory.symbolic.algebra import tidy, total
from qtheory.symbolic.notation import n, p
from qtheory.symbolic.regimes import Regime, split


class Chain:
    """A birth-death chain with symbolic rates.

    Parameters
    ----------
    birth_rate, death_rate
        Expressions in ``n``, or functions that return one. Write cases with ``Min``, ``Max`` or
        ``Piecewise``. The death rate in state 0 is zero whatever its formula says.
    capacity
        The last state, a whole number or a symbol.

    Notes
    -----
    Results hold where the sums converge, which :meth:`stability` states. A geometric sum with a
    symbolic capacity comes in its form for a ratio other than 1.
    """

    def __init__(self, *, birth_rate: Any, death_rate: Any, capacity: Any = None) -> None:
        self.birth_rate = _in_n("birth_rate", birth_rate)
        self.death_rate = _in_n("death_rate", death_rate)
        if capacity is not None and not getattr(capacity, "free_symbols", None):
            capacity = validation.whole("capacity", capacity)
        self.capacity = capacity

    def birth(self, state: Any) -> sp.Expr:
        """The rate from ``state`` to the next one up."""
        closed = state == -1 or state == self.capacity
        return sp.S.Zero if closed else self.birth_rate.subs(n, state)

    def death(self, state: Any) -> sp.Expr:
        """The rate from ``state`` to the next one down."""
        closed = state == 0 or state - 1 == self.capacity
        return sp.S.Zero if closed else self.death_rate.subs(n, state)

    def balance(self, state: Any = n) -> sp.Eq:
        """Flow out of ``state`` equals flow into it."""
        leaving = (self.birth(state) + self.death(state)) * p[state]
        entering = self.birth(state - 1) * p[state - 1] + self.death(state + 1) * p[state + 1]
        return sp.Eq(leaving, entering)

    def cut(self, state: Any = n) -> sp.Eq:
        """Flow up equals flow down, across the cut just above ``state``."""
        return sp.Eq(self.birth(state) * p[state], self.death(state + 1) * p[state + 1])

    def solve_cuts(self) -> sp.Eq:
        """``p[n]`` as a multiple of ``p[0]``."""
        return sp.Eq(p[n], self._by_cases(p[0]), evaluate=False)

    def stability(self) -> Any:
        """The ratio test's condition for the probabilities to have a finite sum."""
        if self._weights[-1].until != sp.oo:
            return sp.true
        limit = sp.limit(self._ratios[-1].formula, n, sp.oo)
        return sp.S(not self._total_weight.has(sp.oo)) if limit == 1 else limit < 1

    def normalize(self) -> sp.Eq:
        """``p[0]``, from the probabilities adding up to 1."""
        if self.stability() == sp.false:
            raise UnstableQueueError(
                f"The weights have no finite sum, for each is {self._ratios[-1].formula} times the "
                "one before. A steady state needs that load to fall below 1, or a capacity."
            )
        whole = self._total_weight
        return sp.Eq(p[0], 1 / whole if whole.has(sp.Sum) else tidy(1 / whole), evaluate=False)

    def probability(self, state: Any = n) -> sp.Expr:
        """The steady-state probability of ``state``."""
        return self._by_cases(self.normalize().rhs).subs(n, state)

    def expect(self, function: Any, *, start: Any = 0) -> sp.Expr:
        """The sum of ``function * p[n]`` over the states from ``start`` on."""
        empty = self.normalize().rhs
        return tidy(self.sum(function, start=start).subs(p[0], empty))

    def sum(self, function: Any = 1, *, start: Any = 0) -> sp.Expr:
        """Like :meth:`expect`, but left as a multiple of ``p[0]``."""
        function = _in_n("function", function)
        pieces = []
        for after, until, weight in self._weights:
            last = until if until == self._weights[-1].until else until - 1
            if sp.S(start - last).is_positive:
                continue
            first = sp.Max(after, start)
            if first.has(sp.Max):
                raise ValueError(f"Cannot tell whether start = {start} lies before {after}")
            piece = total(function * weight, (n, first, last))
            pieces.append(piece if piece.has(sp.Sum) else tidy(piece))
        return p[0] * sp.Add(*pieces)

    def model(self, values: Mapping[sp.Symbol, Any], *, servers: Any = None) -> BirthDeath:
        """The package's numerical model of these rates, with ``values`` for their symbols."""
        birth, death = (
            sp.lambdify(n, rate.subs(values), "math") for rate in (self.birth_rate, self.death_rate)
        )
        capacity = None if self.capacity is None else sp.S(self.capacity).subs(values)
        return BirthDeath(birth_rate=birth, death_rate=death, capacity=capacity, servers=servers)

    @cached_property
    def _ratios(self) -> list[Regime]:
        """``p[n] / p[n - 1]``, from the cut equation."""
        cut = self.cut(n - 1)
        ratio = (cut.lhs / p[n - 1]) / (cut.rhs / p[n])
        return split(ratio, sp.oo if self.capacity is None else sp.S(self.capacity))

    @cached_property
    def _weights(self) -> list[Regime]:
        """``p[n] / p[0]``. Each formula holds at both ends of its regime."""
        k = sp.Dummy("k", integer=True, positive=True)
        weights, reached = [], sp.S.One
        for after, until, ratio in self._ratios:
            if ratio == 0:
                break
            stop = _last_reached(ratio, after, until)
            constant, varying = sp.factor(ratio).as_independent(n, as_Add=False)
            if constant.could_extract_minus_sign():
                constant, varying = -constant, -varying
            product = _product(varying.subs(n, k), k, after)
            weights.append(Regime(after, stop, reached * constant ** (n - after) * product))
            if stop != until or until == sp.oo:
                break
            reached = weights[-1].formula.subs(n, until)
        return weights or [Regime(sp.S.Zero, sp.S.Zero, sp.S.One)]

    @cached_property
    def _total_weight(self) -> sp.Expr:
        return self.sum().subs(p[0], 1)

    def _by_cases(self, factor: sp.Expr) -> sp.Expr:
        cases = [(factor * weight, n <= until) for _, until, weight in self._weights]
        if self._weights[-1].until.is_Integer:
            return sp.Piecewise(*cases, (0, True))
        return sp.Piecewise(*cases[:-1], (cases[-1][0], True))


def _in_n(name: str, rate: Any) -> sp.Expr:
    try:
        if callable(rate) and not isinstance(rate, sp.Expr):
            rate = rate(n)
        expression = sp.sympify(rate, strict=True)
    except (TypeError, sp.SympifyError) as error:
        raise ValueError(
            f"{name} must be a SymPy expression in n. For cases, use Min, Max or Piecewise."
        ) from error
    if expression.is_negative:
        raise ValueError(f"{name} cannot be negative, as {expression} is")
    # A reader's own Symbol("n") is not ours unless its assumptions happen to match.
    return expression.subs({each: n for each in expression.free_symbols if str(each) == "n"})


def _last_reached(ratio: sp.Expr, after: sp.Expr, until: sp.Expr) -> sp.Expr:
    """``until``, or the earlier state at which the birth rate has fallen to zero."""
    stops = [root - 1 for root in sp.solve(sp.numer(sp.together(ratio)), n) if root.is_integer]
    ahead = [stop for stop in stops if (stop - after).is_nonnegative]
    return next((stop for stop in ahead if until == sp.oo or (until - stop).is_positive), until)


def _product(factor: sp.Expr, k: sp.Symbol, after: sp.Expr) -> sp.Expr:
    """The product of ``factor`` for k from ``after + 1`` to n."""
    result = sp.S.One
    sign, parts = sp.factor(factor).as_coeff_mul()
    for part in parts:
        base, power = part.as_base_exp()
        if power.is_Integer and base.diff(k) == 1 and (k - base - after).is_positive:
            sign, base = sign * (-1) ** power, -base
        if power.is_Integer and base.diff(k) == -1:
            # SymPy would give a rising factorial of a negative number, with alternating signs.
            top = base.subs(k, after + 1)
            result *= (sp.factorial(top) / sp.factorial(top - n + after)) ** power
        else:
            result *= sp.product(part, (k, after + 1, n))
    return sign ** (n - after) * result
