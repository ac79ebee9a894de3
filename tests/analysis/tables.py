"""Small tables of each shape, made up here."""

import numpy as np
import pandas as pd

MONDAY = pd.Timestamp("2025-03-03")


def seconds(amounts):
    return pd.to_timedelta(np.round(amounts), "s")


def repairs(size=60, seed=0):
    rng = np.random.default_rng(seed)
    down = MONDAY + seconds(rng.exponential(600, size).cumsum())
    up = down + seconds(1 + rng.gamma(3, 80, size))
    return pd.DataFrame({"job": np.arange(size) + 1, "down": down, "up": up})


def tickets(size=40, seed=0):
    """Three events a case, in time order, so that the cases overlap."""
    rng = np.random.default_rng(seed)
    times = rng.exponential(600, (size, 1)).cumsum(0) + (1 + rng.gamma(3, 200, (size, 3))).cumsum(1)
    rows = pd.DataFrame(
        {
            "ticket": np.repeat([f"T{case}" for case in range(size)], 3),
            "step": ["opened", "assigned", "closed"] * size,
            "at": MONDAY + seconds(times.ravel()),
        }
    )
    return rows.sort_values("at", ignore_index=True)


def office(days=15, seed=0, rate=10):
    """Poisson arrivals from 9 to 17 on weekdays."""
    rng = np.random.default_rng(seed)
    opens = pd.bdate_range(MONDAY, periods=days) + pd.Timedelta(hours=9)
    times = [
        day + seconds(np.sort(rng.uniform(0, 8 * 3600, rng.poisson(8 * rate)))) for day in opens
    ]
    return pd.DataFrame({"arrived": np.concatenate(times)})


def lives(size=80, seed=0):
    rng = np.random.default_rng(seed)
    real, watched = rng.exponential(800, size), rng.uniform(200, 1500, size)
    return pd.DataFrame({"hours": np.minimum(real, watched).round(1), "failed": real <= watched})


def calls(size=300, seed=0):
    """Times of day beside a date, with codes before the measurements and zeros for "never"."""
    rng = np.random.default_rng(seed)
    entry = rng.integers(8 * 3600, 17 * 3600, size)
    wait, talk = rng.integers(1, 200, size), rng.integers(5, 600, size)
    served = rng.random(size) < 0.8

    def clock(times):
        return [f"{time // 3600}:{time // 60 % 60:02}:{time % 60:02}" for time in times]

    return pd.DataFrame(
        {
            "priority": rng.integers(0, 3, size),
            "type": rng.choice(["PS", "NW"], size),
            "date": rng.choice([990201, 990202, 990203], size),
            "entry": clock(entry),
            "wait": wait,
            "outcome": np.where(served, "AGENT", "HANG"),
            "ser_start": clock((entry + wait) * served),
            "ser_exit": clock((entry + wait + talk) * served),
        }
    ), talk


def frequencies():
    return pd.DataFrame({"calls": range(7), "frequency": [14, 31, 38, 20, 11, 4, 2]})


def open_tickets(size=600):
    """Sixty days of tickets, of which late and long ones are still open, and their hours."""
    rng, start = np.random.default_rng(1), pd.Timestamp("2026-03-02")
    opened, hours = np.sort(rng.uniform(0, 1440, size)), rng.exponential(250, size)
    times = (start + pd.to_timedelta(x, "h").round("min") for x in (opened, opened + hours))
    frame = pd.DataFrame(dict(zip(["opened", "closed"], times, strict=True)))
    return frame.assign(closed=frame["closed"].where(opened + hours < 1440)), hours
