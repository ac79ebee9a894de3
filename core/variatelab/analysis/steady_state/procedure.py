"""The sequential procedure: lengthen each run, and add runs until the precision is reached."""

import itertools
import math
import warnings
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from variatelab.analysis.steady_state.estimate import Target
from variatelab.analysis.steady_state.result import SteadyState
from variatelab.analysis.steady_state.rule import Progress, Rule
from variatelab.analysis.steady_state.run import ESTIMATORS, Run
from variatelab.analysis.steady_state.sources import Feed, by_label, by_shape, label_text, starter
from variatelab.analysis.steady_state.warmup import suggested_warmup
from variatelab.base.errors import ArgumentError, DataError, DataWarning
from variatelab.base.notes import Note
from variatelab.base.validation import (
    Seed,
    as_generator,
    as_real,
    as_sample,
    as_whole,
    check_choice,
)
from variatelab.base.wording import count
from variatelab.laws.processes import PROCESSES

_JOINED = "The source's arrays were joined into one run. If they are replications, pass a list."
_COLUMNS = "The table's columns were taken as replications of one quantity."


def steady_state(
    source: Any,
    *,
    replications: ArrayLike | None = None,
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
    replications
        For one column of finished values, the replication of each, by position: a number or any
        other label. Rows may be interleaved. Each replication is a run, and there can be 1,000.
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

    Returns
    -------
    SteadyState
        Its `status` is "met", "not met", "too short", or "no steady state" for a series that is
        sorted or that climbs or falls without end. `verdict` says so in words, and `findings`
        lists any trend or change of level among the values that were kept.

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
    confidence, level = as_real("confidence", confidence, 0, 1), as_real("level", level, 0, 1)
    if progress is not None and not callable(progress):
        raise ArgumentError(f"progress must be a function or None, not {progress!r}.")
    target = Target.of(precision, relative_precision, at)
    keep_values = keep_values or estimator != "histogram"
    rule = Rule(warmup, tested, level, published, most_values, keep_values, progress)
    generator = as_generator(rng)
    labelled = None if replications is None else by_label(source, replications)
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
        reading = (Note("joined", _JOINED),) if feed.yields_arrays else ()
        return replace(blank, runs=(run,), _reading=reading)
    if callable(source):
        start = starter(source)
        feeds = (Feed(start(generator.spawn(1)[0])) for _ in itertools.count())
        fresh = _distinct(rule.live(feed, k, runs) for k, feed in enumerate(feeds, start=1))
        first = tuple(itertools.islice(fresh, runs))
        return _until_precise(replace(blank, runs=first), fresh, most_runs)

    given: dict[Hashable, Any] = labelled or by_shape(source)
    if all(isinstance(each, Iterator) for each in given.values()):
        feeds = (Feed(each) for each in given.values())
        live = (rule.live(feed, k, len(given)) for k, feed in enumerate(feeds, start=1))
        return replace(blank, runs=tuple(_distinct(live)))
    if isinstance(source, pd.DataFrame) and len(given) > 1 and not labelled:
        blank = replace(blank, _reading=(Note("columns", _COLUMNS),))
    return _of_finished(given, blank, rule, first_only)


def _of_finished(
    given: dict[Hashable, Any], blank: SteadyState, rule: Rule, first_only: bool
) -> SteadyState:
    runs, series, missing, notes = [], [], 0, list(blank._reading)
    for label, column in given.items():
        try:
            values, lost = as_sample(column)
            runs.append(rule.finished(values, label, len(given), first_only))
        except DataError as error:
            if len(given) == 1:
                raise
            raise DataError(f"In replication {label_text(label)}: {error}") from None
        series.append(values)
        missing += lost
    if missing:
        message = f"Left out {count(missing, 'missing value')}, and joined the values either side."
        warnings.warn(message, DataWarning, stacklevel=3)
        notes.append(Note("missing", message))
    sizes = [values.size for values in series]
    if min(sizes) < max(sizes):
        text = f"The replications have from {min(sizes):,} to {max(sizes):,} values."
        notes.append(Note("unequal_lengths", f"{text} Each counts equally in the estimate."))
    return replace(
        blank,
        runs=tuple(_distinct(runs)),
        suggested_warmup=suggested_warmup(runs, series),
        _finished=True,
        _reading=tuple(notes),
    )


def _distinct(runs: Iterable[Run]) -> Iterator[Run]:
    seen: dict[int, Run] = {}
    for run in runs:
        if (first := seen.setdefault(run._signs.fingerprint, run)) is not run and run.trials:
            raise DataError(
                f"Runs {label_text(first.label)} and {label_text(run.label)} are the same, which "
                "would make the intervals far too narrow. Give each its own seed: a function that "
                "takes `rng` gets a new stream for each run."
            )
        yield run


def _until_precise(result: SteadyState, fresh: Iterator[Run], most: int) -> SteadyState:
    result = result._with_fixed_points()
    while result.status == "met" and len(result.runs) < most and 1 < result._shortfall < math.inf:
        wanted = math.ceil(min(len(result.runs) * result._shortfall**2, most))
        more = itertools.islice(fresh, max(wanted - len(result.runs), 1))
        result = replace(result, runs=(*result.runs, *more))
    return result
