"""What never happened. This is settled before any time is worked out from another."""

import re

import numpy as np
import pandas as pd

from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.columns import Columns
from qtheory.logs.dates import on_a_dial
from qtheory.logs.names import NO, YES, hints
from qtheory.logs.options import HOUR, MOMENTS, listing
from qtheory.logs.values import Values
from qtheory.tables.question import QuestionError

_NEVER = re.compile(
    r"^hang$|hung|aband|missed|no.?answer|no.?show|^busy|lwbs|without|balk|reneg|reject|blocked"
    r"|phantom|^lost|gave.?up|(?:un|not.?)(?:served|answered|seen)"
)
_PERHAPS_NEVER = re.compile("cancel|fail|drop|left|hang|time.?out")
_SIGNS_OF_COMING = ("arrival", "wait", "interarrival")
_ALWAYS_MIDNIGHT, _TOO_LONG = 300.0, 3


def what_happened(values: Values) -> tuple[dict[str, Floats], dict[str, Mask], Indices]:
    """The times without placeholders, the cells that hold no time, and who never queued."""
    at = dict(values.of)
    moments = {role: at[role] for role in MOMENTS if role in at}
    if values.on_clock:  # A column of days alone is all zeros.
        clocks = {role: clock for role, clock in moments.items() if (clock > 0).any()}
        zeros = _placeholders(clocks, at.get("service")) if clocks else {}
    else:
        arrived = at.get("arrival", np.zeros(1)) > 0
        zeros = {role: (at[role] <= 0) & arrived for role in moments if role != "arrival"}
    if "service" in at:  # As schedulers write it.
        zeros["service"] = values.parsed["service"].number == -1
    at_once = np.flatnonzero(zeros.get("arrival", False) & (at.get("start", 0) > 0))
    at |= {role: np.where(zero, np.nan, at[role]) for role, zero in zeros.items()}
    if len(at_once):
        at["arrival"][at_once] = at["start"][at_once]
    absent = {role: each.blank | zeros.get(role, False) for role, each in values.parsed.items()}
    return at, absent, at_once


def _placeholders(clocks: dict[str, Floats], service: Floats | None) -> dict[str, Mask]:
    """The cells of 0:00:00 that are too far from the rest of their row to be midnight."""
    zeros = {role: clock == 0 for role, clock in clocks.items()}
    lead, *later = clocks
    for index, role in enumerate(clocks):
        if not zeros[role].any():
            continue
        # The moment before this one, or for the first the next that is not a zero too.
        neighbour = np.full(len(zeros[role]), np.nan)
        for other in list(clocks)[:index] or later[::-1]:
            neighbour = np.where((clocks[other] >= 0) & ~zeros[other], clocks[other], neighbour)
        apart = np.abs(on_a_dial(clocks[role] - neighbour))
        usual = apart[(clocks[role] > 0) & (apart >= 0)]
        long = _TOO_LONG * float(np.quantile(usual, 0.95)) if len(usual) else 0
        far = apart > max(long, HOUR if role == lead else _ALWAYS_MIDNIGHT)
        if role == lead:  # A row of nothing but zeros is judged by the other rows.
            others = np.abs(on_a_dial(clocks[lead][clocks[lead] > 0]))
            alone = (far & zeros[lead]).any() or (len(others) > 0 and others.min() > HOUR)
            ended = clocks.get("end", service) == 0
            far |= np.isnan(neighbour) & (alone | ended)
            # Where zeros are a habit, those near midnight are no different.
            far |= (far & zeros[lead]).sum() > max(2, zeros[lead].sum() / 2)
        else:
            far |= np.isnan(neighbour) & zeros[lead]
            far |= (len(later) == 2) & (clocks[later[0]] == 0) & (clocks[later[-1]] == 0)
        zeros[role] &= far
    return zeros


def unserved(
    columns: Columns, values: Values, absent: dict[str, Mask], service: Floats | None
) -> tuple[Mask, list[str]]:
    """The rows that were not served, and a note on how any outcomes were read."""
    marker = next((role for role in ("start", "service", "end") if role in absent), "")
    came = [~column.blank for role, column in values.parsed.items() if role in _SIGNS_OF_COMING]
    no_time = absent.get(marker, False) & np.any(came, axis=0)
    name, options = columns.names.get("outcome"), columns.options
    if name is None:
        if options.served:
            raise ValueError("--served needs a column of outcomes. Name it with --outcome.")
        return no_time, []
    took_none = no_time if service is None else ~(service > 0)
    codes, written = pd.factorize(np.array(columns.cells["outcome"], object))
    labels = [label.casefold() for label in written]
    if options.served:
        served = {label.strip().casefold() for label in options.served}
        if unknown := served.difference(labels):
            raise ValueError(f"no outcome is {listing(unknown)}. They are {listing(written)}.")
        never = np.array([label not in served for label in labels])[codes]
    else:
        denial = YES if _NEVER.search(name.casefold()) else NO
        denial = denial if "flag" in hints(name) else set()  # A status of 0 may be success.
        never = np.array([each in denial or bool(_NEVER.search(each)) for each in labels])[codes]
        never |= np.array([bool(_PERHAPS_NEVER.search(each)) for each in labels])[codes] & took_none
        if not took_none.all():  # An outcome that never takes any time is no service.
            never |= np.bincount(codes, ~took_none)[codes] == 0
        if "outcome" in options.names and len(labels) > 1 and not never.any():
            cause = f"give --served for each of {listing(written)} that means served."
            raise QuestionError(cause, {"served": max(written)}, undecided="served")
    kept, lost = (listing(written[np.unique(codes[rows])]) or "none" for rows in (~never, never))
    note = f"Outcomes read as served: {kept}; as unserved: {lost}. Change with --served."
    return never | no_time, [note]
