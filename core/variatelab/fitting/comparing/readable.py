"""A comparison as people read it, in the app and on the command line."""

import math
from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from variatelab.base.wording import number, percent
from variatelab.fitting.comparing.behaviour import LOAD
from variatelab.fitting.comparing.testing import REPLICATES


class Heading(NamedTuple):
    short: str
    meaning: str


HEADINGS = {
    "label": Heading("Method", "The way of turning the data into a model."),
    "score": Heading(
        "Score", "How badly it predicts values that it has not seen. Lower is better."
    ),
    "standing": Heading(
        "Standing", "It is tied if it is within two paired standard errors of the best."
    ),
    "mean": Heading("Mean", "The average of its variates."),
    "sd": Heading("SD", "The standard deviation of its variates."),
    "median": Heading("Median", "Half of its variates are below this."),
    "q90": Heading("90%", "One variate in ten is above this."),
    "q99": Heading("99%", "One variate in a hundred is above this."),
    "impossible": Heading(
        "Impossible", "The share that would fall outside the bounds, if they were not applied."
    ),
    "wait": Heading(
        "Wait",
        "The mean wait in a one-server queue with these service times, relative to the data's "
        f"at {LOAD:.0%} load.",
    ),
    "chi_square": Heading("Chi-sq", "How far the counts in equally likely cells are from its own."),
    "ks": Heading("KS", "Kolmogorov-Smirnov: the largest gap between its CDF and the data's."),
    "ad": Heading("AD", "Anderson-Darling: the gap between the CDFs, weighted towards the tails."),
    "pvalue": Heading(
        "p-value", "How often data from this family would fit it so badly, after fitting."
    ),
    "description": Heading("Model", "What was fitted."),
}


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """Return the data's row and each fitted method's, as text, indexed by method."""
    data = table.attrs["data"]
    rows = table[table["reason"] == ""].set_index("method")
    scale = None if math.isnan(data["sd"]) else data["sd"]
    formats: dict[str, Callable[[float], str]] = {
        "score": lambda score: f"{score:.3f}",
        "impossible": lambda share: percent(share) if share >= 1e-4 else "0%",
        "wait": lambda ratio: f"{number(ratio, 3)}×" if ratio < math.inf else "unstable",
        "chi_square": lambda statistic: number(round(statistic, 1), 3),
        "ks": lambda statistic: f"{statistic:.3f}",
        "ad": lambda statistic: number(round(statistic, 2), 3),
        "pvalue": _pvalue,
        **dict.fromkeys(data, lambda figure: number(figure, scale=scale)),
    }
    shown = pd.DataFrame("", index=["data", *rows.index], columns=list(HEADINGS))
    shown.loc["data", "label"] = "Your data"
    for key, figure in data.items():
        shown.loc["data", key] = "unknown" if math.isnan(figure) else formats[key](figure)
    for key, write in formats.items():
        shown.loc[rows.index, key] = ["" if math.isnan(x) else write(x) for x in rows[key]]
    for key in ("label", "description"):
        shown.loc[rows.index, key] = rows[key]
    shown.loc[rows.index, "standing"] = ["tied" if tied else "worse" for tied in rows["tied"]]
    shown.loc[rows.index[:1], "standing"] = "best"
    return shown


def filled(shown: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Return those of these columns that hold anything."""
    return shown[[key for key in keys if shown[key].ne("").any()]]


def _pvalue(pvalue: float) -> str:
    least = 1 / (REPLICATES + 1)
    return f"≤ {least:.3f}" if round(pvalue, 3) <= least else f"{pvalue:.3f}"
