"""Which model fits a log, or why none does, in words."""

import math

from qtheory.logs import natural
from qtheory.logs.analysis import Analysis
from qtheory.logs.checks import FEWEST, NO, ROUGHLY, YES

_MOST_UNSERVED = 0.05
_SETTLING_TIMES = 5
_CLOSE_ENOUGH = 0.1
_FAILED_CHECKS = {
    "steady": "The arrival rate changes, and the busy stretches cause more waiting than the quiet "
    "ones save.",
    "independent": "Services come in slow and fast runs, which no formula here allows for.",
    "busy": "Customers wait while servers seem to be free.",
}


def loses_many(log: Analysis) -> bool:
    """Whether so many go unserved that it matters to a prediction."""
    return log.unserved > _MOST_UNSERVED * log.arrivals


def obstacles(log: Analysis) -> list[str]:
    """Every reason found why the steady-state formulas do not describe this log."""
    if log._timeline.steps:
        return ["Many rows seem to be steps of one job, and not customers."]
    found = []
    if log.customers < FEWEST:
        found.append(f"With only {log.customers} served, no model can be tested.")
    if loses_many(log):
        found.append(
            f"{log.unserved / log.arrivals:.0%} of arrivals were not served, and the formulas "
            "assume that everybody stays. ErlangA allows for giving up, and MMcK for a full queue."
        )
    if log.mean_service and (load := (prediction := log.predict()).utilization):
        if load >= 1:
            found.append(
                f"Work arrives at {load:.0%} of the rate at which the servers can do it, so the "
                "queue grows for as long as that lasts."
            )
        elif log.customers >= FEWEST:
            # The relaxation time of M/M/1, scaled to the variability of service.
            scale = log.mean_service / prediction.servers * (1 + (log.service_scv or 0)) / 2
            settling = scale / (1 - math.sqrt(load)) ** 2
            if (spell := log.watched / log.spells) < _SETTLING_TIMES * settling:
                found.append(
                    f"At {load:.0%} utilization the queue takes about "
                    f"{natural.length(settling, log.unit)} to settle, which is long beside the "
                    f"{natural.length(spell, log.unit)} watched at a stretch."
                )
    failed = {name for name, check in log.checks.items() if check.answer == NO}
    if log.replay and log.replay.reproduces is False:
        found.append("A replay does not reproduce the measured waits.")
    elif log.replay and log.replay.shifts:
        found.append("The number of servers changes.")
        failed.discard("busy")
    return found + [reason for name, reason in _FAILED_CHECKS.items() if name in failed]


def verdict(log: Analysis) -> str:
    """The model is chosen by the checks, not by which prediction happens to be nearest."""
    found = obstacles(log)
    if log.services is None:
        lack = "With no service times among the columns that were read, no wait can be predicted."
        return " ".join([lack, *found])
    if found:
        return " ".join(["No steady model fits.", *found])
    prediction, passed = log.predict(), (YES, ROUGHLY)
    if log.checks["poisson"].answer == NO:
        model, wait, why = "G/G", prediction.GGc, "Arrivals do not look Poisson"
    elif log.checks["exponential"].answer in passed:
        model, wait, why = "M/M", prediction.MMc, "Nothing speaks against exponential service"
    else:
        model, wait, why = "M/G", prediction.MGc, "Service cannot be taken to be exponential"
    if wait is None:
        return "No steady model fits. The log shows no arrival rate or no time in service."
    choice = (
        f"{why}, so the model to try is {model}/{prediction.servers}. "
        f"It predicts a mean wait of {natural.length(wait, log.unit)}"
    )
    if log.Wq is None:
        return f"{choice}. The log has no waits to compare it with."
    choice += f", and {natural.length(log.Wq, log.unit)} was measured"
    if log.Wq_interval is None:
        return f"{choice}. The log is too short to say whether the difference is chance."
    low, high = log.Wq_interval
    if low <= wait <= high:
        return f"{choice}: a difference that chance can explain."
    if abs(wait - log.Wq) <= _CLOSE_ENOUGH * log.Wq:
        return f"{choice}: within {_CLOSE_ENOUGH:.0%}, though outside the 95% interval."
    return f"{choice}: outside the measured wait's 95% interval, so do not rely on the model."
