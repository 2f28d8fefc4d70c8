"""Laplace inversion to a relative accuracy, by Euler summation along a well-placed line.

The Bromwich integral becomes an alternating series, whose partial sums are averaged with
binomial weights. Its error is absolute, so the line is put beside the saddle point: that
multiplies the function by an exponential which makes its value at t as large as any other.
mpmath's inversions do not do this, and take a thousand times as long.
"""

import math
from collections.abc import Callable
from operator import mul
from typing import TypeAlias

from qtheory.distributions.accuracy import AccuracyError, warn_inaccurate

Transform: TypeAlias = Callable[[complex], complex]

#: The line lies this far, over t, right of the saddle. Aliasing falls as exp(-2 * offset), and
#: rounding grows as exp(offset).
_OFFSET = 11.5
_BINOMIAL = [math.comb(13, k) / 2**13 for k in range(14)]
_MAX_TERMS = 50_000


def invert(transform: Transform, t: float, decay: float) -> float:
    """The value at t > 0 of a function that is never negative and falls as ``exp(-decay * t)``."""
    if decay * t > 800:
        return 0.0
    line = _saddle(transform, t, decay) + _OFFSET / t
    first = transform(line).real
    if first <= 0:
        return 0.0
    sums = [0.5]  # In units of the first term, which is the largest.

    def averaged(terms: int) -> float:
        for k in range(len(sums), terms + len(_BINOMIAL)):
            term = transform(complex(line, math.pi * k / t)).real / first
            sums.append(sums[-1] - term if k % 2 else sums[-1] + term)
        return float(sum(map(mul, _BINOMIAL, sums[terms:])))

    terms, previous = 28, averaged(14)
    while abs((value := averaged(terms)) - previous) > 1e-8 * abs(value) + 1e-14:
        terms, previous = 2 * terms, value
        if terms > _MAX_TERMS:
            raise AccuracyError.about("this law so near to what is almost a kink")
    scale = math.exp(min(line * t + math.log(first) - math.log(t), 700))
    if value < 1e-9 and scale > 1e-3:
        warn_inaccurate("the transform could not be inverted without cancellation")
    return scale * value


def _saddle(transform: Transform, t: float, decay: float) -> float:
    """Roughly the real s with the least Chernoff bound, ``exp(s * t) * transform(s)``."""
    best, least, step = 1.0, math.inf, 1.0
    while (value := transform(step / t - decay).real) > 1e-280:
        if (bound := step + math.log(value)) >= least:
            break
        best, least, step = step, bound, 2 * step
    return best / t - decay
