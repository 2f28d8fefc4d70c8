"""An explorer as HTML that static/explorer.js brings to life, or in print as its figures."""

from docutils import nodes

from qtheory.explorers.catalogue import load, locate
from qtheory.explorers.session import as_typed, evaluate
from qtheory.explorers.spec import Choice, Entry, Explorer, Slider
from qtheory.explorers.view import MIME_TYPE
from qtheory.publishing.pdf import panels
from qtheory.publishing.site.rendering import Output, Renderer, html


def _render(output: Output) -> list[nodes.Node]:
    name = output.data["name"]
    if "module" not in output.data:
        output.carried.add(*locate(name))
        return _nodes(name, output)
    with output.carried.from_cells(f"explorers/{name}.py", output.data["module"]):
        if [reading.text for reading in load(name).run().readings] != output.data["opening"]:
            raise ValueError("it gives other figures")
        return _nodes(name, output)


def _nodes(name: str, output: Output) -> list[nodes.Node]:
    explorer = load(name)
    if output.format != "html":
        return _printed(explorer, output)
    return [
        html(
            "explorer.html",
            name=name,
            explorer=explorer,
            answer=evaluate(name, {}),
            picture=output.picture,
            as_typed=as_typed,
            is_slider=lambda control: isinstance(control, Slider),
        )
    ]


def _printed(explorer: Explorer, output: Output) -> list[nodes.Node]:
    def setting(row: list[Entry | Choice]) -> tuple[str, str]:
        unit = row[0].unit if isinstance(row[0], Entry) else ""
        return row[0].label, " ".join([*(as_typed(each.default) for each in row), unit])

    result = explorer.run()
    return panels.panel(
        explorer.title,
        settings=[setting(row) for row in explorer.rows if row[0].is_shown(explorer.defaults)],
        readings=[(reading.label, reading.text) for reading in result.readings],
        note=result.note,
        picture=output.picture,
    )


RENDERER = Renderer(mime_type=MIME_TYPE, render=_render, scripts=["explorer.js"])
