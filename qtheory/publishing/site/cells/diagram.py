"""A transition diagram without Matplotlib: shapes in SVG, under labels that MathJax sets."""

import cmath
from html import escape

from qtheory.plotting.diagram_layout import BEND, CUT_HEIGHTS, RADIUS, Arrow, Layout, Point

# The room that Matplotlib's figure has, and its type, in pixels.
_WIDTH, _HEIGHT, _TYPE = 670, 182, 14
_ARROWHEAD = 0.08


def diagram_html(layout: Layout) -> str:
    """The diagram, as large as the book's. It shrinks with the page, as a picture would."""
    (left, right), (bottom, top) = layout.x_range, layout.y_range
    across, down = right - left, top - bottom
    width = across * min(_WIDTH / across, _HEIGHT / down)

    def label(at: Point, latex: str, classes: str = "") -> str:
        place = f"left:{(at[0] - left) / across:.2%};top:{(top - at[1]) / down:.2%}"
        return rf'<span class="math {classes}" style="{place}">\({escape(latex)}\)</span>'

    shapes = [f'<circle cx="{state.x:.3f}" r="{RADIUS}"/>' for state in layout.states]
    shapes += map(_arrow, layout.arrows)
    labels = [label((s.x, 0), s.label, "qt-long" * s.is_long) for s in layout.states]
    labels += [label(each.rate_at, each.rate, "qt-cut" * each.is_cut) for each in layout.arrows]
    labels += [label((x, 0), r"\cdots") for x in layout.gaps]
    if layout.cut is not None:
        path = "".join(f"M{layout.cut:.3f} {low}V{high}" for low, high in CUT_HEIGHTS)
        shapes.append(f'<path class="qt-cut" stroke-dasharray="0.07 0.04" d="{path}"/>')
        labels.append(label((layout.cut + 0.2, 0.88), r"\textsf{cut}", "qt-cut"))
    return (
        f'<div class="qt-diagram" role="img" aria-label="{escape(_in_words(layout))}" '
        f'style="max-width:{width:.0f}px">'
        f'<svg viewBox="{left:.3f} {-top} {across:.3f} {down}">{"".join(shapes)}</svg>'
        f'<div style="font-size:{100 * _TYPE / width:.2f}cqw">{"".join(labels)}</div></div>'
    )


def _arrow(arrow: Arrow) -> str:
    """Points are complex numbers here, with y running down the page."""
    tail, head = (complex(x, -y) for x, y in (arrow.tail, arrow.head))
    pull = (tail + head) / 2 - 1j * BEND * (head - tail)
    barbs = (head + cmath.rect(_ARROWHEAD, cmath.phase(pull - head) + a) for a in (-0.45, 0.45))
    start, bend, tip, *back = (f"{z.real:.3f},{z.imag:.3f}" for z in (tail, pull, head, *barbs))
    return (
        f'<g class="{"qt-cut" * arrow.is_cut}"><path d="M{start}Q{bend} {tip}"/>'
        f'<polygon points="{tip} {" ".join(back)}"/></g>'
    )


def _in_words(layout: Layout) -> str:
    steps = zip(layout.states, layout.arrows[::2], layout.arrows[1::2], strict=False)
    rates = (f"From {s.label} up at {up.rate}, and back at {down.rate}." for s, up, down in steps)
    words = " ".join(["A transition diagram.", *rates])
    return words.replace("\\", "").replace("{+}", "+").replace("{-}", "-")
