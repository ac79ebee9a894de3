"""Whether a standard family would do in place of the best method, and which."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from variatelab.fitting.comparing.behaviour import are_not_too_wide, keeps_moments
from variatelab.fitting.comparing.testing import LEVEL
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.univariate.families.table import FAMILIES

_RUNNERS_UP = 5  # families that are tested though not tied; one further down hardly ever passes


@dataclass(frozen=True)
class Formula:
    """What the scores and the tests of fit found among the families."""

    adequate: str | None = None  # it ties with the best method and passes its test
    faithful: bool = False  # whether that one keeps the data's mean and spread
    runner_up: str | None = None  # it passes, but predicts worse than the best method
    rejected: tuple[str, ...] = ()  # these tie, but fail
    untestable: tuple[str, ...] = ()  # these tie, but the data allow no test


def find_formula(table: pd.DataFrame, problem: Problem, pvalue: Callable[[str], float]) -> Formula:
    """Look for the simplest family that ties with the best method and passes a test of fit.

    With little data a poor family can score within the noise, hence the test. One that keeps the
    data's mean and spread is preferred.
    """
    families = table[table["method"].isin(list(FAMILIES)) & table["score"].notna()]
    tied, others = families[families["tied"]], families[~families["tied"]]
    near = keeps_moments(tied["mean"].to_numpy(), tied["sd"].to_numpy(), problem.ordered)
    near |= problem.lives is not None  # the recorded values' moments are not the real ones'
    if problem.classes:
        near |= are_not_too_wide(tied["sd"].to_numpy(), problem.ordered)

    def complexity(name: str) -> tuple[bool, int]:
        """A family of counts is the simpler for counts, and a continuous one otherwise."""
        return (FAMILIES[name].domain == "counts") != problem.integer, FAMILIES[name].estimated

    def simplest_that_passes(names: "pd.Series[str]") -> str | None:
        return next((name for name in sorted(names, key=complexity) if pvalue(name) > LEVEL), None)

    for faithful in (True, False):
        if name := simplest_that_passes(tied["method"][near == faithful]):
            return Formula(name, faithful)
    return Formula(
        runner_up=simplest_that_passes(others["method"].head(_RUNNERS_UP)),
        rejected=tuple(name for name in tied["method"] if pvalue(name) <= LEVEL),
        untestable=tuple(name for name in tied["method"] if math.isnan(pvalue(name))),
    )
