"""How often the central 90% of plausible models holds the truth."""

import numpy as np
from scipy import stats

import variatelab as vl

LAWS = [
    stats.expon(),
    stats.gamma(3),
    stats.lognorm(0.5),
    stats.lognorm(1),
    stats.lomax(5),
    stats.weibull_min(0.8),
    stats.weibull_min(2.5),
    stats.beta(2, 4),
    stats.uniform(1, 3),
    stats.norm(10, 2),
]
SIZES = (30, 150, 1000)
SAMPLES, MODELS = 100, 200
LOAD = 0.7


def figures(law: vl.Model, rate: float) -> list[float]:
    """Return the mean, two percentiles, and the wait by Pollaczek and Khinchine's formula."""
    mean = law.mean()
    idle = max(1 - rate * mean, 1e-12)
    return [mean, law.ppf(0.75), law.ppf(0.95), rate * (law.var() + mean**2) / (2 * idle)]


def covers(law: vl.Model, values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    rate = LOAD / law.mean()
    found = [figures(each, rate) for each in vl.fit(values).plausible(MODELS, rng=rng)]
    low, high = np.quantile(found, [0.05, 0.95], axis=0)
    truth = figures(law, rate)
    return (low <= truth) & (truth <= high)


def main() -> None:
    rng = np.random.default_rng(20)
    print("| Observations | Mean | 75th percentile | 95th percentile | A queue's wait |")
    print("|--:|--:|--:|--:|--:|")
    for size in SIZES:
        held = [
            covers(law, law.rvs(size, random_state=rng), rng)
            for law in LAWS
            for _ in range(SAMPLES)
        ]
        shares = " | ".join(f"{share:.0%}" for share in np.mean(held, axis=0))
        print(f"| {size:,} | {shares} |")


if __name__ == "__main__":
    main()
