"""An input's values in a table, with the findings about them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.analysis.findings import lives
from variatelab.analysis.findings.diagnosis import by_importance, diagnose, summary
from variatelab.analysis.findings.finding import Finding
from variatelab.analysis.findings.tables import counted_finding, table_findings
from variatelab.analysis.findings.values import value_findings
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_sample
from variatelab.data.logs.syntax import Condition
from variatelab.data.offer import Offer
from variatelab.data.roles import Role
from variatelab.data.selection import Taken
from variatelab.data.table import Table
from variatelab.fitting.comparing.behaviour import keeps_classes, moments_sentence
from variatelab.fitting.input import Input
from variatelab.fitting.shapes.flags import find_flag
from variatelab.fitting.shapes.open_rows import are_late
from variatelab.fitting.univariate.frequencies import Frequencies
from variatelab.fitting.univariate.posing import problem_of
from variatelab.fitting.univariate.possible import pack_of
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.univariate import Model

# The other findings judge the shape of the recorded values, which is not that of the real ones.
_TRUE_OF_UNFINISHED = {"trend", "autocorrelation", "sorted", "small", "missing", "placeholder"}
_TRUE_OF_UNFINISHED |= {"breaks", "arrival_rate"}
# These say that the values are not the ones to model, which makes the rest beside the point.
_OVERRIDING = {"summaries", "frequency_table", "clock"}
SETTLED_BY = {"ceiling": "upper", "proportions": "upper", "floor": "lower", "step": "step"}


@dataclass(frozen=True, eq=False)
class Observed:
    table: Table
    input: Input  # which names its column
    name: str  # with its unit, if that is known
    taken: Taken
    values: Floats  # in their recorded order, or the stand-in for a frequency table
    size: int

    @classmethod
    def of(cls, table: Table, chosen: Input) -> Self:
        chosen = chosen.named(table)
        taken = chosen.take(table)
        if taken.counts is None:
            values = as_sample(taken.values)[0]
            size = values.size
        else:
            frequencies = Frequencies.of(taken.values, taken.counts)
            values, size = frequencies.stand_in, round(frequencies.total)
        name = str(taken.values.name)
        if name == chosen.column:
            name = with_unit(table, name, name)
        return cls(table, chosen, name, taken, values, size)

    @property
    def column(self) -> pd.Series:
        """The values with their missing cells, and the index of their rows."""
        return self.taken.values

    @property
    def dropped(self) -> int:
        """How many outliers the user chose to leave out."""
        return self.taken.dropped

    @property
    def notes(self) -> tuple[Note, ...]:
        """How the values were found, and what was left out."""
        return self.taken.notes

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords that give these values to `compare` or `problem_of`."""
        beside = {"censored": self.taken.censored, "counts": self.taken.counts}
        return {"data": self.column, **beside, "step": self.input.step}

    @cached_property
    def has_classes(self) -> bool:
        """Whether the values are only a stand-in for a table of classes such as 5-10."""
        return self.taken.counts is not None and self.column.dtype.kind == "O"

    @cached_property
    def class_edges(self) -> Floats | None:
        """Where those classes begin and end. An open end is infinite."""
        if not self.has_classes or self.taken.counts is None:
            return None
        classes = Frequencies.of(self.column, self.taken.counts).classes
        return None if classes is None else np.union1d(classes.lows, classes.highs)

    def moments_of(self, model: Model) -> tuple[str, bool]:
        """Set a model's mean and spread beside these values', and say whether it keeps them."""
        text, is_kept = moments_sentence(model, self.ordered, self.lives, is_rough=self.has_classes)
        if self.class_edges is not None:
            is_kept |= keeps_classes(model, self.ordered, self.class_edges)
        return text, is_kept

    @cached_property
    def pack(self) -> float:
        """The step that the recommended method would infer, or 0."""
        return 0.0 if self.lives or self.has_classes else pack_of(self.values)

    @cached_property
    def ordered(self) -> Floats:
        return np.sort(self.values)

    @cached_property
    def censored(self) -> np.ndarray | None:
        """A flag beside each of the `values`, if some are unfinished and each is a row."""
        if self.taken.censored is None or self.taken.counts is not None:
            return None
        flags = self.taken.censored[self.column.notna().to_numpy()]
        return flags if flags.any() else None

    @cached_property
    def lives(self) -> LifeTable | None:
        if self.taken.censored is None:
            return None
        known, counts = self.column.notna().to_numpy(), self.taken.counts
        flags, counts = self.taken.censored[known], None if counts is None else counts[known]
        return problem_of(self.column[known], censored=flags, counts=counts, step=0).lives

    @property
    def summary(self) -> dict[str, str]:
        """The figures that introduce the values."""
        if self.has_classes:
            rough = summary(self.values).items()
            return {k: f"about {v}" for k, v in rough if k not in ("Smallest", "Largest")}
        return lives.summary(self.lives) if self.lives else summary(self.values)

    @cached_property
    def arrivals(self) -> pd.Series | None:
        """The timestamps, if the values are the times between them."""
        chosen = self.input
        if not chosen.takes_gaps(self.table):
            return None
        return self.table.moments(str(chosen.column), chosen.where, chosen.case, warn=False)

    @cached_property
    def findings(self) -> list[Finding]:
        of_table = table_findings(self.table, self.input)
        if any(each.kind in _OVERRIDING and each.level == "warning" for each in of_table):
            return of_table
        if self.taken.counts is None:
            found = diagnose(self.column, timestamps=self.arrivals)
        else:
            found = [counted_finding(self.size), *self._of_counted()]
        # Without the outliers the next values stand out, and so on without end.
        if self.dropped or self.taken.counts is not None:
            found = [finding for finding in found if finding.kind != "outliers"]
        if self.lives:
            found = [each for each in found if each.kind in _TRUE_OF_UNFINISHED | {"frequencies"}]
            found.insert(0, lives.correction(self.table, self.input, self.values, self.lives))
        found = [self._with_fewer_rows(each) for each in found if not self._is_settled(each)]
        unread = None if self.has_classes else lives.past_a_limit(self.table, self.input)
        ignored = self._ignored_flag()
        if self._ends_are_cut_short(ignored):
            found = [each for each in found if each.kind not in ("trend", "autocorrelation")]
            found.append(lives.cut_short())
        others = [ignored, unread]
        return by_importance([*of_table, *filter(None, others), *found])

    @property
    def are_arrivals(self) -> bool:
        """Whether the values come from timestamps, which a model of arrivals would keep whole."""
        return self.input.per_day or self.input.takes_gaps(self.table)

    def is_cured_over_time(self, finding: Finding) -> bool:
        """Tell whether a series or a model of arrivals keeps what this finding is about."""
        if self.are_arrivals:
            return finding.kind in ("arrival_rate", "daily_counts", "autocorrelation", "trend")
        return finding.kind == "autocorrelation" and not self.lives

    def _of_counted(self) -> list[Finding]:
        assert self.taken.counts is not None
        lost = self.taken.counts[self.column.isna()].sum() / self.taken.counts.sum()
        found = value_findings(self.values, round(self.values.size * lost / (1 - lost)))
        # The stand-in for classes has ties and extremes that were never observed.
        return [each for each in found if each.kind in ("small", "missing") or not self.has_classes]

    def _with_fewer_rows(self, finding: Finding) -> Finding:
        """Offer the condition on the rows that cures a finding, where each value is a row."""
        chosen, labels = self.input, self.table.frame.index
        is_by_row = not (self.are_arrivals or chosen.differences or chosen.case or chosen.counts)
        if not is_by_row or not labels.is_unique:
            return finding
        name = chosen.columns(self.table)[0]
        if finding._later:
            row = labels.get_indexer(self.column.dropna().index)[finding._later] + 1
            label, test = "Model only the later values", Condition(name, ">=", str(row), "row")
        elif finding.kind == "placeholder" and chosen.start is None:
            label, test = "Leave those rows out", Condition(name, "!=", f"{finding.values[0]:.15g}")
        else:
            return finding
        return replace(finding, offers=(Offer(label, {"where": (*chosen.where, str(test))}),))

    def _is_settled(self, finding: Finding) -> bool:
        """Tell whether the input already says what this finding would infer."""
        if finding.kind not in SETTLED_BY:
            return finding.kind == "breaks" and self.input.skip_breaks
        return getattr(self.input, SETTLED_BY[finding.kind]) is not None

    def _ends_are_cut_short(self, ignored: Finding | None) -> bool:
        """Tell whether late rows had less time to end, which alone makes the values fall."""
        if self.censored is not None and self.input.start is not None:
            return are_late(np.arange(self.censored.size), self.censored)
        return ignored is not None and ignored.kind == "open_rows"

    def _ignored_flag(self) -> Finding | None:
        chosen, table = self.input, self.table
        if chosen.censored or chosen.counts or chosen.per_day or chosen.differences:
            return None
        if chosen.start is None and table.role(str(chosen.column)) != Role.MEASUREMENT:
            return None
        if not table.frame.index.is_unique or not table.frame.columns.is_unique:
            return None
        rows = table.frame.index.get_indexer(self.column.dropna().index)
        flag = find_flag(table, str(self.column.name), self.values, rows)
        if flag:
            return lives.ignored_flag(table, flag, self.values, rows)
        return lives.lost_open_rows(table, chosen, self.values)


def with_unit(table: Table, heading: str, values_name: object) -> str:
    """Name a column's values. The times between timestamps are named with their unit already."""
    return f"{heading} (seconds)" if table.is_duration(heading) else str(values_name)
