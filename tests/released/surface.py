"""Describe the package's public surface, and find what a description no longer covers.

It is of whichever ``qtheory`` and ``tasks`` are on the path. record.py stores that of a
release, and test_surface.py holds today's code to it.
"""

import argparse
import ast
import dataclasses
import inspect
import pkgutil
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from unittest import mock

import qtheory as qt
import tasks
from qtheory import cli, exercises, explorers, symbolic
from qtheory.explorers.catalogue import load
from qtheory.logs import example_path

VALUE = "value"


@cache
def objects():
    """An object of each public class, and of each kind of result, reached as a user reaches it."""
    rates = {"arrival_rate": 1, "service_rate": 2}
    time = qt.Exponential(mean=0.5)
    general = {"arrival_rate": 1, "service": time}
    ring = {"service_rates": [2, 3], "routing": [[0, 1], [1, 0]]}
    station = qt.Station(**general)
    run = qt.simulate(station, customers=2000, seed=1, record=True, engine="python")
    log = qt.read_log(example_path("one_worker"))
    exercise = exercises.load("05-tool-crib")
    explorer = load("clockwork")
    instances = [
        qt.BirthDeath(birth_rate=lambda n: 1, death_rate=lambda n: 2, capacity=3),
        mm1 := qt.MM1(**rates),
        qt.MM1K(**rates, capacity=3),
        qt.MMc(**rates, servers=2),
        qt.MMcK(**rates, servers=2, capacity=3),
        qt.MMInf(**rates),
        qt.FiniteSource(**rates, servers=1, population=3),
        qt.ErlangA(**rates, servers=2, abandonment_rate=1),
        mg1 := qt.MG1(**general),
        qt.MG1K(**general, capacity=3),
        qt.MGInf(**general),
        qt.MGcc(**general, servers=2),
        qt.MGc(**general, servers=2),
        qt.BatchMG1(**general, batch_size={1: 1}),
        priority := qt.PriorityMG1(arrival_rates=[0.5, 0.5], services=[time, time]),
        qt.GM1(interarrival=time, service_rate=3),
        qt.GGc(interarrival=time, service=time, servers=2),
        opened := qt.OpenNetwork(external_rates=[1], service_rates=[2], routing=[[0]]),
        closed := qt.ClosedNetwork(**ring, population=2),
        time,
        qt.Deterministic(1),
        qt.Uniform(low=0, high=1),
        qt.Erlang(phases=2, mean=1),
        qt.Gamma(mean=1, sd=2),
        qt.HyperExponential(probabilities=[0.5, 0.5], means=[1, 2]),
        qt.LogNormal(mean=1, sd=1),
        qt.Weibull(shape=2, mean=1),
        qt.Pareto(shape=3, mean=1),
        qt.TruncatedNormal(loc=1, scale=1),
        qt.Empirical([1, 2]),
        qt.Moments(mean=1, sd=1),
        qt.Poisson(mean=1),
        station,
        qt.Network(stations=[station], routing=[[0]]),
        symbolic.Chain(birth_rate=1, death_rate=2),
        exercise,
        variant := exercise.variant(),
        variant.questions[0].check("1"),
        exercises.Problem(story="", questions=variant.questions, hint="", solution=""),
        exercises.Numeric("?", 1),
        exercises.Count("?", 1),
        exercises.Probability("?", 0.5),
        exercises.Formula("?", "rho", symbols=["rho"]),
        exercises.Choice("?", {"yes": exercises.CORRECT, "no": "Look again."}),
        exercises.Open("?"),
    ]
    return {type(each).__name__: each for each in instances} | {
        "MM1.number": mm1.number,
        "MM1.number_at()": mm1.number_at(1),
        "MM1.wait": mm1.wait,
        "MG1.number": mg1.number,
        "MG1.wait": mg1.wait,
        "MG1.busy_period": mg1.busy_period,
        "PriorityMG1.classes[0]": priority.classes[0],
        "OpenNetwork.stations[0]": opened.stations[0],
        "ClosedNetwork.stations[0]": closed.stations[0],
        "simulate()": run,
        "simulate().Wq": run.Wq,
        "simulate().number": run.number,
        "simulate().wait": run.wait,
        "simulate().customers": run.customers,
        "simulate().path": run.path,
        "read_log()": log,
        "read_log().checks['poisson']": log.checks["poisson"],
        "read_log().problems[0]": _row_left_out(),
        "read_log().predict()": log.predict(),
        "explore()": explorers.explore("hair_shop"),
        "catalogue.load()": explorer,
        "catalogue.load().run()": (result := explorer.run()),
        "catalogue.load().run().readings[0]": result.readings[0],
    }


def _row_left_out():
    with TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        path.write_text("arrival,start,end\n1,1,2\n3,3,4\n5,4,6\n")
        return qt.read_log(path).problems[0]


