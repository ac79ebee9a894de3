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
from variatelab.base.validation import Floats, check_choice, observations
from variatelab.fitting.comparing import behaviour
from variatelab.fitting.comparing.scoring import MOST_SCORED, Folds, subsample
from variatelab.fitting.comparing.verdict import adequate_family, verdict
from variatelab.fitting.univariate.fit import build, final_law
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.parametric import fitted_values, share_outside
from variatelab.fitting.univariate.problem import Problem, looks_like_counts, pose
from variatelab.goodness.bootstrap import bootstrap
from variatelab.laws.law import Law
from variatelab.laws.univariate.families.table import FAMILIES, family_for
from variatelab.models.univariate import Model

MOST_TESTED = 2_000  # values in a bootstrap, which refits each replicate
REPLICATES = 199  # with the data as the 200th, p-values come in steps of 0.005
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
    bandwidth: float | str = "silverman",
    kernel: str = "gaussian",
    pvalues: bool = False,
    progress: Callable[[float], object] | None = None,
) -> pd.DataFrame:
    """Fit each method, and rank them by how well they predict values that they have not seen.

    Every method keeps the bounds, inferred ones included, and gives whole numbers if the
    recommended generator would. Zeros get their own mass in the continuous families.

    Parameters
    ----------
    methods
        Names as in `fit`; by default, all.
    pvalues
        Whether to test each family by a bootstrap, which takes some seconds.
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
    values = observations(data)
    problem = pose(values, lower, upper, looks_like_counts(values) if integer is None else integer)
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
            self._rows[name]["pvalue"] = self._pvalue(name)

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

        size, data = self._problem.ordered.size, behaviour.of_data(self._problem.ordered)
        family, faithful = adequate_family(table, self._problem, self._pvalue)
        notes = []
        if size > self._scored.ordered.size:
            text = f"Scores use a fixed random choice of {MOST_SCORED:,} values."
            notes.append(Note("subsample", text))
        if size > MOST_TESTED and table["pvalue"].notna().any():
            text = f"The p-values use a fixed random choice of {MOST_TESTED:,} values."
            notes.append(Note("subsample", text))
        table.attrs = {"simplest": family, "data": data, "notes": notes}
        table.attrs["verdict"] = verdict(table, family, faithful, self._scored.ordered.size)
        return table

    def _measure(self, model: Model, options: dict[str, Any]) -> dict[str, Any]:
        def fit(problem: Problem) -> Law:
            return final_law(METHODS[model.method].build(problem, **options), problem)

        ordered, (lower, upper) = self._problem.ordered, (self._problem.lower, self._problem.upper)
        impossible = 0.0
        if math.isfinite(lower) or math.isfinite(upper):
            free = replace(self._scored, lower=-math.inf, upper=math.inf, lower_given=False)
            try:
                impossible = share_outside(fit(free), lower, upper)
            except DataError:
                impossible = math.nan
        losses = self._losses[model.method] = self._held_out.losses(self._held_out.laws(fit))
        return {
            "score": losses.mean(),
            **behaviour.of_model(model),
            "impossible": impossible,
            "wait": behaviour.relative_wait(model, ordered),
            **behaviour.distances_from(model, ordered),
            "description": model.description,
        }

    def _pvalue(self, name: str) -> float:
        if name not in self._pvalues:
            problem = subsample(self._problem, MOST_TESTED)
            try:
                x = fitted_values(name, problem.ordered, zeros=True)
                family = family_for(name, x, problem.lower, problem.upper)
                rng = np.random.default_rng(0)
                pvalue = bootstrap(x, family, "anderson_darling", REPLICATES, rng).pvalue
            except DataError:
                pvalue = math.nan
            self._pvalues[name] = pvalue
        return self._pvalues[name]
