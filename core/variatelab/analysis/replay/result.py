"""The outcome of the replay check, as tables and in words."""

import math
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.analysis.replay.doubts import blame, doubts
from variatelab.analysis.replay.queue import HOURS, MEASURES, Bench
from variatelab.analysis.replay.ranking import what_matters
from variatelab.analysis.replay.roles import Queueing
from variatelab.analysis.replay.staffing import as_table
from variatelab.base.notes import Note
from variatelab.base.validation import Floats
from variatelab.base.wording import listing, number, percent
from variatelab.data.reading.options import SECONDS_IN
from variatelab.models.clock import WEEKDAYS, Clock

BENCH = (
    "This queue is a test bench, and not your system: it has one line, served in order by equal "
    "servers. It shows whether the inputs behave as the log does."
)
LABELS = {
    "wait": "Mean wait",
    "waited": "Share that waits",
    "gave_up": "Share that gives up",
    "utilisation": "Utilisation",
}
_SPREAD = 0.025, 0.975


@dataclass(frozen=True, eq=False)
class Runs:
    """The bench's results, each with an axis for the runs, the measures and the hours."""

    replayed: Floats
    shuffled: Floats  # the log, with its values dealt out anew
    generated: Floats
    simplified: list[tuple[str, str, Floats]]  # a label, what is lost, and the results
    recorded: Floats | None
    is_changed: bool  # whether parts of the set were replaced, so that it should differ


