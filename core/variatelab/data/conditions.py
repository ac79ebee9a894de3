"""Conditions on a table's rows, such as "wait>0", for those who keep, show or offer them."""

from collections.abc import Collection

from variatelab.data.logs.columns import label
from variatelab.data.logs.suggestions import ready_conditions
from variatelab.data.logs.syntax import (
    SIGN_WORDS,
    Where,
    as_texts,
    check_condition,
    listed,
    parse,
)
from variatelab.data.table import Table

__all__ = ["Where", "as_texts", "check_condition", "in_words", "label", "listed", "suggested"]


def in_words(where: Where, columns: Collection[str]) -> list[str]:
    """Write conditions as they would follow "where" in a sentence.

    Examples
    --------
    >>> in_words(["desk=A", "desk=B", "wait>0", "note!="], ["desk", "wait", "note"])
    ['desk is A or B', 'wait is above 0', 'note is not empty']
    """
    return [
        f"{either[0].subject} {SIGN_WORDS[either[0].sign]} "
        + " or ".join(condition.value or "empty" for condition in either)
        for either in parse(where, [str(name) for name in columns])
    ]


def suggested(table: Table) -> list[str]:
    """Return at most 200 ready-made conditions, each of which some rows of `table` meet."""
    return ready_conditions(table.log)
