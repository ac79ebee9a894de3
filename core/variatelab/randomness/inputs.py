"""What the tests of randomness share: checks of their input, and their warnings."""

import warnings

import numpy as np

from variatelab.base.errors import DataError, DataWarning
from variatelab.base.notes import Note
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number

Notes = list[Note]
_FEWEST_ROUNDED = 5  # fewer values may well be typed that way


def check_uniforms(values: Floats) -> None:
    if (outside := values[(values < 0) | (values > 1)]).size:
        some = count(outside.size, "value is", "values are")
        raise DataError(
            f"This test is for numbers from 0 to 1, and {some} outside, such as "
            f"{number(outside[0])}. The runs test takes any numbers."
        )


def decimals_note(values: Floats, decimals: int, consequence: str) -> Notes:
    """Say so if no value has more than these decimals."""
    if values.size < _FEWEST_ROUNDED or np.abs(values - values.round(decimals)).max() > 1e-12:
        return []
    text = f"No value has more than {count(decimals, 'decimal')}, so {consequence}."
    return [Note("few_decimals", text, warning=True)]


def warn(notes: Notes) -> None:
    """Warn the caller of the public function that calls this."""
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=3)
