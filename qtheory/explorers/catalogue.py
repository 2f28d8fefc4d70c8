"""Find explorers by name. Each is the ``EXPLORER`` of the file of that name in book/explorers."""

from qtheory.books.book import current_book
from qtheory.books.content import Content
from qtheory.explorers.spec import Explorer


def names() -> list[str]:
    """The name of every explorer."""
    return sorted({name for each in current_book().content for name in each.modules("explorers")})


def locate(name: str) -> tuple[Content, str]:
    """Where an explorer is, and its file."""
    for content in current_book().content:
        if file := content.modules("explorers").get(name):
            return content, file
    raise ValueError(f"There is no explorer called {name!r}. Choose from: {', '.join(names())}")


def load(name: str) -> Explorer:
    """The explorer of that name. Only its own file is run, which keeps a page quick."""
    content, file = locate(name)
    explorer = getattr(content.run(file), "EXPLORER", None)
    if not isinstance(explorer, Explorer):
        raise ValueError(f"{content.location(file)} must set EXPLORER = Explorer(...)")
    return explorer
