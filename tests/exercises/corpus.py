"""The questions that typed_answers.txt answers. Running this file prints how the checker fares."""

from collections import Counter
from pathlib import Path

from qtheory.exercises import CORRECT, Choice, Count, Formula, Numeric, Probability

RATES = {"lambda": (1, 2), "mu": (2.5, 4), "rho": "lambda/mu"}
MOMENTS = {"lambda": (0.1, 0.4), "E[S]": (1, 2), "E[S^2]": (4, 9), "rho": "lambda E[S]"}
VERDICTS = {
    "True: the load is the same": "no",
    "False: it needs more": "no",
    "False: less will do": CORRECT,
    "False: nothing changes": "no",
}
QUESTIONS = {
    "wait": Numeric("?", 0.75, unit="hours", slips={"in the system": 1}),
    "share": Probability("?", 7 / 12, slips={"idle": 5 / 12}),
    "number": Numeric("?", 36 / 11, unit="trucks"),
    "count": Count("?", 12, unit="nurses"),
    "rate": Numeric("?", 18.5, unit="orders per hour"),
    "money": Numeric("?", 2450),
    "tiny": Probability("?", 3.2e-5),
    "line": Formula("?", "rho^2/(1 - rho)", symbols=RATES),
    "tail": Formula("?", "rho exp(-(mu - lambda) t)", symbols=RATES | {"t": (0.1, 2)}),
    "moments": Formula("?", "lambda E[S^2]/(2 (1 - rho))", symbols=MOMENTS),
    "load": Formula("?", "a/(1 + a)", symbols={"lambda": (1, 2), "mu": (3, 4), "a": "lambda/mu"}),
    "choice": Choice("?", VERDICTS),
    "step": Choice("?", {"Step 1": "no", "Step 2": CORRECT, "Step 3": "no"}),
}


def rows():
    """Each question's name, a label (right, wrong or unsure) and an answer."""
    for line in Path(__file__).with_name("typed_answers.txt").read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            head, answers = line.split(": ", 1)
            yield from ((*head.split(), typed) for typed in answers.split(" ¦ "))


def outcome(name, typed):
    """Whether the answer is passed, failed or asked about."""
    status = QUESTIONS[name].check(typed).status
    return {"correct": "passed", "wrong": "failed"}.get(status, "asked")


if __name__ == "__main__":
    counts = Counter((label, outcome(name, typed)) for name, label, typed in rows())
    for (label, result), count in sorted(counts.items()):
        print(f"{label:7}{result:7}{count:4}")
