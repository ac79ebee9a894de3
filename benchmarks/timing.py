"""Timing several jobs in one run, so that their ratios mean something."""

import time
from collections.abc import Callable

import numpy as np

Job = Callable[[], object]

_LEAST_ROUNDS, _MOST_ROUNDS = 2, 9
_PATIENCE = 5  # seconds, after which no further round is begun


def seconds(job: Job) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def best(jobs: list[Job]) -> np.ndarray:
    """Return each job's least CPU time. They take turns, so that a busy moment harms all alike."""
    rounds = [[seconds(job) for job in jobs] for _ in range(_LEAST_ROUNDS)]
    while len(rounds) < _MOST_ROUNDS and np.sum(rounds) < _PATIENCE:
        rounds.append([seconds(job) for job in jobs])
    return np.min(rounds, axis=0)


def times_as_fast(ours: float, theirs: float) -> str:
    """Return the ratio to two significant digits."""
    return f"{float(f'{theirs / ours:.2g}'):g}"
