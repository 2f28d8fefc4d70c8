"""A reading's number as a person would say it."""

from qtheory.core.display import format_number

# Days are not here, as a day may be a working day.
_SMALLER_UNIT = {
    "hours": (60, "minutes"),
    "minutes": (60, "seconds"),
    "seconds": (1000, "ms"),
    "h": (60, "min"),
    "min": (60, "s"),
    "s": (1000, "ms"),
}
_TINY = 0.01


def quantity_text(number: float, unit: str) -> str:
    """A number with its unit. A tiny time takes a smaller one.

    >>> quantity_text(2.5, "min"), quantity_text(0.005, "min"), quantity_text(1e-12, "hours")
    ('2.5 min', '0.3 s', 'under 0.01 ms')
    """
    if 0 < number < _TINY and unit in _SMALLER_UNIT:
        factor, smaller = _SMALLER_UNIT[unit]
        return quantity_text(factor * number, smaller)
    if 0 < number < _TINY and unit == "ms":
        return f"under {_TINY} ms"
    return f"{format_number(number)} {unit}".rstrip()


def share_text(share: float) -> str:
    """A share of 1 as a percentage or, if that is tiny, as one in so many.

    >>> [share_text(share) for share in (0.25, 0, 3e-5, 8e-7, 1e-12)]
    ['25%', '0%', '1 in 33,300', '1 in 1.25 million', 'under 1 in a billion']
    """
    if not 0 < 100 * share < _TINY:
        return f"{format_number(100 * share)}%"
    if share < 1e-9:
        return "under 1 in a billion"
    many = float(f"{1 / share:.3g}")
    return f"1 in {many:,.0f}" if many < 1e6 else f"1 in {many / 1e6:,g} million"
