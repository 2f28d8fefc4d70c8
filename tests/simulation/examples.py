"""A system for each of the kernel's loops."""

from qtheory.distributions import Exponential, HyperExponential
from qtheory.simulation import Network, Station

UNIT = Exponential(mean=1)
SHOP = Station(arrival_rate=0.9, service=UNIT)
EVERYTHING = Network(
    stations=[
        Station(arrival_rate=lambda n: 3 / (n + 2), service=UNIT, discipline="srpt", servers=2),
        Station(
            arrival_rate=0.2,
            batch_size={1: 0.5, 3: 0.5},
            service=HyperExponential(probabilities=[0.9, 0.1], means=[0.5, 2]),
            capacity=4,
            patience=UNIT,
            discipline="siro",
        ),
        Station(service=UNIT, discipline="ps", speed=lambda n: 1 + n / 10),
    ],
    routing=[[0.1, 0.5, 0.3], [0, 0, 0.5], [0.2, 0, 0]],
)


def values(run):
    parts = [run, *run.stations]
    return [
        (each.value, each.standard_error) for part in parts for each in part.measures().values()
    ]
