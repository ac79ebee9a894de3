"""What the tests of randomness share: checks of their input, and their warnings."""

import math
import warnings

import numpy as np

from variatelab.base.errors import DataError, DataWarning
from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number

Notes = list[Note]
FEW_DECIMALS = "few_decimals"  # the kind of the note about rounding
_FEWEST_ROUNDED = 5  # fewer values may well be typed that way
_MOST_DECIMALS = 4  # finer rounding is lost in the noise of a million values
_FLOAT_NOISE = 1e-12


def check_uniforms(values: Floats) -> None:
    if (outside := values[(values < 0) | (values > 1)]).size:
        some = count(outside.size, "value is", "values are")
        scale = ""
        if values.min() >= 0 and is_whole(values):
            digits = len(f"{values.max():.0f}")
            scale = f"If they are groups of random digits, divide them by {10**digits}. "
        raise DataError(
            f"This test is for numbers from 0 to 1, and {some} outside, such as "
            f"{number(outside[0])}. {scale}The runs tests take any numbers."
        )


def rounding_step(values: Floats) -> float:
    """Return 0.01 if no value has more than two decimals, and so on; or 0 if they have many."""
    for decimals in range(_MOST_DECIMALS + 1):
        if _has_at_most(values, decimals):
            return 10.0**-decimals
    return 0.0


def decimals_note(
    values: Floats, decimals: int, consequence: str, *, fewest: int = _FEWEST_ROUNDED
) -> Notes:
    """Say so if no value has more than these decimals."""
    if values.size < fewest or not _has_at_most(values, decimals):
        return []
    text = f"No value has more than {count(decimals, 'decimal')}, so {consequence}."
    return [Note(FEW_DECIMALS, text, warning=True)]


def uneven_note(values: Floats, edges: Floats) -> Notes:
    """Say so if the values are too coarse for each cell to hold its share of the possible ones."""
    if not (step := rounding_step(values)):
        return []
    points = round(1 / step)
    shares, widths = np.histogram(np.arange(points) / points, edges)[0] / points, np.diff(edges)
    added_to_chi_square = values.size * np.sum((shares - widths) ** 2 / widths)
    if added_to_chi_square <= 1:  # as much as one degree of freedom adds
        return []
    consequence = "even perfect ones could not fall as expected"
    return decimals_note(values, round(math.log10(points)), consequence)


def _has_at_most(values: Floats, decimals: int) -> bool:
    return bool(np.abs(values - values.round(decimals)).max() <= _FLOAT_NOISE)


def warn(notes: Notes) -> None:
    """Warn the caller of the public function that calls this."""
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=3)
