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
        ["def f():\n    return k", "k = 2", "a = f()", "k = 3", "show(a * f())"],
        ["f = lambda: k", "k = 6", "show(f())"],
        ["d = {'k': []}", "d['k'].append(6)", "show(d['k'][0])"],
        ["xs = [6, 1]", "last = xs.pop()", "show(xs[-1])"],
        ["xs = []", "def grow():\n    xs.append(3)", "grow()\ngrow()", "show(sum(xs))"],
        ["k = 0", "def bump():\n    global k\n    k += 6", "bump()", "show(k)"],
        ["xs = []", "def fill(ys):\n    ys.append(6)", "fill(xs)", "show(xs[0])"],
        ["it = iter([1, 2, 6])", "a = [*zip('ab', it)]", "show(min(it))"],
        ["i = plt.figure()", "k = 0\nfor i in (1, 2, 3):\n    k += i", "show(k)"],
        ["i = plt.figure()", "xs = [i for i in (1, 2, 3)]", "show(sum(xs))"],
        ["word = 'sixsix'", "word.count(unrelated)", "show(len(word))"],
    ],
)
def test_the_module_has_what_is_needed_and_nothing_else(cells):
    namespace = {}
    exec(module_for([PLOTTING, *cells], "show", "SHOWN"), namespace)
    assert namespace["SHOWN"] == 6


@pytest.mark.parametrize("cell", ["show(1); show(2)", "view", "show()"])
def test_a_cell_that_does_not_show_one_thing_gives_none(cell):
    assert module_for([cell], "show", "SHOWN") is None