@dataclass(frozen=True, eq=False)
class Replay:
    """What one queue made of a log, and of logs that a set of inputs generated.

    Attributes
    ----------
    figures, by_hour
        For the wait, the shares that wait and give up, and the utilisation: what the log
        `recorded`, what its replay gave (`log`), the `generated` logs' mean, the `low` and `high`
        ends of 95% of them, and whether the replay lies `within` those.
    what_matters
        The mean `wait` and the share that `gave_up` with one simplification at a time, the furthest
        wait from the full set's first. One `matters` if it moves either by a tenth or more.
    servers
        Those in each hour, as given or inferred.
    unit
        That of the waits, or None for the unit of a simulator's clock.
    """

    figures: pd.DataFrame
    by_hour: pd.DataFrame = field(repr=False)
    what_matters: pd.DataFrame
    servers: pd.DataFrame = field(repr=False)
    unit: str | None
    runs: int
    notes: tuple[Note, ...]
    _queueing: Queueing = field(repr=False)

    @classmethod
    def of(
        cls, runs: Runs, bench: Bench, queueing: Queueing, clock: Clock, notes: tuple[Note, ...]
    ) -> Self:
        hours = [clock.in_words(hour / HOURS) for hour in range(HOURS)]
        periods = [*(WEEKDAYS if bench.by_weekday else hours), ""]
        index = pd.MultiIndex.from_product([MEASURES, periods], names=["measure", "from"])
        replayed, generated = (
            pd.DataFrame(each.reshape(len(each), -1).T, index)
            for each in (runs.replayed, runs.generated)
        )
        table = pd.DataFrame(
            {
                "recorded": np.nan if runs.recorded is None else runs.recorded.ravel(),
                "log": replayed.mean(axis=1),
                "generated": generated.mean(axis=1),
                "low": generated.quantile(_SPREAD[0], axis=1),
                "high": generated.quantile(_SPREAD[1], axis=1),
            }
        )
        table[index.get_level_values("measure") == "wait"] *= queueing.hour
        table["within"] = table["log"].between(table["low"] - 1e-12, table["high"] + 1e-12)
        if not queueing.patience:
            table = table[index.get_level_values("measure") != "gave_up"]
        is_total = table.index.get_level_values("from") == ""
        figures, by_hour = table[is_total].droplevel("from"), table[~is_total].dropna(subset="log")
        matters = what_matters(runs.generated, runs.simplified, queueing)
        shuffled = runs.shuffled[:, MEASURES.index("wait"), -1].mean() * queueing.hour
        notes = (
            *notes,
            *blame(figures, shuffled, is_changed=runs.is_changed),
            *doubts(figures, is_inferred=_staffing_in(notes) != "given"),
            Note("bench", BENCH),
        )
        servers = as_table(bench.servers, clock)
        return cls(
            figures,
            by_hour,
            matters,
            servers,
            queueing.unit,
            len(generated.columns),
            notes,
            queueing,
        )

    @property
    def holds(self) -> bool:
        """Whether the replayed log lies within the spread of the generated ones in every figure."""
        return bool(self.figures["within"].all())

    @property
    def _staffing(self) -> str:
        return _staffing_in(self.notes)

    @property
    def verdict(self) -> str:
        """A sentence on whether the inputs reproduce the log. It holds no text of the user's."""
        kinds = {note.kind for note in self.notes}
        if "idle" in kinds:
            return "Hardly anybody waits, so the check says little."
        if self.holds and "unlike" in kinds:
            return "The inputs reproduce the log, but in a queue that is unlike the recorded one."
        if self.holds and self._staffing == "assumed":
            return "The inputs reproduce the log, in a queue whose staffing is assumed."
        if self.holds:
            return "The inputs reproduce the log."
        gaps = [
            f"{LABELS[str(name)].lower()} is {_compared(row['generated'], row['log'])}"
            for name, row in self.figures[~self.figures["within"]].iterrows()
        ]
        return f"The log lies outside the generated ones, whose {listing(gaps)}."

    @property
    def summary(self) -> str:
        """The main figures in a sentence."""
        wait = self.figures.loc["wait"].to_dict()
        text = (
            f"The replayed log waits {self.written(wait['log'])} on average, and {self.runs} "
            f"generated logs wait {self.written(wait['generated'])}, with 95% of them from "
            f"{self.written(wait['low'], wait['high'])}."
        )
        if "gave_up" in self.figures.index:
            lost = self.figures.loc["gave_up"].to_dict()
            text += (
                f" In the log {percent(lost['log'])} give up, and in the generated ones "
                f"{percent(lost['generated'])}."
            )
        return text

    @property
    def advice(self) -> str:
        """What a simulator of this system must include, the most important first."""
        needed = self.what_matters.loc[self.what_matters["matters"], "keeps"].tolist()
        if not needed:
            return "No one simplification moves the wait by a tenth, so plain inputs may do."
        return f"Your simulator needs {listing(needed)}."

    def written(self, *waits: float) -> str:
        """Write a wait, or the two ends of a range, in the one unit that suits this check's."""
        name, factor = self.display_unit
        return f"{' to '.join(number(wait * factor, 3) for wait in waits)} {name}".strip()

    @property
    def display_unit(self) -> tuple[str, float]:
        """The unit in which waits read best, and how many of it make one of `unit`."""
        if self.unit is None:
            return "", 1.0
        seconds = float(self.figures["log"]["wait"]) * SECONDS_IN[self.unit]
        name = [x for x, size in SECONDS_IN.items() if size == 1 or seconds >= 2 * size][-1]
        return name, SECONDS_IN[self.unit] / SECONDS_IN[name]

    def over_the_day(self, measure: str) -> tuple[pd.DataFrame, str]:
        """Return one measure's rows of `by_hour` as they are plotted, and their axis's title."""
        unit, factor = self.display_unit if measure == "wait" else ("%", 100)
        table = pd.DataFrame(self.by_hour.xs(measure)).drop(columns="within") * factor
        return table, f"{LABELS[measure]} ({unit})" if unit else LABELS[measure]

    @property
    def _arguments(self) -> dict[str, Any]:
        """Those with which `replay` gives this check again."""
        queueing = self._queueing
        found: dict[str, Any] = {"service": list(queueing.service)}
        found["patience"] = queueing.patience or False
        if queueing.assumed:
            found["unit"] = queueing.assumed
        if self._staffing == "given":
            hours = self.servers.to_numpy().T.ravel()
            period = next(
                x
                for x in (1, HOURS, hours.size)
                if (hours == np.resize(hours[:x], hours.size)).all()
            )
            found["servers"] = hours[:period].tolist()
        return found

    def readable(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Return `figures` and `what_matters` as text."""
        rows = []
        for name, row in self.figures.iterrows():
            write = self.written if name == "wait" else _percents
            cells = {"": LABELS[str(name)]}
            if self.figures["recorded"].notna().any():
                cells["As recorded"] = "" if math.isnan(row["recorded"]) else write(row["recorded"])
            cells["Log replayed"], cells["Generated"] = write(row["log"]), write(row["generated"])
            cells["95% of generated"] = write(row["low"], row["high"])
            rows.append(cells | {"Log within": "yes" if row["within"] else "no"})
        changes = [
            {
                "Simplification": str(label),
                "Mean wait": self.written(row["wait"]),
                "Change": "" if math.isnan(row["ratio"]) else f"{row['ratio'] - 1:+z,.0%}",
                **({"Gives up": percent(row["gave_up"])} if "gave_up" in row else {}),
                "Matters": "yes" if row["matters"] else "no",
            }
            for label, row in self.what_matters.iterrows()
        ]
        return pd.DataFrame(rows), pd.DataFrame(changes)


def _staffing_in(notes: tuple[Note, ...]) -> str:
    kinds = {note.kind for note in notes}
    if "assumed_staffing" in kinds:
        return "assumed"
    return "inferred" if "staffing" in kinds else "given"


def _percents(*shares: float) -> str:
    return " to ".join(map(percent, shares))


def _compared(generated: float, log: float) -> str:
    if not log or not generated:
        return "higher" if generated else "0"
    if generated > 2 * log:
        return f"{number(generated / log, 2)} times as high"
    return f"{percent(abs(generated / log - 1))} {'higher' if generated > log else 'lower'}"
