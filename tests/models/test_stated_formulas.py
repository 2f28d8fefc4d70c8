"""The formulas in the models' docstrings are true, and the chapters that they name exist.

A line either defines a new name, or is an equation to check. It is checked on the docstring's own
example, so a new model needs no entry here.
"""

import ast
import doctest
import inspect
import math
import re
from fractions import Fraction
from pathlib import Path

import pytest

import qtheory as qt
from qtheory.models.base import Model

PUBLIC = {name: getattr(qt, name) for name in qt.__all__}
MODELS = [kind for kind in PUBLIC.values() if isinstance(kind, type) and issubclass(kind, Model)]
TOOLS = PUBLIC | {name: getattr(math, name) for name in ("exp", "factorial", "prod")}

# Examples have round numbers, and a rate or a mean of 1 would hide a wrong factor.
RATES = {"arrival_rate": 1.3, "service_rate": 1.7}
SERVICE = qt.Gamma(mean=0.6, sd=0.4)
GENERAL = {"arrival_rate": 1.3, "service": SERVICE}
UNROUND = [
    qt.MMcK(**RATES, servers=2, capacity=5),
    qt.ErlangA(**RATES, servers=2, abandonment_rate=0.3),
    *(qt.MG1(**GENERAL, discipline=order) for order in ("fifo", "lifo", "siro")),
    qt.MG1K(**GENERAL, capacity=4),
    qt.MGcc(**GENERAL, servers=3),
    qt.MGc(**GENERAL, servers=3),
    qt.BatchMG1(arrival_rate=0.3, batch_size={1: 0.4, 4: 0.6}, service=SERVICE),
    qt.PriorityMG1(arrival_rates=[0.3, 0.2], services=[SERVICE, qt.Exponential(mean=1.5)]),
    qt.GM1(interarrival=SERVICE, service_rate=2.3),
    qt.GGc(interarrival=qt.Moments(mean=0.4, sd=0.7), service=SERVICE, servers=3),
    qt.ClosedNetwork(population=4, service_rates=[3, 2], visits=[2, 0.7], think_time=1.5),
]


def stated(documented):
    """The words that lead to the block of formulas, and its lines."""
    found = re.search(r"(?s:(Derived in .*?))::\n\n((?: {4}.+\n)+)", inspect.getdoc(documented))
    assert found, f"{documented.__name__} states no formulas"
    return " ".join(found[1].split()), [line.strip() for line in found[2].splitlines()]


def examples(kind):
    names = TOOLS | {"Fraction": Fraction}
    for example in doctest.DocTestParser().get_examples(inspect.getdoc(kind)):
        exec(example.source, names)
        for node in ast.walk(ast.parse(example.source)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == kind.__name__:
                yield eval(ast.unparse(node), names)


def untrue(lines, names):
    """The equations that fail."""
    failed, checked = [], 0
    for line in lines:
        left, right = re.sub(r"E\[([SX])(?:\*\*(\d))?\]", r"moment_\1(\2)", line).split(" = ")
        name, parameter = re.match(r"(\w+)(?:\((\w)\)$)?", left).groups()
        if name not in names:
            names[name] = eval(f"lambda {parameter}: {right}" if parameter else right, names)
            continue
        checked += 1
        if not math.isclose(eval(left, names), eval(right, names), rel_tol=1e-9):
            failed.append(line)
    assert checked
    return failed


def names_for(model, lines):
    words = set(re.findall(r"\w+", " ".join(lines)))
    own = {word: getattr(model, word) for word in words if word in dir(model)}
    return {
        **TOOLS,
        **own,
        "n": model.servers + 1 if isinstance(model, qt.ErlangA) else 2,
        "k": 1,
        "t": 0.7,
        "moment_S": lambda k=1: model.service.moment(k),
        "moment_X": lambda k=1: sum(p * size**k for size, p in model.batch_size.items()),
    }


@pytest.mark.parametrize("kind", MODELS)
def test_a_models_formulas_are_true(kind):
    _, lines = stated(kind)
    cases = [*examples(kind), *(model for model in UNROUND if type(model) is kind)]
    assert cases, "its docstring needs an example"
    for model in cases:
        assert untrue(lines, names_for(model, lines)) == []


@pytest.mark.parametrize("function", [qt.erlang_b, qt.erlang_c])
def test_erlangs_formulas_are_true(function):
    assert untrue(stated(function)[1], TOOLS | {"load": 2.3, "c": 4}) == []


def test_a_wrong_formula_is_noticed():
    lines = ["rho = arrival_rate / service_rate", "L = rho / (1 + rho)"]
    assert untrue(lines, names_for(qt.MM1(**RATES), lines)) == lines[1:]


@pytest.mark.parametrize("documented", [*MODELS, qt.erlang_b, qt.erlang_c])
def test_the_chapters_named_exist(documented):
    pages = (Path(__file__).parents[2] / "book").rglob("*.md")
    titles = {
        title for page in pages for title in re.findall(r"(?m)^# (.+)", page.read_text("utf-8"))
    }
    named = re.findall(r'"([A-Z].*?)"', stated(documented)[0])
    assert named
    assert set(named) <= titles
