"""A study's table as a file, a sentence, points or a command; and the stored full-size ones."""

from importlib.resources import files

import pandas as pd

from variatelab.base.validation import Floats
from variatelab.base.wording import count, listing
from variatelab.teaching.papers import judging
from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.study import Replication


def as_csv(table: pd.DataFrame) -> bytes:
    return table.to_csv(index=False, float_format="%.6g", lineterminator="\n").encode()


def stored(name: str) -> pd.DataFrame:
    """Return the table that `variatelab study NAME` wrote."""
    kinds = {"n": "Int64", "agrees": "boolean", "reason": "str"}
    kinds |= dict.fromkeys(judging.FIGURES, "float64")
    with (files("variatelab.teaching.papers") / "results" / f"{name}.csv").open("rb") as file:
        return pd.read_csv(file, dtype=kinds).fillna({"reason": ""})


def agreement(table: pd.DataFrame) -> str:
    """Say how many published figures agree with ours, and what of the rest."""
    verdicts = table.loc[table["verdict"] != judging.OURS_ONLY, "verdict"]
    if verdicts.empty:
        return "The paper prints no figures for this set-up, so all of these are ours."
    phrases = {
        judging.AGREES: ("agrees", "agree"),
        judging.KNOWN: ("is a known mismatch", "are known mismatches"),
        judging.DIFFERS: ("differs unexpectedly", "differ unexpectedly"),
        judging.UNDECIDED: ("needs a longer run to tell", "need a longer run to tell"),
        judging.UNCHECKED: ("cannot be checked", "cannot be checked"),
    }
    amounts = verdicts.value_counts()
    if len(verdicts) > 1 and list(amounts.index) == [judging.AGREES]:
        return f"All {len(verdicts)} published figures agree."
    if list(amounts.index) == [judging.UNCHECKED]:
        return "The published figures cannot be checked."
    parts = [count(int(amounts[v]), *words) for v, words in phrases.items() if v in amounts]
    return f"Of {count(len(verdicts), 'published figure')}, {listing(parts)}."


def points(name: str, table: pd.DataFrame) -> tuple[str, dict[str, Floats]]:
    """Return a case of the table, and the points of its first replication by each method."""
    study, sizes = STUDIES[name], table["n"].dropna().unique()
    methods = tuple(method for method in study.methods if method in set(table["method"]))
    n, seed = int(sizes[len(sizes) // 2]), int(table["seed"].iloc[0])
    first = Replication(study.settings[0], n, methods, judging.PUBLISHED_KERNEL, seed, 0)
    return f"{first.setting}, n = {n:,}", study.points(first) if study.points else {}


def command(name: str, table: pd.DataFrame) -> str:
    """Return the command line that gives this table."""
    study, first = STUDIES[name], table.iloc[0]
    words = ["variatelab", "study", name, f"--seed {first['seed']}"]
    if first["replications"] == study.quick_replications:
        words.append("--quick")
    elif first["replications"] != study.replications:
        words.append(f"--replications {first['replications']}")
    if set(table["n"].dropna()) != set(study.sizes):
        words.append(f"-n {first['n']}")
    if (used := set(table["method"])) != set(study.methods):
        words += [f"--method {method}" for method in study.methods if method in used]
    if (kernel := first.get("kernel", judging.PUBLISHED_KERNEL)) != judging.PUBLISHED_KERNEL:
        words.append(f"--kernel {kernel}")
    return " ".join(words)
