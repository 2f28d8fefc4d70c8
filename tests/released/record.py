"""Print the public surface of a release. From its checkout, with HERE standing for this one:

PYTHONPATH=. python HERE/tests/released/record.py > HERE/tests/released/surface.yml
"""

import inspect
import re
import subprocess
from pathlib import Path

import surface
import yaml

import qtheory
from qtheory import exercises, plotting, symbolic

# Internal attributes whose names the pages or docstrings happen to use for something else.
NAMESAKES = {
    *("arithmetic", "excess", "mass", "mass_above", "total", "index", "network", "queue", "rank"),
    *("chart", "compute", "figures", "inputs", "lettered", "note", "rows"),
}


def pages():
    files = [*Path("book").rglob("*.md"), *Path("docs").glob("*.md"), Path("README.md")]
    return "\n".join(file.read_text("utf-8") for file in files)


def public_names(text):
    """What the package reference lists, what architecture.md adds, and what the pages import."""
    names = {"qtheory.grading.read_back"}
    for module in (qtheory, exercises, plotting, symbolic):
        names |= {f"{module.__name__}.{name}" for name in module.__all__}
    names |= set(re.findall(r"autofunction:: (qtheory\.\S+)", text))
    for module, imported in re.findall(r"(?m)^from (qtheory\S*) import (.+)", text):
        names |= {f"{module}.{name}" for name in imported.split(", ")}
    return sorted(names)


def documented(thing, text):
    """The attributes that its docstrings or arguments name, or that a page quotes or uses."""
    classes = [each for each in type(thing).__mro__ if each.__module__.startswith("qtheory")]
    words = set(re.findall(r"\w+", " ".join(each.__doc__ or "" for each in classes)))
    words |= set(inspect.signature(type(thing)).parameters)
    words |= set(re.findall(r"[`.](\w+)", text))
    words |= set(re.findall(r"\w+", " ".join(re.findall(r":members:(.*)", text))))
    return sorted(name for name in words - NAMESAKES if name in dir(thing) and name[0] != "_")


def main():
    text = pages()
    release = subprocess.check_output(["git", "rev-parse", "--short", "HEAD"], text=True).strip()
    print(f"# The public surface of release {release}, as record.py found it. Do not edit.")
    attributes = {
        label: {name: surface.describe_attribute(thing, name) for name in documented(thing, text)}
        for label, thing in surface.objects().items()
    }
    names = {name: surface.describe_name(name) for name in public_names(text)}
    for part, style in (
        ({"names": names}, False),
        ({"attributes": attributes}, False),
        ({"commands": surface.commands()}, None),
    ):
        print(yaml.safe_dump(part, default_flow_style=style, width=1000), end="")


if __name__ == "__main__":
    main()
