"""Find the mistakes in a page that Sphinx would answer with a traceback."""

import re
from pathlib import Path

from myst_nb.core.read import MystMetadataParsingError, read_myst_markdown_notebook

from qtheory.books.contents import read_text

_SPACED_PICTURE = re.compile(r"(?:\]\(<?|\{(?:image|figure)\} )([^)>\n]+ [^)>\n]+)")
_HEADER = """\
---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---"""


def check_page(source: Path) -> None:
    """Refuse a page that cannot be read as Markdown or as a notebook."""
    text = read_text(source)
    try:
        notebook = read_myst_markdown_notebook(text, path=source)
    except MystMetadataParsingError as error:
        line = re.search(r"at line (\d+)", str(error))
        cause = "these options cannot be read as YAML. Check their brackets, colons and quotes"
        raise ValueError(f"{source}:{int(line[1]) + 1 if line else 1}: {cause}") from None
    first_cell = re.search(r"^`{3,}\{code-cell\}", text, re.MULTILINE)
    if first_cell and not {"jupytext", "file_format"} & notebook.metadata.keys():
        line_number = text.count("\n", 0, first_cell.start()) + 1
        raise ValueError(
            f"{source}:{line_number}: a page with code needs these lines at its top:\n{_HEADER}"
        )
    for picture in _SPACED_PICTURE.finditer(text):
        if (source.parent / picture[1]).is_file():
            line_number = text.count("\n", 0, picture.start()) + 1
            raise ValueError(f"{source}:{line_number}: rename {picture[1]}, to have no space")
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    if not re.search(r"^(# +\S|=+$)", prose, re.MULTILINE):
        raise ValueError(f"{source}:1: the page needs a title, on a line that starts with `# `")
