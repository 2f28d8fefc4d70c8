"""What a reader is told while waiting for a long run. None of it gets into a built page."""

import sys
import time
from collections.abc import Callable
from typing import Any

#: Runs shorter than this many seconds show nothing.
QUIET_SECONDS = 3.0
#: Each is told the share done of every run. A web page, which has no terminal, listens here.
listeners: list[Callable[[float], None]] = []


class Progress:
    """Shows what share of a run is done, from when it turns out to be long until it ends."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._watched = is_watched()
        self._bar: Any = None

    def show(self, share: float) -> None:
        """Report that this share of the work is done."""
        for listener in listeners:
            listener(share)
        if self._bar is not None:
            self._bar.update(share - self._bar.n)
        elif self._watched and time.monotonic() - self._started > QUIET_SECONDS:
            from tqdm import tqdm  # type: ignore[import-untyped]

            layout = "Simulating {percentage:3.0f}% |{bar}| {remaining} to go"
            self._bar = tqdm(total=1.0, initial=share, bar_format=layout, leave=False)

    def close(self) -> None:
        """Take the bar away."""
        if self._bar is not None:
            self._bar.close()


def announce(news: str) -> None:
    """Say why nothing seems to be happening."""
    if sys.stderr is not None and (_notebook_kernel() is None or is_watched()):
        print(news, file=sys.stderr, flush=True)


def is_watched() -> bool:
    """Whether this is a terminal or a live notebook. Programs that run notebooks refuse input."""
    if (kernel := _notebook_kernel()) is not None:
        return bool(kernel.get_parent().get("content", {}).get("allow_stdin"))
    return sys.platform != "emscripten" and sys.stderr is not None and sys.stderr.isatty()


def _notebook_kernel() -> Any:
    ipython = sys.modules.get("IPython")
    return getattr(ipython and ipython.get_ipython(), "kernel", None)
