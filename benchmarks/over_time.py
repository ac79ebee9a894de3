"""Whether series and arrivals cause the queue of the process that they saw, beside two peers each.

The error is the absolute logarithm of a mean wait over the true one. It prints the tables of
statistics.md.
"""

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import signal, special, stats

import variatelab as vl
from variatelab.analysis.time.queue import mean_wait

Rng = np.random.Generator
RECORDS = 20
MONDAY, HOUR = pd.Timestamp("2026-03-02"), pd.Timedelta(hours=1)
SLOTS = 288  # a day
HOURS = (np.arange(SLOTS) + 0.5) / 12
CLINIC = (HOURS > 7.5) * (HOURS < 17) * (14 + 22 * np.exp(-((HOURS - 10) ** 2) / 2))
ALL_DAY = 12 + 7 * np.cos((HOURS - 15) * np.pi / 12)
OPEN_DAYS = [1.15, 1, 1, 1, 1, 0, 0]


def scores(weights: list[float], size: int, rng: Rng) -> np.ndarray:
    run = signal.lfilter([1.0], [1, *np.negative(weights)], rng.standard_normal(size + 2000))[2000:]
    pulse = signal.lfilter([1.0], [1, *np.negative(weights)], np.arange(2000) == 0)
    return run / np.linalg.norm(pulse)


def spells(levels: list[float], stays: list[float], size: int, rng: Rng) -> np.ndarray:
    turns = (np.arange(size) + rng.integers(len(levels))) % len(levels)
    lengths = rng.geometric(1 / np.take(stays, turns))
    needed = np.searchsorted(lengths.cumsum(), size) + 1
    return np.take(levels, turns[:needed]).repeat(lengths[:needed])[:size]


SERIES: dict[str, Callable[[int, Rng], np.ndarray]] = {
    "Independent": lambda n, r: r.weibull(1.3, n),
    "Streaks": lambda n, r: np.exp(0.6 * scores([0.6], n, r)),
    "Swings": lambda n, r: np.exp(0.6 * scores([-0.5], n, r)),
    "A slowly drifting level": lambda n, r: np.exp(0.3 * scores([0.93], n, r)) * r.gamma(6, 1, n),
    "Slow spells": lambda n, r: spells([1, 2.5], [35, 12], n, r) * r.gamma(4, 1, n),
    "Idle spells": lambda n, r: spells([0, 1], [5, 4], n, r) * r.exponential(1, n),
    "Every seventh is long": lambda n, r: (1 + 4 * (np.arange(n) % 7 == 0)) * r.gamma(6, 1, n),
    "A wave": lambda n, r: (2 + np.sin(np.arange(n) / 4)) * r.gamma(4, 1, n),
    "Calm and wild": lambda n, r: r.gamma(k := spells([15, 0.8], [30, 15], n, r), 1 / k),
}


def at_rates(profile: np.ndarray, volumes: list[float], days: int, rng: Rng, swell=1) -> np.ndarray:
    """Return the hours of a Poisson process."""
    counts = rng.poisson((np.resize(volumes, days)[:, None] * profile * swell).ravel() / 12)
    return np.sort(np.arange(counts.size).repeat(counts) + rng.random(counts.sum())) / 12


def swell(spread: float, memory: float, days: int, slots: int, rng: Rng) -> np.ndarray:
    return np.exp(spread * scores([memory], days * slots, rng)).reshape(days, slots)


def in_groups(hours: np.ndarray, rng: Rng, within: float) -> np.ndarray:
    members = hours.repeat(rng.geometric(0.45, hours.size))
    return np.sort(members + within * rng.random(members.size))


def booked(days: int, rng: Rng) -> np.ndarray:
    slots = np.add.outer(24 * np.arange(days), np.arange(8.2, 16, 0.2)).ravel()
    kept = slots[rng.random(slots.size) < 0.88]
    return np.sort(kept + rng.uniform(-0.18, 0.18, kept.size))


