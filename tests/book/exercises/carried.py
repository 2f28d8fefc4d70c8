"""How a student gets from one part to the next, written apart from the exercises' own routes.

Each entry is the later part's letter, and a function of the variant's parameters ``p`` and of the
earlier answers as they were typed. Running this file prints the audit.
"""

import inspect
from collections import Counter
from math import exp, factorial, isclose, sqrt
from types import SimpleNamespace

from qtheory.exercises import load


def tail_of_claims(p, a):
    """The P-K transform's two residues, with the slower rate as typed."""
    rho = p.rate * (0.8 + 0.2 * p.slow)
    far = (1 - rho) / (p.slow * slower_root(p, rho))
    near = slower_root(p, rho)
    lasting = (1 - rho) * (1 - near) * (1 - p.slow * near) / (p.slow * (far - near) * near)
    return lasting * exp(-a * p.limit) + (rho - lasting) * exp(-far * p.limit)


def slower_root(p, rho):
    linear = 1 + p.slow - p.rate * p.slow
    return (linear - sqrt(linear**2 - 4 * p.slow * (1 - rho))) / (2 * p.slow)


def second_press(p, a):
    rho = p.minutes / 10
    return a * rho / (1 + rho)


def pallets_at_mill(p, a):
    two = (2 * p.mill**2 + p.mill * p.drill) / (p.mill**2 + p.mill * p.drill + p.drill**2)
    return a / 60 * p.mill * (1 + two)


def one_query(p, a):
    rho = p.work / 36000
    return (1 + a) / 2 * rho / (1 - rho) * p.work / p.jobs


def repairs(p, a):
    return 60 * (p.rate / (6 - p.rate) + a / (5 - a) + a / (10 - a)) / p.rate


def boosted_power(p, a):
    r = p.rate / p.slow
    idle = (1 - a) / (1 + r + r * r)
    return 2 * idle + 10 * (1 - a - idle) + 45 * a


def meteors(p, a):
    mean = p.minutes / a
    return exp(-mean) * mean**p.seen / factorial(p.seen)


ROUTES = [
    ("02-meteors", "b", meteors),
    ("02-meteors", "c", lambda p, a: exp(-p.minutes / a)),
    ("02-two-tellers", "b", lambda p, a: a / p.quick),
    ("02-two-tellers", "c", lambda p, a, b: a + b * p.quick + (1 - b) * p.slow),
    ("03-ward", "b", lambda p, a: p.weekly / 7 * (a - 0.5)),
    ("03-cranes", "b", lambda p, a: a / p.cranes),
    ("03-loading-bay", "b", lambda p, a: 4 / 60 * a),
    ("03-loading-bay", "d", lambda p, b, c: 45 * (b - c)),
    ("03-help-desk", "c", lambda p, b: p.rate * b / 60),
    ("03-morning-rush", "b", lambda p, a: a / (600 - p.calm)),
    ("03-morning-rush", "c", lambda p, a, b: 10 * a * (p.hours + b) / 2),
    ("04-coffee-cart", "b", lambda p, a: p.mu * (1 - a)),
    ("04-boost-mode", "b", boosted_power),
    ("04-boost-mode", "c", lambda p, a: p.fast * a / p.rate),
    ("05-tool-crib", "b", lambda p, a: a / (1 - a)),
    ("05-tool-crib", "c", lambda p, a: a * p.minutes / (1 - a)),
    ("05-tool-crib", "c", lambda p, a: 60 * a / (60 / p.minutes - p.rate)),
    ("05-tool-crib", "c", lambda p, b: 60 * b / p.rate - p.minutes),
    ("05-tool-crib", "c", lambda p, a, b: 60 * (b - a) / p.rate),
    ("05-tool-crib", "c", lambda p, b: b * p.minutes),
    ("05-headroom", "b", lambda p, a: (1000 / p.service - 1000 / p.limit) / a - 1),
    ("06-weighbridge", "b", lambda p, a: a * p.rate * p.minutes / 60),
    ("07-tugs", "b", lambda p, a: a / (3 / p.minutes - p.rate / 60)),
    ("08-drive-through", "b", lambda p, a: p.rate * (1 - a)),
    ("09-haul-trucks", "b", lambda p, a: 60 * p.trucks / a - p.away - p.loading),
    ("11-bunched-trams", "b", lambda p, a: (a * p.long + (1 - a) * p.short) / 2),
    ("12-two-kinds-of-claim", "b", tail_of_claims),
    ("13-hire-vans", "b", lambda p, a: p.rate * p.mean * (1 - a)),
    ("13-gallery-opens", "b", lambda p, a: sqrt(a)),
    ("13-lone-taxi", "b", lambda p, a: a * p.minutes / 60),
    ("15-eye-casualty", "b", lambda p, a: a / (1 - p.urgent / 5 - p.routine / 6)),
    ("15-customs-lanes", "b", lambda p, a: (2 * p.after + a) / 3),
    ("16-stamping-press", "b", second_press),
    ("16-weather-images", "b", lambda p, a: p.seconds * a / (1 - a)),
    ("16-weather-images", "c", lambda p, a: a * exp(-60 * (1 - a) / p.seconds)),
    ("16-weather-images", "c", lambda p, a: a * a),
    ("16-berth-schedule", "b", lambda p, a: 20 / a),
    ("17-blood-donors", "b", lambda p, a: p.rate * a / 60),
    ("17-phone-repairs", "b", repairs),
    ("17-three-pallets", "b", pallets_at_mill),
    ("17-load-test", "b", lambda p, a: p.users / a - 5),
    ("18-border-post", "b", lambda p, a: 60 * a / (300 - p.quiet)),
    ("18-charger", "b", lambda p, a: (1 - exp(-p.later / a)) / (1 + p.rate * p.charge / 60)),
    ("18-five-runs", "b", lambda p, a: (2 * a * sqrt(5) / 2.776 / p.target) ** 2),
    ("19-one-query", "b", one_query),
]


def scripts(id, letter, route, seeds):
    """For each distinct variant: it, and answers up to ``letter`` that carry rounded figures."""
    exercise, part = load(id), ord(letter) - ord("a")
    used = list(inspect.signature(route).parameters)[1:]
    variants = [exercise.variant(seed) for seed in (None, *range(seeds))]
    for variant in {str(each.parameters): each for each in variants}.values():
        p = SimpleNamespace(**variant.parameters)
        keys = {name: variant.questions[ord(name) - ord("a")].answer for name in used}
        assert isclose(route(p, **keys), variant.questions[part].answer, rel_tol=1e-7), id
        for digits in (2, 3):
            typed = {name: f"{key:.{digits - 1}e}" for name, key in keys.items()}
            earlier = [typed.get(name) for name in "abcd"[:part]]
            accepted = sum(verdict.is_correct for verdict in variant.check(earlier))
            if accepted == len(used):
                value = route(p, **{name: float(text) for name, text in typed.items()})
                yield variant, [*earlier, f"{value:.3e}"]


if __name__ == "__main__":
    alone, together, troubled = Counter(), Counter(), set()
    for id, letter, route in ROUTES:
        for variant, typed in scripts(id, letter, route, seeds=40):
            status = variant.questions[len(typed) - 1].check(typed[-1]).status
            alone[status] += 1
            troubled |= {id} if status != "correct" else set()
            together[variant.check(typed)[-1].status] += 1
    print(f"Each part alone: {dict(alone)}, failing in {len(troubled)} exercises")
    print(f"Parts together: {dict(together)}")
