"""The text of an export, and the words that go with it."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Self

from variatelab.base.notes import Note
from variatelab.base.version import release
from variatelab.base.wording import printable, quoted
from variatelab.models.base import ModelBase

_LONGEST_NAME = 200
_WIDTH = 76  # of a comment, after its mark


class Code(str):
    """The text of an export, with what to expect of it.

    Attributes
    ----------
    mean, std
        Of the variates that this code gives. None for several variables and for arrivals.
    distance
        The largest gap between its CDF and the model's, or None as above.
    points
        The size of its table of quantiles, or None if it has no one such table.
    contains_observations
        Whether it lists observed values, or has peaks at them.
    notes
        All that, and any limits, in sentences.
    steps
        How to use it in the tool, in order.
    extension
        The ending for its file's name.
    """

    mean: float | None = None
    std: float | None = None
    distance: float | None = None
    points: int | None = None
    contains_observations: bool
    notes: tuple[Note, ...]
    steps: tuple[str, ...] = ()
    extension: str = "txt"

    def __new__(
        cls, text: str, notes: Iterable[Note] = (), contains_observations: bool = False
    ) -> Self:
        code = super().__new__(cls, text)
        code.notes, code.contains_observations = tuple(notes), contains_observations
        return code


def observations_note(held: Sequence[str], export: str = "It") -> Note:
    """Say what an export holds of the observations, even if that is nothing."""
    if not held:
        return Note("no_observations", f"{export} contains no observations.")
    return Note("observations", f"{export} contains {', and '.join(held)}.")


def comments(model: ModelBase, notes: Sequence[Note], mark: str = "#") -> str:
    """Return the head of a file: where it came from, what the model is, and the notes."""
    # Python looks for an encoding in the first two lines, so a name is kept out of them.
    name = getattr(model, "name", None)
    about = f"Variates like {quoted(name, _LONGEST_NAME)}. " if name else ""
    texts = about + model.introduction(), " ".join(notes)
    # Java reads an escape such as \u000a even in a comment, where it would end the line.
    inert = (printable(text).replace("\\", "/") for text in texts)
    lines = (line for text in inert for line in textwrap.wrap(text, _WIDTH))
    body = "".join(f"{mark} {line}\n" for line in lines)
    return f"{mark} Written by {release()}.\n{mark}\n{body}\n"
