"""What the tests read from an explorer."""

from qtheory.explorers.catalogue import load


def figures(name, **values):
    """The readings' values, at the example's settings but for those given."""
    return [reading.value for reading in load(name).run(values).readings]
