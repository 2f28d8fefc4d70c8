import pickle
from fractions import Fraction

import pytest
import sympy as sp

import qtheory as qt


@pytest.mark.parametrize("spread", [{"sd": 3}, {"var": 9}, {"scv": Fraction(9, 4)}])
def test_any_measure_of_spread_gives_the_same_law(spread):
    law = qt.Moments(mean=Fraction(2), **spread)
    assert (law.sd, law.var(), law.scv(), law.moment(2)) == (3, 9, Fraction(9, 4), 13)
    assert not isinstance(law.sd, float)
    assert eval(repr(law), {"Moments": qt.Moments, "Fraction": Fraction}) == law
    assert {pickle.loads(pickle.dumps(law))} == {law}


def test_a_spread_with_no_rational_root_keeps_the_wait_exact():
    service = qt.Moments(mean=Fraction(1, 3), scv=2)
    assert qt.MG1(arrival_rate=1, service=service).Wq == Fraction(1, 4)
    assert service.sd == pytest.approx(2**0.5 / 3)


def test_symbols_give_the_textbook_form():
    rho, scv = sp.symbols("rho c", positive=True)
    line = qt.MG1(arrival_rate=rho, service=qt.Moments(mean=1, scv=scv)).Lq
    assert sp.simplify(line - rho**2 / (1 - rho) * (1 + scv) / 2) == 0


@pytest.mark.parametrize(
    ("spread", "message"),
    [({}, "one of sd, var and scv"), ({"sd": 1, "scv": 1}, "not sd and scv"), ({"var": -1}, "var")],
)
def test_exactly_one_spread_is_needed(spread, message):
    with pytest.raises(ValueError, match=message):
        qt.Moments(mean=1, **spread)
