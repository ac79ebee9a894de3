"""All methods in one table, ranked on held-out data."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, check_choice
from variatelab.base.wording import number, percent
from variatelab.fitting.comparing import behaviour
from variatelab.fitting.comparing.formula import find_formula
from variatelab.fitting.comparing.parts import size_of, subsample
from variatelab.fitting.comparing.scoring import MOST_SCORED, Folds
from variatelab.fitting.comparing.testing import LEVEL, MOST_TESTED, distances_from, family_pvalue
from variatelab.fitting.comparing.verdict import verdict
from variatelab.fitting.univariate.censored.flags import check_lives
from variatelab.fitting.univariate.fit import apply, build, final_law
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.parametric import share_outside
from variatelab.fitting.univariate.posing import problem_of
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.law import Law
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.models.univariate import Model

_FIGURES = [
    *("score", "behind", "standard_error", "mean", "sd", "median", "q90", "q99"),
    *("impossible", "wait", "chi_square", "ks", "ad", "pvalue"),
]


def compare(
    data: ArrayLike,
    methods: Iterable[str] | None = None,
    *,
    lower: float | None = None,
    upper: float | None = None,
    integer: bool | None = None,
    censored: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    step: float | None = None,
    bandwidth: float | str = "silverman",
    kernel: str = "gaussian",
    pvalues: bool = False,
    progress: Callable[[float], object] | None = None,
) -> pd.DataFrame:
    """Fit each method, and rank them by how well they predict values that they have not seen.

    Every method keeps the bounds, inferred ones included, and gives whole numbers or multiples
    if the recommended method would. Zeros get their own mass in the continuous families.

    Parameters
    ----------
    methods
        Names as in `fit`; by default, all.
    lower, upper, integer, censored, counts, step
        As in `fit`. Censored values are scored by censored likelihood.
    pvalues
        Whether to test each family, which takes some seconds.
    progress
        Called with the share of the work that is done.

    Returns
    -------
    A row a method, best first; docs/comparing.md explains the columns. `score` is a loss, so
    lower is better, and `tied` marks those within two paired standard errors of the best.
    A method that cannot apply comes last, with its `reason`. `attrs` holds the `verdict`,
    the `simplest` family that would do, the same figures of the `data`, and `notes`.

    Examples
    --------
    >>> from variatelab import example
    >>> compare(example("geyser").values("waiting"), ["normal", "kde"])["method"].tolist()
    ['kde', 'normal']
    """
    names = [methods] if isinstance(methods, str) else list(METHODS if methods is None else methods)
    if not names:
        raise ArgumentError("Name at least one method to compare.")
    for name in names:
        check_choice("method", name, METHODS)
    problem = problem_of(
        data, lower=lower, upper=upper, integer=integer, censored=censored, counts=counts, step=step
    )
    contest = Contest(problem)
    for done, name in enumerate(names, start=1):
        contest.enter(name, bandwidth, kernel, pvalues)
        if progress:
            progress(done / len(names))
    return contest.table()


def options_for(name: str, bandwidth: float | str, kernel: str) -> dict[str, Any]:
    """Return the options with which a method is compared."""
    offered = {"bandwidth": bandwidth, "kernel": kernel, "zeros": True}
    return {key: offered[key] for key in METHODS[name].options if key in offered}


class Contest:
    """A comparison in the making. A method can be entered again with other options."""

    def __init__(self, problem: Problem) -> None:
        if problem.lives:  # or every method would give the same reason
            check_lives(problem.lives, problem.upper)
        self._problem = problem
        self._scored = subsample(problem, MOST_SCORED)
        self._held_out = Folds(self._scored)
        self._rows: dict[str, dict[str, Any]] = {}
        self._losses: dict[str, Floats] = {}
        self._entered: dict[str, dict[str, Any]] = {}
        self._pvalues: dict[str, float] = {}

    def pending(self, name: str, bandwidth: float | str, kernel: str, test: bool) -> bool:
        """Tell whether `enter` would have work to do."""
        if self._entered.get(name) != options_for(name, bandwidth, kernel):
            return True
        return (
            test and name in FAMILIES and name in self._losses and "pvalue" not in self._rows[name]
        )

    def enter(self, name: str, bandwidth: float | str, kernel: str, test: bool) -> None:
        """Fit and score a method, and with `test`, find a family's p-value."""
        options = options_for(name, bandwidth, kernel)
        if self._entered.get(name) != options:
            row: dict[str, Any] = {"method": name, "label": METHODS[name].label}
            try:
                row |= self._measure(build(name, self._problem, **options), options)
            except DataError as error:
                row["reason"] = str(error)
            self._rows[name], self._entered[name] = row, options
        if self.pending(name, bandwidth, kernel, test):
            self._pvalues[name] = self._rows[name]["pvalue"] = family_pvalue(name, self._problem)

    def table(self) -> pd.DataFrame:
        """Return the ranking of the methods entered so far."""
        rows = [{"description": "", "reason": ""} | row for row in self._rows.values()]
        best = min(self._losses.values(), key=lambda losses: losses.mean(), default=np.empty(0))
        for row in rows:
            if row["method"] in self._losses:
                gaps = self._losses[row["method"]] - best
                row["behind"] = gaps.mean()
                row["standard_error"] = gaps.std(ddof=1) / math.sqrt(gaps.size)
        table = pd.DataFrame(rows, columns=["method", "label", *_FIGURES, "description", "reason"])
        table = table.astype(dict.fromkeys(_FIGURES, float))
        table.insert(5, "tied", table["behind"] <= 2 * table["standard_error"] + 1e-12)
        table = table.sort_values("score", kind="stable", ignore_index=True)

        data = behaviour.of_data(self._problem.ordered, self._problem.lives)
        formula = find_formula(table, self._problem, self._rough_pvalue)
        notes = self._notes(tested=bool(table["pvalue"].notna().any()))
        table.attrs = {"simplest": formula.adequate, "data": data, "notes": notes}
        table.attrs["verdict"] = verdict(table, formula, self._scored.ordered.size)
        return table

    def _notes(self, *, tested: bool) -> list[Note]:
        lives, table, notes = self._problem.lives, self._problem.table, []
        if size_of(self._problem) > self._scored.ordered.size:
            text = f"Scores use a fixed random choice of {MOST_SCORED:,} values."
            notes.append(Note("subsample", text))
        if tested and size_of(self._problem) > MOST_TESTED:
            text = f"The p-values use a fixed random choice of {MOST_TESTED:,} values."
            notes.append(Note("subsample", text))
        if lives:
            text = (
                "The scores, any p-values and the data's own figures allow for the unfinished "
                "values. The usual distances would not, so they are left out."
            )
            if lives.beyond:
                text += (
                    f" No score can judge the {percent(lives.beyond)} that lie beyond "
                    f"{number(lives.last)}, so tied methods may have very different means."
                )
            notes.append(Note("censored", text))
        elif self._problem.classes:
            text = (
                "The scores and any p-values judge only the share of each class. The data's own "
                "figures are rough, since they spread each class evenly, so the waits are left out."
            )
            notes.append(Note("classes", text))
        elif table and table.is_thinned:
            text = f"The distances take the table for a sample of {table.stand_in.size:,} values."
            notes.append(Note("subsample", text))
        return notes

    def _measure(self, model: Model, options: dict[str, Any]) -> dict[str, Any]:
        def fit(problem: Problem) -> Law:
            return final_law(apply(model.method, problem, **options), problem)

        ordered, (lower, upper) = self._problem.ordered, (self._problem.lower, self._problem.upper)
        impossible = 0.0
        if math.isfinite(lower) or math.isfinite(upper):
            free = replace(self._scored, lower=-math.inf, upper=math.inf, lower_given=False)
            try:
                impossible = share_outside(fit(free), lower, upper)
            except DataError:
                impossible = math.nan
        losses = self._losses[model.method] = self._held_out.losses(self._held_out.laws(fit))
        shows_moments = not (self._problem.lives or self._problem.classes)
        return {
            "score": losses.mean(),
            **behaviour.of_model(model),
            "impossible": impossible,
            "wait": behaviour.relative_wait(model, ordered) if shows_moments else math.nan,
            **distances_from(model, self._problem),
            "description": model.description,
        }

    def _rough_pvalue(self, name: str) -> float:
        if name not in self._pvalues:
            self._pvalues[name] = family_pvalue(name, self._problem, stop_above=LEVEL)
        return self._pvalues[name]
