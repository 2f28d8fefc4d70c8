"""How quick the pages are: ``python benchmarks/browser.py [_build/html] [--only 05-mm1]``.

Method. The built book is served on loopback to headless Chromium. Each page with an explorer is
opened in a fresh profile, so nothing is cached.

Live
    From the start of navigation until every explorer on the page has drawn Python's first answer.
    The peer is Pyodide as npm ships it, started on an empty page with nothing to import: the
    median of three starts.
Page
    The explorer's first number is moved through 15 values near the example's. Each move is timed
    inside the page, from its input event to the first animation frame after figures and chart are
    redrawn. The table gives the median. A move starts in a frame, so the least is one frame, 17 ms.
Drag
    60 moves are made, one each frame. This is the time from the last to its redraw, which stays
    within about two single moves if no stale work piles up.
Jupyter
    The same 15 values are given to the ipywidgets control. This is the median time for the kernel
    to compute and to render figures and PNG, without the trip to the browser.
Python
    The median time of the explorer's function alone, in this process: the peer of the last three.
First visits
    The front page and one chapter, from a server that compresses with gzip as a static host does.
    The bytes are all that is sent until the page is live and its mathematics typeset. The times
    are over a line of 10 Mbit/s, shared by all requests, each of which waits 50 ms. The server does
    the throttling, since Chromium's own is set for each worker apart.
"""

import argparse
import gzip
import mimetypes
import re
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Page, sync_playwright

from qtheory.core.display import Table
from qtheory.explorers import explore
from qtheory.explorers.session import as_typed
from qtheory.explorers.spec import Entry, Explorer, Slider
from qtheory.publishing.serving import LOOPBACK, open_server
from qtheory.publishing.site.npm import node_modules

PROBE = Path(__file__).with_name("browser_probe.js")
MOVES = 15
MBIT_PER_S, LATENCY_S = 10, 0.05
PACKET = 16_384


@cache
def compressed(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), compresslevel=6)


class Host(ThreadingHTTPServer):
    """A static host that notes what it sends, and can be put at the end of a slow line."""

    request_queue_size = 64

    def __init__(self, folder: Path) -> None:
        super().__init__((LOOPBACK, 0), HostHandler)
        self.folder, self.is_slow = folder, False
        self.sent: list[Path] = []
        self._line, self._free_from = threading.Lock(), 0.0

    def wait_for_line(self, size: int) -> None:
        with self._line:
            start = max(self._free_from, time.perf_counter() - 0.005)  # sleep() overshoots.
            self._free_from = done = start + 8 * size / (1e6 * MBIT_PER_S)
        time.sleep(max(done - time.perf_counter(), 0))


class HostHandler(BaseHTTPRequestHandler):
    server: Host
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        host, file = self.server, self.server.folder / urlsplit(self.path).path.lstrip("/")
        if not file.is_file():
            self.send_error(404)
            return
        host.sent.append(file)
        body = compressed(file)
        time.sleep(LATENCY_S if host.is_slow else 0)
        self.send_response_only(200)
        self.send_header("Content-Type", mimetypes.guess_type(file)[0] or "text/plain")
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        for start in range(0, len(body), PACKET):
            packet = body[start : start + PACKET]
            if host.is_slow:
                host.wait_for_line(len(packet))
            self.wfile.write(packet)

    def handle(self) -> None:
        with suppress(ConnectionError):  # Closing a tab cuts its downloads short.
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal quiet."""


def served(folder: Path) -> AbstractContextManager[str]:
    return running(open_server(folder, port=0))


@contextmanager
def running(server: ThreadingHTTPServer) -> Iterator[str]:
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@contextmanager
def fresh_tab(browser: Browser, address: str) -> Iterator[Page]:
    with browser.new_context(reduced_motion="reduce") as context:
        context.add_init_script(path=PROBE)
        tab = context.new_page()
        tab.goto(address)
        yield tab


def nearby_values(explorer: Explorer) -> tuple[Entry, list[float]]:
    """The first number's values just below and above the example's, each unlike the last."""
    entry = next(each for each in explorer.inputs if isinstance(each, Entry))
    step = entry.step or entry.default / 20
    near = [round(entry.default + k * step, 10) for k in (-1, -2, -3, 0, 1)]
    allowed = [value for value in near if entry.low <= value <= entry.high]
    return entry, (allowed * MOVES)[:MOVES]


def median_ms(act: Callable[[float], object], values: list[float]) -> float:
    times = []
    for value in values:
        start = time.perf_counter()
        act(value)
        times.append(1000 * (time.perf_counter() - start))
    return median(times)


def measure_explorer(tab: Page, name: str) -> list[float]:
    """Milliseconds for Page, Drag, Jupyter and Python."""
    view = explore(name)
    entry, values = nearby_values(view.explorer)
    moves = {"explorer": name, "input": entry.name, "values": values}

    def set_widget(value: float) -> None:
        view.controls[entry.name].value = value if isinstance(entry, Slider) else as_typed(value)

    return [
        median(tab.evaluate("moves => probe.moveTimes(moves)", moves)),
        tab.evaluate("moves => probe.dragLag(moves)", {**moves, "values": values * 4}),
        median_ms(set_widget, values),
        median_ms(lambda value: view.explorer.run({entry.name: value}), values),
    ]


def first_visit(browser: Browser, folder: Path, page: str, *stopwatches: str) -> list[float]:
    """Megabytes before and after compression, then each stopwatch's seconds over the slow line."""
    host = Host(folder)
    with running(host) as site:
        for host.is_slow in (False, True):  # The first visit does the compressing.
            host.sent.clear()
            with fresh_tab(browser, site + page) as tab:
                times = [tab.evaluate(stopwatch) / 1000 for stopwatch in stopwatches]
    plain = sum(file.stat().st_size for file in host.sent)
    return [plain / 1e6, sum(len(compressed(file)) for file in host.sent) / 1e6, *times]


