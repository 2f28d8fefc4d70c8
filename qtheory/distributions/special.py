"""Special functions in floats, with small relative error in both tails.

The standard library lacks them, and mpmath's are too slow to integrate in a browser.
"""

import cmath
import math
from statistics import NormalDist

normal_quantile = NormalDist().inv_cdf


def normal_sf(z: float) -> float:
    """P(Z > z) for a standard normal Z."""
    return math.erfc(z / math.sqrt(2)) / 2


def normal_pdf(z: float) -> float:
    """The standard normal density."""
    return math.exp(-z * z / 2) / math.sqrt(math.tau)


def poisson_term(k: float, mean: float) -> float:
    """``exp(-mean) * mean**k / k!`` for any real k above -1."""
    if mean == 0:
        return 0.0 if k > 0 else 1.0 if k == 0 else math.inf
    if mean == math.inf:
        return 0.0
    if k < 100 or mean < k / 2:
        return math.exp(min(k * math.log(mean) - mean - math.lgamma(k + 1), 709))
    # Stirling's series, in which the three large logarithms have cancelled on paper.
    gap = (mean - k) / k
    correction = (1 / 12 - (1 / 360 - 1 / (1260 * k * k)) / (k * k)) / k
    return math.exp(k * (math.log1p(gap) - gap) - correction) / math.sqrt(math.tau * k)


def gamma_tails(shape: float, x: float) -> tuple[float, float]:
    """P(X <= x) and P(X > x) for a gamma law of scale 1."""
    front = poisson_term(shape, x)
    if front == 0:
        return (0.0, 1.0) if x < shape else (1.0, 0.0)
    if x < shape + 1:
        total, term, n = 1.0, 1.0, shape
        while term > 1e-17 * total:
            n += 1
            term *= x / n
            total += term
        lower = min(front * total, 1.0)
        return lower, 1 - lower
    # Legendre's continued fraction, by Lentz's method.
    b = x + 1 - shape
    c, d, step, i = math.inf, 1 / b, 0.0, 0
    fraction = d
    while abs(step - 1) > 1e-15:
        i += 1
        a = i * (shape - i)
        b += 2
        c, d = b + a / c, 1 / (b + a * d)
        step = c * d
        fraction *= step
    upper = shape * front * fraction
    return 1 - upper, upper


def complex_log1p(z: complex) -> complex:
    """``log(1 + z)``, accurate for small z."""
    if abs(z) > 0.5:
        return cmath.log(1 + z)
    x, y = z.real, z.imag
    return complex(math.log1p(x * (2 + x) + y * y) / 2, math.atan2(y, 1 + x))


def complex_expm1(z: complex) -> complex:
    """``exp(z) - 1``, accurate for small z."""
    return cmath.exp(z) - 1 if abs(z) > 0.5 else 2 * cmath.exp(z / 2) * cmath.sinh(z / 2)
