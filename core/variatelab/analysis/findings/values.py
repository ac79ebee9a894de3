"""Findings about the values themselves, whatever their order."""

import math

import numpy as np
from scipy import special

from variatelab.analysis.findings.finding import Finding
from variatelab.analysis.findings.possible import ends_of, possible_findings
from variatelab.base.resolution import heap_heights, recording_step, tally
from variatelab.base.validation import Floats
from variatelab.base.wording import count, listing, number, percent
from variatelab.data.outliers import outlying
from variatelab.fitting.univariate.possible import are_fixed_values
from variatelab.fitting.univariate.problem import looks_like_counts, placeholders

SMALL = 30
_LARGE_SHARE = 0.2  # of zeros, ties or missing cells, from which a note becomes a warning
_LARGE_WIDENING = 1.25  # of the standard deviation by outliers, likewise
_FEW_OUTLIERS = 5  # more are seldom slips of the pen
_ZERO_HEAP = 4  # times its neighbours: among values of both signs, 0 is otherwise no special one
_HEAP_TIMES, _HEAP_SHARE = 3, 0.02  # the least that is worth a mention
_HEAP_LEVEL, _HEAPS_LEVEL = 0.025, 0.2  # for one value, and shared among them all
_FINEST_STEP = 0.002  # of the middle 80% of the values: finer rounding does not matter


def cdf_margin(size: int) -> float:
    """Return the distance from the data's CDF within which the true one lies, at 95%.

    This is the inequality of Dvoretzky, Kiefer and Wolfowitz, with the constant of Massart (1990).
    """
    return min(math.sqrt(math.log(2 / 0.05) / (2 * size)), 1.0)


def value_findings(values: Floats, missing: int) -> list[Finding]:
    ordered = np.sort(values)
    is_listed = are_fixed_values(ordered)  # the recommended method then gives no others
    ends = [] if is_listed else ends_of(ordered)
    possible = [] if is_listed else possible_findings(ordered, ends)
    found = [
        _placeholder(ordered),
        _outliers(values),
        _small(values.size),
        *possible,
        _zeros(ordered),
        _heaps(ordered, [end.value for end in ends]),
        _missing(values.size, missing),
    ]
    if all(finding.kind != "step" for finding in possible) and not is_listed:
        found.append(_rounded(ordered))
    return [finding for finding in found if finding]


def _placeholder(ordered: Floats) -> Finding | None:
    if not (amount := placeholders(ordered)):
        return None
    return Finding(
        "placeholder",
        "warning",
        "A negative value may be a code",
        f"{count(amount, 'value is', 'values are')} {ordered[0]:g}, and no other is negative.",
        "It removes the lower bound of 0, so the model can give negative variates.",
        "If it stands for a missing value, leave those rows out.",
        (float(ordered[0]),),
    )


def _outliers(values: Floats) -> Finding | None:
    far = outlying(values)
    if not far.any():
        return None
    amount, rest = int(far.sum()), values[~far]
    extremes = values[far][np.argsort(-np.abs(values[far] - np.median(values)))]
    shown = listing([number(value, scale=float(rest.std())) for value in extremes[:3]])
    with_them, without = float(values.std(ddof=1)), float(rest.std(ddof=1))
    many = amount > _FEW_OUTLIERS
    return Finding(
        "outliers",
        "warning" if with_them > _LARGE_WIDENING * without else "note",
        "A long tail or a second group" if many else "Possible outliers",
        f"{count(amount, 'value lies', 'values lie')} far from the rest"
        f"{', such as' if amount > 3 else ':'} {shown}.",
        f"Rare extremes can drive queues and risks: the standard deviation is "
        f"{number(with_them, 3)} with them and {number(without, 3)} without.",
        "So many are seldom mistakes: keep them unless you know otherwise."
        if many
        else "Check them against their source. Leave out mistakes only, and keep what is real.",
        tuple(extremes.tolist()),
    )


