"""A chart as plain data, which Matplotlib or a web page then draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

Kind: TypeAlias = Literal["line", "step", "bars", "points"]


@dataclass(frozen=True)
class Series:
    """Points to draw as a "line", "bars", "points", or a "step" that holds each y to the next x."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    kind: Kind = "line"

    def __post_init__(self) -> None:
        if len(self.x) != len(self.y):
            raise ValueError(f"{self.label} has {len(self.x)} values of x, but {len(self.y)} of y")
        if self.kind not in get_args(Kind):
            raise ValueError(f"kind must be one of {', '.join(get_args(Kind))}; not {self.kind!r}")


@dataclass(frozen=True, kw_only=True)
class Chart:
    """A chart on numeric axes. ``description`` is its text alternative."""

    description: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    log_y: bool = False
    y_max: float | None = None
