"""Answers with words around them. The wording never decides the mark: the value does."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qtheory.exercises import CORRECT, Choice, Count, Formula, Numeric, Probability
from tests.exercises import corpus

SHARE = Probability("?", 17 / 24)
WAIT = Numeric("?", 2 / 3, unit="hours")
MECHANICS = Numeric("?", 17 / 7, unit="mechanics")
AGENTS = Count("?", 7, unit="agents")
CALLS = Numeric("?", 12.5, unit="calls per hour")
WQ = Formula("?", "rho/(mu - lambda)", symbols=corpus.RATES)
SECOND = Formula("?", "E[S^2]", symbols=corpus.MOMENTS)
CLAIM = Choice("?", {"True": "no", "False": CORRECT})
TAIL = corpus.QUESTIONS["tail"]

# fmt: off
CASES = {
    "correct": [
        (SHARE, ["0.708 (70.8%)", "70.8% of the time", "17 out of 24", "17/24*100 = 70.8%",
                 "The chance that more than 0 are there is 0.708", "0.708 (0.71)",
                 "ρ = 0.708 < 1", "71% of the day"]),
        (WAIT, ["Wq = approx 0.67 h", "Wq = about 0.67 h", "around 40 min", "40 minutes on average",
                "0.67 h (40 min)", "Wq: 0.67", "The wait is 40 minutes", "0.667 (3 s.f.)", "0.666…",
                r"\boxed{0.67}", "2/3*60 = 40 min", "Wait in minutes: 40", "Wq (min) = 40",
                "0.67 h, 40 min", "With λ = 3, μ = 4, Wq = 40 min", "0.67 = Wq",
                "The second customer's wait is 0.67"]),
        (AGENTS, ["7 staff", "seven"]),
        (CALLS, ["12.5 arrivals per hour"]),
        (WQ, ["ρ/(μ-λ), where ρ = λ/μ", "ρ/(μ-λ) for ρ<1", r"{\rho \over \mu-\lambda}",
              "u/d where d = μ(1 - u) and u = ρ"]),
        (TAIL, ["rho*np.exp(-(mu-lam)*t)"]),
        (SECOND, [r"\mathbb{E}[S^2]"]),
        (CLAIM, ["B: False", "Answer: B", "It is false.", "'B'"]),
        (Numeric("?", 65.4, unit="minutes"), ["1 h 5 min"]),
        (Numeric("?", 0.21), ["0.3 (1 - 0.3)", "0.3(0.7)"]),
    ],
    "wrong": [
        (WAIT, ["0.67 min", "The wait in minutes is 0.67", "0.67 (minutes)"]),
        (WQ, ["ρ/(μ-λ), where ρ = μ/λ", "ρ/(μ-λ), where μ/λ = Rho"]),
        (CLAIM, ["It is true"]),
    ],
    "unclear": [
        (WAIT, ["0.5 or 0.67", "0.67 = 0.5", "0.67 or 0.7", "0.67 (1)", "0.66…",
                "I don't think it is 0.67", "0.67 or the service time",
                "Wq is 0.67 and W is 1", "Wq = 0.67\nW = 1", "Wq=0.67 W=1"]),
        (AGENTS, ["7!"]),
        (Count("?", 1000), ["1000 or 1001"]),
        (Numeric("?", 0.25), ["0.5 (1 - 0.5)"]),
        (Numeric("?", 18.5, unit="watts"), ["18.5 kW"]),
        (WQ, ["ρ/(μ-λ), where ρ = 0.5", "u where u = v and v = u"]),
        (Formula("?", "1 - rho", symbols=corpus.RATES), ["1 - ρ (1 - λ/μ)"]),
    ],
    "refused": [
        (MECHANICS, ["243%"]),
        (Count("?", 7), ["700%"]),
        (WQ, ["ρ/(μ-λ) lambdas", "ρ/(μ-λ) load", "ρ/(μ-λ), where ρ = λ/(cμ)"]),
        (CLAIM, ["B: True", "not false", "true or false"]),
    ],
}
# fmt: on


@pytest.mark.parametrize(
    ("status", "question", "responses"),
    [(status, *case) for status, cases in CASES.items() for case in cases],
)
def test_status(status, question, responses):
    verdicts = {typed: question.check(typed) for typed in responses}
    assert {typed: each for typed, each in verdicts.items() if each.status != status} == {}


#: Answers that a lecturer could mark, but that the checker asks about.
ASKED = {
    *("35 minutes out of every 60", "a minimum of 12", "at least 12 nurses", "11.3, so 12"),
    *("Answer - 12", "a dozen", "12!", "37 every 2 hours", "$2,450", "Wq - 0.75"),
    *("ρ²/(1-ρ) (1-ρ)^2 * 1", "λ E[S^2] / (2 (1 - ρ)) by the P-K formula"),
    *("step 2 is wrong", "the second step", "2"),
}
#: Labelled unsure, but with a single reading, which is wrong.
FAILED = {"0.75 thousand", "3.27 million", "one minus 0.583"}


def test_the_corpus():
    expected = {"right": "passed", "wrong": "failed", "unsure": "asked"}
    found = {
        typed: outcome
        for name, label, typed in corpus.rows()
        if (outcome := corpus.outcome(name, typed)) != expected[label]
    }
    assert found == dict.fromkeys(ASKED, "asked") | dict.fromkeys(FAILED, "failed")


BEFORE = ["", "X = ", "Answer: ", "about ", "The result is ", "W_q ≈ ", "I think it is roughly "]
AROUND = ["{}", "${}$", r"\boxed{{{}}}", "**{}**", '"{}"']
AFTER = ["", ".", "?", " on average", " (3 s.f.)", " for λ < μ", ", where ρ = λ/μ", " = {}"]
DRESSES = st.tuples(*map(st.sampled_from, (BEFORE, AROUND, AFTER)))


def dressed(bare, dress):
    before, around, after = dress
    return before + around.format(bare) + after.format(bare)


@settings(max_examples=400, derandomize=True)
@given(
    st.floats(1e-3, 1e6),
    st.sampled_from([1, 1, 1.11, 0.5, -1]),
    st.sampled_from(["{:.7f}", "{:.1e}", "{:.6g}/1"]),
    st.sampled_from(["", "hours", "calls per hour", "beds"]),
    DRESSES,
)
def test_dressing_keeps_the_verdict_on_a_number(answer, error, spelling, unit, dress):
    bare = f"{spelling.format(answer * error)} {unit}".strip()
    verdict = Numeric("?", answer, unit=unit).check(dressed(bare, dress))
    assert verdict.status == ("correct" if error == 1 else "wrong")


FORMS = {"ρ/(μ-λ)": True, "rho/mu/(1 - rho)": True, "1/(μ-λ) - 1/μ": True, "ρ": False}
FORMS |= {"1/(mu - lambda)": False, "ρ (μ - λ)": False, r"\frac{\rho}{1-\rho}": False}


@settings(max_examples=200, derandomize=True)
@given(st.sampled_from(list(FORMS)), DRESSES)
def test_dressing_keeps_the_verdict_on_a_formula(bare, dress):
    assert WQ.check(dressed(bare, dress)).status == ("correct" if FORMS[bare] else "wrong")


SPOILERS = ["not {}", "less than {}", "twice {}", "{} or 99", "{} = 99", "{} (99)", "{} plus rho"]


@settings(max_examples=200, derandomize=True)
@given(st.sampled_from([SHARE, WAIT, AGENTS, CALLS, WQ]), st.sampled_from(SPOILERS), DRESSES)
def test_no_dressing_hides_a_denial_or_a_second_value(question, spoiler, dress):
    assert not question.check(dressed(spoiler.format(question.key), dress)).is_correct


PIECES = [
    *"017.,;:+-*/^()!%=<~ {}'…ıﷺeaB",
    *(f" {word} " for word in ("or", "is", "where", "for", "and", "per", "a", "half", "one")),
    *(f" {word}" for word in ("hundred", "third", "min", "h", "point", "rho", "u =", "3 sf")),
    *(r"\over", r"\boxed{", r"\text", r"\frac", "1e308", "1e-320", "ceil(", "pow(", " ("),
]


@settings(max_examples=150, derandomize=True)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.sampled_from([1, 1, 300]))
def test_any_wording_gets_a_verdict(text, repeats):
    for question in (SHARE, WAIT, AGENTS, CALLS, WQ, CLAIM):
        assert question.check((text * repeats)[:300]).message


@pytest.mark.parametrize(
    "unit", ["thousand calls", "1/h", "E", "kW", "km/h", "working days", "servers per shift", "£"]
)
def test_an_authors_own_unit_is_read_whatever_its_words(unit):
    question = Numeric("?", 2.5, unit=unit)
    assert question.check(f"about 2.5 {unit}").is_correct
    assert question.check(f"about 3.5 {unit}").status == "wrong"
