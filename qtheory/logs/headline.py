"""What a manager needs: the measured wait, when it is worst, and what one more server would do."""

import numpy as np

from qtheory.logs import natural
from qtheory.logs.advice import Replay
from qtheory.logs.analysis import Analysis, Period
from qtheory.logs.checks import FEWEST, NO
from qtheory.logs.verdict import loses_many, obstacles

_FEWEST_IN_WORST = 5
_WORTH_A_RANGE = 0.1


def headline(log: Analysis) -> list[str]:
    """A short paragraph on each."""
    return [text for text in (_measured(log), _worst(log), _one_more(log)) if text]


def worst_period(log: Analysis) -> Period | None:
    """The period of the longest mean wait, among those with enough customers to say."""
    fewest = max(_FEWEST_IN_WORST, log.customers / len(log.periods) / 10)
    periods = [each for each in log.periods if each.customers >= fewest]
    return max(periods, key=lambda each: each.Wq or 0) if log.Wq and len(periods) > 1 else None


def _measured(log: Analysis) -> str:
    if log.Wq is None or log.waits is None:
        return "No wait was measured, since the columns that were read do not give one."
    text = f"The mean wait was {natural.length(log.Wq, log.unit)}, over {log.customers:,} served."
    if log.customers >= FEWEST and (long := float(np.quantile(log.waits, 0.9))):
        text += f" One in ten waited {natural.length(long, log.unit)} or more."
    if caution := log.cautions.get("Wq"):
        text += f" This {caution}."
    return text


def _worst(log: Analysis) -> str:
    if (worst := worst_period(log)) is None or worst.Wq is None:
        return ""
    since = "" if log._periods.on_clock else f" into {'a spell' if log.spells > 1 else 'the log'}"
    text = (
        f"It was worst for those who arrived from {worst.label}{since}: "
        f"{natural.length(worst.Wq, log.unit)} on average."
    )
    if not log._varies and not obstacles(log):
        text += " The queue looks steady, so that may be chance."
    return text


def _one_more(log: Analysis) -> str:
    if (replay := log.replay) is None or log.servers is None:
        return "What another server would do cannot be said without service times."
    staff = "the servers seen at work" if replay.shifts else natural.servers(log.servers)
    now = natural.length(replay.Wq, log.unit)
    if replay.one_more is None:
        return (
            "What another server would do cannot be said from this log. A replay of its arrivals "
            f"and services with {staff} gives a mean wait of {now}, and does not reproduce the "
            "waits that were measured."
        )
    if log.Wq is None:
        return (
            f"A replay gives a mean wait of {now} with {staff}, and "
            f"{natural.length(replay.one_more, log.unit)} with one more. Nothing checks these "
            "figures, and real waits are often far longer."
        )
    if not log.Wq:
        return "Nobody waited, so another server would gain nothing."
    text = _gain(log, replay, replay.one_more, max(log.Wq - replay.Wq, 0))
    text += f" That comes from a replay of the log, which gives {now} with {staff}."
    if log.checks["independent"].answer == NO:
        text += (
            " But services come in slow and fast runs. If their cause is something that servers "
            "share, such as a processor, another server may not help."
        )
    return text


def _gain(log: Analysis, replay: Replay, wait: float, unexplained: float) -> str:
    """Another server may do nothing for the part of the wait that the replay does not explain."""
    after = f"about {natural.length(wait, log.unit)}"
    if unexplained > _WORTH_A_RANGE * max(wait, replay.Wq / 10):
        after = natural.between(wait, wait + unexplained, log.unit)
    text = f"With one more server throughout, the mean wait would have been {after}"
    if loses_many(log):
        return f"{text} at best, for some of the new server's time would go to the unserved."
    if log.customers < FEWEST:
        return f"{text}, though so few customers say little about another day."
    return f"{text}."
