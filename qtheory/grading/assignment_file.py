"""Read an assignment's YAML file, and name the line of whatever is wrong in it."""

import difflib
import re
import tokenize
import unicodedata
from collections.abc import Collection
from pathlib import Path
from typing import Any

import yaml

from qtheory.books.book import book_in, textbook, using
from qtheory.books.imports import with_helpers
from qtheory.exercises import catalogue
from qtheory.grading import files
from qtheory.grading.assignment import Assignment, read_points
from qtheory.grading.roster import unfit_for_folder
from qtheory.tables.decoding import possible_encodings

_KEYS = ("format", "name", "title", "instructions", "seed", "hints", "files", "exercises")
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


class _Fault(ValueError):
    def __init__(self, node: yaml.Node, message: str) -> None:
        super().__init__(f"line {node.start_mark.line + 1}: {message}")


def find(given: Path) -> Path:
    """The file at ``given`` or, failing that, the book's assignment of that name."""
    if given.is_file():
        return given
    shipped = textbook().assignments
    if given.parent in (Path(), Path("book/assignments")) and given.stem in shipped:
        return shipped[given.stem]
    raise ValueError(f"There is no file {given}. The book's assignments: {', '.join(shipped)}")


def read_assignment(path: Path) -> Assignment:
    """The assignment in ``path``, together with the Python files that it names."""
    try:
        # Nodes keep their lines and stay text, so a title "No" or a seed 007 is not converted.
        root = yaml.compose(_decoded(path.read_bytes()), yaml.BaseLoader)
        if root is None:
            raise ValueError("the file is empty.")
        return _assignment(root, path)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        raise ValueError(
            f"{path.name}: line {line}: {error.problem}. Indent with spaces, and put text that "
            "has a colon or a backslash in 'single quotes'."
        ) from None
    except (ValueError, yaml.YAMLError) as error:
        raise ValueError(f"{path.name}: {error}") from None


def _decoded(data: bytes) -> str:
    readings = {data.decode(encoding) for encoding in possible_encodings(data, None)}
    if len(readings) != 1:
        raise ValueError("its encoding cannot be told. Save it as plain text in UTF-8.")
    return unicodedata.normalize("NFC", readings.pop()).lstrip("\ufeff").replace("\xa0", " ")


def _assignment(root: yaml.Node, path: Path) -> Assignment:
    _check_format(root)
    fields = _mapping(root, _KEYS)
    text = {key: _text(node) for key, node in fields.items() if key not in ("files", "exercises")}
    name = text.get("name", unicodedata.normalize("NFC", path.stem))
    if why := unfit_for_folder(name):
        raise _Fault(fields.get("name", root), f"{name!r} cannot name a file, as {why}.")
    if (hints := _TRUTH.get(text.get("hints", "false").lower())) is None:
        raise _Fault(fields["hints"], "hints must be true or false.")
    exercises: list[dict[str, Any]] = []
    for node in _items(fields.get("exercises")):
        entry = _exercise(node)
        if "id" in entry and any(entry["id"] == earlier.get("id") for earlier in exercises):
            raise _Fault(node, f"{entry['id']} is listed twice.")
        exercises.append(entry)
    if not exercises:
        raise _Fault(root, "an assignment needs a list of exercises.")
    return Assignment(
        name=name,
        title=" ".join(text.get("title", name).split()),
        instructions=text.get("instructions", ""),
        seed=text.get("seed", ""),
        hints=hints,
        sources=_sources(_items(fields.get("files")), path.parent) or _from_course(path, exercises),
        exercises=exercises,
    )


def _check_format(root: yaml.Node) -> None:
    """This comes first, since a later format may have keys that are unknown here."""
    for key, value in root.value if isinstance(root, yaml.MappingNode) else ():
        if _text(key).lower() == "format":
            if not _text(value).isdecimal():
                raise _Fault(value, "format must be a whole number.")
            files.require_known_format(int(_text(value)), "the file")


def _exercise(node: yaml.Node) -> dict[str, Any]:
    if isinstance(node, yaml.ScalarNode):
        return {"id": _text(node), "points": []}
    fields = _mapping(node, ("id", "points", "title", "question", "solution"))
    points = [_points(item) for item in _items(fields.pop("points", None))]
    text = {key: _text(value) for key, value in fields.items()}
    if text.keys() == {"id"}:
        return {**text, "points": points}
    if "id" in text or not text.get("question") or len(points) != 1:
        raise _Fault(node, "give either an id, or a question with one number of points.")
    return {"title": "Written answer", "solution": "", **text, "points": points}


def _points(node: yaml.Node) -> float:
    if not (points := read_points(_text(node))) >= 0:
        raise _Fault(node, f"points must be a number, 0 or more, not {node.value!r}.")
    return points


def _from_course(path: Path, exercises: list[dict[str, Any]]) -> dict[str, str]:
    """The files that define these exercises, if the assignment is in a course that has them."""
    root = next((each for each in path.resolve().parents if (each / "_toc.yml").is_file()), None)
    if root is None or (course := book_in(root)).base is None:
        return {}
    own, sources = course.content[0], dict[str, str]()
    for entry in filter(lambda entry: "id" in entry, exercises):
        if not catalogue.files_naming(own, entry["id"]):
            with using(course):
                catalogue.locate(entry["id"])  # A slip gets the course's near IDs too.
        for file in catalogue.files_naming(own, entry["id"]):
            sources |= with_helpers(own, file)
    return sources


def _sources(nodes: list[yaml.Node], folder: Path) -> dict[str, str]:
    sources = {}
    for node in nodes:
        path = folder / Path(_text(node).replace("\\", "/")).expanduser()
        if not path.is_file():
            raise _Fault(node, f"there is no file {path}.")
        if path.name in sources:
            raise _Fault(node, f"two files are called {path.name}.")
        try:
            with tokenize.open(path) as file:
                sources[path.name] = file.read()
        except (SyntaxError, UnicodeError):
            raise _Fault(node, f"{path.name} must be saved as UTF-8.") from None
    return sources


def _mapping(node: yaml.Node, keys: Collection[str]) -> dict[str, yaml.Node]:
    if not isinstance(node, yaml.MappingNode):
        raise _Fault(node, f"expected lines of 'key: value', with keys from {', '.join(keys)}.")
    fields = {}
    for key_node, value in node.value:
        if (key := _text(key_node).lower()) not in keys:
            near = "".join(f" Did you mean {k}?" for k in difflib.get_close_matches(key, keys, 1))
            raise _Fault(key_node, f"{key!r} is not one of {', '.join(keys)}.{near}")
        if key in fields:
            raise _Fault(key_node, f"{key} is given twice.")
        fields[key] = value
    return fields


def _items(node: yaml.Node | None) -> list[yaml.Node]:
    if node is None or not node.value:
        return []
    return list(node.value) if isinstance(node, yaml.SequenceNode) else [node]


def _text(node: yaml.Node) -> str:
    if not isinstance(node, yaml.ScalarNode):
        raise _Fault(node, "expected text here. Put it in 'single quotes'.")
    if node.style == '"' and re.search(r"[\0-\t\v-\x1f\x85\u2028\u2029]", node.value):
        raise _Fault(node, r"""in "double quotes" \rho is not LaTeX. Use 'single quotes'.""")
    return str(node.value).strip()
