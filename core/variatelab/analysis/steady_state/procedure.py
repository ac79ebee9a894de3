"""The sequential procedure: lengthen each run, and add runs until the precision is reached."""

import itertools
import math
import numbers
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.checks import Seed, as_sample, as_whole, check_choice
from variatelab.errors import DataError, DataWarning
from variatelab.sequential.processes import PROCESSES
from variatelab.sequential.result import SteadyState, Target
from variatelab.sequential.rule import Progress, Rule
from variatelab.sequential.run import ESTIMATORS, Run
from variatelab.sequential.sources import Feed, replications, starter
from variatelab.sequential.warmup import mser5
from variatelab.wording import count

_JOINED = "The source's arrays were joined into one run. If they are replications, pass a list."
_COLUMNS = "The table's columns were taken as replications of one quantity."


def steady_state(
    source: Any,
    *,
    warmup: int = 0,
    confidence: float = 0.90,
    precision: float | None = None,
    relative_precision: float | None = None,
    at: ArrayLike | None = None,
    estimator: str = "histogram",
    published: bool = False,
    first_only: bool = False,
    runs: int = 3,
    most_runs: int = 100,
    most_values: int = 20_000_000,
    keep_values: bool = False,
    tested: int = 600,
    level: float = 0.10,
    rng: Seed = None,
    progress: Progress | None = None,
) -> SteadyState:
    """Estimate the density of a stationary series whose values are correlated.

    Parameters
    ----------
    source
        A finished series in time order; a list or a DataFrame of replications; an iterator of
        numbers or arrays, for one live run; a function that returns such an iterator for each
        run, given a Generator or a `seed` if it asks; or "mm1", "ar1", "trimodal" or "exponential".
    warmup
        How many values to drop from the start of each run.
    precision, relative_precision, at
        A target for the intervals' half-width at these points, by default five quantiles. A
        function is run again until that is reached, from `runs` up to `most_runs` times.
    estimator
        "histogram", "kernel" or "kernel_direct": the default of the result's methods.
    published
        Follow the paper to the letter: count a point mass as density, and ignore any rounding.
    first_only
        Of a finished series, use only as much as the rule asks for, as a live run does.
    most_values, keep_values, progress
        For a live run: a cap on its length; whether to keep its values, which the kernel needs;
        and a function that is called with the run's number and its length so far.
    tested, level
        How many thinned values are tested for independence, and at what level.

    Examples
    --------
    >>> result = steady_state("ar1", rng=1)
    >>> result.status, round(result.pdf(0), 2)
    ('met', 0.17)
    """
    check_choice("estimator", estimator, ESTIMATORS)
    warmup, tested = as_whole("warmup", warmup, 0), as_whole("tested", tested, 20)
    runs, most_runs = as_whole("runs", runs, 1), as_whole("most_runs", most_runs, 1)
    most_values = as_whole("most_values", most_values, 2)
    _check_shares(confidence=confidence, level=level)
    target = Target.of(precision, relative_precision, at)
    rule = Rule(
        warmup,
        tested,
        level,
        published,
        most_values,
        keep_values or estimator != "histogram",
        progress,
    )
    name = getattr(source, "name", None) if isinstance(source, pd.Series) else None
    if isinstance(source, str):
        check_choice("process", source, PROCESSES)
        name, source = PROCESSES[source].quantity, PROCESSES[source].blocks
    blank = SteadyState(
        runs=(),
        confidence=confidence,
        estimator=estimator,
        warmup=warmup,
        name=None if name is None else str(name),
        _tested=tested,
        _level=level,
        _published=published,
        _target=target,
    )
    if isinstance(source, Iterator):
        run = rule.live(feed := Feed(source), 1)
        return replace(blank, runs=(run,), _reading=(_JOINED,) * bool(feed.yields_arrays))
    if callable(source):
        start, generator = starter(source), np.random.default_rng(rng)
        feeds = (Feed(start(generator.spawn(1)[0])) for _ in itertools.count())
        fresh = _distinct(map(rule.live, feeds, itertools.count(1)))
        return _until_precise(
            replace(blank, runs=tuple(itertools.islice(fresh, runs))), fresh, most_runs
        )

    given = replications(source)
    if all(isinstance(each, Iterator) for each in given):
        live = map(rule.live, map(Feed, given), itertools.count(1))
        return replace(blank, runs=tuple(_distinct(live)))
    series = [as_sample(each) for each in given]
    if missing := sum(lost for _, lost in series):
        message = f"Left out {count(missing, 'missing value')}, and joined the values either side."
        warnings.warn(message, DataWarning, stacklevel=2)
    done = tuple(_distinct(rule.finished(values, first_only) for values, _ in series))
    cuts = [
        0 if run._independent and not warmup else mser5(values)
        for run, (values, _) in zip(done, series, strict=True)
    ]
    return replace(
        blank,
        runs=done,
        suggested_warmup=None if None in cuts else max(cut or 0 for cut in cuts),
        _finished=True,
        _reading=(_COLUMNS,) * (isinstance(source, pd.DataFrame) and len(series) > 1),
    )


def _distinct(runs: Iterable[Run]) -> Iterator[Run]:
    seen: dict[int, int] = {}
    for number, run in enumerate(runs, start=1):
        if (first := seen.setdefault(run._signs.fingerprint, number)) != number and run.trials:
            raise DataError(
                f"Runs {first} and {number} are the same, which would make the intervals far too "
                "narrow. Give each its own seed: a function that takes `rng` gets a new stream for "
                "each run."
            )
        yield run


def _until_precise(result: SteadyState, fresh: Iterator[Run], most: int) -> SteadyState:
    result = result._with_fixed_points()
    while result.status == "met" and len(result.runs) < most and 1 < result._shortfall < math.inf:
        wanted = math.ceil(min(len(result.runs) * result._shortfall**2, most))
        more = itertools.islice(fresh, max(wanted - len(result.runs), 1))
        result = replace(result, runs=(*result.runs, *more))
    return result


def _check_shares(**given: float) -> None:
    for name, value in given.items():
        if not isinstance(value, numbers.Real) or not 0 < value < 1:
            raise ValueError(f"{name} must lie between 0 and 1, not {value!r}.")
