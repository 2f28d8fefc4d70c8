"""Let a function of numbers take lists and arrays too, without importing NumPy for it."""

import sys
from collections.abc import Callable, Iterator, MappingView, Sequence
from typing import Any

from qtheory.core.containers import plain


def elementwise(function: Callable[..., Any], *arguments: Any) -> Any:
    """Apply ``function`` to each element: lists give a list, arrays an array of the same shape.

    >>> elementwise(pow, [1, 2, 3], 2)
    [1, 4, 9]
    """
    if all(type(argument) in (int, float) for argument in arguments):
        return function(*arguments)
    values = [_unpacked(argument) for argument in arguments]
    if any(map(_is_array, arguments)):
        numpy = sys.modules["numpy"]
        arrays = [numpy.array(value, dtype=object) for value in values]
        grid = numpy.broadcast(
            *(
                array.reshape(given.shape) if _is_array(given) else array
                for array, given in zip(arrays, arguments, strict=True)
            )
        )
        return numpy.array([function(*point) for point in grid]).reshape(grid.shape)
    lengths = {len(value) for value in values if _is_list(value)}
    if not lengths:
        return function(*values)
    if len(lengths) > 1:
        raise ValueError(f"lists must have the same length, not {sorted(lengths)}")
    return [
        elementwise(function, *(each[i] if _is_list(each) else each for each in values))
        for i in range(lengths.pop())
    ]


def _unpacked(value: Any) -> Any:
    if isinstance(value, Iterator | MappingView):
        return [*value]  # type: ignore[misc]
    return plain("The argument", value)


def _is_array(value: Any) -> bool:
    return hasattr(value, "__array__") and getattr(value, "ndim", 0) > 0


def _is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray)
