"""Forecast a run with more workers from the log of a run with one, and record the forecast.

    python forecast.py my_run.csv my_forecast.json --workers 2

The forecast is for a run of as many requests, at the same traffic. A request holds a worker for its
service and its handover: the time from when both it and the worker were ready until it started.
Each trial resamples the log's gaps and requests, to allow for the luck of the first run, and then
draws a new run from that resample, to allow for the luck of the second. The forecast is the mean
of the trials, and its range holds the middle 95% of them. It is wrong if the measured figure falls
outside that range. Only the standard library is needed.
"""

import argparse
import csv
import hashlib
import heapq
import json
import random
import statistics
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path

Request = tuple[float, float]  # handover, service


def read(path: Path) -> tuple[list[float], list[Request]]:
    """The gaps between arrivals, and the requests, in milliseconds."""
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    if len(rows) < 2 or any(row.get("worker") != "1" for row in rows):
        raise ValueError(f"{path} must be a log of one worker that answered every request")
    arrivals, starts, ends = (
        [float(row[f"{name}_ms"]) for row in rows] for name in ("arrival", "start", "end")
    )
    requests = [
        (start - max(arrival, free), end - start)
        for arrival, start, end, free in zip(arrivals, starts, ends, [0.0, *ends[:-1]], strict=True)
    ]
    return [later - earlier for earlier, later in pairwise(arrivals)], requests


def waits(gaps: list[float], requests: list[Request], workers: int) -> list[float]:
    """Serve the requests in order, each by the worker that is free first."""
    free_at, arrival, found = [0.0] * workers, 0.0, []
    for gap, (handover, service) in zip(gaps, requests, strict=True):
        arrival += gap
        start = max(arrival, free_at[0]) + handover
        heapq.heapreplace(free_at, start + service)
        found.append(start - arrival)
    return found


def forecast(
    gaps: list[float], requests: list[Request], workers: int, trials: int, rng: random.Random
) -> dict[str, dict[str, float]]:
    """The mean wait and its 95th percentile, each with its range."""
    count, means, percentiles = len(requests), [], []
    for _ in range(trials):
        new_gaps = rng.choices(rng.choices(gaps, k=count), k=count)
        new_requests = rng.choices(rng.choices(requests, k=count), k=count)
        run = waits(new_gaps, new_requests, workers)
        means.append(statistics.fmean(run))
        percentiles.append(statistics.quantiles(run, n=20, method="inclusive")[-1])
    return {"mean_wait_ms": with_range(means), "wait_p95_ms": with_range(percentiles)}


def with_range(values: list[float]) -> dict[str, float]:
    low, *_, high = statistics.quantiles(values, n=40, method="inclusive")
    figures = {"forecast": statistics.fmean(values), "low": low, "high": high}
    return {name: round(value, 3) for name, value in figures.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description="Forecast the wait with more workers.")
    parser.add_argument("log", type=Path, help="a log of one worker, from measure.py")
    parser.add_argument("record", type=Path, help="the new JSON file to write")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--trials", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.workers < 1 or options.trials < 2:
        parser.error("it takes at least one worker and two trials")
    if options.record.exists():
        parser.error(f"{options.record} exists, and a forecast is never rewritten")
    try:
        gaps, requests = read(options.log)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    facts = {
        "log": options.log.name,
        "log_sha256": hashlib.sha256(options.log.read_bytes()).hexdigest(),
        **{name: getattr(options, name) for name in ("workers", "trials", "seed")},
        **forecast(gaps, requests, options.workers, options.trials, random.Random(options.seed)),
        "made": datetime.now(UTC).isoformat(timespec="milliseconds"),
    }
    options.record.write_text(text := json.dumps(facts, indent=2) + "\n")
    print(text, end="")


if __name__ == "__main__":
    main()
