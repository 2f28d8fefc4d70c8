"""Say which arguments a class takes, when it is called with the wrong ones."""

import functools
import inspect
from typing import Any, TypeVar

C = TypeVar("C", bound=type[Any])


def by_name(cls: C) -> C:
    """Decorate a class whose arguments are keywords.

    Python answers ``MM1(2, 3)`` with "takes 1 positional argument but 3 were given".
    """
    init = cls.__init__

    @functools.wraps(init)
    def explained(self: Any, *unnamed: Any, **named: Any) -> None:
        try:
            init(self, *unnamed, **named)
        except TypeError:
            parameters = inspect.signature(init).parameters
            names = [name for name, each in parameters.items() if each.kind is each.KEYWORD_ONLY]
            unknown = [name for name in named if name not in names]
            if not unnamed and not unknown:
                raise
            fault = f"has no argument {unknown[0]!r}" if unknown else "takes its arguments by name"
            call = ", ".join(f"{name}=..." for name in names)
            raise TypeError(f"{cls.__name__} {fault}. It takes {cls.__name__}({call}).") from None

    cls.__init__ = explained
    return cls
