import pytest

from qtheory.books.book import PACKAGE, Book, outside_package, textbook
from tests.publishing.tiny_book import write_book


def test_pages_come_in_reading_order(tmp_path):
    (tmp_path / "_toc.yml").write_text(
        "parts:\n"
        "- chapters: [{file: z.md, sections: [{file: y}]}, {url: 'https://example.org'}]\n"
        "- chapters: [{file: x}]\n"
        "root: front\n"
    )
    assert Book(tmp_path).pages == ["front", "z", "y", "x"]


def test_a_page_is_chosen_by_any_part_of_its_path(tmp_path):
    book = write_book(tmp_path, {"markov/05-mm1": "", "markov/07-mmc": "", "general/11-pk": ""})
    (tmp_path / "book/unlisted.md").touch()
    assert book.matching(["markov", "05"]) == ["book/markov/05-mm1", "book/markov/07-mmc"]
    assert book.matching(["book/general/11-pk.md"]) == ["book/general/11-pk"]
    assert book.matching(["unlisted"]) == ["book/unlisted"]
    with pytest.raises(ValueError, match=r"no page matches 'mm2'.*05-mm1"):
        book.matching(["mm2"])


def test_nothing_is_written_into_the_package():
    with pytest.raises(ValueError, match="--out"):
        outside_package(PACKAGE / "models/../_build", option="--out")


def test_the_contents_list_every_page():
    book = textbook()
    assert sorted(book.pages) == sorted(book.matching([".md"]))
