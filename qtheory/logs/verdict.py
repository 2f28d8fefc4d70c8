"""Which model fits a log, or why none does, in words."""

import math

from qtheory.core.display import format_number
from qtheory.logs.analysis import Analysis
from qtheory.logs.checks import FEWEST, NO, ROUGHLY, YES

_MOST_UNSERVED = 0.05
_SETTLING_TIMES = 5
_CLOSE_ENOUGH = 0.1
_FAILED_CHECKS = {
    "steady": "The arrival rate changes, and the busy stretches cause more waiting than the quiet "
    "ones save. Analyse each stretch by itself.",
    "independent": "Services come in slow and fast runs, which no formula here allows for.",
    "busy": "Customers wait while servers seem to be free: there may be breaks, shifts, separate "
    "lines, time between customers or missing rows. If the number is wrong, give --servers.",
}


def obstacles(log: Analysis) -> list[str]:
    """Every reason found why the steady-state formulas do not describe this log."""
    found = []
    if log.customers < FEWEST:
        found.append(f"With only {log.customers} served, no model can be tested.")
    if log.unserved > _MOST_UNSERVED * log.arrivals:
        found.append(
            f"{log.unserved / log.arrivals:.0%} of arrivals were not served, and the formulas "
            "assume that everybody stays. ErlangA allows for giving up, and MMcK for a full line. "
            "The predictions leave the unserved out, though more servers would have to take them."
        )
    if log.mean_service and (load := (prediction := log.predict()).utilization):
        if load >= 1:
            found.append(
                f"Work arrives at {load:.0%} of the rate at which the servers can do it, so the "
                "line grows for as long as that lasts."
            )
        elif log.customers >= FEWEST:
            # The relaxation time of M/M/1, scaled to the variability of service.
            scale = log.mean_service / prediction.servers * (1 + (log.service_scv or 0)) / 2
            settling = scale / (1 - math.sqrt(load)) ** 2
            if (spell := log.watched / log.spells) < _SETTLING_TIMES * settling:
                found.append(
                    f"At {load:.0%} utilization the line takes about {format_number(settling, 2)} "
                    f"to settle, which is long beside the {format_number(spell, 2)} watched at a "
                    f"stretch (in {log.unit or 'the unit of the file'})."
                )
    failed = [name for name, check in log.checks.items() if check.answer == NO]
    return found + [reason for name, reason in _FAILED_CHECKS.items() if name in failed]


def verdict(log: Analysis) -> str:
    """The model is chosen by the checks, not by which prediction happens to be nearest."""
    found = obstacles(log)
    if log.services is None:
        lack = "The log has no service times, so no wait can be predicted."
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
        f"It predicts a mean wait of {format_number(wait)}"
    )
    if log.Wq is None:
        return f"{choice}. The log has no waits to compare it with."
    choice += f", and {format_number(log.Wq)} was measured"
    if log.Wq_interval is None:
        return f"{choice}. The log is too short to say whether the difference is chance."
    low, high = log.Wq_interval
    if low <= wait <= high:
        return f"{choice}: a difference that chance can explain."
    if abs(wait - log.Wq) <= _CLOSE_ENOUGH * log.Wq:
        return f"{choice}: within {_CLOSE_ENOUGH:.0%}, though outside the 95% interval."
    return f"{choice}: outside the measured wait's 95% interval, so do not rely on the model."
