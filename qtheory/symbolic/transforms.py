"""Moments from transforms that hold an unknown law.

SymPy's ``limit`` and ``series`` cannot see inside an undefined function. Near the point where it
equals 1, though, a transform is a power series in its moments, and that is all that they need.
"""

from collections.abc import Sequence
from itertools import dropwhile
from typing import Any

import sympy as sp

from qtheory.core import validation

# Stands for the terms left out of a series, so that an answer which needs them is refused.
_REST = sp.Dummy("rest")


def in_moments(
    expression: sp.Expr, transform: Any, moments: Sequence[Any], *, factorial: bool = False
) -> sp.Expr:
    """Write an undefined function as its series in ``moments``, ready for ``derivative_at``.

    Parameters
    ----------
    expression
        Anything that holds ``transform``, at any arguments.
    transform
        A ``sympy.Function`` that stands for a Laplace transform E[exp(-s S)].
    moments
        E[S], E[S**2] and so on, as far as they are needed.
    factorial
        If true, ``transform`` is a generating function E[z**X], and the moments are E[X],
        E[X (X - 1)] and so on.
    """

    def series(argument: sp.Expr) -> sp.Expr:
        step = argument - 1 if factorial else -argument
        return sp.Add(*(m * step**k / sp.factorial(k) for k, m in enumerate([1, *moments, _REST])))

    return expression.replace(transform, series)


def derivative_at(expression: sp.Expr, variable: sp.Symbol, point: Any, order: int) -> sp.Expr:
    """A derivative of a ratio of polynomials, at a point where the ratio may read 0/0.

    Order 0 gives the limit. This is the mean of a residual service time:

    >>> s, m1, m2 = sp.symbols("s m1 m2")
    >>> B = sp.Function("B")
    >>> residual = in_moments((1 - B(s)) / (m1 * s), B, [m1, m2])
    >>> -derivative_at(residual, s, 0, 1)
    m2/(2*m1)
    """
    order = validation.whole("order", order, least=0)
    step = sp.Dummy("step")
    shifted = sp.together(expression.subs(variable, point + step))
    if not shifted.is_rational_function(step):
        raise ValueError(
            f"expression must be a ratio of polynomials in {variable}: "
            "write each transform in it as a series, with in_moments"
        )
    above, below = (sp.Poly(part, step).all_coeffs()[::-1] for part in sp.fraction(shifted))
    divisor = list(dropwhile(lambda coefficient: coefficient == 0, below))
    shared = len(below) - len(divisor)
    if any(coefficient != 0 for coefficient in above[:shared]):
        raise ValueError(f"expression has no finite limit at {variable} = {point}")

    dividend = above[shared:] + [sp.S.Zero] * (order + 1)
    quotient: list[sp.Expr] = []
    for coefficient in dividend[: order + 1]:
        known = sum(q * d for q, d in zip(reversed(quotient), divisor[1:], strict=False))
        quotient.append(sp.cancel((coefficient - known) / divisor[0]))
    if quotient[-1].has(_REST):
        raise ValueError(f"the derivative of order {order} needs more moments than were given")
    return sp.factorial(order) * quotient[-1]
