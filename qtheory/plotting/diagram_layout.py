"""Where the parts of a transition diagram go. Neighbouring states are one unit apart."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp

from qtheory.symbolic import Chain
from qtheory.symbolic.printing import latex

RADIUS = 0.27
#: How far an arrow's curve is pulled aside, as a share of its length.
BEND = 0.4
#: The stretches of a cut's line, which leave gaps for the rates.
CUT_HEIGHTS = ((0.72, 0.95), (-0.4, 0.4), (-0.95, -0.72))

Point = tuple[float, float]


class State(NamedTuple):
    """A circle, with its label in LaTeX."""

    x: float
    label: str

    @property
    def is_long(self) -> bool:
        """Whether the label needs smaller type."""
        return len(self.label) > 3


class Arrow(NamedTuple):
    """A transition, with its rate in LaTeX."""

    tail: Point
    head: Point
    rate: str
    rate_at: Point
    is_cut: bool


@dataclass
class Layout:
    """A diagram's parts, and the ranges of x and y that hold them."""

    states: list[State] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    gaps: list[float] = field(default_factory=list)
    cut: float | None = None
    x_range: Point = (0, 0)
    y_range: Point = (-0.8, 0.8)


def lay_out(chain: Chain, states: Sequence[Any], cut: Any) -> Layout:
    """Births go above the states, and deaths below."""
    if cut is not None and cut not in states:
        raise ValueError(f"cut must be one of the states shown, not {cut}")
    shown = [
        s for s in states if chain.capacity is None or not sp.S(s - chain.capacity).is_positive
    ]
    layout, x = Layout(), 0.0
    for state, following in zip(shown, [*shown[1:], None], strict=True):
        label = latex(state).replace(" ", "").replace("-", "{-}").replace("+", "{+}")
        layout.states.append(State(x, label))
        if chain.birth(state) == 0:
            break
        layout.arrows.append(_arrow(x, x + 1, chain.birth(state), is_cut=state == cut))
        layout.arrows.append(_arrow(x + 1, x, chain.death(state + 1), is_cut=state == cut))
        if state == cut:
            layout.cut = x + 0.5
        x += 1
        if following != state + 1:
            layout.gaps.append(x - 0.05)
            x += 0 if following is None else 0.6
    layout.x_range = (-0.35, x + 0.35)
    if cut is not None:
        layout.y_range = (-1, 1)
    return layout


def _arrow(start: float, end: float, rate: sp.Expr, *, is_cut: bool) -> Arrow:
    side = 1 if end > start else -1
    return Arrow(
        tail=(start + 0.17 * side, 0.22 * side),
        head=(end - 0.17 * side, 0.22 * side),
        rate=latex(rate),
        rate_at=((start + end) / 2, 0.55 * side),
        is_cut=is_cut,
    )
