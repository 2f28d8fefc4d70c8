"""A container is read as the numbers that it holds, or refused."""

import datetime
from array import array
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import qtheory as qt
from qtheory.core import validation

DATA = [2.5, 3.1, 4.0]
MINUTES = np.array([1, 2], dtype="timedelta64[m]")


@pytest.mark.parametrize(
    "values",
    [
        tuple(DATA),
        (x for x in DATA),
        dict(zip("abc", DATA, strict=True)).values(),
        array("d", DATA),
        np.array(DATA),
        np.array(DATA, dtype=np.float32),
        np.array([DATA]).T,
        np.array([DATA]).view(np.matrix),
        np.ma.array(DATA),
        pd.Series(DATA, index=[7, 5, 6]),
        pd.Series(DATA, dtype="Float32"),
        pd.Series(DATA, dtype="category"),
        pd.DataFrame(DATA),
        sp.Matrix(DATA),
    ],
    ids=lambda values: type(values).__name__,
)
def test_a_container_with_an_order_is_read_as_its_entries(values):
    assert [float(x) for x in validation.listed("x", values, validation.positive)] == DATA


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (pd.DataFrame({"a": DATA, "b": DATA}), r"one column.*table\['a'\]"),
        (pd.DataFrame([[1, 2], [3, 4]]), "one column"),
        (np.ones((2, 2)), "flat list"),
        (sp.eye(2), "flat list"),
        (np.ma.array(DATA, mask=[0, 1, 0]), "masked"),
        ([1, np.ma.masked], "masked"),
        ({1, 2}, "not a set"),
        (sp.FiniteSet(1, 2), "not a set"),
        ({1: 2}, "must be a list"),
        ("12", "must be a list"),
        (bytearray(b"12"), "must be a list"),
        (np.array(3.0), "must be a list"),
        ([], "at least one"),
        (pd.DataFrame(), "at least one"),
        ([True], "not True"),
        (np.array([True]), "not True"),
        (pd.Series([1, None], dtype="Int64"), r"x\[1\]"),
    ],
)
def test_any_other_container_is_refused(values, message):
    with pytest.raises(ValueError, match=message):
        validation.listed("x", values, validation.non_negative)


@pytest.mark.parametrize(
    "value",
    [
        MINUTES,
        MINUTES.astype("timedelta64[ns]"),
        list(MINUTES),
        np.timedelta64(5, "ns"),
        datetime.timedelta(minutes=1),
        pd.Timedelta(minutes=1),
        pd.Series(MINUTES),
        pd.DataFrame({"wait": MINUTES}),
        np.array(["2020-01-01"], dtype="datetime64[ns]"),
        pd.Series(pd.date_range("2020", periods=2, tz="UTC")),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.parametrize(
    "use",
    [
        qt.Empirical,
        qt.Exponential(mean=1).sf,
        lambda x: qt.erlang_c(x, 3),
        lambda x: qt.erlang_b(np.array([1.0, 2.0]), x),
    ],
)
def test_durations_and_dates_are_refused_with_the_way_to_convert_them(use, value):
    with pytest.raises(ValueError, match=r"timedelta64\(1, 'm'\)"):
        use(value)


def test_functions_of_numbers_read_a_containers_values_and_keep_its_shape():
    sf = qt.Uniform(low=0, high=4).sf
    assert sf(pd.DataFrame({0: [1, 2], 4: [3, 4]})).tolist() == [[0.75, 0.25], [0.5, 0]]
    assert sf(pd.Series([1, 2], index=[3, 4])).tolist() == [0.75, 0.5]
    assert sf(np.empty((0, 2))).shape == (0, 2)
    assert sf(x for x in (1, 2)) == [0.75, 0.5]
    assert sf(sp.Matrix([[1, 2]])) == [[0.75, 0.5]]
    assert qt.erlang_b(np.array([[1], [2]]), [0, 1]).tolist() == [[1, 1 / 2], [1, 2 / 3]]


@pytest.mark.parametrize(
    "value",
    [np.ma.array([1, 2], mask=[0, 1]), np.ma.masked, np.array([True]), np.True_, {1, 2}, {1: 2}],
)
def test_functions_of_numbers_refuse_what_is_not_numbers_in_order(value):
    with pytest.raises(ValueError, match=r"masked|must be a number"):
        qt.Exponential(mean=1).sf(value)


def test_a_float32_is_read_as_it_prints():
    assert qt.Deterministic(np.float32(0.1)).cdf(0.1) == 1
    chances = np.array([0.1, 0.2, 0.7], dtype=np.float32)
    assert qt.HyperExponential(probabilities=chances, means=[10, 5, 10]).mean() == pytest.approx(9)


def test_samples_may_be_a_set_since_their_order_does_not_matter():
    assert qt.Empirical({Fraction(1), 2, 6}).mean() == 3


def test_a_matrix_of_symbols_is_not_a_number():
    with pytest.raises(ValueError, match="must be a finite number"):
        validation.real("x", sp.ImmutableMatrix([sp.Symbol("a")]))
