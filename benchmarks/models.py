"""Series, arrivals, censored fits, plausible models and whole logs, each beside a peer in one run.

Every task runs at its usual size and at ten times that. Prints a table of README.md.
"""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import by_hand
import ciw
import numpy as np
import pandas as pd
from over_time import ALL_DAY, HOUR, MONDAY, at_rates, scores
from pyvinecopulib.core import Kde1d
from scipy import special, stats
from threadpoolctl import threadpool_limits
from timing import Job, best, times_as_fast

import variatelab as vl

Pair = tuple[Job, Job]  # ours, and the peer's

VARIANTS, RUNS, SERVERS = 200, 20, 4
rng = np.random.default_rng(1)


def series(scale: int) -> Pair:
    """The peer is ARTA with a gamma marginal and one lag."""
    size = 100_000 * scale
    streaks = stats.gamma(3).ppf(special.ndtr(scores([0.7], 1000 * scale, rng)))

    def arta() -> np.ndarray:
        marginal = stats.gamma(*stats.gamma.fit(streaks, floc=0))
        z = special.ndtri(marginal.cdf(streaks))
        return marginal.ppf(special.ndtr(scores([np.corrcoef(z[1:], z[:-1])[0, 1]], size, rng)))

    return lambda: vl.fit_series(streaks).sample(size), arta


def arrivals(scale: int) -> Pair:
    """Ciw is given the true rates, and so fits nothing."""
    rates, hours = 80 * ALL_DAY[::12] / 12, 520 * 24 * scale
    stamps = MONDAY + pd.to_timedelta(at_rates(rates.repeat(12), [1], 28 * scale, rng), "h")
    return (
        lambda: vl.fit_arrivals(stamps).between(MONDAY, MONDAY + hours * HOUR),
        lambda: ciw.dists.PoissonIntervals(list(rates), list(range(1, 25)), hours),
    )


def censored(method: str, size: int) -> Callable[[int], Pair]:
    def pair(scale: int) -> Pair:
        lives, watched = rng.gamma(3, size=size * scale), rng.uniform(0, 8, size * scale)
        times, cut = np.minimum(lives, watched), lives > watched
        return (
            lambda: vl.fit(times, method, censored=cut),
            lambda: stats.weibull_min.fit(stats.CensoredData.right_censored(times, cut), floc=0),
        )

    return pair


def plausible(method: str, median: Callable[[np.ndarray], object]) -> Callable[[int], Pair]:
    """The peer finds the `median` of a fit to each resample of the data."""

    def pair(scale: int) -> Pair:
        data = rng.gamma(3, size=1000 * scale)
        return (
            lambda: [each.ppf(0.5) for each in vl.fit(data, method).plausible(VARIANTS, rng=rng)],
            lambda: [median(rng.choice(data, data.size)) for _ in range(VARIANTS)],
        )

    return pair


def gamma_median(data: np.ndarray) -> float:
    return stats.gamma.ppf(0.5, *stats.gamma.fit(data, floc=0))


def kde1d_median(data: np.ndarray) -> np.ndarray:
    peer = Kde1d(xmin=0.0)
    peer.fit(data)
    return peer.icdf(np.array([0.5]))


def help_desk(scale: int) -> tuple[vl.Table, pd.DataFrame]:
    """The example's four weeks, repeated: as our table, and as pandas holds it."""
    month = vl.example("help_desk").frame
    times = {name: pd.to_datetime(month[name]) for name in ("arrived", "answered", "ended")}
    months = [
        month.assign(**{name: each + pd.Timedelta(weeks=4 * k) for name, each in times.items()})
        for k in range(scale)
    ]
    log = pd.concat(months, ignore_index=True)
    return vl.read_table(log.to_csv(index=False).encode()), log


def fitting_a_log(scale: int) -> Pair:
    table, log = help_desk(scale)
    return lambda: vl.fit_inputs(table, by="topic"), lambda: by_hand.fit(log)


def sampling_a_log(scale: int) -> Pair:
    table, log = help_desk(1)
    inputs, desk, size = vl.fit_inputs(table, by="topic"), by_hand.fit(log), 100_000 * scale
    return lambda: inputs.sample(size, rng=rng), lambda: by_hand.sample(desk, size, rng)


def replaying(scale: int) -> Pair:
    """SimPy runs as many logs as the check's verdict needs: one, and the generated ones."""
    table, log = help_desk(scale)
    inputs, desk = vl.fit_inputs(table, by="topic"), by_hand.fit(log)
    return (
        lambda: vl.replay(inputs, table, servers=SERVERS, runs=RUNS).verdict,
        lambda: [
            by_hand.mean_wait(by_hand.sample(desk, len(log), rng), SERVERS) for _ in range(RUNS + 1)
        ],
    )


class Task(NamedTuple):
    name: str
    peer: str
    pair: Callable[[int], Pair]


TASKS = [
    Task("Fit a series of 1,000, and draw 100,000", "ARTA in SciPy", series),
    Task("Fit 54,000 arrivals, and draw a million", "Ciw", arrivals),
    Task("Fit a Weibull to 100,000 censored values", "SciPy", censored("weibull", 100_000)),
    Task("Fit the recommended to 1,000 censored values", "SciPy's Weibull", censored("auto", 1000)),
    Task("200 plausible gammas, n = 1,000", "SciPy, resampled", plausible("gamma", gamma_median)),
    Task(
        "200 plausible recommended, n = 1,000", "kde1d, resampled", plausible("auto", kde1d_median)
    ),
    Task("`fit_inputs` on 4,127 calls", "pandas and SciPy", fitting_a_log),
    Task("`sample` of 100,000 calls", "pandas and SciPy", sampling_a_log),
    Task("`replay` of 4,127 calls, 20 runs", "SimPy", replaying),
]


def main() -> None:
    warnings.simplefilter("ignore", vl.DataWarning)
    print("| Task | Peer | Ours | Times as fast | Ours, ten times the size | Times as fast |")
    print("|---|---" + "|--:" * 4 + "|")
    for task in TASKS:
        results = [best([*task.pair(scale)]) for scale in (1, 10)]
        cells = [f"{1000 * ours:,.0f} ms | {times_as_fast(ours, peer)}" for ours, peer in results]
        print(f"| {task.name} | {task.peer} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
