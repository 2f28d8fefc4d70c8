"""Find a rate of decay."""

from collections.abc import Callable


def boundary(holds: Callable[[float], bool], high: float) -> float:
    """The largest x below ``high`` at which a condition holds that is true from 0 up to there.

    An overflow counts as the condition failing.

    >>> round(boundary(lambda x: x * x < 2, 10), 12)
    1.414213562373
    """
    low = 0.0
    while high - low > 1e-15 * high:
        middle = (low + high) / 2
        try:
            inside = holds(middle)
        except OverflowError:
            inside = False
        low, high = (middle, high) if inside else (low, middle)
    return low
