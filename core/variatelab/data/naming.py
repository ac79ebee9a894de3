"""What the name of a column says about it."""

import re

_LENGTH_NAME = re.compile(
    r"dur|dauer|elapsed|length|wait|servic|inter ?arriv|between|gap|lap|pace|delay|spent|taken"
    r"|handl|hold|talk|cycle|process|total|split|chip|net|gun|travel"
)
_MOMENT_NAME = re.compile(
    r"arriv|d[ée]part|start|begin|\b(end|in|out|at)\b|clock|of day|stamp|opened|closed|created"
    r"|uhrzeit|ankunft|\bhora\b|heure|llegada|chegada|d[ée]but|in[ií]cio|inizio|aankomst"
    r"|\b(entry|exit|finished|ende|fin|fim|einde|salida|uscita|sortie)\b"
)
# A lone letter is a unit only at the end of a name, as in "repair_h".
_UNIT_NAME = re.compile(
    r"\b(?:(?P<seconds>s$|secs?|seconds?|sek|sekunden|secondes|segundos)"
    r"|(?P<minutes>mins?|minutes?|minuten|minutos|minuti)"
    r"|(?P<hours>h$|hrs?|hours?|std|stunden|heures|horas)"
    r"|(?P<days>d$|days?|tage|jours|d[ií]as))\b"
)
_REPLICATION = re.compile(r"(rep|replicate|replication|run) ?(id|no|nr|num|number|#)?")


def words(name: str) -> str:
    """Write a column's name as lower-case words.

    Examples
    --------
    >>> words("TicketID"), words("wait_time (2)")
    ('ticket id', 'wait time')
    """
    name = re.sub(r" \(\d+\)$", "", name)
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+°?|#", name.lower()))


def unit_named(name: str) -> str | None:
    """Return the first unit of time that a column's name holds as a word.

    Examples
    --------
    >>> [unit_named(name) for name in ("seconds between calls", "repair_h", "secretary")]
    ['seconds', 'hours', None]
    """
    found = _UNIT_NAME.search(words(name))
    return found.lastgroup if found else None


def names_a_length(name: str) -> bool:
    """Say whether a column's name speaks of a length of time, not of a moment."""
    return bool(_LENGTH_NAME.search(words(name))) and not names_a_moment(name)


def names_a_moment(name: str) -> bool:
    """Say whether a column's name speaks of a moment, such as an arrival."""
    name = words(name)
    return bool(_MOMENT_NAME.search(name)) and not re.search(
        "inter|between|dur|delay|time in", name
    )


def names_replications(name: str) -> bool:
    """Say whether a column's name is one that simulators give to the number of a run."""
    return bool(_REPLICATION.fullmatch(words(name)))
