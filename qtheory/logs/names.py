"""What the name of a column suggests. Its contents have the last word: see ``roles``."""

import re
from unicodedata import normalize

from qtheory.tables.table import name_key

OBVIOUS, LIKELY, POSSIBLE = 4, 2, 1
YES, NO = {"y", "yes", "true", "t", "1"}, {"n", "no", "false", "f", "0"}
_LONGEST_NAME = 200
_WHO = "call|customer|patient|client|job|task|request|ticket|order|visit|actual"
_SERVICE = "ser|serv|service|svc|consult|consultation|treatment|processing|exec|execution|run|talk"
_WHEN = f"(?:{_WHO}|date|time|stamp|ts|^t|at|on|of|utc)*"
_LONG = f"(?:{_WHO}|time|duration|length|of|in|avg|total)*"
_AT_DESK = f"{_WHEN}(?:{_SERVICE})?{_WHEN}"
_START, _CALL_START = "start(?:s|ed)?|begin[sn]?|began", f"call(?:start|started|begin){_WHEN}$"
# For each role: the words that may surround a name, then its obvious, likely and possible names.
_NAMES = {
    "arrival": (
        _WHEN,
        "arr|arriv(?:als?|e[sd]?|ing|ee|o)|called|join(?:ed)?|(?:en)?queued|submit(?:ted)?|entered"
        "|submission|check(?:ed)?in|q(?:ueue)?(?:start|entry)|ankunft|llegada|chegada|aankomst",
        f"in|entry|enter|created|creation|received|requested|registered|issued|opened|^{_CALL_START}"
        "|^(?:call|call(?:date|time)|(?:date)?time|timestamp)$",
        f"{_START}|^date$",
    ),
    "start": (
        _AT_DESK,
        f"(?<!call)(?:{_START})|answer(?:ed)?|at(?:till|counter|desk)|dequeued|anfang|debut|ini[cz]io",
        "served|seen|called",
        f"{_START}|^service(?:time)?$",
    ),
    "end": (
        _AT_DESK,
        "end(?:s|e|ed)?|finish(?:es|ed)?|depart(?:s|ed|ure)?|complet(?:ed|ion)|done|fin|fim|fine"
        f"|(?:{_SERVICE})exit|einde|salida",
        "out|exit|left|leave|stop|closed|checkout|hangup",
    ),
    "wait": (
        _LONG,
        "(?:queue)?wait(?:s|ed|ing)?|q(?:ueue)?(?=time|duration)|queue?ing|wq|speedofanswer"
        "|timeto(?:answer|service)|wartezeit|attente|espera|attesa",
        "delay|q(?:ueue)?(?!length)",
        "answer",
    ),
    "service": (
        _LONG,
        f"(?!run$)(?:{_SERVICE})|handle|handling|burst|billsec|bedienzeit|servicio",
        "(?<!total)(?<!visit)(?:duration|(?<!request)length)|elapsed",
    ),
    "interarrival": (_LONG, "interarrivals?|iat|betweenarrivals?|sincelastarrival", "gaps?"),
    "date": (f"(?:{_WHO}|of)*", "(?:arrival)?date|datum|fecha", "day|tag|jour|dia|data"),
    "outcome": (f"(?:{_WHO})*", "outcome|disposition", "status|state|result"),
    "flag": (f"(?:{_WHO}|is|was)*", "answered|served|seen|abandon(?:ed)?|missed|noshow|reneged"),
    "spell": ("(?:id|no|number)?", "spell|session|shift|replication"),
}
_PATTERNS = [
    (role, score, re.compile(f"{around}(?:{name}){around}"))
    for role, (around, *names) in _NAMES.items()
    for score, name in zip((OBVIOUS, LIKELY, POSSIBLE), names, strict=False)
]
_UNIT_WORDS = {
    "microseconds": "us|µs|μs|microseconds?",
    "milliseconds": "ms|msecs?|millis|milliseconds?",
    "seconds": "s|secs?|seconds?",
    "minutes": "mins?|minutes?|mm?:ss",
    "hours": "h|hrs?|hours?|hh?:mm",
    "days": "days",
}
_UNIT = re.compile(
    r"(?:[\s_.(\[/,-]+(?:in[\s_])?|(?-i:(?<=[a-z])(?=[A-Z])))(?:"
    + "|".join(f"(?P<{unit}>{words})" for unit, words in _UNIT_WORDS.items())
    + r")\.?[)\]]?$",
    re.IGNORECASE,
)


def unit_in(name: str) -> str | None:
    """The unit that a column's name ends with.

    >>> unit_in("Wait (min)"), unit_in("start_ms"), unit_in("arrivals")
    ('minutes', 'milliseconds', None)
    """
    match = _UNIT.search(normalize("NFKC", name[-_LONGEST_NAME:]))
    return match.lastgroup if match else None


def hints(name: str) -> dict[str, int]:
    """How strongly a name suggests each role. A "flag" is an outcome of yes or no.

    >>> hints("Serv_end"), hints("call started")
    ({'end': 4}, {'start': 1, 'arrival': 2})
    """
    key = name_key(re.sub(r"[(\[].*", "", _UNIT.sub("", normalize("NFKC", name[:_LONGEST_NAME]))))
    return {role: score for role, score, pattern in reversed(_PATTERNS) if pattern.fullmatch(key)}


def same_name(one: str, other: str) -> bool:
    """Whether two names differ in no more than case, accents and punctuation."""
    return (name_key(one) or one.strip()) == (name_key(other) or other.strip())
