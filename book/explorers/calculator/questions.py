"""What the calculator finds beyond the averages, from a model's distributions."""

from dataclasses import replace
from typing import Any

from qtheory import NoFormulaError
from qtheory.explorers import Reading, Result, Series

from .report import Report

_ADMITTED = "Waits are of those who get in, and one who gives up counts until she does."


def number_present(report: Report, model: Any) -> Result:
    """P(N = n), and the two sides of n."""
    n, law = report.figures["count"], model.number
    chart = report.number_chart(model)
    readings = [
        Reading(f"Exactly {n}, P(N = {n})", law.pmf(n), "%"),
        Reading(f"At most {n}, P(N ≤ {n})", law.cdf(n), "%"),
        Reading(f"More than {n}, P(N > {n})", law.sf(n), "%"),
    ]
    [bars] = chart.series
    if bars.x[0] <= n <= bars.x[-1]:
        chart = replace(chart, series=[bars, Series(f"N = {n}", [n], [law.pmf(n)], "points")])
    return Result(readings, chart, "N is the number present. These are shares of time.")


def long_waits(report: Report, model: Any) -> Result:
    """The share who wait over the time entered, and the service level at that time."""
    kind, figures = report.kind, report.figures
    within, typed = float(figures.mean("over")), figures.as_typed("over")
    longer = model.wait.sf(within)
    readings = [
        Reading(f"Share who wait over {typed}", longer, "%"),
        Reading(f"Service level at {typed}", 1 - kind.share_late(model, figures, within), "%"),
    ]
    note = "The service level is the share of all arrivals whose service starts in time."
    if kind.loses:
        readings.append(Reading("Share lost", kind.share_lost(model, figures), "%"))
        note += f" Those who are lost are late. {_ADMITTED}"
    return Result(readings, report.wait_chart(model, mark=(within, longer)), note)


def percentile(report: Report, model: Any) -> Result:
    """A percentile of the wait and of the time present, or of the one that the model gives."""
    percent, unit = report.figures["percentile"], report.figures["time_unit"]
    readings, chart, notes = [], None, [_ADMITTED] if report.kind.loses else []
    try:
        wait = model.wait.ppf(percent / 100)
        readings.append(Reading(f"{percent:g}% wait at most", report.time(wait), unit))
        chart = report.wait_chart(model, mark=(wait, model.wait.sf(wait)))
    except NoFormulaError:
        notes.append("This model has no formula for a percentile of the wait.")
    try:
        present = report.time(model.sojourn.ppf(percent / 100))
        readings.append(Reading(f"{percent:g}% are present at most", present, unit))
    except NoFormulaError:
        if not readings:
            raise
        notes.append("This model has no formula for a percentile of the time present.")
    return Result(readings, chart, " ".join(notes))
