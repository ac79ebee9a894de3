"""All that is recognised in one table."""

from dataclasses import dataclass, replace
from typing import Self

from variatelab.data.table import Table
from variatelab.fitting.shapes.cases import EventLog, find_event_log
from variatelab.fitting.shapes.frequencies import FrequencyTable, find_frequency_table
from variatelab.fitting.shapes.pairs import find_pairs
from variatelab.fitting.shapes.summaries import find_statistics

_JUDGED_ROWS = 20_000  # From the top, so that a case's rows stay together.


@dataclass(frozen=True)
class Shape:
    pairs: list[tuple[str, str]]
    events: EventLog | None
    frequencies: FrequencyTable | None
    statistics: list[str]

    @classmethod
    def of(cls, table: Table) -> Self:
        if not table.frame.columns.is_unique:
            return cls([], None, None, [])
        if len(table.frame) > _JUDGED_ROWS:
            table = replace(table, frame=table.frame.head(_JUDGED_ROWS))
        return cls(
            find_pairs(table),
            find_event_log(table),
            find_frequency_table(table),
            find_statistics(table),
        )
