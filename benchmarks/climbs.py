"""How often a finished series is said to have no steady state."""

import numpy as np
from scipy import signal

from variatelab.analysis.steady_state.climb import climb
from variatelab.base.validation import Floats

SIZES, SERIES = (30, 200, 600, 2000, 20_000), 2000


def queue(rng: np.random.Generator, size: int, load: float, backlog: float = 0) -> Floats:
    walk = np.cumsum(rng.exponential(1, size) - rng.exponential(1 / load, size))
    return np.asarray(walk - np.minimum(np.minimum.accumulate(walk), -backlog))


def autoregression(rng: np.random.Generator, size: int) -> Floats:
    return np.asarray(signal.lfilter([1], [1, -0.95], rng.normal(size=size + 200))[200:])


def main() -> None:
    cases = {
        "M/M/1 at 90% load, started empty": lambda r, n: queue(r, n, 0.9),
        "M/M/1 at 90% load, in steady state": lambda r, n: queue(r, n + 5000, 0.9)[5000:],
        "M/M/1 at 99% load, started empty": lambda r, n: queue(r, n, 0.99),
        "AR(1) with φ = 0.95": autoregression,
        "The same, after a climb of 30 over the first half": lambda r, n: (
            autoregression(r, n) + np.linspace(-30, 30, n).clip(max=0)
        ),
        "M/M/1 at 90% load, with a backlog for half the run": lambda r, n: queue(r, n, 0.9, n / 18),
        "M/M/1 at 105% load": lambda r, n: queue(r, n, 1.05),
        "M/M/1 at 110% load": lambda r, n: queue(r, n, 1.1),
        "M/M/1 at 150% load": lambda r, n: queue(r, n, 1.5),
        "Random walk with steps of mean 0.2 and deviation 1": lambda r, n: np.cumsum(
            r.normal(0.2, 1, n)
        ),
        "A sorted column": lambda r, n: np.sort(r.lognormal(size=n)),
    }
    print("| Series |", *(f"n = {size:,} |" for size in SIZES))
    print("|---|" + "--:|" * len(SIZES))
    for name, draw in cases.items():
        rng = np.random.default_rng(1)
        shares = [np.mean([bool(climb(draw(rng, n))) for _ in range(SERIES)]) for n in SIZES]
        print(f"| {name} |", *(f"{share:.1%} |" for share in shares))


if __name__ == "__main__":
    main()
