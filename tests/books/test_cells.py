"""What a notebook's cells define, made into a module."""

import pytest

from qtheory.books.cells import module_for

PLOTTING = "import no_such_library as plt, math\nplt.show()\nunrelated = plt.figure()"


@pytest.mark.parametrize(
    "cells",
    [
        ["x = 1", "x = 3", "show(2 * x)"],
        ["x = 2", "y = x", "x = 3", "show(x * y)"],
        ["def f(plt):\n    return plt * later", "later = 2", "thing.show(f(3))"],
        ["xs = [1]", "xs.append(2)\nfor i in (3,):\n    xs += [i]", "show(sum(xs))"],
        ["d = {}", "d['k'] = math.floor(6.5)", "show(d['k'])"],
        ["x = 6", "if x > 9:\n    x = 0", "oops(", "show(x)\nx = 1"],
        ["from math import *", "show(factorial(3))"],
        ["n = 5", "n += 1", "ys = [n for n in range(3)]", "show(n)"],
    ],
)
def test_the_module_has_what_is_needed_and_nothing_else(cells):
    namespace = {}
    exec(module_for([PLOTTING, *cells], "show", "SHOWN"), namespace)
    assert namespace["SHOWN"] == 6


@pytest.mark.parametrize("cell", ["show(1); show(2)", "view", "show()"])
def test_a_cell_that_does_not_show_one_thing_gives_none(cell):
    assert module_for([cell], "show", "SHOWN") is None
