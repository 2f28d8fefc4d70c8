"""Questions as stored JSON. stored_format_1.json stands for users' files: never edit it."""

import json
from pathlib import Path

import pytest

from qtheory.exercises import CORRECT, Choice, Numeric, Question, Verdict, catalogue
from qtheory.exercises.stored import from_json, to_json

SAMPLE = json.loads(Path(__file__).with_name("stored_format_1.json").read_text(encoding="utf-8"))


def through_a_file(question):
    return from_json(json.loads(json.dumps(to_json(question), sort_keys=True, allow_nan=False)))


@pytest.mark.parametrize("subject", catalogue.by_subject())
def test_the_bank_comes_back_whole(subject):
    for exercise in catalogue.by_subject()[subject].values():
        for question in (*exercise.variant().questions, *exercise.variant("ada").questions):
            back = through_a_file(question)
            assert back == question
            assert repr(to_json(back)) == repr(to_json(question))
            for typed in (question.key, "A", *getattr(question, "slips", {}).values()):
                assert back.check(typed) == question.check(typed)


def test_the_frozen_sample_is_judged_as_issued():
    share, wait, agents, tail, stable, why, even = questions = list(map(from_json, SAMPLE))
    assert list(map(to_json, questions)) == SAMPLE
    right = [(share, "87.5%"), (wait, "427 min"), (agents, "7"), (tail, "mu^-n"), (stable, "B")]
    assert all(question.check(typed).is_correct for question, typed in right)
    assert share.check("1/8") == Verdict("wrong", "Idle.")
    assert tail.check("rho rho^n") == Verdict("wrong", "One too many.")
    assert stable.check("A") == Verdict("wrong", "Find the load.")
    assert wait.check("7.15").status == "wrong"
    assert why.check("Because.").status == even.check("4").status == "open"


class Even(Question):
    key = "2"
    instruction = "An even number"

    def _judge(self, text):
        return Verdict("wrong" if int(text) % 2 else "correct", "")


def test_a_lecturers_own_kind_keeps_its_words_and_goes_to_a_person():
    assert to_json(Even("Name an even number.")) == SAMPLE[-1]

    class Strict(Numeric):
        def _matches(self, typed, target):
            return typed.value == target

    class Lenient(Choice):
        pass

    assert through_a_file(Strict("?", 2 / 3)).check("0.67").status == "open"
    assert "**B.** No" in through_a_file(Lenient("?", {"Yes": CORRECT, "No": "Yes."})).prompt


@pytest.mark.parametrize("record", SAMPLE, ids=lambda record: record["kind"])
def test_no_field_may_be_missing_or_of_another_type(record):
    for name in record:
        without = {key: value for key, value in record.items() if key != name}
        for damaged in (without, record | {name: None}, record | {name: [[]]}):
            with pytest.raises(ValueError, match="damaged"):
                from_json(damaged)


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="Upgrade"):
        from_json(SAMPLE[0] | {"format": 2})
