"""Write a page that works from a double click: its script, style and data are all inside it."""

import base64
import hashlib
import json
import re
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)
_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)?)")


class Shapes:
    """Texts with their numbers cut out, so that what a whole class shares is stored once.

    >>> shapes = Shapes()
    >>> shapes.pack("Serve 12 in 0.5 h"), shapes.pack("Serve 7 in 2 h"), shapes.table
    ('0 12 0.5', '0 7 2', [('Serve ', ' in ', ' h')])
    """

    def __init__(self) -> None:
        self._places: dict[tuple[str, ...], int] = {}

    def pack(self, text: str) -> str:
        """The place of the text's shape, and then its numbers. scripts/page.js unpacks it."""
        pieces = _NUMBER.split(text)
        place = self._places.setdefault(tuple(pieces[::2]), len(self._places))
        return " ".join([str(place), *pieces[1::2]])

    @property
    def table(self) -> list[tuple[str, ...]]:
        """Every shape so far."""
        return list(self._places)


def render(page: str, data: object, **context: object) -> str:
    """templates/PAGE.html, running scripts/PAGE.js on ``data``. No other script is allowed."""
    script = _with_imports(f"{page}.js", set())
    template = _environment().get_template(f"{page}.html")
    text = template.render(
        script=Markup(script),
        script_hash=Markup(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()),
        data=Markup(compact(data).replace("<", r"\u003c")),
        **context,
    )
    return text.encode(errors="replace").decode()


def compact(data: object) -> str:
    """JSON with no needless characters."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def _with_imports(name: str, included: set[str]) -> str:
    """A module with those it imports written into it, as a page on file:// can import none."""
    if name in included:
        return ""
    included.add(name)
    source = re.sub(r"(?m)^export ", "", (_HERE / "scripts" / name).read_text("utf-8"))
    return _IMPORT.sub(lambda match: _with_imports(match[1], included), source)


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
