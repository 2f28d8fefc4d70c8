"""Routing tables in every form, and probabilities that add up to 1 but for rounding."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import qtheory as qt
from qtheory.models.networks.routing import lets_out

TABLE = [[0, 1], [0.5, 0]]


def visits(routing):
    size = np.shape(routing)[0]
    outside = [1] + [0] * (size - 1)
    network = qt.OpenNetwork(external_rates=outside, service_rates=[99] * size, routing=routing)
    return [float(rate) for rate in network.arrival_rates]


@pytest.mark.parametrize(
    "form", [np.array, lambda rows: np.array(rows).view(np.matrix), pd.DataFrame, sp.Matrix]
)
def test_a_table_is_read_row_by_row(form):
    assert visits(form([[0, 0.25], [0, 0.5]])) == [1, 0.5]
    assert visits(form([[0.5]])) == [2]


def test_a_table_whose_columns_are_in_another_order_than_its_rows_is_refused():
    assert visits(pd.DataFrame(TABLE, index=["a", "b"], columns=["a", "b"])) == [2, 2]
    with pytest.raises(ValueError, match="same order"):
        visits(pd.DataFrame(TABLE, index=["a", "b"], columns=["b", "a"]))


USES = [
    lambda p: qt.HyperExponential(probabilities=[p] * 3, means=[1, 2, 3]).mean() / 2,
    lambda p: (
        qt.BatchMG1(
            arrival_rate=0.25, batch_size={1: p, 2: p, 3: p}, service=qt.Deterministic(1)
        ).utilization
        * 2
    ),
    lambda p: qt.ClosedNetwork(population=1, service_rates=[3] * 3, routing=[[p] * 3] * 3).W,
]


@pytest.mark.parametrize("use", USES)
def test_thirds_add_up_to_one_from_nine_places_on(use):
    for third in (0.333333333, 0.3333333336, 1 / 3):
        assert use(third) == pytest.approx(1, rel=1e-14)
    for third in (0.33333333, 0.33333334):
        with pytest.raises(ValueError, match="up to"):
            use(third)


def test_an_open_network_has_the_same_tolerance():
    assert visits([[0, 0.5000000004, 0.5000000004], [0] * 3, [0] * 3]) == [1, 0.5, 0.5]
    with pytest.raises(ValueError, match="never leave"):
        visits([[0.333333333] * 3] * 3)


def test_only_floats_are_allowed_the_tolerance():
    p = sp.Symbol("p")
    assert not any(map(lets_out, [[1 - 1e-10], [1 + 1e-10], [p, 1 - p], [p, 0.3, 0.7 - p]]))
    assert all(map(lets_out, [[1 - 1e-8], [1 - Fraction(1, 10**20)], [p], [0]]))
