"""Time and memory of ``qtheory analyze`` on large logs.

    python benchmarks/logs.py [--rows 1000000] [--kinds iso day-first numbers xlsx]

Each log is three servers at 80% utilization, spelt in one of four ways, at a quarter, a half and
all of the rows. ``qtheory analyze FILE --json`` runs on it in a fresh process, so the figures
include starting Python, imports, reading, every check and the replays. Seconds are the better
of two runs, and memory is the peak resident size. Growth is linear if the last doubling of the
rows adds twice the processor time that the one before added. The peer is pandas doing no more
than reading the same file and parsing its times.
Needs Linux or macOS.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

# For each kind of log, what the peer runs.
PEERS = {
    "iso": "read_csv(path, parse_dates=['arrival', 'start', 'end'])",
    "day-first": "read_csv(path, sep=';', parse_dates=[1, 2, 3], date_format='%d/%m/%Y %H:%M:%S')",
    "numbers": "read_csv(path)",
    "xlsx": "read_excel(path, engine='calamine')",
}


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def write_log(folder: Path, kind: str, rows: int) -> Path:
    import numpy as np
    import pandas as pd

    from qtheory.distributions import LogNormal
    from qtheory.simulation import Station, simulate

    station = Station(arrival_rate=1 / 25, service=LogNormal(mean=60, sd=50), servers=3)
    run = simulate(station, customers=rows, seed=1, record=True).customers
    seconds = {"arrival": run.arrival, "start": run.start, "end": run.departure}
    frame = pd.DataFrame(seconds).round(3).rename_axis("customer")
    path = folder / f"{kind}-{rows}.{'xlsx' if kind == 'xlsx' else 'csv'}"
    if kind != "numbers":
        frame = frame.apply(lambda t: np.datetime64("2025-01-01") + (t * 1000).astype("m8[ms]"))
    if kind == "xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in [["customer", *frame], *frame.itertuples(name=None)]:
            sheet.append(row)
        book.save(path)
    elif kind == "day-first":
        frame.to_csv(path, sep=";", date_format="%d/%m/%Y %H:%M:%S")
    else:
        frame.to_csv(path)
    return path


def cost(*arguments: str) -> Cost:
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"failed: {arguments}")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, megabytes, output)


def analyze(path: Path, rows: int) -> Cost:
    best = min(cost("-m", "qtheory.cli", "analyze", str(path), "--json") for _ in range(2))
    if (customers := json.loads(best.output)["customers"]) != rows:
        raise SystemExit(f"{path.name}: read {customers} of {rows} rows")
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description="Time qtheory analyze on large logs.")
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--kinds", nargs="+", choices=PEERS, default=list(PEERS))
    options = parser.parse_args()
    # A child's peak memory starts from its parent's, so the logs are written by another process.
    writer = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    with tempfile.TemporaryDirectory() as folder, writer:
        analyze(writer.submit(write_log, Path(folder), "numbers", 50_000).result(), 50_000)
        for kind in options.kinds:
            cpu = []
            for rows in (options.rows // 4, options.rows // 2, options.rows):
                path = writer.submit(write_log, Path(folder), kind, rows).result()
                ours = analyze(path, rows)
                cpu.append(ours.cpu_seconds)
                print(
                    f"{kind:9} {rows:9,} rows {ours.seconds:5.1f} s "
                    f"({ours.cpu_seconds:.1f} s of processor) {ours.megabytes:4.0f} MB",
                    flush=True,
                )
            peer = cost(
                "-c", f"import sys, pandas; path = sys.argv[1]; pandas.{PEERS[kind]}", str(path)
            )
            print(
                f"{kind:9} growth {(cpu[2] - cpu[1]) / (cpu[1] - cpu[0]):.1f} (linear: 2); "
                f"{cpu[2] / peer.cpu_seconds:.1f} times pandas reading alone\n"
            )


if __name__ == "__main__":
    main()
