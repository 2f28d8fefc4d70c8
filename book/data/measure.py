"""Measure a real queue: Poisson requests on loopback to a pool of workers.

    python measure.py my_run --work sleep --rate 40 --workers 1 --requests 2000

writes the log my_run.csv and the record of the run, my_run.json.

The workers are processes that read from one UDP socket on 127.0.0.1, so the socket's buffer is the
queue, served in order. Each request has a log-normal size. A worker either sleeps for that many
microseconds, as if it waited for a database, or does that many rounds of PBKDF2-SHA256, for which
it must compete for a processor. Without --rate, a short pilot times the work, and the rate is set
to aim at a utilization. The sender keeps to its timetable whether or not replies have come. Times
are read from the system's monotonic clock, which all processes share. Only the standard library is
needed.
"""

import argparse
import csv
import hashlib
import json
import math
import multiprocessing
import os
import platform
import random
import socket
import struct
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

REQUEST = struct.Struct("II")  # number, size
REPLY = struct.Struct("IIddd")  # number, worker, start, end, processor time
MOST_REQUESTS, MOST_WORKERS, MOST_SECONDS = 20_000, 8, 300
MOST_PER_SECOND = 1000
MEAN_SIZE, SIZE_CV = {"hash": 25_000, "sleep": 20_000}, 0.6
SIZE_COLUMN = {"hash": "rounds", "sleep": "sleep_us"}
PILOT_REQUESTS = 200
PATIENCE = 10  # Seconds of silence after which a worker, or the collector of replies, gives up.
COLUMNS = ["request", "due_ms", "arrival_ms", "start_ms", "end_ms", "cpu_ms", "worker"]

Sent = tuple[float, float, int]  # due, sent, size
Reply = tuple[int, float, float, float]  # worker, start, end, processor time


def serve(line: socket.socket, worker: int, work: str) -> None:
    line.settimeout(PATIENCE)
    with suppress(TimeoutError):
        while True:
            request, sender = line.recvfrom(REQUEST.size)
            start, cpu_start = time.perf_counter(), time.process_time()
            number, size = REQUEST.unpack(request)
            if work == "sleep":
                time.sleep(size / 1e6)
            else:
                hashlib.pbkdf2_hmac("sha256", b"password", request, size)
            cpu, end = time.process_time() - cpu_start, time.perf_counter()
            line.sendto(REPLY.pack(number, worker, start, end, cpu), sender)


@contextmanager
def pool(workers: int, work: str) -> Iterator[socket.socket]:
    """Start the workers, and give a socket that is connected to them."""
    with (
        socket.socket(type=socket.SOCK_DGRAM) as line,
        socket.socket(type=socket.SOCK_DGRAM) as client,
    ):
        line.bind(("127.0.0.1", 0))
        client.bind(("127.0.0.1", 0))
        client.connect(line.getsockname())
        client.settimeout(PATIENCE)
        processes = [
            multiprocessing.Process(target=serve, args=(line, worker, work), daemon=True)
            for worker in range(1, workers + 1)
        ]
        for process in processes:
            process.start()
        try:
            yield client
        finally:
            for process in processes:
                process.terminate()
                process.join()


def draw_size(work: str, rng: random.Random) -> int:
    variance = math.log(1 + SIZE_CV**2)
    return math.ceil(MEAN_SIZE[work] * rng.lognormvariate(-variance / 2, math.sqrt(variance)))


def pilot(client: socket.socket, work: str, requests: int, rng: random.Random) -> float:
    """The mean service time, from requests sent one at a time."""
    seconds, all_sizes = 0.0, 0
    for _ in range(requests):
        size = draw_size(work, rng)
        client.send(REQUEST.pack(0, size))
        _, _, start, end, _ = REPLY.unpack(client.recv(REPLY.size))
        seconds, all_sizes = seconds + end - start, all_sizes + size
    return seconds / all_sizes * MEAN_SIZE[work]


def send(
    client: socket.socket, work: str, requests: int, rate: float, rng: random.Random
) -> tuple[list[Sent], dict[int, Reply]]:
    """Send a Poisson stream, for MOST_SECONDS at most, and collect the replies."""
    timetable: list[tuple[float, int]] = []
    due = 0.0
    while len(timetable) < requests and (due := due + rng.expovariate(rate)) < MOST_SECONDS:
        timetable.append((due, draw_size(work, rng)))
    replies: dict[int, Reply] = {}

    def collect() -> None:
        with suppress(TimeoutError):
            while len(replies) < len(timetable):
                number, worker, start, end, cpu = REPLY.unpack(client.recv(REPLY.size))
                replies[number] = worker, start - zero, end - zero, cpu

    sent, zero = [], time.perf_counter()
    collector = threading.Thread(target=collect, daemon=True)
    collector.start()
    for number, (due, size) in enumerate(timetable, start=1):
        time.sleep(max(0.0, zero + due - time.perf_counter()))
        sent.append((due, time.perf_counter() - zero, size))
        client.send(REQUEST.pack(number, size))
    collector.join()
    return sent, replies


