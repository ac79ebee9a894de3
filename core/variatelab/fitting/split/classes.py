"""Values divided into classes, and the verdict on modelling them apart."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent, printable, quoted, quoted_names
from variatelab.fitting.split.chance import pvalues
from variatelab.fitting.split.size import Difference
from variatelab.goodness.kaplan_meier import capped_moments, reach
from variatelab.laws.univariate.life_table import LifeTable

MOST_CLASSES = 30  # more are ids, or too many to model one by one
FEWEST_JUDGED = 5  # values: fewer could not be modelled apart anyway
EMPTY = "(empty)"
_LEVEL = 0.05  # the chance that any class is said to differ when none does
_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class Class:
    """One class, against all the others together."""

    value: str  # as a condition names it, and "" for the empty cells
    lives: LifeTable
    pvalue: float  # allows for the number of classes; NaN if it is too small to judge
    difference: Difference

    @property
    def name(self) -> str:
        return printable(self.value) or EMPTY

    @property
    def stands_apart(self) -> bool:
        return self.pvalue <= _LEVEL and self.difference.matters

    @property
    def standing(self) -> str:
        if self.stands_apart:
            return "differs"
        if math.isnan(self.pvalue) or self.difference.is_rough:
            return "unsure"
        return "alike"


@dataclass(frozen=True, eq=False)
class Split:
    """Classes, the largest first.

    A class stands apart if it differs from the rest both by more than chance and by enough to
    matter. The test alone would split any large log, and the size alone any small one.

    Examples
    --------
    >>> Split.of(np.arange(20.0), pd.Series(["early"] * 10 + ["late"] * 10)).headline
    'Model the classes apart.'
    """

    classes: tuple[Class, ...]
    pooled: LifeTable

    @classmethod
    def of(
        cls,
        values: Floats,
        labels: pd.Series,
        censored: np.ndarray | None = None,
        counts: Floats | None = None,
    ) -> Self:
        """Divide finite values by their labels, which are text. Each value stands for its count."""
        flags = np.zeros(values.size, bool) if censored is None else censored
        sizes = np.ones(values.size) if counts is None else counts
        seen = sizes > 0
        values, flags, labels, sizes = values[seen], flags[seen], labels[seen], sizes[seen]
        codes, names = labels.factorize(sort=True)
        _check(len(names), flags)
        pooled, row = LifeTable.of(values, flags, sizes), np.unique(values, return_inverse=True)[1]

        def among(chosen: np.ndarray) -> LifeTable:
            ended, cut = (np.bincount(row, sizes * (chosen & kind)) for kind in (~flags, flags))
            return LifeTable(pooled.times, ended.astype(float), cut.astype(float)).rows(
                ended + cut > 0
            )

        tables = [among(codes == code) for code in range(len(names))]
        judged = np.array([FEWEST_JUDGED <= x.size <= pooled.size - FEWEST_JUDGED for x in tables])
        chances = pvalues(tables, pooled)
        if len(names) == 2:  # either against the rest is one and the same test
            chances[1] = chances[0]
        else:
            chances = np.minimum(chances * judged.sum(), 1)
        chances[~judged] = math.nan
        classes = [
            Class(name, own, float(chances[code]), Difference.between(own, among(codes != code)))
            for code, (name, own) in enumerate(zip(names, tables, strict=True))
        ]
        return cls(tuple(sorted(classes, key=lambda each: -each.lives.size)), pooled)

    @property
    def is_censored(self) -> bool:
        return bool(self.pooled.cut.any())

    @property
    def apart(self) -> list[Class]:
        return [each for each in self.classes if each.stands_apart]

    @property
    def headline(self) -> str:
        """The verdict. It holds no text of the user's."""
        if self.apart:
            return "Model the classes apart."
        if all(each.standing == "unsure" for each in self.classes):
            return "There are too few values to tell the classes apart."
        return "One model will do."

    @property
    def reason(self) -> str:
        """What the verdict rests on."""
        if self.apart:
            # The class whose values a single model would misplace most.
            first = max(self.apart, key=lambda x: x.difference.gap * math.sqrt(x.lives.size))
            others = [each.name for each in self.apart if each is not first]
            if not others or len(self.classes) == 2:
                return self._contrast(first)
            verb = "differs" if len(others) == 1 else "differ"
            return f"{self._contrast(first)} {quoted_names(others, _MOST_NAMED)} also {verb}."
        few = [each.name for each in self.classes if each.standing == "unsure"]
        if len(few) == len(self.classes):
            return "Use one model for now, though more data might show a difference that matters."
        reason = "The classes differ by no more than chance."
        if any(each.pvalue <= _LEVEL for each in self.classes):
            reason = "The classes differ by more than chance, but by too little to matter."
        if few:
            reason += f" There are too few values to be sure of {quoted_names(few, _MOST_NAMED)}."
        return reason

    def table(self) -> pd.DataFrame:
        """Return each class's figures as text. `footnote` explains them."""
        cap = reach(self.pooled)
        scale, rows = capped_moments(self.pooled, cap)[1], []
        for each in self.classes:
            size, (mean, spread) = each.lives.size, capped_moments(each.lives, cap)
            if not self.is_censored:
                spread *= math.sqrt(size / (size - 1)) if size > 1 else math.nan
            row = {"Class": each.name, "Values": f"{size:,}"}
            row["Share"] = percent(size / self.pooled.size)
            if self.is_censored:
                row["Finished"] = f"{each.lives.finished:,}"
            row["Mean"] = "" if math.isnan(mean) else number(mean, scale=scale)
            row["SD"] = "" if math.isnan(spread) else number(spread, 3)
            rows.append(row | {"Against the rest": each.standing})
        return pd.DataFrame(rows)

    @property
    def footnote(self) -> str:
        if not self.is_censored:
            return ""
        return (
            "Means and deviations allow for the unfinished values, and count each value only up "
            f"to {number(reach(self.pooled))}, since few were observed for longer."
        )

    def _contrast(self, one: Class) -> str:
        name, found, rest = quoted(one.name), one.difference, "the rest"
        if len(self.classes) == 2:
            rest = quoted(next(each.name for each in self.classes if each is not one))
        if found.means_differ and 0 < found.ratio < math.inf:
            if self.is_censored:
                return f"{name} ends at {number(1 / found.ratio, 3)} times the rate of {rest}."
            return f"The mean of {name} is {number(found.ratio, 3)} times that of {rest}."
        ours, theirs = map(percent, found.shares)
        at = number(found.at, scale=capped_moments(self.pooled, reach(self.pooled))[1])
        return f"{ours} of {name} are at most {at}, against {theirs} of {rest}."


def _check(classes: int, censored: np.ndarray) -> None:
    if classes < 2:
        raise DataError("All the values are of one class, so there is nothing to split.")
    if classes > MOST_CLASSES:
        raise DataError(
            f"The values fall into {classes:,} classes, and at most {MOST_CLASSES} can be "
            "compared. Split by another column, or keep only some rows."
        )
    if censored.all():
        raise DataError("All the values are unfinished, so the classes cannot be compared.")
