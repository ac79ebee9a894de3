"""Sentences for the user that code can tell apart without reading them."""

from typing import Self


class Note(str):
    """A sentence with a `kind`, which stays the same when the wording changes.

    `warning` marks a note that says a result could mislead.

    Examples
    --------
    >>> note = Note("ties", "Tied values are point masses.")
    >>> note, note.kind
    ('Tied values are point masses.', 'ties')
    """

    kind: str
    warning: bool

    def __new__(cls, kind: str, text: str, *, warning: bool = False) -> Self:
        note = super().__new__(cls, text)
        note.kind, note.warning = kind, bool(warning)  # a numpy flag could not be saved
        return note

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        """For pickling and copying, which would otherwise pass the text alone."""
        return self.kind, str(self)
