"""What a comparison comes to, in words."""

from collections.abc import Callable

import pandas as pd

from variatelab.base.wording import count, listing, number
from variatelab.fitting.comparing.behaviour import keeps_moments
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.univariate.families.table import FAMILIES

_FEW = 50  # values, below which the winner is often a matter of luck


def adequate_family(
    table: pd.DataFrame, problem: Problem, passes: Callable[[str], bool]
) -> tuple[str | None, bool]:
    """Return the simplest family that ties with the best method and passes a test of fit.

    With little data a poor family can score within the noise, hence the test. Also return
    whether the family keeps the data's mean and spread: one that does is preferred.
    """
    families = table[table["method"].isin(list(FAMILIES)) & table["tied"]]
    near = keeps_moments(families["mean"].to_numpy(), families["sd"].to_numpy(), problem.ordered)
    near |= problem.lives is not None  # the recorded values' moments are not the real ones'

    def complexity(name: str) -> tuple[bool, int]:
        """A family of counts is the simpler for counts, and a continuous one otherwise."""
        return (FAMILIES[name].domain == "counts") != problem.integer, FAMILIES[name].estimated

    for faithful in (True, False):
        for name in sorted(families["method"][near == faithful], key=complexity):
            if passes(name):
                return name, faithful
    return None, False


def verdict(table: pd.DataFrame, family: str | None, faithful: bool, size: int) -> str:
    """Say which method to use, how sure that is, and whether a formula would do."""
    rows = table[table["score"].notna()].set_index("method")
    if rows.empty:
        return "None of these methods can be fitted to the data."
    best, tied = rows["label"].iloc[0], int(rows["tied"].sum())
    if len(rows) == 1:
        sentences = []
    elif "auto" not in rows.index:
        sentences = [f"Of these, {best} predicts unseen values best."]
    elif rows.index[0] == "auto" and tied == 1:
        sentences = ["The recommended method predicts unseen values best."]
    elif rows["tied"]["auto"]:
        sentences = ["The recommended method predicts unseen values as well as any method."]
    else:
        sentences = [f"{best} scores better than the recommended method here."]
        if size < _FEW:
            sentences.append("With so few values, that may well be luck.")
        elif METHODS[rows.index[0]].copies:
            sentences.append("It copies the data's ties and clumps: prefer it if they are real.")
    others = rows["label"][rows["tied"] & (rows.index != "auto")].tolist()
    if tied > 1 and "auto" in rows.index and rows["tied"]["auto"]:
        named = listing(others) if len(others) <= 3 else f"{len(others)} other methods"
        sentences.append(f"With {count(size, 'value')}, it cannot be told apart from {named}.")
    elif tied > 1:
        named = listing(others) if tied <= 3 else f"{tied} methods"
        sentences.append(f"With {count(size, 'value')}, {named} cannot be told apart.")

    families = rows[rows.index.isin(list(FAMILIES))]
    if family and faithful:
        formula = rows["description"][family]
        lead = "that fits" if family == rows.index[0] else "that does about as well"
        sentences.append(f"The simplest formula {lead}: {formula}")
    elif family:
        row, data = rows.to_dict("index")[family], table.attrs["data"]
        mean, sd = (
            f"{number(row[key], 3)} against {number(data[key], 3)}" for key in ("mean", "sd")
        )
        sentences.append(
            f"One formula fits the bulk of the data: {row['description']} But its mean is {mean} "
            f"in the data, and its standard deviation {sd}, which a queue would feel."
        )
    elif set(FAMILIES) <= set(table["method"]):
        closest = f" The closest is {families['label'].iloc[0]}." if len(families) else ""
        if failed := families["label"][families["tied"]].tolist():
            verb = "scores" if len(failed) == 1 else "score"
            closest = f" {listing(failed, 3)} {verb} well, but a test of fit finds the shape wrong."
        sentences.append(f"No standard family fits.{closest}")
    elif table["method"].isin(list(FAMILIES)).any():
        sentences.append("None of the families compared fits.")
    return " ".join(sentences) or "There is no other method to compare it with."
