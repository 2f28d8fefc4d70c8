"""Read the containers of NumPy, pandas and SymPy as plain lists, without importing any of them."""

import datetime
import reprlib
import sys
from collections.abc import Iterable, Mapping
from typing import Any


def refuse_clock_values(name: str, value: Any) -> None:
    """Refuse a duration or a date, or an array of them: NumPy would give their nanoseconds."""
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "m" or isinstance(value, datetime.timedelta):
        what, example = "timedeltas", "x"
    elif kind == "M" or isinstance(value, datetime.date | datetime.time):
        what, example = "dates or times of day", "(x - start)"
    else:
        return
    raise ValueError(
        f"{name} must be given in plain numbers, not {what}. Divide by your unit of time, as in "
        f"{example} / numpy.timedelta64(1, 'm') for minutes."
    )


def plain(name: str, value: Any) -> Any:
    """An array, table, matrix or NumPy scalar as Python's own lists and numbers."""
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):
        value = value.to_numpy()
    refuse_clock_values(name, value)
    masks = sys.modules.get("numpy.ma")
    if masks is not None and masks.isMaskedArray(value) and masks.is_masked(value):
        raise ValueError(f"{name} has masked entries: fill them in, or drop them with compressed()")
    dtype = getattr(value, "dtype", None)
    if dtype is not None and getattr(dtype, "kind", None) == "f" and dtype.itemsize < 8:
        # Read as printed: widened bit for bit, a float32 0.1 would be 0.10000000149.
        value = sys.modules["numpy"].asarray(value).astype(str).astype(float)
    return value.tolist() if hasattr(value, "tolist") and not isinstance(value, type) else value


def entries(name: str, values: Any) -> list[Any]:
    """The entries of a list, in order. A table counts as one if it is a single column."""
    found = _in_order(name, values)
    shape: tuple[int, ...] = tuple(getattr(values, "shape", ()))
    if len(shape) < 2 or not found:
        return found
    if shape[1:] == (1,):
        return [entry for (entry,) in found]
    if hasattr(values, "columns"):
        raise ValueError(
            f"{name} must be one column, not a table of {shape[1]}. "
            f"Choose it, as in table[{next(iter(values.columns), '')!r}]."
        )
    if len(shape) == 2 and shape[0] == 1:
        return list(found[0])
    raise ValueError(f"{name} must be a flat list, not an array of shape {shape}")


def rows(name: str, table: Any) -> list[Any]:
    """The rows of a square table, whose rows and columns stand for the same things."""
    if hasattr(table, "columns") and hasattr(table, "index"):
        down, across = list(table.index), list(table.columns)
        if down != across and set(down) & set(across):
            raise ValueError(
                f"{name} must have the same labels in the same order on its rows and columns, "
                f"not {reprlib.repr(down)} and {reprlib.repr(across)}"
            )
    return _in_order(name, table)


def _in_order(name: str, values: Any) -> list[Any]:
    if isinstance(values, set | frozenset) or getattr(values, "is_FiniteSet", False) is True:
        raise ValueError(
            f"{name} must be a list in square brackets, not a set, which has no order or repeats"
        )
    found = plain(name, values)
    if isinstance(found, str | bytes | bytearray | Mapping) or not isinstance(found, Iterable):
        raise ValueError(f"{name} must be a list, not {reprlib.repr(values)}")
    return list(found)
