"""Ranking simplified inputs by how far they move the queue."""

import math

import numpy as np
import pandas as pd

from variatelab.analysis.replay.queue import MEASURES
from variatelab.analysis.replay.roles import Queueing
from variatelab.base.validation import Floats

_NOTABLE = 1.1  # a smaller change seldom changes a decision
_SURE = 2.0  # standard errors


def what_matters(
    full: Floats, simplified: list[tuple[str, str, Floats]], queueing: Queueing
) -> pd.DataFrame:
    """The results have an axis each for the runs, the measures and the hours."""
    rows = {}
    for label, lost, results in simplified:
        wait, ratio, matters = _change(full, results, "wait")
        row = {"wait": wait * queueing.hour, "ratio": ratio}
        # Where people give up, the mean wait can stay as it was while many more are lost.
        if queueing.patience:
            row["gave_up"], _, loses_others = _change(full, results, "gave_up")
            matters |= loses_others
        rows[label] = row | {"matters": matters, "keeps": lost}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("simplification")
    distance = np.abs(np.log(table["ratio"].to_numpy(float).clip(1e-9)))
    return table.iloc[np.argsort(-distance, kind="stable")]


def _change(full: Floats, simplified: Floats, measure: str) -> tuple[float, float, bool]:
    """Return a measure's mean, its ratio to the full set's, and whether the change is notable.

    Each run is set against the full set's with the same seed, where that takes noise out.
    """
    before, after = (each[:, MEASURES.index(measure), -1] for each in (full, simplified))
    usual, mean, twins = float(before.mean()), float(after.mean()), before[: after.size]
    paired = (after - twins).std(ddof=1) / math.sqrt(after.size)
    apart = math.sqrt(after.var(ddof=1) / after.size + before.var(ddof=1) / before.size)
    if paired < apart and twins.any():
        mean *= usual / float(twins.mean())
    ratio = mean / usual if usual else math.nan
    is_sure = abs(mean - usual) > _SURE * min(paired, apart)
    return mean, ratio, bool(is_sure and not 1 / _NOTABLE < ratio < _NOTABLE)
