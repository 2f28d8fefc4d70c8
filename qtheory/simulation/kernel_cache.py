"""Where the compiled loops are kept. This is found out without importing Numba, which is slow."""

import hashlib
import os
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_dir

from qtheory.simulation.engines import Loop


def cache_folder() -> Path:
    """A folder for each state of the kernel, since Numba watches only the outermost file."""
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("qtheory"), _kernel_name())


def is_cached(loop: Loop) -> bool:
    """Whether Numba will load this loop, and not compile it."""
    return any(cache_folder().glob(f"*/{loop.__module__.rpartition('.')[2]}.run-*.nbc"))


@cache
def _kernel_name() -> str:
    """A digest of everything whose change makes Numba compile again, and of the whole kernel."""
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {here}".encode())
    for source in [here / "compiled.py", *sorted(here.glob("kernel/*.py"))]:
        digest.update(source.read_bytes() + str(source.stat().st_mtime_ns).encode())
    return f"kernel-{digest.hexdigest()[:16]}"