ARRIVALS: dict[str, Callable[[int, Rng], np.ndarray]] = {
    "A Poisson rush hour": lambda d, r: at_rates(CLINIC, OPEN_DAYS, d, r),
    "Poisson, day and night": lambda d, r: at_rates(ALL_DAY, [1], d, r),
    "Busy days": lambda d, r: at_rates(2 * CLINIC, OPEN_DAYS, d, r, swell(0.22, 0, d, 1, r)),
    "Busy spells of days": lambda d, r: at_rates(ALL_DAY, [1], d, r, swell(0.18, 0.7, d, 1, r)),
    "Surges": lambda d, r: at_rates(2 * CLINIC, OPEN_DAYS, d, r, swell(0.4, 0.9, d, SLOTS, r)),
    "Groups": lambda d, r: in_groups(at_rates(CLINIC / 2, OPEN_DAYS, d, r), r, 0),
    "Bursts": lambda d, r: in_groups(at_rates(ALL_DAY / 2, [1], d, r), r, 0.1),
    "Appointments": booked,
}


def arta(data: np.ndarray, marginal: vl.Model, size: int, rng: Rng) -> np.ndarray:
    """An autoregression in normal scores, of the order up to 5 that BIC picks."""
    z = special.ndtri((stats.rankdata(data) - 0.5) / data.size)
    rows = np.lib.stride_tricks.sliding_window_view(z - z.mean(), 6)
    fits = [np.linalg.lstsq(rows[:, 4::-1][:, :order], rows[:, 5])[:2] for order in range(1, 6)]
    n = len(rows)
    weights = min(fits, key=lambda fit: n * np.log(fit[1][0]) + fit[0].size * np.log(n))[0]
    return marginal.ppf(special.ndtr(scores(list(weights), size, rng)))


def series_errors(process: Callable[[int, Rng], np.ndarray], rng: Rng) -> np.ndarray:
    def wait(values: np.ndarray) -> float:
        return mean_wait(values / values.mean() - 1 / 0.8)

    truth, waits = wait(process(2_000_000, rng)), []
    for _ in range(RECORDS):
        model = vl.fit_series(data := process(1000, rng))
        runs = [each.sample(100_000, rng=rng) for each in (model, model.marginal)]
        waits.append([*map(wait, [*runs, arta(data, model.marginal, 100_000, rng)])])
    return np.abs(np.log(np.array(waits) / truth)).mean(axis=0)


def arrival_errors(process: Callable[[int, Rng], np.ndarray], rng: Rng) -> np.ndarray:
    def hourly(hours: np.ndarray, weeks: int) -> np.ndarray:
        return np.bincount(hours.astype(int) % 168, minlength=168) / weeks

    long_run = process(5600, rng)
    service = 0.85 / hourly(long_run, 800).max()
    truth, waits = mean_wait(service - np.diff(long_run)), []
    for _ in range(RECORDS):
        data = process(28, rng)
        model = vl.fit_arrivals(MONDAY + pd.to_timedelta(data, "h").round("s"))
        ours = (model.between(MONDAY, MONDAY + 700 * 24 * HOUR, rng=rng) - MONDAY) / HOUR
        schedule = at_rates(
            np.tile(hourly(data, 4), 100).repeat(12).reshape(700, -1), [1], 700, rng
        )
        gaps = np.diff(ours), rng.choice(np.diff(data), len(ours)), np.diff(schedule)
        waits.append([mean_wait(service - each) for each in gaps])
    return np.abs(np.log(np.array(waits) / truth)).mean(axis=0)


def table(headings: str, processes: dict, errors: Callable[..., np.ndarray]) -> None:
    print(f"\n| {headings} |\n|---|--:|--:|--:|")
    rows = {name: errors(process, np.random.default_rng(1)) for name, process in processes.items()}
    for name, row in (rows | {"**Mean**": np.mean([*rows.values()], axis=0)}).items():
        print(f"| {name} |", " | ".join(f"{error:.2f}" for error in row), "|")


if __name__ == "__main__":
    warnings.simplefilter("ignore", vl.DataWarning)
    table("Series | Ours | Independent | ARTA", SERIES, series_errors)
    table("Arrivals | Ours | Independent gaps | Hourly schedule", ARRIVALS, arrival_errors)
