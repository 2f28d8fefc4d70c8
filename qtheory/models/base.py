"""The measures that every model shares, and Little's law between them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

from qtheory.core.arithmetic import Arithmetic, Number, Result, precise
from qtheory.core.display import Table
from qtheory.core.errors import NoFormulaError, UnstableQueueError
from qtheory.distributions.base import CountLaw, DurationLaw

#: What each measure means, in the order that tables show them.
MEASURES = {
    "offered_load": "work offered, in servers",
    "utilization": "share of time that a server is busy",
    "throughput": "customers served per unit of time",
    "L": "mean number in the system",
    "Lq": "mean number in line",
    "W": "mean time in the system",
    "Wq": "mean time in line",
    "prob_wait": "share of admitted customers who wait",
    "prob_block": "share of arrivals turned away",
    "prob_abandon": "share of admitted customers who give up",
}

#: The arguments of a ``Station``, or those of a ``Network`` with a description for each station.
Description: TypeAlias = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Means:
    """The few steady-state values from which the rest follow, as working values.

    None stands for a value that theory does not give.
    """

    admitted_rate: Number
    W: Number | None
    Wq: Number | None
    utilization: Number | None
    prob_wait: Number | None
    prob_block: Number = 0
    prob_abandon: Number = 0


class Model(ABC):
    """A queue in steady state.

    A subclass is a frozen, keyword-only dataclass of its parameters. It supplies ``_solve`` and
    whichever of the other underscored methods its theory has an answer for. With ``_simulated_as``
    it can be simulated, and with a line in ``qtheory/__init__.py`` it is public.
    """

    #: Whether the waits and line lengths are approximations.
    is_approximation: ClassVar[bool] = False

    @property
    def is_stable(self) -> bool:
        """Whether there is a steady state. Symbols are taken to allow one."""
        return self._overload() is None

    @property
    def offered_load(self) -> Result:
        """The work that arrives per unit of time: how many servers it would keep busy."""
        with precise():
            return self._result("offered_load", self._offered_load())

    @property
    def utilization(self) -> Result:
        """The share of time that a server is busy."""
        return self._result("utilization", self._means.utilization)

    @property
    @precise()
    def throughput(self) -> Result:
        """Customers served per unit of time."""
        means = self._means
        return self._result("throughput", means.admitted_rate * (1 - means.prob_abandon))

    @property
    def L(self) -> Result:
        """The mean number in the system."""
        return self._by_littles_law("L", self._means.W)

    @property
    def Lq(self) -> Result:
        """The mean number in line."""
        return self._by_littles_law("Lq", self._means.Wq)

    @property
    def W(self) -> Result:
        """An admitted customer's mean time in the system."""
        return self._result("W", self._means.W)

    @property
    def Wq(self) -> Result:
        """An admitted customer's mean time in line."""
        return self._result("Wq", self._means.Wq)

    @property
    def prob_wait(self) -> Result:
        """The share of admitted customers who have to wait."""
        return self._result("prob_wait", self._means.prob_wait)

    @property
    def prob_block(self) -> Result:
        """The share of arrivals who are turned away."""
        return self._result("prob_block", self._means.prob_block)

    @cached_property
    @precise()
    def number(self) -> CountLaw:
        """The law of the number in the system, at a random moment."""
        self._require_stable()
        return self._number()

    @cached_property
    @precise()
    def wait(self) -> DurationLaw:
        """The law of an admitted customer's time in line."""
        self._require_stable()
        return self._wait()

    @cached_property
    @precise()
    def sojourn(self) -> DurationLaw:
        """The law of an admitted customer's time in the system."""
        self._require_stable()
        return self._sojourn()

    def measures(self) -> dict[str, Result]:
        """Every mean value and share that theory gives for this model, by name."""
        found = {}
        for name in MEASURES:
            try:
                if hasattr(type(self), name):
                    found[name] = getattr(self, name)
            except NoFormulaError:
                continue
        return found

    @property
    @abstractmethod
    def _arithmetic(self) -> Arithmetic:
        """The arithmetic that the parameters ask for."""

    @abstractmethod
    def _solve(self) -> Means:
        """The steady state. Called once, at working precision, and only if there is one."""

    def _overload(self) -> str | None:
        """Why there is no steady state and what would give one, or None if there is one."""
        return None

    def _offered_load(self) -> Number | None:
        return None

    def _number(self) -> CountLaw:
        raise self._no_formula("the law of the number present")

    def _wait(self) -> DurationLaw:
        raise self._no_formula("the law of the wait")

    def _sojourn(self) -> DurationLaw:
        raise self._no_formula("the law of the time in the system")

    def _simulated_as(self) -> Description | None:
        """The queue as the simulator sees it. It holds parameters and never a formula.

        A subclass that adds a field or overrides a method of its parent must supply its own.
        """
        return None

    @property
    def _part_of(self) -> "tuple[Model, int] | None":
        """For a class or a station of a larger model: that model, and this one's index in it."""
        return None

    @cached_property
    @precise()
    def _means(self) -> Means:
        self._require_stable()
        return self._solve()

    def _require_stable(self) -> None:
        if (reason := self._overload()) is not None:
            raise UnstableQueueError(reason)

    def _no_formula(self, what: str) -> NoFormulaError:
        return NoFormulaError.about(f"{what} of this {type(self).__name__}")

    def _result(self, name: str, value: Number | None) -> Result:
        return self._arithmetic.lower(self._known(name, value))

    def _known(self, name: str, value: Number | None) -> Number:
        if value is None:
            raise self._no_formula(name)
        return value

    @precise()
    def _by_littles_law(self, name: str, time: Number | None) -> Result:
        return self._result(name, None if time is None else self._means.admitted_rate * time)

    def _store(self, **checked: Any) -> None:
        """Replace parameters by their checked forms, in ``__post_init__``."""
        self.__dict__.update(checked)

    def _table(self) -> Table:
        name = type(self).__name__
        try:
            rows = [[key, value, MEASURES[key]] for key, value in self.measures().items()]
        except UnstableQueueError as error:
            return Table([f"{name} has no steady state"], [[str(error)]])
        caption = f"{name} (an approximation)" if self.is_approximation else name
        return Table(["Measure", "Value", "Meaning"], rows, caption)

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
