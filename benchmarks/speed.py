"""Set-up plus work, beside each peer in the same run. Prints a table of README.md."""

import itertools
import logging
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from fitter import Fitter, get_common_distributions
from KDEpy import FFTKDE
from pyvinecopulib.core import Kde1d
from scipy import special, stats
from scipy.stats.sampling import NumericalInversePolynomial, TransformedDensityRejection
from sklearn.neighbors import KernelDensity
from threadpoolctl import threadpool_limits
from timing import Job, best, times_as_fast

import variatelab as vl

MILLION = 1_000_000
rng = np.random.default_rng(1)
small, large, huge = (rng.gamma(3, size=n) for n in (1000, 100_000, MILLION))
uniforms, grid, frozen = rng.random(MILLION), np.linspace(-1, 25, 1024), stats.gamma(3)
summed = SimpleNamespace(
    cdf=lambda x: special.ndtr((x - small) / 0.4).mean(),
    pdf=lambda x: np.exp(-(((x - small) / 0.4) ** 2) / 2).mean() / (0.4 * np.sqrt(2 * np.pi)),
)
many_pairs = rng.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], 100_000)
pairs = many_pairs[:10_000]
gamma3 = SimpleNamespace(pdf=lambda x: x * x * np.exp(-x), dpdf=lambda x: (2 - x) * x * np.exp(-x))
FAMILIES = {
    "exponential": "expon",
    "gamma": "gamma",
    "lognormal": "lognorm",
    "weibull": "weibull_min",
}


class Race(NamedTuple):
    ours: Job
    peers: dict[str, Job]
    floor: Job | None = None  # the random numbers that the method needs, and nothing else


def numbers(uniform: int = 0, normal: int = 0) -> Job:
    return lambda: (rng.random(uniform * MILLION), rng.standard_normal(normal * MILLION))


def kernel_peers(data: np.ndarray) -> dict[str, Job]:
    rows = data.reshape(len(data), -1)
    return {
        "SciPy": lambda: stats.gaussian_kde(data.T).resample(MILLION),
        "scikit-learn": lambda: KernelDensity(bandwidth=0.2).fit(rows).sample(MILLION),
    }


def kde1d(data: np.ndarray) -> Kde1d:
    peer = Kde1d(xmin=0.0)
    peer.fit(data)
    return peer


def joint(method: str, floor: Job, data: np.ndarray = pairs) -> Race:
    return Race(lambda: vl.fit_joint(data, method).sample(MILLION), kernel_peers(data), floor)


RACES = {
    "KDEVC variates, n = 1,000": Race(
        lambda: vl.fit(small, "kdevc").sample(MILLION), kernel_peers(small), numbers(1, 1)
    ),
    "KDEVC variates, n = 100,000": Race(
        lambda: vl.fit(large, "kdevc").sample(MILLION), kernel_peers(large), numbers(1, 1)
    ),
    "ELK variates, n = 100,000": Race(
        lambda: vl.fit(large, "elk").sample(MILLION),
        {
            "numpy's `interp`": lambda: np.interp(
                rng.random(MILLION), np.linspace(0, 1, large.size), np.sort(large)
            )
        },
        numbers(1),
    ),
    "Recommended variates, n = 1,000": Race(
        lambda: vl.fit(small).sample(MILLION),
        kernel_peers(small) | {"kde1d": lambda: kde1d(small).sample(MILLION)},
        numbers(1),
    ),
    "Recommended variates, n = 1,000,000": Race(
        lambda: vl.fit(huge).sample(MILLION),
        kernel_peers(huge) | {"kde1d": lambda: kde1d(huge).sample(MILLION)},
        numbers(1),
    ),
    "Variates from a formula": Race(
        lambda: vl.from_density("x^2 * exp(-x)", lower=0).sample(MILLION),
        {
            "UNU.RAN": lambda: TransformedDensityRejection(gamma3, mode=2, domain=(0, np.inf)).rvs(
                MILLION
            )
        },
        numbers(1),
    ),
    "KDEVC pairs, n = 10,000": joint("kdevc", numbers(1, 2)),
    "Recommended pairs, n = 10,000": joint("auto", numbers(1, 2)),
    "Hull pairs, n = 10,000": joint("hull", numbers(2)),
    "Hull pairs, n = 100,000": joint("hull", numbers(2), many_pairs),
    "KDE quantiles, n = 1,000": Race(
        lambda: vl.fit(small, "kde", bandwidth=0.4).ppf(uniforms),
        {"UNU.RAN": lambda: NumericalInversePolynomial(summed, center=2).ppf(uniforms)},
    ),
    "KDE density at 1,024 points, n = 100,000": Race(
        lambda: vl.fit(large, "kde").pdf(grid),
        {
            "SciPy": lambda: stats.gaussian_kde(large)(grid),
            "KDEpy": lambda: FFTKDE(bw="silverman").fit(large).evaluate(grid),
            "kde1d": lambda: kde1d(large).pdf(grid),
        },
    ),
    "50,000 variates, one at a time": Race(
        lambda: sum(itertools.islice(vl.fit(small, "kdevc").stream(), 50_000)),
        {"SciPy": lambda: sum(frozen.rvs() for _ in range(50_000))},
    ),
    "Fitting four families, n = 100,000": Race(
        lambda: [vl.fit(large, name) for name in FAMILIES],
        {
            "SciPy": lambda: [
                getattr(stats, name).fit(large, floc=0) for name in FAMILIES.values()
            ],
            "fitter": lambda: Fitter(large, distributions=list(FAMILIES.values())).fit(
                max_workers=1, prefer="threads"
            ),
        },
    ),
    "Comparing all methods, n = 1,000": Race(
        lambda: vl.compare(small),
        {
            "fitter": lambda: Fitter(small, distributions=get_common_distributions()).fit(
                max_workers=1, prefer="threads"
            )
        },
    ),
}


def main() -> None:
    logging.disable()
    print("| Task | Ours | ÷ its random numbers | Times as fast as |\n|---|--:|--:|---|")
    for task, race in RACES.items():
        ours, floor, *theirs = best([race.ours, race.floor or race.ours, *race.peers.values()])
        ratios = (
            f"{peer} {times_as_fast(ours, spent)}"
            for peer, spent in zip(race.peers, theirs, strict=True)
        )
        over = f"{ours / floor:.1f}" if race.floor else ""
        print(f"| {task} | {1000 * ours:,.0f} ms | {over} | {', '.join(ratios)} |", flush=True)


if __name__ == "__main__":
    # A peer's idle threads would otherwise count as its time.
    with threadpool_limits(1):
        main()
