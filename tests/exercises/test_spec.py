"""Defining exercises, drawing variants and filling in their text."""

import hashlib
import json
from fractions import Fraction

import pytest

from qtheory.exercises import (
    CORRECT,
    Choice,
    Formula,
    Numeric,
    Probability,
    Problem,
    catalogue,
    define,
    load,
    load_file,
    require,
    steps,
)
from qtheory.exercises.template import fill


def problem(question=None, story="A story", **values):
    questions = [question or Numeric("?", 1)]
    return Problem(story=story, questions=questions, hint="Hint", solution="So.", values=values)


@define("square", "Squares", "easy", n=range(1000))
def square(n=3):
    return problem(Numeric("Square <<n>>.", n * n, points=2))


def test_draws_never_change():
    digest = hashlib.sha256(b'["square","ada","0","n"]').hexdigest()
    assert square.variant("ada").parameters == {"n": int(digest[:16], 16) % 1000}


def test_stored_parameters_give_the_same_variant():
    issued = square.variant("Zoë")
    assert square.with_parameters(json.loads(json.dumps(issued.parameters))) == issued
    assert issued.questions[0].check(issued.parameters["n"] ** 2).is_correct
    assert issued.points == 2


def test_the_printed_variant_has_the_defaults():
    assert square.variant().questions[0].prompt == "Square 3."


def test_unsuitable_numbers_and_slips_that_give_the_answer_are_drawn_again():
    @define("doubling", "Doubling", "easy", n=range(5))
    def doubling(n=3):
        require(n != 1)
        return problem(Numeric("?", n * n, slips={"doubled": 2 * n}))

    assert {doubling.variant(seed).parameters["n"] for seed in range(30)} == {3, 4}
    assert doubling.with_parameters({"n": 2}).questions[0].check(4).is_correct


def test_new_numbers_are_new():
    coin = define("coin", "Coin", "easy", n=[1, 2])(lambda n=1: problem())
    assert {coin._other_than({"n": 1}, str(seed)).parameters["n"] for seed in range(20)} == {2}


def test_numbers_are_written_as_text_or_as_latex():
    values = {"p": 1.0486e-4, "f": Fraction(2, 3), "w": [0.5]}
    assert fill(r"\$5, <<p:3>>, <<f>>, <<w[0]:%>>; $<<p:3>>, <<f>>, <<f:2%>>$", values) == (
        r"\$5, 1.05 × 10⁻⁴, 2/3, 50%; $1.05 \times 10^{-4}, \frac{2}{3}, 67\%$"
    )


def test_one_minute_is_singular():
    assert fill("<<a>> minutes, <<b>> hours", {"a": 1.0, "b": 2.1}) == "1 minute, 2.1 hours"


def test_a_formula_gets_every_digit_of_a_parameter():
    formula = Formula("?", "x^<<k>>", symbols={"x": (2, 3)})
    variant = define("a", "A", "easy")(lambda: problem(formula, k=Fraction(1, 3))).variant()
    assert variant.questions[0].check("x^(1/3)").is_correct


def variant_of(build, **vary):
    return define("a", "A", "easy", **vary)(build).variant(1)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: define("Bad ID", "A", "easy")(problem), "id must be"),
        (lambda: define("a", "A", "tricky")(problem), "difficulty"),
        (lambda: variant_of(lambda n: problem()), "needs a default"),
        (lambda: variant_of(lambda n=1: problem(), m=[1]), "not a parameter"),
        (lambda: variant_of(lambda n=1: problem(), n={1, 2}), "list or range"),
        (lambda: variant_of(lambda n=Fraction(1, 2): problem()), "plain JSON"),
        (lambda: variant_of(lambda n=1: require(False), n=[1]), "none of 2000 draws"),
        (lambda: variant_of(lambda: None), "must return a Problem"),
        (lambda: variant_of(lambda: problem(story="<<rho>>")), "<<rho>> is not among"),
        (lambda: variant_of(lambda: problem(story="<<1 - rho>>", rho=1)), "not a placeholder"),
        (lambda: variant_of(lambda: problem(Formula("?", "y", symbols={"x": (0, 1)}))), "be read"),
        (lambda: square.with_parameters({"m": 1}), "no parameter called m"),
        (lambda: Numeric("?", float("nan")), "answer must be a finite number"),
        (lambda: Numeric("?", 1, points=-1), "points"),
        (lambda: Probability("?", 1.5), "between 0 and 1"),
        (lambda: Choice("?", {"a": CORRECT, "b": CORRECT}), "exactly one"),
        (lambda: steps(1, 2, 0), "step above 0"),
        (lambda: load("05-toolcrib"), "Did you mean '05-tool-crib'"),
        (lambda: load("../os"), "There is no exercise"),
    ],
)
def test_a_mistake_is_named(mistake, words):
    with pytest.raises(ValueError, match=words):
        mistake()


@pytest.fixture
def documented(pytestconfig):
    manual = (pytestconfig.rootpath / "docs/writing-exercises.md").read_text(encoding="utf-8")
    return manual.split("```python\n")[1].split("```")[0]


def test_the_manuals_example_works_from_a_lecturers_file(tmp_path, documented):
    (tmp_path / "mine.py").write_text(documented)
    exercise = load_file(tmp_path / "mine.py")["car-wash"]
    assert exercise.variant().questions[0].check("0.4 h").is_correct
    assert exercise.variant(7).parameters != exercise.defaults
    assert catalogue.heading(exercise) == "The car wash"


def test_a_file_with_no_exercise_or_a_repeated_id_is_an_error(tmp_path, documented):
    path = tmp_path / "mine.py"
    path.write_text("x = 1")
    with pytest.raises(ValueError, match="defines no exercises"):
        load_file(path)
    path.write_text(documented + documented.replace("def car_wash", "def again"))
    with pytest.raises(ValueError, match="Two exercises have the ID 'car-wash'"):
        load_file(path)


def test_a_slip_that_rounding_would_let_pass_is_drawn_again():
    @define("near", "Near", "easy", answer=(9.633, 9.75, 8))
    def near(answer=8):
        question = Numeric("How many?", answer, slips={"That is the bound.": 10})
        return Problem(
            story="<<answer>>", questions=[question], hint="h", solution="s", values=locals()
        )

    assert {near.variant(seed).parameters["answer"] for seed in range(20)} == {8}
