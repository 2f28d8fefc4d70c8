"""Run a submission's code in a kernel of its own, and collect its answers.

This guards against accidents, not against malice: the code has all the rights of whoever grades.
"""

import logging
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil  # type: ignore[import-untyped]
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from qtheory.grading import files
from qtheory.grading.results import Limits, Run
from qtheory.grading.submission import MAX_BYTES, Notebook

_MAX_KERNELS = 4
_CELL_LIMITS_IN_ALL = 4
_START_SECONDS = 120
_POLL_SECONDS = 0.1
_ENVIRONMENT = {
    # A "%pip install" left in a notebook must not change the lecturer's Python.
    "PIP_DRY_RUN": "1",
    "PIP_NO_INDEX": "1",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}
_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)


def run(notebook: Notebook, variables: list[str], limits: Limits, stop: threading.Event) -> Run:
    """Run every code cell. After one that takes the kernel down, start again without it."""
    cells = {n: cell.source for n, cell in enumerate(notebook.cells, 1) if cell.is_code}
    answers: dict[str, str | None] = {}
    incidents: dict[int, str] = {}
    for _ in range(_MAX_KERNELS):
        with tempfile.TemporaryDirectory(prefix="qt-", ignore_cleanup_errors=True) as scratch:
            _copy_companions(notebook.path.parent, Path(scratch, "work"))
            session = _Session(Path(scratch), limits, stop)
            fatal = session.run(cells, variables)
            answers |= files.read_json(session.answers).get("answers", {})
        incidents |= session.incidents
        if fatal is None:
            break
        del cells[fatal]
        if session.is_out_of_time or stop.is_set():
            break
    notes = [f"{what} in cell {n}" for n, what in sorted(incidents.items())]
    if fatal is not None and any(n > fatal for n in cells):
        notes.append(f"not run after cell {fatal}")
    return Run(answers, notes)


def _copy_companions(source: Path, target: Path) -> None:
    """The notebook works on copies of its data and modules, so that it cannot change them."""
    target.mkdir()
    room = MAX_BYTES
    for path in files.visible_files(source):
        if (size := path.stat().st_size) <= room:
            room -= size
            copy = target / path.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)


class _Client(NotebookClient):
    """Keeps no outputs, with which an endless print would fill memory."""

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> None:
        if msg["msg_type"] == "status":
            super().process_message(msg, cell, cell_index)


class _Session:
    """One kernel, and a thread that watches its time, its memory and its children."""

    def __init__(self, scratch: Path, limits: Limits, stop: threading.Event) -> None:
        self.scratch, self.limits, self.stop = scratch, limits, stop
        self.answers = scratch / "answers.json"
        self.incidents: dict[int, str] = {}
        self.is_out_of_time = False
        self._killed_for = ""
        self._family: set[psutil.Process] = set()
        self._finished = threading.Event()

    def run(self, cells: dict[int, str], variables: list[str]) -> int | None:
        """Return the number of the cell that the kernel did not survive, if there is one."""
        executor = self._executor()
        # The kernel is told nothing but the names of the variables: judging happens outside it.
        prelude = (
            "__import__('qtheory.grading').grading.answers.record"
            f"(get_ipython(), {variables!r}, {str(self.answers)!r})"
        )
        environment = {**os.environ, **_ENVIRONMENT, "IPYTHONDIR": str(self.scratch / "ipython")}
        with (
            Path(os.devnull).open("wb") as sink,
            executor.setup_kernel(
                cleanup_kc=True,
                cwd=self.scratch / "work",
                env=environment,
                stdout=sink,
                stderr=sink,
            ),
        ):
            kernel = psutil.Process(executor.km.provisioner.pid)
            watcher = threading.Thread(target=self._watch, args=[kernel])
            watcher.start()
            try:
                if error := _execute(executor, prelude):
                    raise RuntimeError(f"the kernel could not load qtheory ({error})")
                executor.timeout = self.limits.seconds
                return self._run_cells(executor, cells)
            finally:
                self._finished.set()
                watcher.join()

    def _executor(self) -> Any:
        # With no folders to search, the kernel is this Python and not another called "python3".
        specs = KernelSpecManager(kernel_dirs=[], log=_SILENT)
        manager = AsyncKernelManager(kernel_spec_manager=specs, log=_SILENT)
        manager.connection_file = str(self.scratch / "kernel.json")
        if sys.platform != "win32":  # Kernels that start together can race for a TCP port.
            manager.transport, manager.ip = "ipc", str(self.scratch / "k")
        return _Client(
            v4.new_notebook(cells=[v4.new_code_cell()]),
            manager,
            allow_errors=True,
            interrupt_on_timeout=True,
            error_on_timeout={"ename": "CellTimeoutError", "evalue": "", "traceback": []},
            raise_on_iopub_timeout=True,
            timeout=_START_SECONDS,
            startup_timeout=_START_SECONDS,
            shutdown_kernel="immediate",
            record_timing=False,
            log=_SILENT,
        )

    def _run_cells(self, executor: Any, cells: dict[int, str]) -> int | None:
        for number, source in cells.items():
            try:
                error = _execute(executor, source)
            except (CellTimeoutError, DeadKernelError) as fault:
                cause = "timeout" if isinstance(fault, CellTimeoutError) else "crash"
                self.incidents[number] = self._killed_for or cause
                return number
            if error:
                known = {"CellTimeoutError": "timeout", "MemoryError": "out of memory"}
                self.incidents[number] = known.get(error, f"error ({error[:40]})")
        return None

    def _watch(self, kernel: psutil.Process) -> None:
        deadline = time.monotonic() + _CELL_LIMITS_IN_ALL * self.limits.seconds + 20
        while not (self._finished.wait(_POLL_SECONDS) or self.stop.is_set() or self._killed_for):
            if self._memory(kernel) > self.limits.megabytes * 2**20:
                self._killed_for = "out of memory"
            elif time.monotonic() > deadline:
                self._killed_for, self.is_out_of_time = "timeout", True
        self._memory(kernel)
        if sys.platform != "win32":
            # The kernel leads a process group, which holds even children whose parent has gone.
            with suppress(OSError):
                os.killpg(kernel.pid, signal.SIGKILL)
        for process in self._family:
            with suppress(psutil.Error):
                process.kill()

    def _memory(self, kernel: psutil.Process) -> int:
        """The bytes that the kernel and its descendants hold. Each is noted, to be ended later."""
        total = 0
        with suppress(psutil.Error):
            self._family.update([kernel, *kernel.children(recursive=True)])
        for process in list(self._family):
            try:
                total += process.memory_info().rss
            except psutil.Error:
                self._family.discard(process)
        return total


def _execute(executor: Any, source: str) -> str:
    """Run one cell, and return the name of its exception or "". A warning is no fault."""
    reply: dict[str, Any] = {}
    executor.on_cell_executed = lambda execute_reply, **_: reply.update(execute_reply["content"])
    executor.execute_cell(v4.new_code_cell(source), 0)
    return str(reply.get("ename", ""))
