"""Chapter 4's answers, from global balance solved as a matrix, and from SymPy."""

import numpy as np
import sympy as sp

from tests.book.second_route import confirms, stationary


@confirms("04-coffee-cart")
def test_coffee_cart(rate, mu):
    joining = rate * np.array([1, 0.5, 0.25, 0])
    p = stationary(lambda n: joining[n], lambda n: mu, 4)
    return [p[0], p @ joining]


@confirms("04-slow-start")
def test_slow_start(threshold):
    p = stationary(lambda n: 3, lambda n: 2 if n <= threshold else 4, 200)
    assert p.argmax() == threshold
    return ["fall geometrically" if p[-50:].sum() < 1e-9 else "True"]


@confirms("04-ion-channel")
def test_ion_channel():
    lam, mu, t = sp.symbols("lambda mu t", positive=True)
    opened = (sp.Matrix([[-lam, lam], [mu, -mu]]) * t).exp()[0, 1]
    return [sp.limit(opened, t, sp.oo), opened]


@confirms("04-taxi-rank")
def test_taxi_rank(taxis, riders):
    p = stationary(lambda n: taxis, lambda n: riders, 4)
    assert np.allclose(p, p[0] * (taxis / riders) ** np.arange(4))
    return ["Step 4" if np.isclose(p[1:].sum(), 1) else "Step 3", p[0]]


@confirms("04-boost-mode")
def test_boost_mode(rate, slow, fast):
    speed = np.array([0, slow, slow] + [fast] * 197)
    p = stationary(lambda n: rate, lambda n: speed[n], 200)
    return [p[3:].sum(), p @ ([2, 10, 10] + [45] * 197), p[3:] @ speed[3:] / (p @ speed)]


@confirms("04-outbreak")
def test_outbreak():
    def law(at):
        return stationary(lambda n: at["alpha"] + n * at["beta"], lambda n: n * at["mu"], 300)

    return [lambda at: law(at) @ np.arange(300), lambda at: law(at)[0]]


@confirms("04-on-the-edge")
def test_on_the_edge():
    def law(k, states):
        return stationary(lambda n: ((n + 1) / (n + 2)) ** k, lambda n: 1, states)

    def ratio(at):
        p = law(at["k"], 10)
        return p[int(at["n"])] / p[0]

    m = sp.Symbol("m", integer=True, positive=True)
    powers = [1, sp.Rational(11, 10), 2, sp.Rational(21, 10)]
    converges = [
        [bool(sp.Sum(m**moment / m**k, (m, 1, sp.oo)).is_convergent()) for k in powers]
        for moment in (0, 1)
    ]
    return [ratio, converges == [[False, True, True, True], [False, False, False, True]]]


@confirms("04-bicycle-dock")
def test_bicycle_dock():
    worst = {k: stationary(lambda n: 7, lambda n: 7, k + 1)[[0, -1]].max() for k in (18, 19)}
    return [worst[18] > 0.051 and np.isclose(worst[19], 0.05)]
