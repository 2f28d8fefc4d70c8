"""Bad input gets an error that names the argument."""

import math

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import stats

from qtheory import MM1, NoFormulaError, OpenNetwork
from qtheory.distributions import Exponential, Moments
from qtheory.simulation import Network, Station, simulate

UNIT = Exponential(mean=1)
SHOP = Station(arrival_rate=0.5, service=UNIT)
INNER = Station(service=UNIT)
TIGHT = Station(service=UNIT, capacity=1)
IMPATIENT = Station(service=UNIT, patience=UNIT)
CHOOSY = Station(service=UNIT, join_probability=lambda n: n < 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"service": None}, "Give a service"),
        ({"services": [UNIT]}, "not service and services"),
        ({"discipline": "ps", "patience": UNIT}, 'patience.*"ps"'),
        ({"discipline": "lifo-preemptive", "patience": UNIT}, 'patience.*"lifo-preemptive"'),
        ({"service": 3}, "service must be a time law"),
        ({"arrival_rate": -1}, "arrival_rate"),
        ({"arrival_rate": sympy.Symbol("lambda")}, "needs numbers.*arrival_rate"),
        ({"arrival_rate": lambda t: 1 + math.sin(t)}, "arrival_schedule"),
        ({"arrival_rate": 1, "interarrival": UNIT}, "arrival_rate and interarrival"),
        ({"arrival_rates": [1, 2]}, "arrival_rates and services"),
        ({"arrival_schedule": {5: 1}}, "arrival_schedule"),
        ({"arrival_schedule": {0: 1, 5: -1}}, r"arrival_schedule\[5\]"),
        ({"arrival_times": []}, "arrival_times must hold at least one"),
        ({"arrival_times": [1, 3, 2]}, r"arrival_times\[2\]"),
        ({"arrival_times": [1, math.nan]}, r"arrival_times\[1\]"),
        ({"arrival_times": [1, "2"]}, r"arrival_times\[1\]"),
        ({"arrival_times": np.array([1, 2], "datetime64[ns]")}, "plain numbers"),
        ({"arrival_times": [np.timedelta64(1, "ns")]}, "plain numbers"),
        ({"arrival_times": pd.DataFrame([[1, 2], [3, 4]])}, "one column"),
        ({"arrival_times": [False, True]}, r"arrival_times\[0\]"),
        ({"arrival_times": [1], "service_times": [1, 2], "service": None}, "service_times has 2"),
        ({"arrival_rate": 1, "batch_size": {1: 0.5}}, "batch_size must add up to 1"),
        ({"arrival_rate": 1, "batch_size": {0: 1}}, "size in batch_size"),
        ({"servers": 3, "capacity": 2}, "capacity counts those in service"),
        ({"server_schedule": {5: 1}}, "server_schedule must give"),
        ({"server_schedule": {0: 1, 5: 0}}, "must not end with 0"),
        ({"server_schedule": {0: 1.5}}, r"server_schedule\[0\]"),
        ({"server_schedule": {0: 3}, "servers": 2}, "servers or server_schedule"),
        ({"server_schedule": {0: 3}, "discipline": "srpt"}, 'server_schedule.*"srpt"'),
        ({"servers": 1.5}, "servers"),
        ({"discipline": "FIFO"}, "discipline must be one of"),
        ({"discipline": "priority"}, "needs arrival_rates"),
        ({"speed": 2}, "speed must be a function"),
    ],
)
def test_station(arguments, message):
    with pytest.raises(ValueError, match=message):
        Station(**{"service": UNIT, **arguments})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"stations": []}, "stations must hold at least one"),
        ({"stations": [MM1(arrival_rate=1, service_rate=2)]}, r"stations\[0\] must be a Station"),
        ({"routing": [[0, 1]]}, "a row for each"),
        ({"routing": [[0, 1], [0]]}, r"routing\[1\] must have 2 entries"),
        ({"routing": [[0.6, 0.6], [0, 0]]}, r"station 0.* adds up to 1.2"),
        ({"routing": [[0, 0.5], [0, 1]]}, "station 1.* never leave"),
        ({"think_time": UNIT}, "give a population"),
        ({"population": 3}, "no arrivals from outside"),
        ({"stations": [TIGHT, TIGHT], "population": 3}, "room for only 2"),
        ({"stations": [TIGHT, IMPATIENT], "population": 3}, "patience.* needs a think_time"),
        ({"stations": [CHOOSY, INNER], "population": 3}, "join_probability needs a think_time"),
        ({"stations": [SHOP, CHOOSY]}, "join_probability is for arrivals from outside"),
        ({"stations": [INNER, INNER], "population": 3, "entry": [1, 1]}, "entry adds up to 2"),
    ],
)
def test_network(arguments, message):
    with pytest.raises(ValueError, match=message):
        Network(**{"stations": [SHOP, INNER], **arguments})