def write_log(path: Path, work: str, sent: list[Sent], replies: dict[int, Reply]) -> None:
    """A request that got no reply keeps its row, with empty cells."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*COLUMNS, SIZE_COLUMN[work]])
        for number, (due, arrival, size) in enumerate(sent, start=1):
            worker, *times = replies.get(number, ("",))
            cells = [f"{1000 * seconds:.2f}" for seconds in (due, arrival, *times)]
            writer.writerow([number, *cells, *[""] * (5 - len(cells)), worker, size])


def load_average() -> float | None:
    return round(os.getloadavg()[0], 2) if hasattr(os, "getloadavg") else None


def processor_seconds() -> float | None:
    """How long all the machine's cores together have been busy. Only Linux tells."""
    with suppress(OSError):
        ticks = [int(each) for each in Path("/proc/stat").read_text().split()[1:9]]
        return (sum(ticks) - ticks[3] - ticks[4]) / os.sysconf("SC_CLK_TCK")  # Less idle, iowait.
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure a worker pool under Poisson requests.")
    parser.add_argument("name", help="write NAME.csv and NAME.json")
    parser.add_argument("--workers", type=int, default=1, choices=range(1, MOST_WORKERS + 1))
    parser.add_argument("--requests", type=int, default=4000, help=f"at most {MOST_REQUESTS}")
    parser.add_argument("--work", default="hash", choices=MEAN_SIZE, help="what a worker does")
    traffic = parser.add_mutually_exclusive_group()
    traffic.add_argument("--rate", type=float, help="requests a second")
    traffic.add_argument("--utilization", type=float, default=0.7, help="what to aim at")
    parser.add_argument("--seed", type=int, default=1, help="fixes the timetable, not the result")
    options = parser.parse_args()
    log, record = Path(f"{options.name}.csv"), Path(f"{options.name}.json")
    if not (1 <= options.requests <= MOST_REQUESTS and 0.1 <= options.utilization < 1):
        parser.error(f"requests go from 1 to {MOST_REQUESTS}, utilization from 0.1 to below 1")
    if options.rate is not None and not 1 <= options.rate <= MOST_PER_SECOND:
        parser.error(f"the rate goes from 1 to {MOST_PER_SECOND}")
    if log.exists() or record.exists() or not log.parent.is_dir():
        parser.error(f"{log} and {record} must be new files in a folder that exists")

    rng, load_before = random.Random(options.seed), load_average()
    settings = {name: getattr(options, name) for name in ("work", "workers", "requests", "seed")}
    with pool(options.workers, options.work) as client:
        if (rate := options.rate) is None:
            mean_service = pilot(client, options.work, min(PILOT_REQUESTS, options.requests), rng)
            rate = options.utilization * options.workers / mean_service
            settings["utilization"] = options.utilization
            settings["pilot_mean_service_ms"] = round(1000 * mean_service, 3)
        began, busy_before = datetime.now(UTC), processor_seconds()
        sent, replies = send(client, options.work, options.requests, rate, rng)
        ended, busy_after = datetime.now(UTC), processor_seconds()
    write_log(log, options.work, sent, replies)
    cores_busy = None
    if busy_before is not None and busy_after is not None:
        cores_busy = round((busy_after - busy_before) / (ended - began).total_seconds(), 3)
    facts = {
        **settings,
        "began": began.isoformat(timespec="milliseconds"),
        "ended": ended.isoformat(timespec="milliseconds"),
        "requests_per_second": round(rate, 3),
        "sent": len(sent),
        "answered": len(replies),
        "cores": os.cpu_count(),
        "mean_cores_busy": cores_busy,
        "load_average_before_and_after": [load_before, load_average()],
        "system": f"{platform.system()} {platform.machine()}, Python {platform.python_version()}",
    }
    record.write_text(json.dumps(facts, indent=2) + "\n")
    print(f"{len(replies)} of {len(sent)} requests answered. The log is {log}.")


if __name__ == "__main__":
    main()
