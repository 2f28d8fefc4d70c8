"""Four disciplines for M/G/1, with lognormal jobs whose mean size is one minute."""

from qtheory import MG1, LogNormal
from qtheory.explorers import Chart, Explorer, Reading, Result, Series, Slider

from ._charts import grid

RULES = ("fifo", "spt", "ps", "srpt")


def compute(load: float, sd: float) -> Result:
    law = LogNormal(mean=1, sd=sd)
    models = {rule.upper(): MG1(arrival_rate=load, service=law, discipline=rule) for rule in RULES}
    percentiles = [*grid(2, 92, points=13), 95, 97, 99, 99.9]
    sizes = law.ppf([each / 100 for each in percentiles])
    return Result(
        [Reading(f"{name}: mean stay", model.W, "min") for name, model in models.items()],
        Chart(
            description="Mean slowdown under each rule, from the smallest jobs to the largest.",
            x_label="Size of the job (percentile)",
            y_label="Mean slowdown",
            series=[
                Series(name, percentiles, [model.W_given(size) / size for size in sizes])
                for name, model in models.items()
            ],
            log_y=True,
        ),
    )


EXPLORER = Explorer(
    title="Four rules, and jobs of many sizes",
    inputs=[
        Slider(name="load", label="Load, ρ", low=0.1, high=0.95, step=0.05, default=0.8),
        Slider(
            name="sd",
            label="Standard deviation of size",
            unit="min",
            low=0.1,
            high=6,
            step=0.1,
            default=1,
        ),
    ],
    compute=compute,
)
