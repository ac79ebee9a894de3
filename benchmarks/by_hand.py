"""The peers of a whole log: the help desk, modelled by hand with pandas, SciPy and SimPy."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import simpy
from scipy import stats

MONDAY = pd.Timestamp("2026-03-02")
WEEK = 168  # hours
FAMILIES = stats.gamma, stats.weibull_min, stats.lognorm


class Desk(NamedTuple):
    rates: np.ndarray  # for each hour of the week
    shares: pd.Series
    services: dict[str, Any]
    patience: Any


def likeliest(values: np.ndarray) -> Any:
    laws = [family(*family.fit(values, floc=0)) for family in FAMILIES]
    return max(laws, key=lambda law: law.logpdf(values).sum())


def fit(log: pd.DataFrame) -> Desk:
    """An hourly schedule, the likeliest family for each topic, and a censored Weibull."""
    hours = ((log["arrived"] - MONDAY) // pd.Timedelta(hours=1)).to_numpy()
    rates = np.bincount(hours % WEEK, minlength=WEEK) / (hours.max() // WEEK + 1)
    service = (log["ended"] - log["answered"]).dt.total_seconds().dropna().clip(lower=0.5)
    services = {name: likeliest(part.to_numpy()) for name, part in service.groupby(log["topic"])}
    waits = (log["answered"].fillna(log["ended"]) - log["arrived"]).dt.total_seconds()
    watched = stats.CensoredData.right_censored(
        waits[waits > 0], log["answered"].notna()[waits > 0]
    )
    patience = stats.weibull_min(*stats.weibull_min.fit(watched, floc=0))
    return Desk(rates, log["topic"].value_counts(normalize=True), services, patience)


def sample(desk: Desk, size: int, rng: np.random.Generator) -> pd.DataFrame:
    weeks = int(1.05 * size / desk.rates.sum()) + 1
    counts = rng.poisson(np.tile(desk.rates, weeks))
    hours = np.sort(np.arange(counts.size).repeat(counts) + rng.random(counts.sum()))[:size]
    codes, service = rng.choice(desk.shares.size, size, p=desk.shares), np.empty(size)
    for code, name in enumerate(desk.shares.index):
        service[codes == code] = desk.services[name].rvs(np.sum(codes == code), random_state=rng)
    columns = {
        "arrived": MONDAY + pd.to_timedelta(hours, "h"),
        "topic": pd.Categorical.from_codes(codes, desk.shares.index),
        "service": service,
        "patience": desk.patience.rvs(size, random_state=rng),
    }
    return pd.DataFrame(columns)


def mean_wait(calls: pd.DataFrame, servers: int) -> float:
    """Run one line of impatient callers in SimPy."""
    clock = simpy.Environment()
    agents, waits = simpy.Resource(clock, servers), []

    def call(service: float, patience: float) -> Iterator[simpy.Event]:
        arrived = clock.now
        with agents.request() as turn:
            outcome = yield turn | clock.timeout(patience)
            waits.append(clock.now - arrived)
            if turn in outcome:
                yield clock.timeout(service)

    def arrive() -> Iterator[simpy.Event]:
        gaps = calls["arrived"].diff().dt.total_seconds().fillna(0)
        for gap, service, patience in zip(gaps, calls["service"], calls["patience"], strict=True):
            yield clock.timeout(gap)
            clock.process(call(service, patience))

    clock.process(arrive())
    clock.run()
    return float(np.mean(waits))
