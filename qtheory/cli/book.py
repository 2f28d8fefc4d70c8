"""``qtheory book``: the book as web pages, slides, a PDF, or notebooks in JupyterLab."""

import argparse
import shlex
import threading
import webbrowser
from pathlib import Path
from typing import Any

from qtheory.books.book import Book, book_in, textbook
from qtheory.cli.extras import require_extra


def add_parser(subparsers: Any) -> None:
    """Register ``book`` and its actions."""
    book = subparsers.add_parser("book", help="the book as web pages, slides, PDF or notebooks")
    actions = book.add_subparsers(title="actions", metavar="ACTION", required=True)

    init = actions.add_parser("init", help="start a course of your own, from chapters of the book")
    init.add_argument("folder", type=Path, metavar="DIR", help="where to write it")
    init.set_defaults(run=_init)

    build = actions.add_parser("build", help="run the chapters and write the web pages")
    _add_build_options(build)
    build.set_defaults(run=_build)

    serve = actions.add_parser("serve", help="build the book and serve it to this machine")
    _add_build_options(serve)
    _add_server_options(serve, usual_port=8000)
    serve.set_defaults(run=_serve)

    slides = actions.add_parser("slides", help="build the book, and list each chapter's slides")
    _add_build_options(slides)
    slides.set_defaults(run=_slides)

    pdf = actions.add_parser("pdf", help="typeset the book, or one chapter as a handout")
    pdf.add_argument("--chapter", metavar="PAGE", help="a number, or part of a page's name")
    pdf.add_argument("--solutions", action="store_true", help="print each exercise's solution")
    pdf.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="write the PDF to DIR/pdf (default: _build)",
    )
    pdf.set_defaults(run=_pdf)

    lab = actions.add_parser("lab", help="open your own copies of the chapters in JupyterLab")
    lab.add_argument(
        "--dir",
        type=Path,
        help="where your copies are kept (default: notebooks)",
    )
    lab.add_argument("--copy-only", action="store_true", help="make the copies and stop")
    _add_server_options(lab, usual_port=8888)
    lab.add_argument("jupyter", nargs="*", metavar="-- OPTION", help="passed on to JupyterLab")
    lab.set_defaults(run=_lab)

    for action in (build, serve, slides, pdf, lab):
        action.add_argument(
            "--source",
            type=Path,
            metavar="DIR",
            help="your course, in place of the textbook; the default folders are then inside it",
        )


def _add_build_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--only",
        nargs="+",
        action="extend",
        default=[],
        metavar="PAGE",
        help="make a draft of just the pages whose path contains PAGE, such as 05-mm1",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="write the pages to DIR/html (default: _build, or _build/draft with --only)",
    )


def _add_server_options(parser: argparse.ArgumentParser, *, usual_port: int) -> None:
    parser.add_argument("--port", type=int, help=f"default: the first free one from {usual_port}")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _book(arguments: argparse.Namespace) -> Book:
    if arguments.source is not None:
        return book_in(arguments.source)
    if Path("_toc.yml").is_file() and not Path("qtheory").is_dir():
        print("This is the textbook. For the course in this folder, add: --source .", flush=True)
    return textbook()


def _usual(arguments: argparse.Namespace, folder: str) -> Path:
    return Path(arguments.source or "", folder)


def _init(arguments: argparse.Namespace) -> None:
    from qtheory.publishing.course.starting import start_course

    print(*start_course(arguments.folder), sep="\n")
    print(f"To edit one of the textbook's chapters, copy it from {textbook().root / 'book'}")
    source = shlex.quote(str(arguments.folder))
    print(
        f"Pick chapters in _toc.yml, and see the course with: qtheory book serve --source {source}"
    )


def _build_html(arguments: argparse.Namespace) -> Path:
    require_extra("book")
    from qtheory.publishing.building import build_html

    out = arguments.out or _usual(arguments, "_build/draft" if arguments.only else "_build")
    return build_html(_book(arguments), out=out, only=arguments.only)


def _build(arguments: argparse.Namespace) -> None:
    print(f"Built {_build_html(arguments) / 'index.html'}")


def _slides(arguments: argparse.Namespace) -> None:
    html = _build_html(arguments)
    from qtheory.publishing.site.slides import DECKS

    print(*sorted((html / DECKS).glob("*.html")), sep="\n")
    print("Open a deck in a browser. For live explorers, reach it through `qtheory book serve`.")


def _pdf(arguments: argparse.Namespace) -> None:
    require_extra("book")
    from qtheory.publishing.building import build_pdf

    out = arguments.out or _usual(arguments, "_build")
    pdf = build_pdf(
        _book(arguments), out=out, chapter=arguments.chapter, solutions=arguments.solutions
    )
    print(f"Built {pdf}")


def _serve(arguments: argparse.Namespace) -> None:
    from qtheory.publishing.serving import LOOPBACK, open_server

    with open_server(_build_html(arguments), port=arguments.port) as server:
        address = f"http://{LOOPBACK}:{server.server_port}/"
        print(f"The book is at {address} (Ctrl-C stops it)", flush=True)
        if not arguments.no_browser:
            # Some browsers do not return until closed, and would wait for ever for their page.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()


def _lab(arguments: argparse.Namespace) -> None:
    require_extra("lab")
    from qtheory.publishing.lab import open_lab, update_copies

    book, folder = _book(arguments), arguments.dir or _usual(arguments, "notebooks")
    for remark in update_copies(book, folder):
        print(remark, flush=True)
    if not arguments.copy_only:
        options = list(arguments.jupyter)
        if arguments.port is not None:
            options.append(f"--port={arguments.port}")
        if arguments.no_browser:
            options.append("--no-browser")
        open_lab(book, folder, options)
