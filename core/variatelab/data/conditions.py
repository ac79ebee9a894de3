"""Conditions on a table's rows, such as "wait>0", for those who keep, show or offer them."""

from collections.abc import Collection
from dataclasses import replace

from variatelab.data.logs.columns import label
from variatelab.data.logs.suggestions import ready_conditions
from variatelab.data.logs.syntax import (
    SIGN_WORDS,
    Condition,
    Where,
    as_texts,
    check_condition,
    parse,
)
from variatelab.data.table import Table

__all__ = ["Where", "as_texts", "check_condition", "label"]  # passed on, beside those below


def columns_in(where: Where, table: Table) -> list[str]:
    """Return the columns that conditions speak of."""
    return list(dict.fromkeys(either[0].column for either in parse(where, table.log.names)))


def opposite(where: Where, table: Table) -> str | None:
    """Return the condition that chooses the other rows, if `where` is one = or !=."""
    conditions = [each for either in parse(where, table.log.names) for each in either]
    if len(conditions) != 1 or conditions[0].sign not in ("=", "!="):
        return None
    return str(replace(conditions[0], sign="=" if conditions[0].sign == "!=" else "!="))


def in_words(where: Where, columns: Collection[str]) -> list[str]:
    """Write conditions as they would follow "where" in a sentence.

    Examples
    --------
    >>> in_words(["desk=A", "desk=B", "wait>0", "note!="], ["desk", "wait", "note"])
    ['desk is A or B', 'wait is above 0', 'note is not empty']
    """
    return [
        f"{_in_words(either[0])} {SIGN_WORDS[either[0].sign]} "
        + " or ".join(condition.value or "empty" for condition in either)
        for either in parse(where, [str(name) for name in columns])
    ]


def _in_words(condition: Condition) -> str:
    return "the row" if condition.part == "row" else condition.subject


def suggested(table: Table) -> list[str]:
    """Return at most 200 ready-made conditions, each of which some rows of `table` meet."""
    return ready_conditions(table.log)


def class_columns(table: Table) -> list[str]:
    """Return the columns that divide the rows into a few classes."""
    equalities = [text for text in suggested(table) if not text.endswith(">0")]
    return [name for name in columns_in(equalities, table) if not table.is_moment(name)]
