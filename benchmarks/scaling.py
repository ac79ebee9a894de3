"""Time and peak memory as the data grow. Prints a table of README.md.

From 100,000 observations to a million, n log n grows twelvefold. Name tasks to run only those.
"""

import sys
import tracemalloc
import warnings
from collections.abc import Callable
from functools import cache

import numpy as np
from threadpoolctl import threadpool_limits
from timing import seconds

import variatelab as vl
from variatelab import goodness, randomness

SIZES = 10_000, 100_000, 1_000_000
LEVELS = np.linspace(0.001, 0.999, 1000)


@cache
def rows(n: int) -> np.ndarray:
    """Three skewed, dependent columns."""
    return np.random.default_rng(1).gamma(2, size=(n, 3)).cumsum(axis=1) * [1, -1, 1]


@cache
def column(n: int) -> np.ndarray:
    return rows(n)[:, 0].copy()


@cache
def text(n: int) -> bytes:
    return "\n".join(["a,b,c", *(f"{a:.3f},{b:.3f},{c:.3f}" for a, b, c in rows(n))]).encode()


def one(method: str, **options: object) -> Callable[[int], object]:
    def task(n: int) -> object:
        model = vl.fit(column(n), method, **options)
        return model.sample(10_000), model.pdf(model.ppf(LEVELS)), model.std()

    return task


def several(method: str, columns: int, **options: object) -> Callable[[int], object]:
    return lambda n: vl.fit_joint(rows(n)[:, :columns], method, **options).sample(10_000)


TASKS: dict[str, Callable[[int], object]] = {
    "Read a CSV": lambda n: vl.read_table(text(n)),
    "Diagnose": lambda n: vl.diagnose(column(n)),
    "Recommended": one("auto"),
    "ELK": one("elk"),
    "KDEVC": one("kdevc"),
    "KDE, Sheather–Jones": one("kde", bandwidth="sj"),
    "KDE, cross-validated": one("kde", bandwidth="cv"),
    "Weibull": one("weibull"),
    "Compare all methods": lambda n: vl.compare(column(n)),
    "Anderson–Darling": lambda n: goodness.anderson_darling(column(n), vl.fit(column(n), "gamma")),
    "Export to Arena": lambda n: vl.to_code(vl.fit(column(n), "kdevc"), "arena"),
    "Runs test": lambda n: randomness.runs_test(column(n)),
    "Steady state": lambda n: vl.steady_state(column(n)).pdf(LEVELS),
    "Recommended, three columns": several("auto", 3),
    "Joint KDEVC": several("kdevc", 3),
    "Taylor–Thompson": several("taylor_thompson", 3),
    "Hull": several("hull", 2),
    "Hull, published weights": several("hull", 2, weights="published"),
    "Hulls on clusters": several("hull", 2, groups="auto"),
}


def measure(task: Callable[[int], object], n: int) -> tuple[float, float]:
    """Return the better of two CPU times, and the peak bytes that Python and numpy allocate."""
    times = [seconds(lambda: task(n)) for _ in range(2)]
    tracemalloc.start()
    task(n)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


def main() -> None:
    warnings.simplefilter("ignore", vl.DataWarning)
    sizes = " | ".join(f"n = {n:,}" for n in SIZES)
    print(f"| Task | {sizes} | Last step: time | Memory |\n|---" + "|--:" * 5 + "|")
    for name in sys.argv[1:] or TASKS:
        results = np.array([measure(TASKS[name], n) for n in SIZES])
        cells = [f"{1000 * spent:,.0f} ms, {peak / 1e6:,.0f} MB" for spent, peak in results]
        cells += [f"× {growth:.1f}" for growth in results[-1] / results[-2]]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
