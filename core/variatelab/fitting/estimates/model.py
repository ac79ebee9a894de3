"""The model that three points, or a few quantiles, imply."""

import math
from collections.abc import Mapping

import numpy as np
from scipy.special import ndtri

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.validation import LARGEST, Floats, check_choice
from variatelab.base.wording import listing, number
from variatelab.fitting.estimates import stated
from variatelab.fitting.estimates.stated import Quantiles, as_percent, in_full
from variatelab.laws.law import SMALLEST_UNIFORM, Law
from variatelab.laws.univariate.elicited.axis import Axis
from variatelab.laws.univariate.elicited.smoothing import peaks_needed, through
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.models.univariate import Model

SHAPES = {"pert": "PERT", "triangular": "Triangular"}
READ_BACK = np.array([0.05, 0.5, 0.95])
_MODE_WEIGHT = 4  # PERT's mean is (minimum + 4 mode + maximum) / 6
_STRAIGHT = 1e-9  # slopes on probability paper that differ by a smaller share are equal
_LARGEST_MISS = 1e-6  # in probability
_NOTABLE_SHARE = 0.001  # of negative values


def from_estimates(
    *,
    minimum: float | None = None,
    mode: float | None = None,
    maximum: float | None = None,
    shape: str = "pert",
    quantiles: Mapping[float, float] | None = None,
) -> Model:
    """Build a model from estimates, where there are no data. Its description reads it back.

    Parameters
    ----------
    minimum, mode, maximum
        The least, the most likely and the greatest value. With `quantiles` there is no mode, and
        the other two are optional bounds.
    shape
        For three points: "pert", a beta with the mean (minimum + 4 mode + maximum) / 6, or
        "triangular".
    quantiles
        From 2 to 25 probabilities, each with the value that a variate is below with that
        probability. A smooth density meets them exactly.

    Raises
    ------
    DataError
        If the estimates are incomplete, or contradict each other.

    Examples
    --------
    >>> from_estimates(minimum=2, mode=5, maximum=14)
    <Model pert: mean 6, sd 2.138, from 2 to 14>
    >>> model = from_estimates(quantiles={0.1: 4, 0.5: 7, 0.9: 30}, minimum=0)
    >>> model.ppf([0.1, 0.5, 0.9]).round(6).tolist()
    [4.0, 7.0, 30.0]
    """
    check_choice("shape", shape, SHAPES)
    if quantiles is None:
        return _of_three_points(*stated.three_points(minimum, mode, maximum), shape)
    if mode is not None:
        raise DataError(
            "Give a most likely value (mode) or quantiles, not both: the quantiles decide where "
            "the peak is. If the value is as likely to be passed as not, it is the 50% quantile."
        )
    if shape != "pert":
        raise DataError(f"The {shape} shape takes a most likely value (mode), and no quantiles.")
    return _of_quantiles(stated.quantiles(quantiles, minimum, maximum))


def _of_three_points(low: float, mode: float, high: float, shape: str) -> Model:
    if shape == "pert":
        pull = _MODE_WEIGHT * (mode - low) / (high - low)
        law = FAMILIES["beta"].law((1 + pull, 1 + _MODE_WEIGHT - pull, low, high))
    else:
        law = FAMILIES[shape].law((low, mode, high))
    points = f"from {in_full(low)} to {in_full(high)}, most likely {in_full(mode)}"
    return Model(
        _law=law,
        method=shape,
        label=SHAPES[shape],
        description=f"{SHAPES[shape]} {points}. {_read_back(law)}",
        parameters={"min": low, "mode": mode, "max": high},
    )


def _of_quantiles(given: Quantiles) -> Model:
    with np.errstate(all="ignore"):  # wild estimates overflow, and are then refused
        label, law = _law_through(given)
        ends = law.ppf(np.array([SMALLEST_UNIFORM, 1 - SMALLEST_UNIFORM]))
        tame = np.abs(ends).max() < LARGEST and math.isfinite(law.moments()[1])
        if not (tame and np.abs(law.cdf(given.values) - given.levels).max() < _LARGEST_MISS):
            raise DataError(
                "These quantiles imply a curve that is too extreme to compute with. Check them, "
                "and choose probabilities that are further apart, such as 10%, 50% and 90%."
            )
    pairs = zip(given.levels, given.values, strict=True)
    parts = [f"{as_percent(level)} below {in_full(value)}" for level, value in pairs]
    if math.isfinite(given.lower):
        parts.append(f"none below {in_full(given.lower)}")
    if math.isfinite(given.upper):
        parts.append(f"none above {in_full(given.upper)}")
    return Model(
        _law=law,
        method="quantiles",
        label=label,
        description=f"{label} with {listing(parts)}. {_read_back(law)}",
        notes=tuple(_surprises(law, given)),
    )


def _law_through(given: Quantiles) -> tuple[str, Law]:
    """Return a normal or a lognormal if one has these quantiles, since other tools know them."""
    axis, scores = Axis(given.lower, given.upper), ndtri(given.levels)
    places = axis.places(given.values)
    slopes = np.diff(places) / np.diff(scores)
    if not slopes.min() > 0:
        raise DataError("A bound is too far from the quantiles to compute with. Leave it out.")
    if given.upper < math.inf or np.ptp(slopes) > _STRAIGHT * slopes[0]:
        return "Smooth curve", through(scores, given.values, axis)
    mean, sd = float(places[0] - slopes[0] * scores[0]), float(slopes[0])
    if given.lower == -math.inf:
        return "Normal", FAMILIES["normal"].law((mean, sd))
    label = "Shifted lognormal" if given.lower else "Lognormal"
    return label, FAMILIES["shifted_lognormal"].law((mean, sd, given.lower))


def read_back_values(marks: Floats) -> list[str]:
    """Write the quantiles at `READ_BACK` with few digits, but enough to tell them apart."""
    return [number(x, 3, scale=np.diff(marks).min()) for x in marks]


def _read_back(law: Law) -> str:
    low, median, high = read_back_values(law.ppf(READ_BACK))
    return (
        f"Half of the values are below {median}. One in twenty is below {low}, and one in twenty "
        f"above {high}."
    )


def _surprises(law: Law, given: Quantiles) -> list[Note]:
    """Say what follows from the quantiles that their author is unlikely to have meant."""
    notes = []
    negative = float(law.cdf(np.zeros(1))[0])
    if given.lower == -math.inf and given.values[0] > 0 and negative > _NOTABLE_SHARE:
        text = (
            f"One value in {number(1 / negative, 2)} is negative. If none can be, give a minimum "
            "of 0."
        )
        notes.append(Note("negative", text, warning=True))
    low, _, high = law.ppf(READ_BACK)
    if math.sqrt(law.moments()[1]) > high - low:
        rare = listing([number(x, 3) for x in law.ppf(np.array([0.001, 0.999]))])
        text = (
            "The tail is so long that rare values decide the spread: one in 500 lies outside "
            f"{rare}. If that is too far, give closer bounds, or a quantile further out."
        )
        notes.append(Note("heavy_tail", text, warning=True))
    peaks = peaks_needed(ndtri(given.levels), given.values, Axis(given.lower, given.upper))
    if peaks > 1:
        text = (
            f"Any curve that meets these estimates has at least {peaks} peaks. If you expect one, "
            "check the quantiles and the bounds."
        )
        notes.append(Note("peaks", text))
    return notes
