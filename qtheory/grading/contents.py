"""What is inside a file that may not be one of answers: typed text, or something to name."""

import html
import re

_DOCUMENTS = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".pages", ".numbers")
_BLACKBOARD_FIELDS = re.compile(
    r"^Submission Field:(.*?)(?:^Comments:(.*?))?(?:^Files:|\Z)", re.DOTALL | re.MULTILINE
)
_NOTHING_TYPED = re.compile(r"There (is|are) no student [a-z ]+ for this assignment\.")


def is_packed(data: bytes) -> bool:
    """Whether this is a zip or a PDF, in which the text of an answer file may show through."""
    return data.startswith((b"PK\x03\x04", b"%PDF"))


def kind_of(name: str, data: bytes) -> str:
    """What a file is, where its name would leave the marker wondering why it is not marked."""
    if data.startswith(b"PK\x03\x04"):
        return "a zip, which is not opened" * (not name.lower().endswith(_DOCUMENTS))
    is_handout = data.lstrip()[:1] == b"<" and b"qtheory-answers" in data and b"sealed" in data
    return "the handout itself, which holds no answers" * is_handout


def typed_text(data: bytes) -> str:
    """What the student typed, from Blackboard's note of an attempt or Moodle's online text."""
    text = data.decode("utf-8-sig", errors="replace").strip()
    if text.startswith("<"):
        return _without_tags(text)
    if not (found := _BLACKBOARD_FIELDS.search(text)):
        return ""
    fields = [each.strip() for each in found.groups("")]
    typed = [_without_tags(f) if f.startswith("<") else f for f in fields]
    return next((each for each in typed if each and not _NOTHING_TYPED.fullmatch(each)), "")


def _without_tags(markup: str) -> str:
    return html.unescape(re.sub(r"<[^<>]*>", "", markup)).replace("\xa0", " ").strip()
