"""Why a replay missed, and when it proves little."""

import pandas as pd

from variatelab.base.notes import Note
from variatelab.base.wording import number

_OVERLOADED, _IDLE = 0.98, 0.03  # a utilisation, and a share that waits
_UNLIKE = 1.5  # times the recorded wait


def blame(figures: pd.DataFrame, shuffled: float, *, is_changed: bool) -> list[Note]:
    """If the wait is off, say whether the log's arrivals or the timing of its values explain it.

    `shuffled` is the log's wait with its values dealt out anew.
    """
    wait = figures.loc["wait"].to_dict()
    if wait["within"] or figures["log"]["waited"] < _IDLE:
        return []
    if is_changed:
        text = "Parts of this set were replaced, so the gap includes the effect of that change."
    elif wait["low"] <= shuffled <= wait["high"]:
        text = (
            "The gap closes if the log's values are dealt out to its arrivals at random. So the "
            "real values depend on when they occur, perhaps on the hour or on the length of the "
            "queue, and the generated ones do not."
        )
    else:
        text = (
            "The timing of the log's values does not explain the gap. Look for unusual days, for "
            "a missing column of classes, and at the warnings on each input."
        )
    return [Note("blame", text)]


def doubts(figures: pd.DataFrame, *, is_inferred: bool) -> list[Note]:
    log, recorded = figures["log"], figures["recorded"]["wait"]
    if log["utilisation"] > _OVERLOADED and log["waited"] >= _IDLE and "gave_up" not in log:
        text = "The servers hardly ever rest, so the queue may grow without end. Add some."
        return [Note("overloaded", text, warning=True)]
    if log["waited"] < _IDLE:
        text = "To put the inputs to a harder test, try fewer servers."
        return [Note("idle", text, warning=True)]
    if recorded > 0 and not 1 / _UNLIKE < log["wait"] / recorded < _UNLIKE:
        text = (
            f"The replay's wait is {number(log['wait'] / recorded, 2)} times the recorded one, so "
            "this queue is unlike your system. Check the staffing, and which values hold a server."
        )
        return [Note("unlike", text, warning=is_inferred)]
    return []
