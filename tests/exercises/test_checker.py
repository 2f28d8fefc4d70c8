"""What people type, and what the checker makes of it."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from qtheory.exercises import CORRECT, Choice, Count, Formula, Numeric, Open, Probability

SHARE = Probability("?", 2 / 3, slips={"idle": 1 / 3})
TINY = Probability("?", 1.0486e-4)
NEARLY_SURE = Probability("?", 0.99627)
WAIT = Numeric("?", 2 / 3, unit="hours", slips={"in the system": 1})
LONG_WAIT = Numeric("?", 90, unit="minutes")
RATE = Numeric("?", 120, unit="calls per hour")
LARGE = Numeric("?", 1234, unit="beds")
POWER = Numeric("?", 18.5, unit="watts")
GROWTH = Numeric("?", 150, unit="%")
VARIANCE = Numeric("?", 900, unit="square minutes")
ZERO = Numeric("?", 0)
SERVERS = Count("?", 1000, unit="agents")
RATES = {"lambda": (1, 2), "mu": (2.5, 4), "rho": "lambda/mu"}
LQ = Formula("?", "rho^2/(1 - rho)", symbols=RATES, slips={"L": "rho/(1 - rho)"})
TAIL = Formula("?", "rho exp(-(mu - lambda) t)", symbols=RATES | {"t": (0.1, 2)})
POISSON = Formula("?", "p_0 a^n/n!", symbols={"p_0": (0.1, 1), "a": (1, 3), "n": range(2, 8)})
DEATHS = Formula("?", "min(n, c) mu", symbols={"n": range(1, 9), "c": range(2, 6), "mu": (1, 2)})
RESIDUAL = Formula("?", "E[S^2]/(2 E[S])", symbols={"E[S]": (1, 2), "E[S^2]": (4, 9)})
THIRD = Formula("?", "k/3 + K", symbols={"k": (1, 2), "K": (3, 4)})
STEP = Choice("?", {"first": "sound", "second": CORRECT})
QUESTIONS = [SHARE, WAIT, RATE, SERVERS, LQ, DEATHS, STEP]

# fmt: off
CASES = {
    "correct": [
        (SHARE, ["0.667", "2/3", "66.7%", "66,7 %", "67 per cent", "0,667", ".67", "⅔", "2 in 3",
                 "6.67e-1", "6.67E-01", "6.67 × 10⁻¹", "6.67x10^-1", "1 − 1/3", "p = 2/3 ≈ 0.67",
                 "P(N >= 1) = 0.67", r"$\frac{2}{3}$", r"\frac23", " 0.667. ", "about 0.67",
                 "０.６７", "~0.67", "two thirds", "0.666", 2 / 3, Fraction(2, 3), Decimal("0.667"),
                 np.float32(0.667), sp.Rational(2, 3)]),
        (Numeric("?", 30, unit="minutes"), ["half an hour", "Half of an hour"]),
        (Numeric("?", 0.25, unit="hours"), ["a quarter of an hour", "quarter hour"]),
        (Numeric("?", 60, unit="minutes"), ["an hour", "one hour"]),
        (STEP, ["Second"]),
        (TINY, ["1.05e-4", "0.000105", "0.0105%", "0.4^10", "1.0e-4", "1.05*10^(-4)"]),
        (NEARLY_SURE, ["0.996", "99.63%", "1 - 0.00373"]),
        (WAIT, ["40 min", "40min", "40 Minutes", "2/3 h", "2/3 hour", "0,67 hrs", "2400 s",
                "2 400 s", "Wq = 40 mins.", r"40\,\text{min}", "0.028 days", "2/3 of an hour"]),
        (LONG_WAIT, ["1.5 h", "1 h 30 min", "1h30m", "1 hour and 30 minutes", "1½ h", "1 1/2 h",
                     "90", 90, np.int64(90)]),
        (RATE, ["120", "120/h", "2 per minute", "2 calls a minute", "2/min", "120 h^-1", "120 h⁻¹",
                "120 calls", "120 customers/hour"]),
        (LARGE, ["1234", "1 234", "1'234", "1,234.0", "1.234,0", "1234 beds", "1.2e3", "£1234"]),
        (POWER, ["18.5 W", "18.5 watts", "18.5watt", "18", "19"]),
        (GROWTH, ["150", "150%", "150 percent"]),
        (VARIANCE, ["900", "900 min²", "0.25 h^2", "900 minutes squared"]),
        (ZERO, ["0", "0.0", "-0", "0.1 + 0.2 - 0.3"]),
        (SERVERS, ["1000", "1000.0", "c = 1000 agents", "1e3", 1000, 1000.0]),
        (LQ, ["ρ²/(1−ρ)", "rho**2/(1-rho)", "λ^2/(μ(μ-λ))", "lambda^2/(mu*(mu-lambda))",
              "RHO^2/(1-Rho)",
              "lam^2/(µ^2 - lam µ)", "rho/(1-rho) - rho", "Lq = rho rho/[1 - rho]", "ρλ/(μ-λ)",
              r"\frac{\rho^{2}}{1-\rho}", r"\dfrac{\lambda\rho}{\left(\mu - \lambda\right)}",
              "rho^2(1-rho)^-1", "-rho^2/(rho-1)", "𝜌^2/(1-𝜌)", "(λ/μ)^2/(1-λ/μ)",
              sp.Symbol("rho") ** 2 / (1 - sp.Symbol("rho"))]),
        (TAIL, ["ρe^(-(μ-λ)t)", "rho*exp(-mu*(1-rho)*t)", r"\rho e^{\lambda t - \mu t}"]),
        (POISSON, ["p0 a^n/n!", "p₀aⁿ/n!", "p_{0}*a**n/factorial(n)"]),
        (DEATHS, ["mu min(c,n)", "(n + c - max(n, c)) μ"]),
        (RESIDUAL, ["E(S²)/(2E(S))", "0.5 E[S^2]/E[S]", "E[S**2]/2/E[S]"]),
        (THIRD, ["0.333k + K", "(k + 3K)/3"]),
        (STEP, ["B", "b", " (b) ", "B.", "option B"]),
    ],
    "wrong": [
        (SHARE, ["0.6", "0.66", "0.68", "0.70", "-0.667", "0.667%", "0"]),
        (TINY, ["0", "0.000", "0.001", "1.2e-4"]),
        (NEARLY_SURE, ["0.99", "0.999"]),
        (WAIT, ["2/3 min", "40 h", "41 min"]),
        (RATE, ["120/min"]),
        (LARGE, ["1.234", "1,234,000"]),
        (ZERO, ["0.0001"]),
        (SERVERS, ["1001", "999"]),
        (LQ, ["rho^2/1-rho", "rho^2/(1-rho) + 1e-6", "1.001 rho^2/(1-rho) + 1", "0.5",
              "1/(rho-rho)", "sqrt(-rho)", "(-rho)^rho"]),
        (DEATHS, ["n mu", "c mu"]),
        (THIRD, ["K/3 + k", "0.3k + K"]),
        (STEP, ["A"]),
    ],
    "unclear": [
        (SHARE, ["66.7", "0.7", "0.6 0.7", "0.667 or 0.333", "0.6, 0.7"]),
        (TINY, ["0.0001"]),
        (NEARLY_SURE, ["1", "1.00", "100%"]),
        (WAIT, ["40", "0:40"]),
        (RATE, ["2"]),
        (LARGE, ["1,234"]),
        (LQ, ["1/2mu", "λ^2/μ(μ-λ)", "rho2/(1-rho)", "sqrt 2 rho", "lambda/mu rho"]),
        (TAIL, ["rho e^-(mu-lambda)t", "e^-mu t"]),
    ],
    "refused": [
        (SHARE, ["9^9^9", "9**9**9**9", "1e999", "999!", "1/0", "1" * 10**6,
                 "(" * 140 + "1" + ")" * 140,
                 "-" * 299 + "1", "(2/3", "2/", "=", "1.2.3", "40 min",
                 "> 0.6", "p >= 0.667", "__import__('os').getcwd()", "().__class__", r"\frac{2",
                 math.nan, math.inf, 10**400, True, [2 / 3], 1j, object()]),
        (WAIT, ["40/h", "67%", "40 furlongs", "min"]),
        (RATE, ["120 h"]),
        (VARIANCE, ["900 min"]),
        (SERVERS, ["999.9"]),
        (LQ, ["x^2/(1-x)", "Lq", "rho^", "9^9^9"]),
        (Numeric("?", 1), ["a", "A", "a*1", "a^2"]),
        (STEP, ["C", "A or B", "AB", "third", 2]),
    ],
    "blank": [(question, [None, "", " \n"]) for question in (SHARE, LQ, STEP, Open("?"))],
    "open": [(Open("?"), ["Because. " * 100])],
}
# fmt: on


@pytest.mark.parametrize(
    ("status", "question", "responses"),
    [(status, *case) for status, cases in CASES.items() for case in cases],
)
def test_status(status, question, responses):
    verdicts = [(str(response)[:40], question.check(response)) for response in responses]
    assert [each for each in verdicts if each[1].status != status] == []


@pytest.mark.parametrize(
    ("question", "response", "words"),
    [
        (WAIT, "60 min", "in the system"),
        (SHARE, "33%", "idle"),
        (LQ, "λ/(μ-λ)", "L"),
        (STEP, "a", "sound"),
        (SHARE, "0.66", "Close"),
        (LARGE, "1,234", "Does 1,234 mean 1234 or 1.234?"),
        (LQ, "rho + sigma", "“sigma” has no meaning here. Use only lambda, mu, rho."),
        (SHARE, "(2/3", "The brackets do not match."),
    ],
)
def test_message(question, response, words):
    assert question.check(response).message.startswith(words)


def test_typed_text_is_not_run(tmp_path):
    marker = tmp_path / "ran"
    for question in QUESTIONS:
        assert question.check(f"open({str(marker)!r}, 'w')").status == "refused"
    assert not marker.exists()


PIECES = [
    *"0129.,+-*/^()!%=e {}$²½λ_:'٣İß\0",
    "rho",
    "mu",
    "min",
    "h",
    "per",
    r"\frac",
    "sqrt",
    "1e308",
]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gets_a_verdict(text):
    assert all(question.check(text).message for question in QUESTIONS)


@pytest.mark.parametrize(
    "text", ["1 h " * 74 + "x", "1" * 290 + "h1h?", "1+" * 149 + "1", "1 " * 150, r"\frac" * 60]
)
def test_the_longest_text_gets_a_verdict(text):
    assert not any(question.check(text).is_correct for question in QUESTIONS)


@settings(max_examples=200)
@given(st.floats(1e-12, 1e12), st.integers(2, 8))
def test_rounding_passes_and_an_error_of_a_tenth_does_not(answer, digits):
    question = Numeric("?", answer)
    assert question.check(f"{answer:.{digits - 1}e}").is_correct
    assert not question.check(f"{1.11 * answer:.{digits - 1}e}").is_correct


@pytest.mark.parametrize(
    "text", ["-2^2", "2^3^2", "2^-1", "8/4/2", "8-4-2", "2*-3", "8/4*2", "-(1-3)^3", "2^-1*4"]
)
def test_precedence_is_that_of_sympy(text):
    assert Numeric("?", float(sp.sympify(text))).check(text).is_correct
