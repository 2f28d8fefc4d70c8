"""Run a page's cells with their simulations cut short, in Pyodide or in this Python."""

import qtheory
from qtheory.publishing.site.cells import memory, runner


def run_cells(sources, cells, *, most_customers):
    """Each cell's answer, with the mean numbers present that it simulated, and their errors."""
    simulate, answers, estimates = qtheory.simulate, [], []

    def briefly(model, **options):
        if options.get("customers", 0) > most_customers:
            options["customers"] = most_customers
        run = simulate(model, **options)
        if "customers" in options:
            # A run that warns of itself has no standard error to go by.
            estimates.append(None if run.warning else [run.L.value, run.L.standard_error])
        return run

    qtheory.simulate, kept, runner._MEMORY = briefly, runner._MEMORY, memory.Memory()
    try:
        # Backwards, so that no cell can lean on one that happens to have run before it.
        for cell in reversed(cells):
            answers.insert(0, runner.run(sources, sources, cell))
    finally:
        qtheory.simulate, runner._MEMORY = simulate, kept
    return {"answers": answers, "estimates": estimates}
