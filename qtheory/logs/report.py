"""One HTML page with everything in it: no scripts, and nothing fetched."""

import base64
import io
from html import escape
from os import PathLike
from pathlib import Path
from string import Template

from qtheory.core.display import Table
from qtheory.logs import summary as summaries
from qtheory.logs.analysis import Analysis
from qtheory.logs.headline import headline
from qtheory.logs.plots import PLOTS, plot
from qtheory.logs.verdict import verdict

_TEMPLATE = Path(__file__).with_name("report.html")


def write_report(log: Analysis, path: str | PathLike[str]) -> None:
    """Only an .html file is written, so a slip of the keyboard cannot overwrite the log."""
    path = Path(path)
    if path.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"the report's name must end in .html, and {path.name} does not")
    causes = "".join(f"<li>{escape(cause)}</li>" for cause in summaries.causes(log))
    periods, what_if = _table(summaries.by_period(log)), _table(summaries.waits(log))
    sections = {
        "Why the replay may have missed": causes and f"<ul>{causes}</ul>",
        "Kept, but check": _table(summaries.listed(log.suspects)),
        "When the waiting happens": periods
        and _figures(log, "periods") + periods + summaries.paragraphs(summaries.period_notes(log)),
        "Another number of servers": what_if,
        "What was measured": _table(summaries.measures(log)) + _figures(log, "waits", "rate"),
        "Does a textbook model fit?": summaries.paragraphs([verdict(log)])
        + _table(summaries.checks(log))
        + _figures(log, "gaps", "service"),
        "How the file was read": summaries.paragraphs(summaries.reading_notes(log)),
        "Rows left out": _table(summaries.listed(log.problems)) or "<p>None.</p>",
    }
    page = Template(_TEMPLATE.read_text("utf-8")).substitute(
        name=escape(log.name),
        headline=summaries.paragraphs(headline(log)),
        columns=escape(summaries.reading_notes(log)[0]),
        used=f"{log.customers:,}",
        left_out=f"{len(log.problems):,}",
        sections="\n".join(f"<h2>{title}</h2>\n{body}" for title, body in sections.items() if body),
    )
    path.write_text(page, "utf-8", errors="replace")


def _table(table: Table | None) -> str:
    if table is None or not table.rows:
        return ""
    return f'<div class="scrolls" tabindex="0">{table._repr_html_()}</div>'


def _figures(log: Analysis, *kinds: str) -> str:
    return "".join(_figure(log, kind) for kind in kinds if getattr(log, PLOTS[kind].needs))


def _figure(log: Analysis, kind: str) -> str:
    image, caption = io.BytesIO(), escape(PLOTS[kind].caption)
    plot(log, kind).savefig(image, format="svg", metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"
    return (
        f'<figure><img src="{source}" alt="{caption}"><figcaption>{caption}</figcaption></figure>'
    )
