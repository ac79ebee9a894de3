"""Small logs whose truth is known, and the sets of inputs that are fitted to them."""

from functools import cache

import numpy as np
import pandas as pd

import variatelab as vl
from tests.exporting.running import NASTY

# A formula, a tag and two labels that are the same once their letters are made plain.
LABELS = ("=1+1 <b>x</b>", "一", "二")
SERVICE, CLASS = f"µ{NASTY}", "<script>@class</script>"
MONDAY = pd.Timestamp("2026-03-02")


def desk_log():
    """Two weeks from 09:00 to 17:00. The first class is quick, and comes mostly before noon."""
    rng, size = np.random.default_rng(1), 1200
    hours = rng.triangular(9, 11, 17, size)
    kind = np.where(rng.random(size) < np.where(hours < 12, 0.7, 0.2), 0, rng.integers(1, 3, size))
    minutes = rng.gamma(4, np.array([1, 2, 4])[kind])
    arrived = MONDAY + pd.to_timedelta(24 * rng.integers(14, size=size) + hours, "h")
    columns = {"arrived": arrived.round("s"), CLASS: np.array(LABELS)[kind], "minutes": minutes}
    columns["limit (seconds)"] = rng.exponential(600, size)
    return pd.DataFrame(columns).sort_values("arrived", ignore_index=True)


@cache
def desk():
    table = vl.Table(desk_log())
    values = {SERVICE: vl.Input("minutes", method="gamma")}
    values["patience"] = vl.Input("limit (seconds)", method="exponential")
    return table, vl.fit_inputs(table, arrival="arrived", by=CLASS, values=values)


@cache
def line():
    """A simulator's clock and no classes. The work comes in streaks, and the items follow it."""
    rng, size = np.random.default_rng(2), 1500
    scores = pd.Series(rng.normal(size=size)).ewm(alpha=0.3).mean().to_numpy()
    work = 4 * np.exp(scores)
    clock = np.sort(480 * (rng.integers(2, 22, size) + rng.beta(2, 2, size)))
    table = vl.Table(pd.DataFrame({"clock": clock, "work": work, "items": rng.poisson(2 * work)}))
    values = {
        "service": vl.Input("work", method="elk"),
        "items": vl.Input("items", method="resample", integer=True),
    }
    return table, vl.fit_inputs(table, arrival="clock", by=False, cycle=480, values=values)


@cache
def desk_check():
    table, inputs = desk()
    servers = [1] * 10 + [3, 3, 2, 1] + [2] * 10
    return vl.replay(inputs, table, service=SERVICE, servers=servers, runs=20)
