"""Logs whose true inputs are known."""

from functools import cache

import numpy as np
import pandas as pd

import variatelab as vl

MONDAY = pd.Timestamp("2026-03-02")


def table(frame):
    return vl.read_table(frame.to_csv(index=False).encode())


def stamps(minutes):
    return (MONDAY + pd.to_timedelta(minutes, "min")).round("s")


def theatre(seed=1, days=28):
    """Cases from 8:00 to 16:00. Majors come in the morning, and their two phases go together."""
    rng = np.random.default_rng(seed)
    size = rng.poisson(40 * days)
    minutes = np.sort(1440 * rng.integers(days, size=size) + rng.uniform(480, 960, size))
    is_major = rng.random(size) < np.where(minutes % 1440 < 720, 0.7, 0.1)
    scores = rng.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], size)
    return pd.DataFrame(
        {
            "arrived": stamps(minutes),
            "kind": np.where(is_major, "major", "minor"),
            "prepare_minutes": (10 * np.exp(0.3 * scores[:, 0])).round(2),
            "operate_minutes": (np.where(is_major, 60, 20) * np.exp(0.4 * scores[:, 1])).round(2),
        }
    )


@cache
def theatre_inputs():
    values = {"prepare": "prepare_minutes", "operate": "operate_minutes"}
    return vl.fit_inputs(table(theatre()), arrival="arrived", by="kind", values=values)


def one_desk(seed=1, days=10):
    """One clerk, 3 minutes a visit, and visitors who leave after 8 minutes on average."""
    rng = np.random.default_rng(seed)
    size = rng.poisson(130 * days)
    minutes = np.sort(1440 * rng.integers(days, size=size) + rng.uniform(540, 1020, size))
    free, rows = 0.0, []
    for came in minutes:
        begun, patience = max(came, free), rng.exponential(8)
        if begun - came > patience:
            rows.append((came, np.nan, came + patience, "abandoned"))
        else:
            free = begun + rng.gamma(4, 0.75)
            rows.append((came, begun, free, "served"))
    frame = pd.DataFrame(rows, columns=["arrival time", "service start", "end", "outcome"])
    return frame.assign(**{name: stamps(frame[name].to_numpy()) for name in frame.columns[:3]})