def first_visits(browser: Browser, html: Path, chapter: str) -> Table:
    readable = "probe.readableTime"
    visits = {chapter: first_visit(browser, html, chapter, readable, "probe.liveTime")}
    if (html / "book/index.html").exists():
        visits["book/index.html"] = first_visit(
            browser, html, "book/index.html", readable, readable
        )
    stock = first_visit(browser, node_modules(), "pyodide/package.json", "probe.stockPyodideTime()")
    rows = [[Path(page).stem, *(f"{x:.1f}" for x in row)] for page, row in visits.items()]
    rows.append(["(stock Pyodide)", f"{stock[0]:.1f}", f"{stock[1]:.1f}", "", f"{stock[2]:.1f}"])
    header = ["Page", "MB", "MB gzipped", "Readable (s)", "Live (s)"]
    return Table(header, rows, f"A first visit, at {MBIT_PER_S} Mbit/s")


def stock_start(browser: Browser, npm: str) -> float:
    with fresh_tab(browser, f"{npm}pyodide/") as tab:
        return float(tab.evaluate("probe.stockPyodideTime()"))


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the explorers of a built book.")
    parser.add_argument("html", nargs="?", type=Path, default=Path("_build/html"))
    parser.add_argument(
        "--only", nargs="+", default=[""], metavar="WORD", help="the pages whose path has a word"
    )
    html, words = (arguments := parser.parse_args()).html, arguments.only
    pages = {
        file.relative_to(html).as_posix(): names
        for file in sorted(html.glob("book/**/*.html"))
        if any(word in file.relative_to(html).as_posix() for word in words)
        and (names := re.findall(r'data-explorer="(\w+)"', file.read_text("utf-8")))
    }
    if not pages:
        parser.error(f"{html} has no such page with an explorer. Run `qtheory book build` first.")

    rows: dict[str, list[float]] = {}
    with sync_playwright() as playwright, served(html) as site, served(node_modules()) as npm:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        stock = median(stock_start(browser, npm) for _ in range(3))
        for page, names in pages.items():
            with fresh_tab(browser, site + page) as tab:
                live = tab.evaluate("probe.liveTime")
                rows |= {name: [live, *measure_explorer(tab, name)] for name in names}
        chapter = next((page for page in pages if "hair_shop" in pages[page]), next(iter(pages)))
        visits = first_visits(browser, html, chapter)

    columns = list(zip(*rows.values(), strict=True))
    summary = {"(median)": list(map(median, columns)), "(worst)": list(map(max, columns))}
    header = ["Explorer", "Live", "Page", "Drag", "Jupyter", "Python", "Page ÷ Python"]
    cells = [
        [name, *(f"{ms:.0f}" for ms in row[:4]), f"{row[4]:.1f}", f"{row[1] / row[4]:.1f}"]
        for name, row in (rows | summary).items()
    ]
    print(Table(header, cells, "Milliseconds"))
    ratio = summary["(median)"][0] / stock
    print(
        f"\nStock Pyodide starts in {stock:.0f} ms. The median page takes {ratio:.2f} times that."
    )
    _, page_ms, _, _, python_ms = summary["(median)"]
    print(f"Live ÷ stock Pyodide: {ratio:.2f}")
    print(f"Redraw ÷ CPython: {page_ms / python_ms:.1f}\n\n{visits}")


if __name__ == "__main__":
    main()
