"""The unit of time that an export assumes when it is given none."""

import re

_USUAL = "minutes"
_SPELLINGS = {
    "seconds": r"seconds|secs?|s(?=[)\]]|$)",
    "minutes": r"minutes|mins?",
    "hours": r"hours|hrs?|h(?=[)\]]|$)",
    "days": r"days",
}
_ANY = "|".join(f"(?P<{unit}>{spellings})" for unit, spellings in _SPELLINGS.items())
_NAMED = re.compile(rf"(?<![^\W_])(?:{_ANY})(?![^\W_])", re.IGNORECASE)


def unit_of(name: str | None) -> str:
    """Return the first unit that a column's name holds as a word, or else minutes.

    Examples
    --------
    >>> [unit_of(name) for name in ("seconds between calls", "repair_h", "secretary", None)]
    ['seconds', 'hours', 'minutes', 'minutes']
    """
    found = _NAMED.search(name or "")
    return str(found.lastgroup) if found else _USUAL
