"""How a condition on rows is written, such as "wait>0". It is data, and is never run."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.wording import listing, quoted
from variatelab.data.logs.columns import label

# A value, or a list of values, by column; or texts such as "server=A" and "wait>0".
Where = Mapping[str, object] | Iterable[str] | None

PARTS = ("weekday", "hour", "date", "row")
SIGN_WORDS = {"=": "is", "!=": "is not", "<=": "is at most", ">=": "is at least"}
SIGN_WORDS |= {"<": "is below", ">": "is above"}
_SIGN = re.compile("|".join(SIGN_WORDS))
_PART = re.compile(r"(\w+) ?\((.*)\)", re.DOTALL)
_NEEDS_QUOTES = re.compile(r"""[=<>]|^[\s"']|[\s!]\Z|^\Z""")


@dataclass(frozen=True)
class Condition:
    """A comparison of a column, or a part of its timestamps, with a value that is still text."""

    column: str
    sign: str
    value: str
    part: str | None = None

    @property
    def subject(self) -> str:
        name = self.column
        if _NEEDS_QUOTES.search(name):
            name = json.dumps(name, ensure_ascii=False)
        return f"{self.part}({name})" if self.part else name

    def __str__(self) -> str:
        return f"{self.subject}{self.sign}{self.value}"


def parse(where: Where, columns: Collection[str]) -> list[list[Condition]]:
    """Return what a row must meet: one condition of each list. Only = has alternatives.

    Examples
    --------
    >>> found = parse(["desk=A", "a=b>1", "desk=B"], ["desk", "a=b"])
    >>> [[(each.column, each.sign, each.value) for each in either] for either in found]
    [[('desk', '=', 'A'), ('desk', '=', 'B')], [('a=b', '>', '1')]]
    """
    groups: dict[object, list[Condition]] = {}
    for text in as_texts(where):
        condition = _split(text, columns)
        key = (condition.column, condition.part) if condition.sign == "=" else condition
        groups.setdefault(key, []).append(condition)
    return list(groups.values())


def as_texts(where: Where) -> tuple[str, ...]:
    """Return conditions in either form as texts that choose the same rows of any table.

    Examples
    --------
    >>> as_texts({"desk": ["A", "B"], "a>b": 2.0}), as_texts("wait>0")
    (('desk=A', 'desk=B', '"a>b"=2'), ('wait>0',))
    """
    if not isinstance(where, Mapping):
        is_empty = where is None or (isinstance(where, str) and not where)
        return () if is_empty else tuple(map(check_condition, listed(where)))
    texts = []
    for name, wanted in where.items():
        if not (values := listed(wanted)):
            raise DataError(f"The condition on {quoted(str(name))} lists no value. Give it one.")
        texts += [str(Condition(str(name), "=", label(value).strip())) for value in values]
    return tuple(texts)


def listed(values: object) -> list[object]:
    if isinstance(values, Iterable) and not isinstance(values, str):
        return list(values)
    return [values]


def is_condition(text: str) -> bool:
    """Say whether a sign follows a name. Names and values may hold signs themselves."""
    return bool(_SIGN.search(text.strip()[1:]))


def check_condition(condition: object) -> str:
    """Refuse what is no condition on any table."""
    if not isinstance(condition, str) or not is_condition(condition):
        raise ArgumentError(
            "Write a condition as COLUMN=VALUE, such as server=A, or with one of the signs "
            f"!= < <= > >=, such as wait>0, not {condition!r}."
        )
    return str(condition)


def unquoted(text: str) -> str:
    """Take the quotes off a name or a value, if it has any."""
    if len(text) < 2 or text[0] != text[-1] or text[0] not in "\"'":
        return text
    try:
        return str(json.loads(text))
    except ValueError:
        return text[1:-1]


def _split(text: str, columns: Collection[str]) -> Condition:
    """Split at the sign that ends a column's name, as the name and the value may hold more."""
    signs = [*re.finditer("=", text), *_SIGN.finditer(text)]
    splits = [(text[: s.start()].strip(), s[0], text[s.end() :].strip()) for s in signs]
    for read in (unquoted, str):
        for subject, sign, value in splits:
            if read(subject) in columns:
                return Condition(read(subject), sign, value)
    for subject, sign, value in splits:
        if (called := _PART.fullmatch(subject)) and (
            name := unquoted(called[2].strip())
        ) in columns:
            if called[1].lower() not in PARTS:
                raise ArgumentError(
                    f"In {quoted(text, 80)}, {quoted(called[1])} is nothing that "
                    f"can be compared. The choices are {listing(PARTS)}."
                )
            return Condition(name, sign, value, called[1].lower())
    # No column fits, and the table will say so of the likeliest name.
    whole = [split for split in splits if unquoted(split[0]) != split[0]] or splits
    subject, sign, value = min(whole, key=lambda split: len(split[0]) or len(text))
    if (called := _PART.fullmatch(subject)) and called[1].lower() in PARTS:
        subject = called[2].strip()
    return Condition(unquoted(subject), sign, value)
