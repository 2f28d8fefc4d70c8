"""What each exercise draws, recorded so that a change to students' numbers cannot pass unseen.

``python tests/book/pins.py mm1`` records that file's. Never change a released exercise's line.
"""

import json
import sys
from pathlib import Path

from qtheory.exercises import Choice, catalogue

SEEDS = (None, 1, 2, "ada")


def path_of(subject):
    return Path(__file__).parent / "exercises" / f"{subject}.pins.json"


def pin_of(exercise):
    questions = exercise.variant().questions
    return {
        "questions": [q.key if isinstance(q, Choice) else type(q).__name__ for q in questions],
        "draws": [exercise.variant(seed).parameters for seed in SEEDS if exercise.vary],
    }


def record(subject):
    exercises = catalogue.by_subject()[subject]
    lines = [f'"{id}": {json.dumps(pin_of(exercise))}' for id, exercise in exercises.items()]
    path_of(subject).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        record(argument)
