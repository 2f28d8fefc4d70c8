"""What a manager needs: the measured wait, when it is worst, and what one more server would do."""

import numpy as np

from qtheory.logs import natural
from qtheory.logs.analysis import Analysis, Period
from qtheory.logs.checks import FEWEST, NO
from qtheory.logs.verdict import loses_many, obstacles

_FEWEST_IN_WORST = 5
_WORTH_A_RANGE = 0.1


def headline(log: Analysis) -> list[str]:
    """A short paragraph on each."""
    worst = f"{_worst(log)} {_losses(log)}".strip()
    return [text for text in (_measured(log), worst, _one_more(log)) if text]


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
    text = (
        f"It was worst for those who arrived {_when(log, worst)}: "
        f"{natural.length(worst.Wq, log.unit)} on average."
    )
    if not log._varies and not obstacles(log):
        text += " The queue looks steady, so that may be chance."
    return text


def _when(log: Analysis, period: Period) -> str:
    since = "" if log._periods.on_clock else f" into {'a spell' if log.spells > 1 else 'the log'}"
    return f"from {period.label}{since}"


def _losses(log: Analysis) -> str:
    periods = [each for each in log.periods if (each.unserved or 0) >= _FEWEST_IN_WORST]
    if not periods or len(log.periods) < 2:
        return ""
    worst = max(periods, key=lambda each: (each.unserved or 0) / each.arrivals)
    return (
        f"Losses were worst {_when(log, worst)}: {worst.unserved:,} of the {worst.arrivals:,} who "
        f"came ({(worst.unserved or 0) / worst.arrivals:.0%}) were not served."
    )


def _one_more(log: Analysis) -> str:
    if (replay := log.replay) is None or log.servers is None:
        return "What another server would do cannot be said without service times."
    if log._timeline.steps:
        return "What another server would do cannot be said while rows may be steps of one job."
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
    unexplained = log.Wq - replay.Wq
    is_range = unexplained > _WORTH_A_RANGE * max(replay.one_more, replay.Wq / 10)
    text = _gain(log, replay.one_more, unexplained * is_range)
    text += f" That comes from a replay of the log, which gives {now} with {staff}."
    if is_range:
        text += (
            " The range is no confidence interval: its low end is the replay's figure, and its "
            f"high end adds the {natural.length(unexplained, log.unit)} of measured wait that the "
            "replay does not explain, in case another server leaves that as it is."
        )
    if log.checks["independent"].answer == NO:
        text += (
            " But services come in slow and fast runs. If their cause is something that servers "
            "share, such as a processor, another server may not help."
        )
    return text


def _gain(log: Analysis, wait: float, unexplained: float) -> str:
    after = f"about {natural.length(wait, log.unit)}"
    if unexplained:
        after = natural.between(wait, wait + unexplained, log.unit)
    when = "while open" if log._adviser and log._adviser.closes else "throughout"
    text = f"With one more server {when}, the mean wait would have been {after}"
    if loses_many(log):
        return f"{text} at best, for some of the new server's time would go to the unserved."
    if log.customers < FEWEST:
        return f"{text}, though so few customers say little about another day."
    return f"{text}."
