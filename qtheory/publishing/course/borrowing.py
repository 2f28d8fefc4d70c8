"""A page's text as a course shows it: references follow the course, and credit is given.

No line is added or lost before the page's end, so a message's line is that of the author's file.
"""

import posixpath
import re

from qtheory.books.book import Book
from qtheory.books.contents import read_text, read_yaml

LICENCE = "[CC BY 4.0](https://creativecommons.org/licenses/by/4.0/)"

_CODE = r"^```(?:\{code-cell\}|\w).*?^```$|`[^`\n]+`"
_LIST = r"^```\{formulas\} (?P<listed>\S+)$.*?^```$"
_LINK = r"\[(?P<words>[^\[\]]*)\]\((?P<file>[^):#\s]+)\.md(?:#[^)\s]*)?\)"
_MENTION = r"\bChapter(?P<space>\s)(?P<number>\d+)\b"
_REFERENCE = re.compile(f"{_LIST}|{_CODE}|{_LINK}|{_MENTION}", re.MULTILINE | re.DOTALL)
_NUMBERED = re.compile(r"(Chapters?\s)?\d+")
_ELSEWHERE = "of the full textbook"


def page_text(book: Book, page: str) -> str:
    """The page's MyST Markdown, ready to build."""
    text = read_text(book.source(page))
    if (base := book.base) is None:
        return text
    text = _REFERENCE.sub(lambda match: _reference(match, book, base, page), text)
    if not (notice := credit(book, page)):
        return text
    cell_break = "+++\n\n" if "kernelspec:" in text else ""  # The last cell may be a slide.
    return f"{text}\n\n{cell_break}*{notice}*\n"


def credit(book: Book, page: str) -> str:
    """What the textbook's licence asks a course to say on a page, as Markdown, or ""."""
    if book.base is None:
        return ""
    settings = read_yaml(book.base.root / "_config.yml")
    work = f"“{settings['title']}”, © {settings['copyright']} {settings['author']}, under {LICENCE}"
    if book.borrows(page):
        edited = book.source(page) != book.base.source(page)
        changes = "It has been edited" if edited else "Its references have been adapted"
        return f"This page is from the textbook {work}. {changes} for this course."
    return f"This course draws on the textbook {work}." if page == book.pages[0] else ""


def _reference(match: re.Match[str], book: Book, base: Book, page: str) -> str:
    def left_out(path: str) -> bool:
        return _resolved(path, page) in base.pages and _resolved(path, page) not in book.pages

    if match["listed"] and left_out(match["listed"]):
        number = base.chapter_number(_resolved(match["listed"], page))
        return f"These formulas are in Chapter {number} {_ELSEWHERE}." + "\n" * match[0].count("\n")
    if match["file"]:
        words, target = match["words"], _resolved(match["file"], page)
        if left_out(match["file"]):
            words = words or f"Chapter {base.chapter_number(target)}"
            return f"{words} {_ELSEWHERE}"
        if book.borrows(page) and _NUMBERED.fullmatch(words) and book.borrows(target):
            number = book.chapter_number(target)
            words = re.sub(r"\d+", str(number), words) if number else ""
            return f"[{words}]{match[0].rpartition(']')[2]}"
    if match["number"] and book.borrows(page):
        numbers = {base.chapter_number(each): book.chapter_number(each) for each in base.pages}
        if int(match["number"]) in numbers:
            here = numbers[int(match["number"])]
            return f"Chapter{match['space']}{here}" if here else f"{match[0]} {_ELSEWHERE}"
    return match[0]


def _resolved(path: str, page: str) -> str:
    joined = posixpath.join(posixpath.dirname(page), path.removesuffix(".md"))
    return posixpath.normpath(joined).lstrip("/")
