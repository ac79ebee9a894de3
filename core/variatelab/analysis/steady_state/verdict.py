"""A steady-state estimate in words."""

import math
from collections.abc import Iterator

from variatelab.analysis.steady_state import pooling
from variatelab.analysis.steady_state.estimate import Estimate
from variatelab.analysis.steady_state.run import Run
from variatelab.analysis.steady_state.run_length import CLEAR_Z
from variatelab.analysis.steady_state.sources import label_text
from variatelab.base.notes import Note
from variatelab.base.wording import count, listing, number, percent

_NOTABLE_OUTSIDE = 0.01
_FAR_APART, _STRONG = 2048, 0.8  # a lag, and a correlation at it that a stable queue seldom keeps
_APART = 10  # standard errors between the runs' means, which chance does not reach
_MOST_NAMED = 5  # points of a target


def verdict(result: Estimate) -> str:
    """Say whether the runs are long enough, and if not, how much more is needed."""
    several, lag = len(result.runs) > 1, result.lag or 0
    subject = f"The {len(result.runs)} runs are" if several else "The run is"
    if result.status == "no steady state":
        return _no_steady_state(result)
    if result.status == "too short":
        shortest = min(run.size for run in result.runs)
        return (
            f"Too short to judge: the test needs {_in_each(result, result._tested)}, and "
            f"{'one has' if several else 'there are'} {shortest:,}. The estimate only describes "
            "them, and has no interval."
        )
    if result.status == "not met":
        return _not_met(result, subject)
    if not result.steady:
        return (
            "The start of the series passes the test, but values spread over the whole of it are "
            "correlated. It drifts or changes later, so this may be no steady state."
        )
    took = f"{result._tested * lag:,} values"
    found = f"{_apart(lag)} look independent, which takes {took}"
    if any(run.trials[-1].lag < lag for run in result.runs):
        found = f"each passed the test of independence, the last at a lag of {lag:,}, after {took}"
    return f"{subject} long enough: {found}.{_precision(result)}"


def placed(result: Estimate, run: Run, sentence: str) -> str:
    """Open a sentence with the values that it is about, unless those are all that were given."""
    places = []
    if len(result.runs) > 1:
        places.append(f"in replication {label_text(run.label)}")
    if result.warmup:
        places.append("after the warm-up")
    if not places:
        return sentence
    place = " ".join(places)
    return f"{place[0].upper()}{place[1:]}, {sentence[0].lower()}{sentence[1:]}"


def _no_steady_state(result: Estimate) -> str:
    run = next(run for run in result.runs if run._signs.climb)
    found = "The level is still climbing at the end, as in an overloaded queue."
    advice = "If that is a long warm-up, the run must go on until well after it."
    if run._signs.climb == "down":
        found = "The level is still falling at the end."
    elif run._signs.climb == "sorted":
        found = "The values only ever go one way, as in a sorted column or a running total."
        advice = "Give them in the order of time, or take their differences."
    found = placed(result, run, found)
    return f"No steady state. {found} {advice} The estimate only describes these values."


def _not_met(result: Estimate, subject: str) -> str:
    failed = max((run for run in result.runs if run.status == "not met"), key=lambda run: run.size)
    provisional = "The estimate and its intervals are provisional."
    if failed._signs.spoilt:
        return (
            "The first value is so far from the rest that it alone fails the test, however "
            f"long the run. Drop a warm-up. {provisional}"
        )
    last = failed.trials[-1]
    said = (
        f"{subject} not long enough: {_apart(last.lag)} are still correlated. At least "
        f"{_in_each(result, result._next_test)} are needed, and perhaps far more."
    )
    if last.lag >= _FAR_APART and last.z > _STRONG * math.sqrt(result._tested):
        said += " There may be no steady state, as in an overloaded queue."
    return f"{said} {provisional}{_precision(result)}"


def _apart(lag: int) -> str:
    return "neighbouring values" if lag == 1 else f"values {lag:,} apart"


def _in_each(result: Estimate, size: float) -> str:
    values = f"{number(size)} values"
    return f"{values} in each run" if len(result.runs) > 1 else values


