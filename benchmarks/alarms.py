"""How often the checks of independence raise an alarm. For statistics.md."""

import numpy as np
from scipy.signal import lfilter

import variatelab as vl

SIZES, SAMPLES = (20, 100, 1000), 2000
SERIES = {
    "Independent: normal": lambda r, n: r.normal(size=n),
    "Independent: Pareto, no variance": lambda r, n: r.pareto(1.2, n),
    "Independent: Poisson counts": lambda r, n: r.poisson(2, n),
    "Independent: 60% zeros": lambda r, n: r.exponential(size=n) * (r.random(n) < 0.4),
    "Lag-1 correlation of 0.3": lambda r, n: lfilter([1], [1, -0.3], r.normal(size=n)),
    "Drift of one standard deviation": lambda r, n: r.normal(size=n) + np.linspace(0, 1, n),
    "Step of one standard deviation": lambda r, n: r.normal(size=n) + (np.arange(n) > n / 2),
}


def alarmed(data: np.ndarray) -> bool:
    return any(found.kind in ("autocorrelation", "trend", "sorted") for found in vl.diagnose(data))


def main() -> None:
    rng = np.random.default_rng(1)
    print("| Data |", " | ".join(f"n = {n:,}" for n in SIZES), "|\n|---" + "|--:" * 3 + "|")
    for name, draw in SERIES.items():
        rates = (np.mean([alarmed(draw(rng, n)) for _ in range(SAMPLES)]) for n in SIZES)
        print(f"| {name} |", " | ".join(f"{rate:.1%}" for rate in rates), "|")


if __name__ == "__main__":
    main()
