"""Recognise a flag that says which lives, or waits, had not ended when they were recorded."""

import re
from dataclasses import dataclass, replace

import numpy as np

from variatelab.data.logs.syntax import Condition
from variatelab.data.naming import words
from variatelab.data.table import Table

# Each is a flag's name or one of its values.
_UNFINISHED = re.compile(
    r"\b(cens|zensiert|suspen|running|alive|surviv|ongoing|active|working|in service|still|open\b|"
    r"unfinished|incomplete|pending|vivant|vivo|läuft|en cours)"
)
_FINISHED = re.compile(
    r"\b(fail|dead|death|died|deceased|event|observed|uncensored|complete|finished|closed|broke|"
    r"churn|relapse|recur|delta\b|ausf[aä]ll|ausgefallen|d[ée]faill|panne|d[ée]c[eè]s|fall[oa]\b)"
)
_STATUS = re.compile(r"\b(f?status|f?stat|state|estado|[ée]tat|statut|zustand|stato|flag)\b")
_LIFE = re.compile(
    r"life|live|surviv|uptime|ttf|futime|tenure|\bage\b|hours|days|weeks|months|years|cycles|"
    r"miles|km|^(time|t|duration)$|dauer|stunden|durée|heures|horas|tiempo"
)
WAIT = re.compile(r"wait|queue|\bq\b|patience|hold|warte|attente|espera")
_GAVE_UP = re.compile(r"\b(hang|hung|aband|reneg|lwbs|gave up|left without|aufgelegt)")
_NEGATED = re.compile(r"^(is )?(not|non|no|nicht)\b")
_NO = {"0", "false", "no", "n", "nein", "non", "nee"}
_YES = {"1", "true", "yes", "y", "ja", "oui", "si", "sí"}
_LETTERS = {("f", "s"): "s", ("c", "f"): "c", ("a", "d"): "a", ("c", "e"): "c"}  # F is failed.
_MOST_OUTCOMES = 6
_LEAST_AT_THE_END = 3  # Rows at the largest value, where a study stopped.


@dataclass(frozen=True)
class Flag:
    """Conditions that mark the unfinished values and the others.

    With `is_patience`, the values are waits, and the finished ones are those of people who left.
    """

    unfinished: str
    finished: str
    is_patience: bool = False


def find_flag(table: Table, name: str, values: np.ndarray, rows: np.ndarray) -> Flag | None:
    """Return the likeliest flag for the values called `name`, which lie in these rows."""
    if values.size == 0 or values.min() < 0:
        return None
    for column in (other for other in table.log.names if other != name):
        if table.log.cells(column).iloc[rows[:1000]].nunique() > _MOST_OUTCOMES:
            continue
        cells = table.log.cells(column).iloc[rows]
        if not 1 < cells.nunique(dropna=False) <= _MOST_OUTCOMES:
            continue
        if flag := _patience(table, name, column) or _life(table, name, column, values, rows):
            return flag
    return None


def names_unfinished(status: str) -> bool:
    return bool(_UNFINISHED.search(words(status))) and not _NEGATED.search(words(status))


def gave_up(table: Table, column: str) -> Condition | None:
    """Return the condition by which a column of outcomes marks those who left the queue."""
    outcomes = table.groups(column)
    left = [outcome for outcome in outcomes if _GAVE_UP.search(words(outcome))]
    if _GAVE_UP.search(words(column)):
        left = [outcome for outcome in outcomes if outcome.lower() in _YES]
    return Condition(column, "=", left[0]) if len(left) == 1 else None


def _patience(table: Table, name: str, column: str) -> Flag | None:
    if not WAIT.search(words(name)) or (left := gave_up(table, column)) is None:
        return None
    return Flag(str(replace(left, sign="!=")), str(left), True)


def _life(
    table: Table, name: str, column: str, values: np.ndarray, rows: np.ndarray
) -> Flag | None:
    outcomes = table.groups(column)
    if len(outcomes) != 2:
        return _failed_or_not(name, column, outcomes)
    unfinished = _by_words(words(name), words(column), outcomes)
    if unfinished is None:
        unfinished = _at_the_end(table, column, outcomes, values, rows)
    if unfinished is None:
        return None
    finished = outcomes[1 - outcomes.index(unfinished)]
    return Flag(str(Condition(column, "=", unfinished)), str(Condition(column, "=", finished)))


def _failed_or_not(name: str, column: str, outcomes: list[str]) -> Flag | None:
    """Find the one outcome among several that ends a life, or the one mark among blanks."""
    if len(outcomes) == 1 and _FINISHED.search(words(column)) and outcomes[0].lower() not in _NO:
        ended = outcomes
    elif any(_UNFINISHED.search(words(outcome)) for outcome in outcomes):
        ended = [outcome for outcome in outcomes if _FINISHED.search(words(outcome))]
    else:
        return None
    if len(ended) != 1 or not _LIFE.search(words(name)) or _NEGATED.search(words(column)):
        return None
    return Flag(str(Condition(column, "!=", ended[0])), str(Condition(column, "=", ended[0])))


def _by_words(name: str, column: str, outcomes: list[str]) -> str | None:
    """Return the outcome that the words mark as unfinished."""
    spelt = {outcome.lower(): outcome for outcome in outcomes}
    low, high = sorted(spelt) if len(spelt) == 2 else ("", "")
    is_life = bool(_LIFE.search(name))
    if (low in _NO and high in _YES) or (high in _NO and low in _YES) or (low, high) == ("1", "2"):
        no, yes = (high, low) if high in _NO else (low, high)
        if _NEGATED.search(column):
            no, yes = yes, no
        if _UNFINISHED.search(column) and (is_life or "cens" in column):
            return spelt[yes]
        if is_life and (_FINISHED.search(column) or _STATUS.search(column)):
            return spelt[no]
        return None
    going = [outcome for outcome in outcomes if _UNFINISHED.search(words(outcome))]
    ended = [outcome for outcome in outcomes if _FINISHED.search(words(outcome))]
    if len(going) == 1 and (is_life or ended or _STATUS.search(column)):
        return going[0]
    if is_life and len(ended) == 1:
        return outcomes[1 - outcomes.index(ended[0])]
    return spelt[_LETTERS[low, high]] if is_life and (low, high) in _LETTERS else None


def _at_the_end(
    table: Table, column: str, outcomes: list[str], values: np.ndarray, rows: np.ndarray
) -> str | None:
    """In any language: where a study stopped, the largest values are tied and flagged alike."""
    last = values == values.max()
    if last.sum() < _LEAST_AT_THE_END or np.unique(values).size < values.size / _LEAST_AT_THE_END:
        return None
    for outcome in outcomes:
        marked = table.meets([str(Condition(column, "=", outcome))])[rows]
        if marked[last].all() and marked.mean() ** last.sum() < 0.01:
            return outcome
    return None
