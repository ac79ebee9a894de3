"""A steady-state estimate in words."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from variatelab.sequential import pooling
from variatelab.sequential.run_length import CLEAR_Z
from variatelab.wording import count, listing, number, percent

if TYPE_CHECKING:
    from variatelab.sequential.result import SteadyState

_NOTABLE_OUTSIDE = 0.01
_FAR_APART, _STRONG = 2048, 0.8  # a lag, and a correlation at it
_APART = 10  # standard errors


def verdict(result: "SteadyState") -> str:
    """Say whether the runs are long enough, and if not, how much more is needed."""
    several, lag, needed = len(result.runs) > 1, result.lag or 0, result._next_test
    subject = f"The {len(result.runs)} runs are" if several else "The run is"
    each = " in each run" * several
    if result.status == "too short":
        shortest = min(run.size for run in result.runs)
        return (
            f"Too short to judge: the test needs {result._tested:,} values{each}, and "
            f"{'one has' if several else 'there are'} {shortest:,}. The estimate only describes "
            "them, and has no interval."
        )
    if result.status == "not met":
        failed = max(
            (run for run in result.runs if run.status == "not met"), key=lambda run: run.size
        )
        if failed._signs.spoilt:
            return (
                "The first value is so far from the rest that it alone fails the test, however "
                "long the run. Drop a warm-up. The estimate and its intervals are provisional."
            )
        last = failed.trials[-1]
        endless = last.lag >= _FAR_APART and last.z > _STRONG * math.sqrt(result._tested)
        return (
            f"{subject} not long enough: {_apart(last.lag)} are still correlated. At least "
            f"{needed:,} values{each} are needed, and perhaps far more. "
            + "There may be no steady state, as in an overloaded queue. " * endless
            + f"The estimate and its intervals are provisional.{_precision(result)}"
        )
    if not result.steady:
        return (
            "The start of the series passes the test, but values spread over the whole of it are "
            "correlated. It drifts or changes later, so this may be no steady state."
        )
    took = f"{result._tested * lag:,} values"
    found = f"{_apart(lag)} look independent, which takes {took}"
    if several and any(run.trials[-1].lag < lag for run in result.runs):
        found = f"each passed the test of independence, the last at a lag of {lag:,}, after {took}"
    return f"{subject} long enough: {found}.{_precision(result)}"


def _apart(lag: int) -> str:
    return "neighbouring values" if lag == 1 else f"values {lag:,} apart"


def notes(result: "SteadyState") -> Iterator[str]:
    yield from result._reading
    if result.interval_kind:
        source = (
            "the spread between the runs" if len(result.runs) > 1 else "three batches of the series"
        )
        yield (
            f"The {percent(result.confidence)} intervals come from {source}. They cover noise, and "
            "not bias: smoothing flattens peaks and edges, and more runs do not mend that."
        )
    for value, share in zip(*result.point_masses(), strict=True):
        yield f"{percent(share)} of values are exactly {number(value, 10)}: a mass, not density."
    if exact := pooling.discrete(result.runs):
        yield (
            f"There are only {exact.landmarks().size:,} different values. The quantiles and the "
            "variates use their exact shares, and the density is a smoothed picture of those."
        )
    if result.steady and _disagree(result):
        yield "The runs' means lie far apart. They may not be replications of one system."
    yield from _bins(result)
    if any(run.status == "met" and run.trials[-1].z < -CLEAR_Z for run in result.runs):
        yield "The thinned values alternate between high and low. The rule does not look for that."
    if result._finished and result.status != "too short":
        yield from _warmup(result)


def _disagree(result: "SteadyState") -> bool:
    """A run that meets the rule fixes its mean to about 1 / sqrt(tested) standard deviations."""
    means = [run._counts.total / run.size for run in result.runs]
    return max(means) - min(means) > _APART * result._model.std() / math.sqrt(result._tested)


def _bins(result: "SteadyState") -> Iterator[str]:
    if any(run._signs.relaid for run in result.runs):
        yield "The start is unlike the rest, so the bins were laid out from the whole run."
    elif any(run._signs.misfit for run in result.runs):
        yield (
            "The start, which fixed the bins, is unlike the rest, so the histogram is coarse. Drop "
            "a warm-up" + ("." if result._published else ", or pass keep_values=True.")
        )
    if (outside := max(run.outside for run in result.runs)) > _NOTABLE_OUTSIDE:
        there = "0" if result._published else "coarser"
        yield (
            f"{percent(outside)} of a run's values lie beyond the bins. The histogram is {there} "
            "there."
        )
    if steps := {run._bins.step for run in result.runs} - {0}:
        sizes = listing(list(map(number, sorted(steps))))
        yield f"The values come in steps of {sizes}, so each bin holds whole steps."
    if any(run._bins.widened for run in result.runs):
        yield "A far value among the first made the bins wider than the rule asks."


def _warmup(result: "SteadyState") -> Iterator[str]:
    if result.suggested_warmup is None:
        yield "By MSER-5 the series has not settled by its middle. It may have no steady state."
    elif result.suggested_warmup > result.warmup:
        yield f"MSER-5 suggests a warm-up of {count(result.suggested_warmup, 'value')}."


def _precision(result: "SteadyState") -> str:
    if result._target is None:
        return ""
    size = result._target.size
    target = f"a half-width of {percent(size) if result._target.relative else number(size)}"
    points = result._points.tolist()
    named = listing([number(x, 3) for x in points])
    target += f" at {named if len(points) <= 5 else count(len(points), 'point')}"
    if result._shortfall <= 1:
        return f" The intervals reach {target}." * bool(result.precise)
    if not math.isfinite(result._shortfall):
        return f" The intervals do not reach {target}, as the estimate is 0 at one of the points."
    more = f"about {number(float(f'{result._length_for_target:.2g}'))} values" + " in each run" * (
        len(result.runs) > 1
    )
    if not result._finished and len(result.runs) > 1:
        more = f"about {math.ceil(len(result.runs) * result._shortfall**2):,} runs"
    return f" The intervals do not reach {target}, which would take {more}."
