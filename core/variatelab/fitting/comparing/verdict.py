"""What a comparison comes to, in words."""

import pandas as pd

from variatelab.base.wording import count, listing, number
from variatelab.fitting.comparing.formula import Formula
from variatelab.fitting.univariate.methods import METHODS
from variatelab.laws.univariate.families.table import FAMILIES

_FEW = 50  # values, below which the winner is often a matter of luck
_MOST_NAMED = 3  # methods in one sentence


def verdict(table: pd.DataFrame, formula: Formula, size: int) -> str:
    """Say which method to use, how sure that is, and whether a formula would do."""
    rows = table[table["score"].notna()].set_index("method")
    if rows.empty:
        return "None of these methods can be fitted to the data."
    sentences = [*_on_the_winner(rows, size), *_on_ties(rows, size)]
    if formula.adequate:
        sentences.append(_on_the_formula(rows, formula, table.attrs["data"]))
    elif compared := set(FAMILIES) & set(table["method"]):
        sentences.append(_on_its_lack(rows, formula, of_all=compared == set(FAMILIES)))
    return " ".join(sentences) or "There is no other method to compare it with."


def _on_the_winner(rows: pd.DataFrame, size: int) -> list[str]:
    best = rows["label"].iloc[0]
    if len(rows) == 1:
        return []
    if "auto" not in rows.index:
        return [f"Of these, {best} predicts unseen values best."]
    if rows.index[0] == "auto" and rows["tied"].sum() == 1:
        return ["The recommended method predicts unseen values best."]
    if rows["tied"]["auto"]:
        return ["The recommended method predicts unseen values as well as any method."]
    sentences = [f"{best} scores better than the recommended method here."]
    if size < _FEW:
        sentences.append("With so few values, that may well be luck.")
    elif METHODS[rows.index[0]].copies:
        sentences.append("It copies the data's ties and clumps: prefer it if they are real.")
    return sentences


def _on_ties(rows: pd.DataFrame, size: int) -> list[str]:
    tied = rows["label"][rows["tied"]]
    if len(tied) < 2:
        return []
    others = tied.drop("auto", errors="ignore").tolist()
    if "auto" in tied.index:
        named = listing(others) if len(others) <= _MOST_NAMED else f"{len(others)} other methods"
        return [f"With {count(size, 'value')}, it cannot be told apart from {named}."]
    named = listing(others) if len(others) <= _MOST_NAMED else f"{len(others)} methods"
    return [f"With {count(size, 'value')}, {named} cannot be told apart."]


def _on_the_formula(rows: pd.DataFrame, formula: Formula, data: dict[str, float]) -> str:
    row = rows.to_dict("index")[formula.adequate]
    if formula.faithful:
        lead = "that fits" if formula.adequate == rows.index[0] else "that does about as well"
        return f"The simplest formula {lead}: {row['description']}"
    mean, sd = (f"{number(row[key], 3)} against {number(data[key], 3)}" for key in ("mean", "sd"))
    return (
        f"One formula fits the bulk of the data: {row['description']} But its mean is {mean} "
        f"in the data, and its standard deviation {sd}, which a queue would feel."
    )


def _on_its_lack(rows: pd.DataFrame, formula: Formula, *, of_all: bool) -> str:
    """Say that no family fits only if the tests have said so."""

    def scoring_well(names: tuple[str, ...]) -> str:
        verb = "scores" if len(names) == 1 else "score"
        return f"{listing([rows['label'][name] for name in names], _MOST_NAMED)} {verb} well"

    if formula.runner_up:
        description = rows["description"][formula.runner_up]
        return f"A formula passes a test of fit, but predicts less well: {description}"
    if formula.untestable:
        return f"{scoring_well(formula.untestable)}, but these data allow no test of fit."
    none = "No standard family fits." if of_all else "None of the families compared fits."
    if formula.rejected:
        return f"{none} {scoring_well(formula.rejected)}, but a test of fit finds the shape wrong."
    labels = rows["label"][rows.index.isin(list(FAMILIES))]
    return f"{none} The closest is {labels.iloc[0]}." if of_all and len(labels) else none
