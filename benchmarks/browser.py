"""How quickly the explorers respond: ``python benchmarks/browser.py [_build/html]``.

Method. The built book is served on loopback to headless Chromium. Each page with an explorer is
opened in a fresh profile, so nothing is cached.

Live
    From the start of navigation until every explorer on the page has drawn Python's first answer.
    The peer is Pyodide as npm ships it, started on an empty page with nothing to import.
Page
    The explorer's first number is moved through 15 values near the example's. Each move is timed
    inside the page, from its input event to the first animation frame after figures and chart are
    redrawn. The table gives the median.
Drag
    60 moves are made, one each frame. This is the time from the last to its redraw, which stays
    within about two single moves if no stale work piles up.
Jupyter
    The same 15 values are given to the ipywidgets control. This is the median time for the kernel
    to compute and to render figures and PNG, without the trip to the browser.
Python
    The median time of the explorer's function alone, in this process: the peer of the last three.
"""

import argparse
import re
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from qtheory.core.display import Table
from qtheory.explorers import explore
from qtheory.explorers.session import as_typed
from qtheory.explorers.spec import Entry, Explorer, Slider
from qtheory.publishing.serving import open_server
from qtheory.publishing.site.npm import node_modules

PROBE = Path(__file__).with_name("browser_probe.js")
MOVES = 15


@contextmanager
def served(folder: Path) -> Iterator[str]:
    with open_server(folder, port=0) as server:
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


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the explorers of a built book.")
    parser.add_argument("html", nargs="?", type=Path, default=Path("_build/html"))
    html = parser.parse_args().html
    pages = {
        file.relative_to(html).as_posix(): names
        for file in sorted(html.glob("book/**/*.html"))
        if (names := re.findall(r'data-explorer="(\w+)"', file.read_text("utf-8")))
    }
    if not pages:
        parser.error(f"{html} has no page with an explorer. Run `qtheory book build` first.")

    rows: dict[str, list[float]] = {}
    with sync_playwright() as playwright, served(html) as site, served(node_modules()) as npm:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with fresh_tab(browser, f"{npm}pyodide/") as tab:
            stock = tab.evaluate("probe.stockPyodideTime()")
        for page, names in pages.items():
            with fresh_tab(browser, site + page) as tab:
                live = tab.evaluate("probe.liveTime")
                rows |= {name: [live, *measure_explorer(tab, name)] for name in names}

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


if __name__ == "__main__":
    main()
