"""Make a Station or Network from a model's description of itself, which holds no formula."""

import dataclasses
import reprlib

from qtheory.core.arithmetic import has_symbols
from qtheory.models.base import Model
from qtheory.simulation.kernel.state import WHOLE
from qtheory.simulation.network import Network
from qtheory.simulation.station import Station

#: Besides Python's special names, what a subclass can redefine and still be the same queue.
_HARMLESS = {"_abc_impl", "_repr_html_", "_table"}


def describe(model: object) -> Station | Network:
    """The general description of a model, which is what the simulator runs."""
    if isinstance(model, Station | Network):
        return model
    if not isinstance(model, Model):
        raise ValueError(
            f"model must be a model, a Station or a Network, not {reprlib.repr(model)}"
        )
    if model._part_of is not None:
        return describe(model._part_of[0])
    _require_own_description(type(model))
    _require_numbers(model)
    arguments = model._simulated_as()
    if arguments is None:
        raise _undescribed(type(model))
    if "stations" not in arguments:
        return Station(**arguments)
    return Network(**arguments | {"stations": [Station(**each) for each in arguments["stations"]]})


def scope_of(model: object) -> int:
    """Which part of its description a model is: a class or a station runs inside its whole."""
    return model._part_of[1] + 1 if isinstance(model, Model) and model._part_of else WHOLE


def _require_own_description(kind: type[Model]) -> None:
    """Refuse a subclass that may be another queue than the one its parent describes."""
    parent = next(each for each in kind.__mro__ if "_simulated_as" in vars(each))
    if parent is Model:
        raise _undescribed(kind)
    inherited = _field_names(parent)
    changes = [f"adds the field {name}" for name in _field_names(kind) if name not in inherited]
    # A parameter may get a new default, since the description reads its value from the model.
    guarded = set(dir(parent)) - _HARMLESS - set(inherited)
    for each in kind.__mro__:
        if each not in parent.__mro__:
            overridden = (name for name in vars(each) if name in guarded)
            changes += [f"overrides {name}" for name in overridden if not name.startswith("__")]
    if changes:
        raise _undescribed(
            kind,
            f" It {' and '.join(changes)}, so it may not be the queue that {parent.__name__} is.",
        )


def _require_numbers(model: Model) -> None:
    for name in _field_names(type(model)):
        value = getattr(model, name)
        if any(map(has_symbols, value if isinstance(value, tuple) else [value])):
            raise ValueError(f"A simulation needs numbers, but {name} is {value}")


def _field_names(kind: type) -> list[str]:
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return [field.name for field in fields]


def _undescribed(kind: type, reason: str = "") -> ValueError:
    return ValueError(
        f"{kind.__name__} has not said how it is simulated.{reason} Simulate a Station that "
        f"describes it, or give {kind.__name__} a method _simulated_as that returns the "
        "arguments of that Station as a dict."
    )
