"""How often batch intervals cover the true density, and the cost of three runs of the queue."""

import time

import numpy as np

import variatelab as vl
from variatelab.base.blocks import BLOCK, head
from variatelab.laws.processes import PROCESSES

POINTS = {"ar1": [-0.5, 0, 1, 2], "mm1": [0.5, 2.5, 5, 10]}
SERIES = 500


def main() -> None:
    print("| Process | Values | Met | Coverage | Mean error |\n|---|--:|--:|--:|--:|")
    for name, points in POINTS.items():
        process, x = PROCESSES[name], np.array(points)
        for size in (1000, 20_000, 100_000):
            rows = []
            for rng in np.random.default_rng(size).spawn(SERIES):
                result = vl.steady_state(np.concatenate(list(head(process.blocks(rng), size))))
                errors = np.abs(result.pdf(x) - process.density(x))
                covered = np.mean(errors <= result.half_width(x))
                rows.append([result.status == "met", covered, np.mean(errors / process.density(x))])
            met, covered, error = np.mean(rows, axis=0)
            print(f"| {process.label} | {size:,} | {met:.0%} | {covered:.0%} | {error:.1%} |")

    start = time.process_time()
    sizes = [vl.steady_state("mm1", rng=seed).size for seed in range(20)]
    spent, start = time.process_time() - start, time.process_time()
    rng = np.random.default_rng(1)
    for _ in range(2 * sum(sizes) // BLOCK):  # in blocks, or allocating would be most of the time
        rng.exponential(size=BLOCK)
    print(
        f"Three runs of the queue: {spent / 20:.2f} s for {np.mean(sizes):,.0f} values, "
        f"{spent / (time.process_time() - start):.1f} times the cost of their random numbers"
    )


if __name__ == "__main__":
    main()