@pytest.mark.parametrize(
    ("system", "arguments", "message"),
    [
        ("MM1", {}, "model must be"),
        (INNER, {}, "Nobody arrives"),
        (MM1(arrival_rate=1, service_rate=sympy.Symbol("mu")), {}, "needs numbers.*service_rate"),
        (Station(arrival_rate=lambda n: 2.5 - n, service=UNIT), {}, r"arrival_rate\(3\)"),
        (Station(arrival_rate=1, service=UNIT, speed=lambda n: 0), {}, r"speed\(1\)"),
        (Station(arrival_schedule={0: 1}, service=UNIT), {}, "give until"),
        (
            Station(arrival_times=[1, 2], service=UNIT),
            {"customers": 3},
            "customers is limited to 2",
        ),
        (Station(arrival_rate=1, service=UNIT, capacity=2), {"initial": 3}, "initial must fit"),
        (Network(stations=[SHOP, INNER]), {"initial": [1]}, "initial needs a number for each"),
        (SHOP, {"customers": 0}, "customers"),
        (SHOP, {"customers": 10, "until": 5}, "not both"),
        (SHOP, {"until": math.inf}, "until"),
        (SHOP, {"warmup": 1000}, "warmup"),
        (SHOP, {"seed": -1}, "seed"),
        (SHOP, {"batches": 1}, "batches"),
        (SHOP, {"engine": "c"}, "engine"),
    ],
)
def test_simulate(system, arguments, message):
    with pytest.raises(ValueError, match=message):
        simulate(system, **arguments)


def test_two_moments_are_not_enough_to_simulate():
    with pytest.raises(NoFormulaError, match="cannot be sampled"):
        simulate(Station(arrival_rate=0.5, service=Moments(mean=1, sd=1)))


def test_records_have_to_be_asked_for():
    with pytest.raises(ValueError, match="record=True"):
        simulate(SHOP, customers=10).path.at(0)


def test_a_station_keeps_its_own_copy_of_a_log():
    times = np.array([1.0, 2.0])
    log = Station(arrival_times=times, service_times=times)
    times[:] = 100
    assert simulate(log).W.value == 1.5


def test_a_scipy_law_and_a_float_count_are_taken():
    shop = Station(arrival_rate=0.5, service=stats.uniform(0, 2))
    assert simulate(shop, customers=5e4, seed=1).Wq.agrees_with(0.5 * (4 / 3) / (2 * 0.5))


def test_a_table_of_one_column_is_read_as_its_values():
    log = Station(arrival_times=pd.DataFrame([0, 1]), service_times=pd.DataFrame([4, 6]))
    assert simulate(log).W.value == (4 + 9) / 2


@pytest.mark.parametrize("third", [1 / 3, 0.333333333, 0.3333333336, 0.33333, 0.33334])
def test_a_network_and_its_model_read_a_row_of_chances_alike(third):
    def verdict(make):
        try:
            return bool(make([[third] * 3] * 3))
        except ValueError as error:
            return str(error)

    rates = {"external_rates": [1, 0, 0], "service_rates": [1, 1, 1]}
    assert verdict(lambda rows: Network(stations=[SHOP, INNER, INNER], routing=rows)) == verdict(
        lambda rows: OpenNetwork(**rates, routing=rows)
    )
