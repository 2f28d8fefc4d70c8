"""What must hold of every exercise in the bank. A new chapter is picked up by itself."""

import importlib
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from qtheory.books.book import textbook
from qtheory.exercises import CORRECT, Choice, Count, Formula, Numeric, Probability, catalogue
from tests.book import pins
from tests.book.exercises import carried

ROOT = Path(__file__).parents[2]
SEEDS = 30
BANK = catalogue.by_subject()
EXERCISES = {id: exercise for exercises in BANK.values() for id, exercise in exercises.items()}


@pytest.fixture(params=BANK)
def subject(request):
    return request.param


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=EXERCISES)
def test_every_variant_is_sound(exercise):
    printed = exercise.variant()
    drawn = [exercise.variant(seed) for seed in range(SEEDS if exercise.vary else 0)]
    distinct = {json.dumps(variant.parameters): variant for variant in [printed, *drawn]}
    assert len(distinct) >= 4 or not exercise.vary, "too few variants"
    for variant in distinct.values():
        assert shape_of(variant) == shape_of(printed)
        check_text(variant)
        for question in variant.questions:
            assert question._is_telling(), f"a slip is too near: {variant.parameters}"
            check_answers(question)
    seen = {
        (variant.story, *(q.prompt for q in variant.questions)) for variant in distinct.values()
    }
    assert len(seen) == len(distinct), "a parameter varies but is not shown"


def shape_of(variant):
    return [(type(question), question.points) for question in variant.questions]


def check_text(variant):
    markdown = [variant.story, variant.hint, variant.solution]
    plain = [variant.exercise.title]
    for question in variant.questions:
        markdown.append(question.prompt)
        plain.extend(getattr(question, "slips", ()))
        if isinstance(question, Choice):
            markdown.extend(question.options)
            plain.extend(question.options.values())
    for text in markdown + plain:
        assert text.strip()
        assert not re.search("<<|>>", text), "an unfilled placeholder"
        assert not re.search(r"[\x00-\x09\x0b-\x1f]", text), "LaTeX needs a raw string"
    for text in markdown:
        assert len(re.findall(r"(?<!\\)\$", text)) % 2 == 0, "an unmatched dollar sign"
    for text in plain:
        assert not re.search(r"\$.*\$|\\[a-z]", text), "titles and feedback are plain text"


def check_answers(question):
    if not question.is_self_checking:
        return
    assert question.check(question.key).is_correct
    if isinstance(question, Choice):
        for letter, option in question.lettered.items():
            if question.options[option] != CORRECT:
                check_slip(question, letter, question.options[option])
    if isinstance(question, Formula | Numeric):
        for why, slip in question.slips.items():
            check_slip(question, slip, why)
    if isinstance(question, Numeric) and not isinstance(question, Count):
        for rounded in (f"{question.answer:.1e}", f"{question.answer:.2e}"):
            is_certainty = isinstance(question, Probability) and float(rounded) == 1
            assert is_certainty or question.check(rounded).is_correct
        for why, slip in question.slips.items():
            for rounded in (f"{slip:.1e}", f"{slip:.2e}"):
                assert not question.check(rounded).is_correct, why


def check_slip(question, typed, why):
    verdict = question.check(typed)
    assert (verdict.status, verdict.message) == ("wrong", why)


@pytest.mark.parametrize(("id", "letter", "route"), carried.ROUTES)
def test_what_follows_from_accepted_rounding_passes_and_no_slip_does(id, letter, route):
    for variant, (*earlier, last) in carried.scripts(id, letter, route, seeds=8):
        question = variant.questions[len(earlier)]
        verdict = variant.check([*earlier, last])[-1]
        is_near_slip = any(abs(float(last) - x) < 0.05 * abs(x) for x in question.slips.values())
        assert verdict.is_correct or (verdict.status == "unclear" and is_near_slip), last
        for slip in question.slips.values():
            for typed in (slip, f"{slip:.1e}", f"{slip:.2e}"):
                assert not variant.check([*earlier, typed])[-1].is_correct


def test_a_chapter_has_enough_exercises_from_easy_to_hard(subject):
    exercises = BANK[subject]
    assert len(exercises) >= 6
    variants = [exercise.variant() for exercise in exercises.values()]
    assert sum(all(q.is_self_checking for q in each.questions) for each in variants) >= 4
    levels = [["easy", "medium", "hard"].index(each.difficulty) for each in exercises.values()]
    assert levels == sorted(levels)
    assert set(levels) == {0, 1, 2}


def test_every_exercise_is_confirmed_by_a_second_route(subject):
    tests = vars(importlib.import_module(f"tests.book.exercises.test_{subject}"))
    confirmed = {getattr(tests[name], "confirmed_id", None) for name in tests if name[:4] == "test"}
    assert BANK[subject].keys() <= confirmed


def test_draws_are_as_recorded(subject):
    advice = f"before a release, record them with: python tests/book/pins.py {subject}"
    assert pins.path_of(subject).exists(), advice
    recorded = json.loads(pins.path_of(subject).read_text(encoding="utf-8"))
    found = {id: pins.pin_of(exercise) for id, exercise in BANK[subject].items()}
    assert found == recorded, advice


def test_each_chapter_shows_one_files_exercises_in_order():
    book = textbook()
    shown = {page: catalogue.shown_on(page) for page in book.pages}
    assert all(bool(ids) == bool(book.chapter_number(page)) for page, ids in shown.items())
    assert sorted(filter(None, shown.values())) == sorted(map(list, BANK.values()))


def test_the_bank_needs_nothing_that_the_browser_lacks():
    script = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "sympy", "matplotlib", "ipywidgets", "numba"]))
from qtheory.exercises import catalogue
catalogue.load("05-tool-crib")
from qtheory.books.book import textbook
assert textbook().content[0].used == {"exercises/mm1.py"}
for exercises in catalogue.by_subject().values():
    for exercise in exercises.values():
        for question in exercise.variant(1).questions:
            question.check(question.key)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
