"""An explorer as ipywidgets, for Jupyter."""

import base64
import re
from html import escape
from typing import Any

import ipywidgets as widgets

from qtheory.books.cells import module_for_shown
from qtheory.explorers.catalogue import load
from qtheory.explorers.session import as_typed, attempt
from qtheory.explorers.spec import Choice, Entry, Explorer, Result, Slider
from qtheory.plotting.charts import ChartCanvas

MIME_TYPE = "application/vnd.qtheory.explorer+json"


class ExplorerView:
    """Controls, figures and a chart that follow each other."""

    def __init__(self, which: str | Explorer) -> None:
        if not isinstance(which, str | Explorer):
            raise TypeError(f"explore takes an Explorer or the name of one, not {which!r}")
        self._is_in_book = isinstance(which, str)
        self.explorer = load(which) if isinstance(which, str) else which
        name = self.name = which if isinstance(which, str) else _name_for(which.title)
        self.explorer.run()  # A fault in the example itself is its author's to see.
        self.controls = {each.name: _control(each) for each in self.explorer.inputs}
        self._starting_values = {name: each.value for name, each in self.controls.items()}
        self.reset_button = widgets.Button(description="Reset", tooltip="Back to the example")
        self.figures = widgets.HTML()
        self.chart = widgets.Image(format="png", layout={"max_width": "100%", "width": "640px"})
        self._canvas = ChartCanvas()
        self._resetting = False
        title = widgets.HTML(f"<strong>{escape(self.explorer.title)}</strong>")
        rows = [
            widgets.HBox([self.controls[each.name] for each in row]) for row in self.explorer.rows
        ]
        self.widget = widgets.VBox([title, *rows, self.reset_button, self.figures, self.chart])
        self.widget.add_class(f"qt-explorer-{name}")
        self._redraw()
        for control in self.controls.values():
            control.observe(self._redraw, names="value")
        self.reset_button.on_click(self._reset)

    def _redraw(self, _change: object = None) -> None:
        if self._resetting:
            return
        values = {name: control.value for name, control in self.controls.items()}
        for each in self.explorer.inputs:
            self.controls[each.name].layout.display = None if each.is_shown(values) else "none"
        self.result = attempt(self.explorer, values).result
        self.figures.value = _figures_html(self.result)
        self.chart.layout.display = "none" if self.result.chart is None else None
        if self.result.chart is not None:
            self.chart.value = self._canvas.png(self.result.chart)

    def _reset(self, _button: object) -> None:
        self._resetting = True
        for name, value in self._starting_values.items():
            self.controls[name].value = value
        self._resetting = False
        self._redraw()

    def __repr__(self) -> str:
        readings = [f"{reading.label}: {reading.text}" for reading in self.result.readings]
        return "\n".join(filter(None, [self.explorer.title, *readings, self.result.note]))

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """The widget, and what stands in for it on a web page and in a notebook not running."""
        for_page: dict[str, Any] = {"name": self.name}
        if not self._is_in_book:
            opening = [reading.text for reading in self.result.readings]
            for_page |= {"module": module_for_shown("explore", "EXPLORER"), "opening": opening}
        bundle = {
            **self.widget._repr_mimebundle_(**kwargs),
            MIME_TYPE: for_page,
            "text/plain": repr(self),
        }
        if self.result.chart is not None:
            bundle["image/png"] = base64.b64encode(self.chart.value).decode()
        return bundle


def _name_for(title: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", title.lower())) or "explorer"


def _control(spec: Entry | Choice) -> Any:
    look = {"style": {"description_width": "270px"}, "layout": {"width": "640px"}}
    if isinstance(spec, Choice):
        if spec.is_unit:
            return widgets.Dropdown(
                tooltip=spec.label,
                options=spec.options,
                value=spec.default,
                layout={"width": "216px"},
            )
        return widgets.Dropdown(
            description=spec.label, options=spec.options, value=spec.default, **look
        )
    description = f"{spec.label} ({spec.unit})" if spec.unit else spec.label
    if not isinstance(spec, Slider):
        # Text rather than FloatText, which takes no decimal comma and silently clips to a range.
        look["layout"]["width"] = "420px"
        return widgets.Text(description=description, value=as_typed(spec.default), **look)
    return (widgets.IntSlider if spec.is_whole else widgets.FloatSlider)(
        description=description,
        min=spec.low,
        max=spec.high,
        step=spec.step,
        value=spec.default,
        readout_format=f".{len(as_typed(spec.step).partition('.')[2])}f",
        **look,
    )


def _figures_html(result: Result) -> str:
    rows = "".join(
        f'<tr><td style="padding-right: 2em">{escape(reading.label)}</td>'
        f"<td><strong>{escape(reading.text)}</strong></td></tr>"
        for reading in result.readings
    )
    return f'<table>{rows}</table><p role="status">{escape(result.note)}</p>'