def _small(size: int) -> Finding | None:
    if size >= SMALL:
        return None
    return Finding(
        "small",
        "warning",
        "The sample is small",
        f"There are only {size} values, so a probability read from them may be off by as much "
        f"as {100 * cdf_margin(size):.0f} percentage points.",
        f"As many as one new value in {size + 1} would exceed them all, so any tail is a guess.",
        "Collect more if you can, and run your simulation with more than one model.",
    )


def _zeros(ordered: Floats) -> Finding | None:
    values, counts = tally(ordered)
    zeros = int(counts[values == 0].sum())
    if not zeros or (ordered[0] < 0 and heap_heights(counts)[values == 0][0] < _ZERO_HEAP):
        return None
    share = zeros / ordered.size
    return Finding(
        "zeros",
        "warning" if share >= _LARGE_SHARE and not looks_like_counts(ordered) else "note",
        "Some values are exactly zero",
        f"{count(zeros, 'value')} ({percent(share)}) {'is' if zeros == 1 else 'are'} exactly 0.",
        "A kernel can smear zeros into small values, and a plain gamma, Weibull or lognormal "
        "cannot give them at all.",
        "If they are real, use the recommended method, which keeps their share where 0 is the "
        "lower bound. If they stand for missing values, remove them from the file.",
    )


def _heaps(ordered: Floats, ends: list[float]) -> Finding | None:
    values, counts = tally(ordered)
    neighbours = np.pad(counts, 1, constant_values=1)
    beside = np.maximum(neighbours[:-2], neighbours[2:])
    # The chance of so uneven a split between a value and its commoner neighbour.
    uneven = special.betainc(counts, beside + 1, 0.5) < min(_HEAPS_LEVEL / values.size, _HEAP_LEVEL)
    tall = counts >= np.maximum(_HEAP_TIMES * beside, _HEAP_SHARE * ordered.size)
    heaped = uneven & tall & ~np.isin(values, [0, *ends])  # these have their own findings
    if looks_like_counts(ordered):  # the commonest count may well be the first
        heaped[0] = False
    if not heaped.any():
        return None
    tallest = np.flatnonzero(heaped)[np.argsort(-counts[heaped], kind="stable")][:4]
    shown = listing([f"{number(values[i], 10)} ({counts[i]:,.0f} times)" for i in tallest])
    return Finding(
        "heaps",
        "warning" if counts[heaped].sum() >= _LARGE_SHARE * ordered.size else "note",
        "Many values are tied",
        f"Some values occur far more often than their neighbours: {shown}.",
        "Such ties are often guesses, defaults or a limit. Resampling and ELK repeat them, "
        "and the recommended method keeps a tall one that stands alone.",
        "If the real process has no such favourites, use the corrected kernel, which smooths them.",
    )


def _missing(size: int, missing: int) -> Finding | None:
    if not missing:
        return None
    share = missing / (size + missing)
    return Finding(
        "missing",
        "warning" if share >= _LARGE_SHARE else "note",
        "Some values are missing",
        f"{count(missing, 'value')} ({percent(share)}) {'is' if missing == 1 else 'are'} missing "
        "and left out.",
        "If the long or unusual cases are the ones that went unrecorded, the model lacks them.",
        "Find out why they are missing.",
    )


def _rounded(ordered: Floats) -> Finding | None:
    step = recording_step(ordered)
    if not step or step < _FINEST_STEP * np.ptp(np.quantile(ordered, [0.1, 0.9])):
        return None
    different = f"the {ordered.size:,} values take {tally(ordered)[0].size:,} different ones"
    if looks_like_counts(ordered):
        return Finding(
            "rounded",
            "note",
            "The values are whole numbers",
            f"They look like counts: {different}.",
            "A continuous model would give fractions.",
            "Keep whole-number output for counts, and switch it off for rounded measurements.",
        )
    return Finding(
        "rounded",
        "note",
        "The values are rounded",
        f"All or most come in steps of about {number(step, 3)}: {different}.",
        "Resampling and ELK repeat the ties, which can make simulated events coincide.",
        "The recommended method and the kernels smooth over the rounding.",
    )
