"""Whatever release df269b9 made public can still be used in the same way. Additions are free."""

import argparse
from pathlib import Path
from unittest import mock

import pytest
import yaml

import qtheory as qt
from qtheory import cli
from tests.released import surface

PINS = yaml.safe_load(Path(__file__).with_name("surface.yml").read_text("utf-8"))


def broken_names():
    return [
        f"{name}: {fault}"
        for name, pinned in PINS["names"].items()
        for fault in surface.faults(pinned, surface.describe_name(name))
    ]


def broken_attributes():
    objects = surface.objects()
    return [
        f"{label}.{name}: {fault}"
        for label, attributes in PINS["attributes"].items()
        for name, pinned in attributes.items()
        for fault in surface.faults(pinned, surface.describe_attribute(objects[label], name))
    ]


def folder_used(command, worker, folder_of):
    with mock.patch(worker) as work:
        assert cli.main(command) == 0
    return folder_of(work.call_args).as_posix()


def test_names_keep_their_signatures():
    assert broken_names() == []


def test_objects_keep_their_attributes():
    assert broken_attributes() == []


def test_commands_keep_their_arguments():
    found = surface.commands()
    # These depend on --source, so the command chooses them and its parser does not know them.
    found["qtheory book pdf"]["--out"]["default"] = folder_used(
        ["book", "pdf"], "qtheory.publishing.building.build_pdf", lambda call: call.kwargs["out"]
    )
    found["qtheory book lab"]["--dir"]["default"] = folder_used(
        ["book", "lab", "--copy-only"],
        "qtheory.publishing.lab.update_copies",
        lambda call: call.args[1],
    )
    assert [
        f"{command}: {fault}"
        for command, pinned in PINS["commands"].items()
        for fault in surface.command_faults(pinned, found.get(command))
    ] == []


def test_a_break_in_the_package_is_noticed(monkeypatch):
    run = surface.objects()["simulate()"]
    monkeypatch.delattr("qtheory.explorers.catalogue.load")
    monkeypatch.setattr(qt, "erlang_b", lambda load, lines: 0)
    monkeypatch.setattr(type(run), "seed", lambda self: 1)
    monkeypatch.delattr(type(run.Wq), "agrees_with")
    assert broken_names() + broken_attributes() == [
        "qtheory.erlang_b: lines is newly required",
        "qtheory.erlang_b: servers is gone",
        "qtheory.explorers.catalogue.load: is gone",
        "simulate().seed: was value, and is ()",
        "simulate().Wq.agrees_with: is gone",
    ]


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        (lambda a, b=1, *, c=2: 0, []),
        (lambda a, b=1, new=0, *, c=2, newer=0: 0, []),
        (lambda a=0, b=1, c=2: 0, []),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda a, renamed=1, *, c=2: 0, ["b is gone"]),
        (lambda a, b=1, *, c=3: 0, ["c: default was 2, and is 3"]),
        (lambda a, b=1, *, c=2, new: 0, ["new is newly required"]),
        (lambda a, b=1, *, c: 0, ["c is newly required", "c: default was 2, and is None"]),
        (lambda a, new=0, b=1, *, c=2: 0, ["b: position was 2, and is 3"]),
        (lambda a, *, b=1, c=2: 0, ["b: position was 2, and is None"]),
        (lambda a, /, b=1, *, c=2: 0, ["a: by name was True, and is False"]),
    ],
)
def test_which_changes_break_a_call(changed, faults):
    assert surface.faults("(a, b=1, *, c=2)", surface.describe(changed)) == faults


def test_an_argument_without_a_name_may_be_given_one():
    assert surface.faults("(a, /)", surface.describe(lambda renamed: 0)) == []


def arguments(**options):
    parser = argparse.ArgumentParser()
    for name, settings in options.items():
        parser.add_argument(f"--{name}", **settings)
    return dict(surface.walk("command", parser))["command"]


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        ({"unit": {"choices": "smh"}, "new": {}}, []),
        ({"units": {"choices": "sm"}}, ["--unit is gone"]),
        ({"unit": {"choices": "s"}}, ["--unit: choices was ['s', 'm'], and is ['s']"]),
        ({"unit": {"default": "s"}}, ["--unit: default was None, and is s"]),
        ({"unit": {"nargs": 2}}, ["--unit: values was 1, and is 2"]),
        ({"unit": {"required": True}}, ["--unit is newly required"]),
    ],
)
def test_which_changes_break_a_command(changed, faults):
    assert surface.command_faults(arguments(unit={"choices": "sm"}), arguments(**changed)) == faults
