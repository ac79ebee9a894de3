"""What a comparison comes to, in words."""

import math
from collections.abc import Callable

import pandas as pd

from variatelab.selection.problem import Problem
from variatelab.univariate.families.table import FAMILIES
from variatelab.wording import count

_SPREAD_BAND = (0.75, 1.33)
_MEAN_ERRORS = 2
_LEVELS = (0.05, 0.01)
_REPEATERS = ("resample", "elk", "ebfs")


def simplest_family(
    table: pd.DataFrame, problem: Problem, pvalue: Callable[[str], float]
) -> str | None:
    """Return the family with the fewest parameters that does about as well as the best method.

    It must also keep the mean and the spread, and pass a test of fit: with little data,
    a poor family can score within the noise.
    """
    families = table[table["method"].isin(list(FAMILIES)) & table["tied"]]
    x = problem.ordered
    spread = x.std(ddof=1)
    near = (families["mean"] - x.mean()).abs() <= _MEAN_ERRORS * spread / math.sqrt(x.size)
    near &= (families["sd"] / spread).between(*_SPREAD_BAND)

    def complexity(name: str) -> tuple[bool, int]:
        """A family of counts is the simpler for counts, and a continuous one otherwise."""
        return (FAMILIES[name].domain == "counts") != problem.integer, FAMILIES[name].estimated

    names = sorted(families["method"][near], key=complexity)
    # A family that is only doubtful is named if no other passes clearly.
    return next((name for level in _LEVELS for name in names if pvalue(name) > level), None)


def verdict(table: pd.DataFrame, simplest: str | None, size: int) -> str:
    """Say which generator to use, how sure that is, and whether a formula would do."""
    rows = table[table["score"].notna()].set_index("method")
    if rows.empty:
        return "None of these methods can be fitted to the data."
    best, tied = rows["label"].iloc[0], int(rows["tied"].sum())
    if "auto" not in rows.index:
        sentences = [f"{best} predicts unseen values best."]
    elif rows.index[0] == "auto":
        sentences = ["The recommended generator predicts unseen values best."]
    elif rows["tied"]["auto"]:
        sentences = ["The recommended generator predicts unseen values as well as any method."]
    else:
        sentences = [f"{best} scores better than the recommended generator here."]
        if rows.index[0] in _REPEATERS:
            sentences.append("It gains by copying ties and clumps: prefer it if they are real.")
    if tied > 2:
        sentences.append(f"With {count(size, 'value')}, {tied} methods cannot be told apart.")

    families = rows[rows.index.isin(list(FAMILIES))]
    if simplest:
        formula = rows["description"][simplest]
        sentences.append(f"The simplest formula that does about as well: {formula}")
    elif set(FAMILIES) <= set(table["method"]):
        closest = f" The closest is {families['label'].iloc[0]}." if len(families) else ""
        sentences.append(f"No standard family fits.{closest}")
    elif table["method"].isin(list(FAMILIES)).any():
        sentences.append("None of the families compared fits.")
    return " ".join(sentences)