def describe(thing):
    """The signature of a function or class, the built-in base of an error, or "value"."""
    if inspect.isclass(thing) and issubclass(thing, BaseException):
        return next(base.__name__ for base in thing.__mro__ if base.__module__ == "builtins")
    if not (inspect.isclass(thing) or inspect.isroutine(thing) or hasattr(thing, "__wrapped__")):
        return VALUE
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    made = {f.name: f.default_factory() for f in fields if callable(f.default_factory)}
    parameters = [
        each.replace(annotation=each.empty, default=made.get(each.name, each.default))
        for each in inspect.signature(thing).parameters.values()
    ]
    return str(inspect.Signature(parameters))


def describe_name(name):
    """None if there is no such name."""
    with suppress(ImportError, AttributeError):
        return describe(pkgutil.resolve_name(name))


def describe_attribute(thing, name):
    """None if there is no such attribute. A property is not computed, since some must refuse."""
    if name not in dir(thing):
        return None
    is_method = inspect.isroutine(getattr(type(thing), name, None))
    is_property = hasattr(inspect.getattr_static(thing, name), "attrname")
    return describe(getattr(thing, name)) if is_method and not is_property else VALUE


def faults(pinned, found):
    """How a use of what was described as ``pinned`` could break on what is ``found``."""
    if found is None:
        return ["is gone"]
    if not (pinned.startswith("(") and found.startswith("(")):
        return [] if pinned == found else [f"was {pinned}, and is {found}"]
    before, after = _parameters(pinned), _parameters(found)
    # The name of a positional-only parameter is nobody's concern.
    unnamed = {facts["position"] for facts in before.values() if facts.get("by name") is False}
    return _argument_faults(_by_place(before, unnamed), _by_place(after, unnamed))


def _by_place(parameters, places):
    found = {}
    for name, facts in parameters.items():
        if facts.get("position") in places:
            found[f"argument {facts['position']}"] = facts | {"by name": False}
        else:
            found[name] = facts
    return found


def _parameters(signature):
    """Each parameter as a command's argument is described: how it is given, and its default."""
    tree = ast.parse(f"def f{signature}: pass").body[0].args
    positional = tree.posonlyargs + tree.args
    defaults = [None] * (len(positional) - len(tree.defaults)) + tree.defaults + tree.kw_defaults
    found = {}
    for place, (each, default) in enumerate(
        zip(positional + tree.kwonlyargs, defaults, strict=True), start=1
    ):
        facts = {"default": ast.unparse(default)} if default else {"required": True}
        if each in positional:
            facts["position"] = place
        facts["by name"] = each not in tree.posonlyargs
        found[each.arg] = facts
    if tree.vararg:
        found["*"] = {"position": len(positional) + 1}
    if tree.kwarg:
        found["**"] = {}
    return found


def command_faults(pinned, found):
    return ["is gone"] if found is None else _argument_faults(pinned, found)


def _argument_faults(pinned, found):
    problems = [
        f"{name} is newly required"
        for name, facts in found.items()
        if facts.get("required") and not pinned.get(name, {}).get("required")
    ]
    for name, facts in pinned.items():
        if name not in found:
            problems.append(f"{name} is gone")
            continue
        for fact, was in facts.items():
            now = found[name].get(fact)
            if fact == "choices":
                kept = now is None or set(was) <= set(now)
            else:
                kept = fact == "required" or now == was
            if not kept:
                problems.append(f"{name}: {fact} was {was}, and is {now}")
    return problems


def commands():
    """The arguments of every command of qtheory and tasks.py."""
    return dict(walk("qtheory", _parser_of(cli.main))) | dict(
        walk("tasks.py", _parser_of(tasks.main))
    )


def _parser_of(main):
    """Stop ``main`` as it starts to parse, so that it does nothing."""

    class Parsing(BaseException):
        pass

    stop = mock.patch.object(
        argparse.ArgumentParser, "parse_known_args", autospec=True, side_effect=Parsing
    )
    # The default of --jobs depends on the machine.
    with stop as parse, mock.patch("os.cpu_count", return_value=2), suppress(Parsing):
        main()
    return parse.call_args.args[0]


def walk(command, parser):
    """A parser's command and those under it, each with its arguments."""
    arguments, place = {}, 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, child in action.choices.items():
                yield from walk(f"{command} {name}", child)
        elif not isinstance(action, argparse._HelpAction):
            place += not action.option_strings
            for name in action.option_strings or [f"argument {place}"]:
                arguments[name] = _facts(action)
    yield command, arguments


def _facts(action):
    default = action.default.as_posix() if isinstance(action.default, PurePath) else action.default
    facts = {"values": 1 if action.nargs is None else action.nargs}
    # Versions of Python differ on whether an argument that may be empty is required.
    required = action.required and (bool(action.option_strings) or action.nargs != "*")
    facts |= {"required": True} if required else {"default": default}
    if action.choices:
        facts["choices"] = list(action.choices)
    return facts
