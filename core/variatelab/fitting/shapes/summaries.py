"""Recognise a table of summary statistics, such as a simulator's report."""

import re

from variatelab.data.naming import words
from variatelab.data.table import Table

_STATISTICS = (
    r"\b(average|avg|mean|mittel(wert)?|moyenne|media|promedio)\b",
    r"\b(min|minimum|m[ií]nimo)\b",
    r"\b(max|maximum|m[aá]ximo)\b",
    r"\b(half ?width|std|stdev|stddev|sd|standard deviation|variance)\b",
    r"\b(observations|obs|count|n|replications)\b",
)
_FEWEST = 3  # Two may be a day's lowest and highest temperature.


def find_statistics(table: Table) -> list[str]:
    """Return the columns of a table whose rows each sum up another quantity, named in text."""
    names = table.log.names
    found = [[name for name in names if re.search(word, words(name))] for word in _STATISTICS]
    columns = [name for name in names if any(name in some for some in found)]
    has_names = any(name not in table.measurements and name not in columns for name in names)
    is_dated = any(map(table.is_moment, table.measurements))
    is_report = has_names and not is_dated and min(sum(map(bool, found)), len(columns)) >= _FEWEST
    return columns if is_report else []
