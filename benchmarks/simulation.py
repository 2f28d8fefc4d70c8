"""Time the simulator beside SimPy and Ciw, and print the tables of docs/performance.md.

Run it from the top of the repository: ``python -m benchmarks.simulation``.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib.metadata import version

from benchmarks import simulation_peers as peers
from qtheory import erlang_c
from qtheory.distributions import Exponential
from qtheory.simulation import Network, Station, simulate

ROUNDS = 5
OUR_CUSTOMERS = 2_000_000
PEER_CUSTOMERS = 20_000
UNIT = Exponential(mean=1)

MM1 = Station(arrival_rate=0.9, service=UNIT)
MM10 = Station(arrival_rate=9, service=UNIT, servers=10)
PRIORITIES = Station(arrival_rates=[0.4, 0.4], services=[UNIT, UNIT], discipline="priority")
RENEGING = Station(arrival_rate=10, service=UNIT, servers=10, patience=Exponential(mean=2))
NETWORK = Network(
    stations=[
        Station(arrival_rate=arrivals, service=Exponential(rate=rate))
        for arrivals, rate in zip([1, None, None], peers.SERVICE_RATES, strict=True)
    ],
    routing=peers.ROUTING,
)
#: The queue, the peer, and how many times as fast as it we aim to be.
RACES: list[tuple[str, Station | Network, str, Callable[[int], float]]] = [
    ("M/M/1, ρ = 0.9", MM1, "SimPy", partial(peers.simpy_mmc, 1)),
    ("M/M/10, ρ = 0.9", MM10, "SimPy", partial(peers.simpy_mmc, 10)),
    ("M/M/1, ρ = 0.9", MM1, "Ciw", partial(peers.ciw_mmc, 1)),
    ("Two priority classes", PRIORITIES, "Ciw", peers.ciw_priorities),
    ("M/M/10 with reneging", RENEGING, "Ciw", peers.ciw_reneging),
    ("Three-station network", NETWORK, "Ciw", peers.ciw_network),
]


def cpu_time(task: Callable[[], object]) -> float:
    started = time.process_time()
    task()
    return time.process_time() - started


def fastest(*timers: Callable[[], float]) -> list[float]:
    """The best time of each. They take turns, so that a busy spell falls on all alike."""
    rounds = [[timer() for timer in timers] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def our_wait(system: Station | Network, customers: int, engine: str = "fast") -> float:
    return simulate(system, customers=customers, seed=1, engine=engine).measures()["Wq"].value


def race(name: str, system: Station | Network, peer: str, run: Callable[[int], float]) -> list[str]:
    ours, theirs = partial(our_wait, system, OUR_CUSTOMERS), partial(run, PEER_CUSTOMERS)
    waits = f"{ours():.2f}, {theirs():.2f}"
    our_time, their_time = fastest(partial(cpu_time, ours), partial(cpu_time, theirs))
    our_rate, their_rate = OUR_CUSTOMERS / our_time, PEER_CUSTOMERS / their_time
    rates = [f"{our_rate / 1e6:.1f} million", f"{peer}, {round(their_rate, -2):,.0f}"]
    return [name, *rates, f"{our_rate / their_rate:.0f}", waits]


def erlang_c_by_recurrence(load: float, servers: int) -> float:
    blocked = 1.0
    for n in range(1, servers + 1):
        blocked = load * blocked / (n + load * blocked)
    return servers * blocked / (servers - load * (1 - blocked))


def in_new_process(statement: str, **environment: str) -> float:
    """The CPU time of a statement in a fresh interpreter."""
    script = f"from time import process_time as t; a = t(); {statement}; print(t() - a)"
    # Otherwise NumPy's import is charged for the idling of its linear algebra threads.
    settings = {**os.environ, "OPENBLAS_NUM_THREADS": "1", **environment}
    return float(subprocess.check_output([sys.executable, "-c", script], env=settings))


def other_races() -> Iterable[list[str]]:
    formula = partial(erlang_c, load=99_700, servers=100_000)
    recurrence = partial(erlang_c_by_recurrence, 99_700.0, 100_000)
    if abs(formula() / recurrence() - 1) > 1e-9:
        raise RuntimeError("erlang_c disagrees with the recurrence")

    def each_of(count: int, task: Callable[[], object]) -> float:
        return cpu_time(lambda: [task() for _ in range(count)]) / count

    erlang = fastest(partial(each_of, 100, formula), partial(each_of, 5, recurrence))
    with tempfile.TemporaryDirectory() as folder:  # Both get bytecode, as an installation has.
        timer = partial(in_new_process, PYTHONPYCACHEPREFIX=folder, PYTHONDONTWRITEBYTECODE="")
        imports = fastest(partial(timer, "import qtheory"), partial(timer, "import numpy"))
    for task, peer, (ours, theirs) in (
        ("`erlang_c` at load 99,700 with 100,000 servers", "the plain recurrence", erlang),
        ("`import qtheory`", "`import numpy`", imports),
    ):
        times = [f"{ours * 1e3:.3g} ms", f"{peer}, {theirs * 1e3:.3g} ms"]
        yield [task, *times, f"{theirs / ours:.1f}"]


def lone_timings() -> Iterable[list[str]]:
    for name, system in (("M/M/1", MM1), ("two priority classes", PRIORITIES)):
        (seconds,) = fastest(partial(cpu_time, partial(our_wait, system, 3_000, "python")))
        yield [f'3,000 customers with `engine="python"`, {name}', f"{seconds * 1e3:.0f} ms"]

    times = [float(i) for i in range(1_000_000)]
    lengths = [2.0 + i % 7 / 4 for i in range(1_000_000)]
    (seconds,) = fastest(
        lambda: cpu_time(
            lambda: simulate(Station(arrival_times=times, service_times=lengths, servers=3)).Wq
        )
    )
    yield ["Checking and replaying a million customers", f"{seconds:.2f} s"]

    imports = "from qtheory import Exponential, Network, Station, simulate"
    with tempfile.TemporaryDirectory() as cache:
        for name, queue, customers in (
            ("A first run ever, imports included: 100,000 customers, M/M/1", MM1, 100_000),
            ("The same, two priority classes", PRIORITIES, 100_000),
            ("The same, three-station network", NETWORK, 100_000),
            ("A first run of 200,000, which compiles: M/M/1", MM1, 200_000),
            ("The same, two priority classes", PRIORITIES, 200_000),
            ("That run again, from the cache", PRIORITIES, 200_000),
        ):
            run = f"{imports}; simulate({queue!r}, customers={customers}).Wq"
            yield [name, f"{in_new_process(run, NUMBA_CACHE_DIR=cache):.1f} s"]


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    packages = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "Numba", "SimPy", "Ciw"))
    machine = f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores"
    print(f"Measured on {machine}: Python {platform.python_version()}, {packages}.")
    header = ["Queue", "Customers a second", "Peer", "Ratio", "Wq: ours, peer's"]
    print_table(header, (race(*each) for each in RACES))
    print_table(["Task", "Time", "Peer", "Ratio"], other_races())
    print_table(["Task", "Time"], lone_timings())


if __name__ == "__main__":
    main()