def _precision(result: Estimate) -> str:
    if result._target is None:
        return ""
    size, points = result._target.size, result._points.tolist()
    width = percent(size) if result._target.relative else number(size)
    named = listing([number(x, 3) for x in points])
    target = f"a half-width of {width} at "
    target += named if len(points) <= _MOST_NAMED else count(len(points), "point")
    if result._shortfall <= 1:
        return f" The intervals reach {target}." if result.precise else ""
    if not math.isfinite(result._shortfall):
        return f" The intervals do not reach {target}, as the estimate is 0 at one of the points."
    if not result._finished and len(result.runs) > 1:
        more = f"{math.ceil(len(result.runs) * result._shortfall**2):,} runs"
    else:
        more = _in_each(result, float(f"{result._length_for_target:.2g}"))
    return f" The intervals do not reach {target}, which would take about {more}."


def notes(result: Estimate) -> Iterator[Note]:
    yield from result._reading
    if result.status == "no steady state":
        return  # the rest is advice on an estimate of the steady state
    if result.interval_kind:
        source = (
            "the spread between the runs" if len(result.runs) > 1 else "three batches of the series"
        )
        yield Note(
            "intervals",
            f"The {percent(result.confidence)} intervals come from {source}. They cover noise, and "
            "not bias: smoothing flattens peaks and edges, and more runs do not mend that.",
        )
    for value, share in zip(*result.point_masses(), strict=True):
        text = (
            f"{percent(share)} of the values are exactly {number(value, 10)}. The curve shows only "
            "the others."
        )
        yield Note("point_mass", text)
    if exact := pooling.discrete(result.runs):
        yield Note(
            "few_values",
            f"There are only {exact.landmarks().size:,} different values. The quantiles and the "
            "variates use their exact shares, and the density is a smoothed picture of those.",
        )
    if result.steady and _disagree(result):
        text = "The runs' means lie far apart. They may not be replications of one system."
        yield Note("runs_disagree", text, warning=True)
    yield from _bins(result)
    if any(run.status == "met" and run.trials[-1].z < -CLEAR_Z for run in result.runs):
        text = "The thinned values alternate between high and low. The rule does not look for that."
        yield Note("alternation", text)
    if result._finished and result.status != "too short":
        yield from _warmup(result)


def _disagree(result: Estimate) -> bool:
    """A run that meets the rule fixes its mean to about 1 / sqrt(tested) standard deviations."""
    means = [run._counts.total / run.size for run in result.runs]
    return max(means) - min(means) > _APART * result._model.std() / math.sqrt(result._tested)


def _bins(result: Estimate) -> Iterator[Note]:
    if any(run._signs.relaid for run in result.runs):
        text = "The start is unlike the rest, so the bins were laid out from the whole run."
        yield Note("bins_relaid", text)
    elif any(run._signs.misfit for run in result.runs):
        cure = "Drop a warm-up" if result._published else "Drop a warm-up, or pass keep_values=True"
        text = "The start, which fixed the bins, is unlike the rest, so the histogram is coarse."
        yield Note("bins_coarse", f"{text} {cure}.", warning=True)
    if (outside := max(run.outside for run in result.runs)) > _NOTABLE_OUTSIDE:
        text = f"{percent(outside)} of a run's values lie beyond the bins."
        there = "0" if result._published else "coarser"
        yield Note("beyond_bins", f"{text} The histogram is {there} there.")
    if steps := {run._bins.step for run in result.runs} - {0}:
        sizes = listing(list(dict.fromkeys(map(number, sorted(steps)))))
        yield Note(
            "rounded", f"The values come in steps of {sizes}, so each bin holds whole steps."
        )
    if any(run._bins.widened for run in result.runs):
        text = "A far value among the first made the bins wider than the rule asks."
        yield Note("bins_widened", text)


def _warmup(result: Estimate) -> Iterator[Note]:
    several = len(result.runs) > 1
    if result.suggested_warmup is None:
        subject = "A run" if several else "The series"
        text = f"{subject} has not settled by its middle, and may have no steady state."
        yield Note("unsettled", text, warning=True)
    elif result.suggested_warmup > result.warmup:
        length = _in_each(result, result.suggested_warmup)
        text = f"The start is unlike the rest. A warm-up of {length} gives the most precise mean."
        yield Note("warmup", text)
