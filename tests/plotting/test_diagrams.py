"""A transition diagram, on Matplotlib's axes and on a web page."""

import re

import matplotlib.pyplot as plt
import pytest
import sympy as sp
from matplotlib.axes import Axes

from qtheory import plotting
from qtheory.plotting.diagram_layout import lay_out
from qtheory.publishing.site.cells.diagram import diagram_html
from qtheory.symbolic import Chain, n

TWO_SERVERS = Chain(birth_rate=7, death_rate=4 * sp.Min(n, 2), capacity=3)
LABELS = ["0", "1", "2", "3", "7", "4", "7", "8", "7", "8"]


def test_it_gives_axes_with_the_states_and_rates():
    ax = plotting.transition_diagram(TWO_SERVERS, range(9), cut=1)
    plt.close(ax.figure)
    assert isinstance(ax, Axes)
    assert [text.get_text().strip("$") for text in ax.texts] == [*LABELS, "cut"]


def test_a_web_page_gets_the_same_labels():
    html = diagram_html(lay_out(TWO_SERVERS, range(9), None))
    assert re.findall(r"\\\((.*?)\\\)", html) == LABELS
    assert "From 1 up at 7, and back at 8." in html


def test_a_cut_must_be_among_the_states():
    with pytest.raises(ValueError, match="cut must be one of the states"):
        plotting.transition_diagram(TWO_SERVERS, range(3), cut=5)
