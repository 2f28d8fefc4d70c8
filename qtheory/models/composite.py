"""What models made of parts share: the classes of a priority queue, the stations of a network."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from qtheory.core.arithmetic import Number
from qtheory.core.display import Table
from qtheory.models.base import Means, Model

_COLUMNS = ("throughput", "utilization", "L", "Lq", "W", "Wq")


class Composite(Model):
    """A model that shows as a table with a row for each part, and one for the whole."""

    _part_name: ClassVar[str]

    @property
    @abstractmethod
    def _parts(self) -> Sequence[Model]: ...

    def _combined(
        self, rate: Number, *, utilization: Number | None = None, prob_wait: Number | None = None
    ) -> Means:
        """Little's law for the whole, through which customers pass at ``rate``."""
        parts = [part._means for part in self._parts if part._means.admitted_rate != 0]
        lift = self._arithmetic.lift
        present = (lift(part.admitted_rate) * lift(self._known("W", part.W)) for part in parts)
        waiting = (lift(part.admitted_rate) * lift(self._known("Wq", part.Wq)) for part in parts)
        return Means(
            admitted_rate=rate,
            W=sum(present) / rate,
            Wq=sum(waiting) / rate,
            utilization=utilization,
            prob_wait=prob_wait,
        )

    def _table(self) -> Table:
        if not self.is_stable:
            return super()._table()
        rows = []
        for label, model in [*enumerate(self._parts), ("All", self)]:
            measures = model.measures()
            rows.append([label, *(measures.get(column, "") for column in _COLUMNS)])
        return Table([self._part_name, *_COLUMNS], rows, type(self).__name__)
