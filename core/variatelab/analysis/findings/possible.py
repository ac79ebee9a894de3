"""Findings about the values that can occur: a ceiling, a floor, or multiples of a step."""

import math

import numpy as np

from variatelab.analysis.findings.finding import Finding
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent
from variatelab.data.offer import Offer
from variatelab.fitting.univariate.possible import (
    NATURAL_CEILINGS,
    End,
    common_step,
    could_be_rounding,
    find_ends,
    pack_of,
)
from variatelab.fitting.univariate.problem import inferred_lower, looks_like_counts, placeholders

_NEAR_LIMIT = 0.25  # of the way from the median to the largest value, which variates may well pass


def ends_of(ordered: Floats) -> list[End]:
    """Return the ends at which the recommended method would stop."""
    return find_ends(ordered, pack_of(ordered) or float(looks_like_counts(ordered)))


def possible_findings(ordered: Floats, ends: list[End]) -> list[Finding]:
    found = [_step(ordered)]
    for end in ends:
        if end.side == "upper":
            found.append(_ceiling(end))
        elif not placeholders(ordered):  # which has a finding of its own
            found.append(_floor(end, inferred_lower(ordered)))
    if all(end.side != "upper" for end in ends):
        found.append(_proportions(ordered))
    return [finding for finding in found if finding]


def _ceiling(end: End) -> Finding:
    at = number(end.value, 10)
    return Finding(
        "ceiling",
        "note",
        "The values stop at a ceiling",
        f"{percent(end.share)} of the values are {at}, and none is larger.",
        "The recommended method keeps that share and stops there. Other methods may pass it.",
        "If it is a time limit that cut longer values short, treat those values as unfinished.",
        offers=(
            Offer(
                f"Treat those at {at} as unfinished", {"censored_from": end.value, "upper": None}
            ),
            Offer("Allow larger values", {"upper": math.inf}),
            Offer(f"Stop every method at {at}", {"upper": end.value}),
        ),
    )


def _floor(end: End, without: float) -> Finding:
    at = number(end.value, 10)
    return Finding(
        "floor",
        "note",
        "The values start at a floor",
        f"{percent(end.share)} of the values are {at}, and none is smaller.",
        "The recommended method keeps that share and starts there. Other methods may go below.",
        "Lift the floor if smaller values can occur.",
        offers=(
            Offer("Allow smaller values", {"lower": without}),
            Offer(f"Start every method at {at}", {"lower": end.value}),
        ),
    )


def _proportions(ordered: Floats) -> Finding | None:
    largest, median = float(ordered[-1]), float(np.median(ordered))
    near = [
        top for top in NATURAL_CEILINGS if 0 <= top - largest < _NEAR_LIMIT * (largest - median)
    ]
    if ordered[0] < 0 or not near or looks_like_counts(ordered) or median < near[0] / 2:
        return None
    top = number(near[0])
    return Finding(
        "proportions",
        "note",
        f"The values may be {'proportions' if near[0] == 1 else 'percentages'}",
        f"All lie from 0 to {top}, and the largest is {number(largest)}.",
        f"Nothing in the data shows a limit, so variates can pass {top}.",
        "If that is impossible, give an upper bound.",
        offers=(Offer(f"Stop at {top}", {"upper": near[0]}),),
    )


def _step(ordered: Floats) -> Finding | None:
    if not (step := common_step(ordered)):
        return None
    size = number(step, 15)
    if could_be_rounding(step):
        return Finding(
            "step",
            "note",
            "The values are rounded, or come in packs",
            f"All are multiples of {size}.",
            "That is taken for rounding, so the recommended method gives the values between.",
            "If only multiples can occur, keep to them.",
            offers=(Offer(f"Keep to multiples of {size}", {"step": step}),),
        )
    return Finding(
        "step",
        "note",
        "The values come in packs",
        f"All are multiples of {size}.",
        "The recommended method gives only multiples, since nobody rounds to such a step.",
        "If the values were merely rounded, allow those between.",
        offers=(Offer("Allow the values between", {"step": 0.0}),),
    )
