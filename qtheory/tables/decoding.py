"""Which encodings a text file could be in."""

import codecs
import re
import unicodedata
from itertools import islice, pairwise

from qtheory.tables.question import QuestionError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WIDE = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("mac_roman", "cp850", "cp932", "gb18030", "cp949", "big5"),
)
_SAMPLE_BYTES = 4096
_SAMPLE_LINES = 200
_NOT_ASCII = re.compile(rb"[\x80-\xff][^\r\n]{0,200}")
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f\s])+")


def possible_encodings(data: bytes, stated: str | None) -> list[str]:
    """The encodings that could have written ``data``, likeliest first; none if it is not text.

    A byte-order mark settles the matter, even against ``stated``.
    """
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    if stated is not None:
        try:
            "".encode(stated)
        except LookupError:
            cause = f"encoding {stated!r} is unknown. Try utf-8 or cp1252."
            raise wrong_encoding(cause, data, stated) from None
        return [stated]
    head = data[:_SAMPLE_BYTES]
    if head.count(b"\0") > len(head) / 20:
        return sorted(
            (encoding for encoding in _WIDE if _is_text(head, encoding)),
            key=lambda encoding: -len(head.decode(encoding, "ignore").encode("ascii", "ignore")),
        )[:1]
    if data.isascii() or _decodes(data, "utf-8"):
        return ["utf-8"]
    return [] if b"\0" in head else _code_pages(data)


def wrong_encoding(cause: str, data: bytes, tried: str) -> QuestionError:
    """The error for an encoding that failed, with the likeliest other one as its answer."""
    others = (encoding for encoding in possible_encodings(data, None) if encoding != tried)
    return QuestionError(cause, {"encoding": next(others, None)})


def _code_pages(data: bytes) -> list[str]:
    from charset_normalizer.md import mess_ratio

    sample = b"\n".join(
        data[max(0, match.start() - 20) : match.end()].lstrip(bytes(range(128, 256)))
        if match.start() > 20
        else data[: match.end()]
        for match in islice(_NOT_ASCII.finditer(data), _SAMPLE_LINES)
    )
    readings = {page: sample.decode(page, "ignore") for page in _CODE_PAGES if _decodes(data, page)}
    # A detector's single best guess is often wrong on a few names, so keep every sane reading.
    misfits = {page: sum(map(_is_misfit, _WORD.findall(text))) for page, text in readings.items()}
    fewest = min(misfits.values())
    sane = [page for page in readings if misfits[page] <= 2 * fewest]
    return sorted(sane, key=lambda page: mess_ratio(readings[page]) > 0.2)


def _is_misfit(word: str) -> bool:
    """Whether a word looks wrongly decoded, as "JosÈ", "Josй", "M¸ller" and "Ïåòðîâ" do."""
    if word.isascii():
        return False
    letters = [character for character in word if character.isalpha()]
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in letters}
    return (
        ("LATIN" in scripts and len(scripts) > 1)
        or (scripts == {"LATIN"} and len(letters) > 4 and not any(map(str.isascii, letters)))
        or any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word))
        or (len(word) > 1 and any(not c.isalpha() and c not in "’–" for c in word))
    )


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_text(head: bytes, encoding: str) -> bool:
    text = head.decode(encoding, "replace")
    return "\0" not in text and "\ufffd" not in text[:-1] and bool({"\n", "\r"} & set(text))
