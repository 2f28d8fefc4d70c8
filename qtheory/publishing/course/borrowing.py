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
_ROLE = r"\{doc\}`(?:(?P<title>[^`<]*?)\s*<)?(?P<doc>[^`>]+)>?`"
_LINK = r"\[(?P<words>[^\[\]]*)\]\((?P<file>[^):#\s]+)\.md(?:#[^)\s]*)?\)"
# "Chapter 3 of Kleinrock" is another book's.
_MENTION = (
    r"\bChapter(?P<plural>s?)(?P<space>\s)(?P<numbers>\d+(?:(?:,|–|,?\sand|\sto)\s?\d+)*+)\b"
    r"(?!\s(?:of|in)\s[A-Z*_\[])"
)
_REFERENCE = re.compile(f"{_LIST}|{_ROLE}|{_CODE}|{_LINK}|{_MENTION}", re.MULTILINE | re.DOTALL)
_SECTION = re.compile(r"^## .*?(?=^## |\Z)", re.MULTILINE | re.DOTALL)
_ELSEWHERE = "of the full textbook"


def page_text(book: Book, page: str) -> str:
    """The page's MyST Markdown, ready to build."""
    text = read_text(book.source(page))
    if (base := book.base) is None:
        return text
    text = _SECTION.sub(lambda match: _if_it_has_formulas(match[0], book, page), text)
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


def _if_it_has_formulas(section: str, book: Book, page: str) -> str:
    """A section of the formula sheet whose chapters are all left out is left out too."""
    listed = re.findall(_LIST, section, re.MULTILINE | re.DOTALL)
    is_empty = listed and all(_is_left_out(_resolved(path, page), book) for path in listed)
    return "\n" * section.count("\n") if is_empty else section


def _reference(match: re.Match[str], book: Book, base: Book, page: str) -> str:
    if match["numbers"]:
        return _mention(match, book, base) if book.borrows(page) else match[0]
    target = _resolved(match["listed"] or match["doc"] or match["file"] or "", page)
    if target not in base.pages[1:]:
        return match[0]
    words, number = match["words"] or match["title"], base.chapter_number(target)
    if _is_left_out(target, book):
        if match["listed"]:
            return f"Chapter {number} {_ELSEWHERE} has more." + "\n" * match[0].count("\n")
        return f"{words or (f'Chapter {number}' if number else 'an appendix')} {_ELSEWHERE}"
    if match["words"] and re.fullmatch(rf"(Chapters?\s)?{number}", words):
        here = book.chapter_number(target)
        return f"[{words.replace(str(number), str(here)) if here else ''}]{match[0].split(']')[-1]}"
    return match[0]


def _mention(match: re.Match[str], book: Book, base: Book) -> str:
    """Chapters that are named by number, without a link."""
    ours = {str(base.chapter_number(each)): book.chapter_number(each) for each in base.pages}
    first, *_ = named = re.findall(r"\d+", match["numbers"])
    if first not in ours:
        return match[0]
    if match["plural"]:
        unchanged = all(str(ours.get(number)) == number for number in named)
        return match[0] if unchanged else f"{match[0]} {_ELSEWHERE}"
    # In "Chapter 5, 30% of them", only the first number is a chapter's.
    chapter = ours[first] or f"{first} {_ELSEWHERE}"
    return f"Chapter{match['space']}{chapter}{match['numbers'].removeprefix(first)}"


def _is_left_out(page: str, book: Book) -> bool:
    return book.borrows(page) and page not in book.pages


def _resolved(path: str, page: str) -> str:
    joined = posixpath.join(posixpath.dirname(page), path.removesuffix(".md"))
    return posixpath.normpath(joined).lstrip("/")
