"""An animation as the output of a notebook cell: ipywidgets in Jupyter, data for the web page."""

import base64
from bisect import bisect_right
from html import escape
from typing import Any

import ipywidgets as widgets

from qtheory.core.display import format_number
from qtheory.explorers.animation import Animation
from qtheory.explorers.session import chart_data
from qtheory.plotting.charts import ChartCanvas

MIME_TYPE = "application/vnd.qtheory.animation+json"


class AnimationView:
    """A player that steps from event to event, above the chart of the whole run."""

    def __init__(self, animation: Animation, *, title: str) -> None:
        self.animation, self.title = animation, title
        self._departures = sorted(visit.departure for visit in animation.visits)
        self._moments = sorted(
            [0.0, *self._departures, *(visit.arrival for visit in animation.visits)]
        )
        self.position = widgets.IntSlider(max=len(self._moments) - 1, description="Event")
        self.scene = widgets.HTML()
        self.chart = widgets.Image(
            value=ChartCanvas().png(animation.chart), layout={"max_width": "100%", "width": "640px"}
        )
        play = widgets.Play(max=self.position.max, interval=400)
        widgets.link((play, "value"), (self.position, "value"))
        heading = widgets.HTML(f"<strong>{escape(title)}</strong>")
        player = widgets.HBox([play, self.position])
        self.widget = widgets.VBox([heading, player, self.scene, self.chart])
        self.position.observe(self._redraw, names="value")
        self._redraw()

    def _redraw(self, _change: object = None) -> None:
        animation, now = self.animation, self._moments[self.position.value]
        present = [visit for visit in animation.visits if visit.arrival <= now < visit.departure]
        busy = {visit.desk for visit in present if visit.end_of_wait <= now}
        desks = " ".join("[●]" if desk in busy else "[ ]" for desk in range(animation.servers))
        waiting = len(present) - len(busy)
        caption = f"Time {format_number(now)} {animation.time_unit}: {waiting} waiting."
        if gone := bisect_right(self._departures, now):
            average = format_number(animation.averages[gone - 1])
            caption += f" {gone:,} left, after an average wait of {average} {animation.time_unit}."
        line = f"{'●' * waiting:>30}"
        self.scene.value = f'<pre aria-hidden="true">{line} {desks}</pre><p>{escape(caption)}</p>'

    @property
    def summary(self) -> str:
        """How the run ends, in a sentence."""
        animation = self.animation
        return (
            f"The {len(animation.visits):,} simulated customers waited "
            f"{format_number(animation.averages[-1])} {animation.time_unit} on average. "
            f"The formula gives {format_number(animation.formula)}."
        )

    def __repr__(self) -> str:
        return f"{self.title}\n{self.summary}"

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        animation = self.animation
        # The page holds all this, and more digits would double its size for nothing to be seen.
        for_page: dict[str, Any] = {
            "title": self.title,
            "summary": self.summary,
            "time_unit": animation.time_unit,
            "servers": animation.servers,
            "visits": [[*map(_shortened, visit[:3]), visit.desk] for visit in animation.visits],
            "refusals": list(map(_shortened, animation.refusals)),
            "chart": chart_data(animation.chart),
        }
        for series in for_page["chart"]["series"]:
            series["x"] = list(map(int, series["x"]))
            series["y"] = [_shortened(average, digits=4) for average in series["y"]]
        return {
            **self.widget._repr_mimebundle_(**kwargs),
            MIME_TYPE: for_page,
            "image/png": base64.b64encode(self.chart.value).decode(),
            "text/plain": repr(self),
        }


def _shortened(value: float, digits: int = 7) -> float:
    return float(f"{value:.{digits}g}")
