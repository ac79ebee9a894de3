"""Running a study's replications, here or on any executor."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError
from variatelab.base.parallel import run_all
from variatelab.base.validation import Floats, as_whole, check_choice
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.judging import PUBLISHED_KERNEL, judged
from variatelab.teaching.papers.study import Cell, Replication, Study

SEED = 1  # of the stored results
_BATCHES = 200  # at most, for each setting and size


def run_study(
    name: str,
    *,
    quick: bool = False,
    seed: int = SEED,
    n: int | None = None,
    methods: Sequence[str] | None = None,
    kernel: str = PUBLISHED_KERNEL,
    replications: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[float], object] | None = None,
) -> pd.DataFrame:
    """Rerun a published study, and return its table with a row a cell.

    Parameters
    ----------
    name
        One of those that `variatelab study` lists, such as "distances".
    quick, replications
        Run for under a minute, or so many times. Either widens the tolerances by our noise.
    n, methods, kernel
        Another number of observations, only some of the methods, or another kernel.
    executor
        Where to run, such as a `ProcessPoolExecutor`. The table does not depend on it.
    progress
        A function that is called with the share that is done.

    Examples
    --------
    >>> table = run_study("variance", methods=["elk"], replications=50)
    >>> table.loc[0, ["case", "published", "verdict"]].tolist()
    ['Gamma(2)', np.float64(0.91), 'agrees']
    """
    check_choice("study", name, STUDIES)
    study = STUDIES[name]
    if replications is None:
        replications = study.quick_replications if quick else study.replications
    replications = as_whole("The number of replications", replications, 2, 10**7)
    seed = as_whole("The seed", seed, 0, 2**63 - 1)
    firsts = _first_replications(study, seed, n, methods, kernel)

    size = math.ceil(replications / _BATCHES)
    batches = [
        (name, replace(first, number=start), min(size, replications - start))
        for first in firsts
        for start in range(0, replications, size)
    ]
    parts: defaultdict[Cell, list[Floats]] = defaultdict(list)
    for values in run_all(_run_batch, batches, executor, progress):
        for cell, part in values.items():
            parts[Cell(*cell)].append(part)  # Dask hands back a plain tuple

    estimates = {
        cell: study.summaries.get(cell.measure, summaries.mean)(np.concatenate(values))
        for cell, values in parts.items()
    }
    for cell, value in study.exact().items():
        if cell.method in firsts[0].methods and cell.n in (None, *(each.n for each in firsts)):
            estimates[cell] = summaries.Estimate(value, 0.0)
    return judged(name, estimates, replications, seed, kernel)


def _first_replications(
    study: Study, seed: int, n: int | None, methods: Sequence[str] | None, kernel: str
) -> list[Replication]:
    """Check the caller's choices, and return the first replication of each setting and size."""
    check_choice("kernel", kernel, KERNELS)
    if kernel != PUBLISHED_KERNEL and not study.takes_kernel:
        raise ArgumentError("Only the studies of Hörmann and Bayar have a choice of kernel.")
    if n is not None:
        if study.size_range is None:
            raise ArgumentError("This study has its own observations, so n cannot be chosen.")
        n = as_whole("In this study, n", n, *study.size_range)
    if isinstance(methods, str) or not isinstance(methods, Iterable | None):
        methods = [methods]
    wanted = None if methods is None else list(methods)
    for method in wanted or ():
        check_choice("method for this study", method, study.methods)
    if not (chosen := tuple(m for m in study.methods if wanted is None or m in wanted)):
        raise ArgumentError(f"Choose at least one method from: {', '.join(study.methods)}.")
    pairs = itertools.product(study.settings, study.sizes if n is None else [n])
    return [Replication(setting, size, chosen, kernel, seed, 0) for setting, size in pairs]


def _run_batch(name: str, first: Replication, size: int) -> dict[Cell, Floats]:
    replicate = STUDIES[name].replicate
    outcomes = [replicate(replace(first, number=first.number + k)) for k in range(size)]
    return {cell: np.array([each[cell] for each in outcomes], float) for cell in outcomes[0]}
