"""Write a small working course, for a lecturer to make their own."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from qtheory.books.book import outside_package, textbook
from qtheory.books.contents import read_contents

_TEMPLATE = Path(__file__).with_name("template")
#: The chapter that the course starts with. The others are listed, but as comments.
_CHOSEN = "book/markov/05-mm1"


def start_course(folder: Path) -> list[Path]:
    """Write the course's files and return their paths. If one would be lost, write none."""
    folder = outside_package(folder, option="DIR")
    texts = {
        # Under their real names, Git and the wheel's builder would act on these or skip them.
        folder / file.relative_to(_TEMPLATE).as_posix().replace("dot-", "."): file.read_text(
            "utf-8"
        )
        for file in sorted(_TEMPLATE.rglob("*"))
        if file.is_file() and file.suffix != ".pyc"
    }
    texts[folder / "_toc.yml"] += "".join(f"{line}\n" for line in _textbook_list())
    # A repository may have its own, and the course works without these.
    for optional in (folder / ".gitignore", folder / ".github/workflows/pages.yml"):
        if os.path.lexists(optional):
            del texts[optional]
    in_the_way = {path for path in texts if os.path.lexists(path)}
    in_the_way |= {parent for path in texts for parent in path.parents if parent.is_file()}
    if in_the_way:
        names = ", ".join(sorted(os.path.relpath(path, folder.parent) for path in in_the_way))
        raise ValueError(
            f"Nothing was written, as these are there already: {names}. Choose a new folder."
        )
    for path, text in texts.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    return list(texts)


def _textbook_list() -> Iterator[str]:
    book = textbook()
    for page, number, _, opens in read_contents(book.root / "_toc.yml")[1:]:
        if opens and not number:
            yield from (f"  - caption: {opens}", "    chapters:")
        title = re.search(r"^# (.+)", book.source(page).read_text("utf-8"), re.MULTILINE)
        mark = "" if page in (_CHOSEN, "book/appendices/notation") else "# "
        about = f"{number}. " * bool(number) + (title[1] if title else "")
        yield f"{f'      {mark}- file: {page}':<53}# {about}"
