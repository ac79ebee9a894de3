"""One thing that was found in a sample."""

from dataclasses import dataclass, field
from typing import Literal

from variatelab.data.offer import Offer


@dataclass(frozen=True)
class Finding:
    """What was found, why it matters to a simulation, and what to do.

    Attributes
    ----------
    kind
        Such as "trend" or "outliers". docs/checking-data.md lists them, and later releases may
        add more.
    level
        "warning" if it can spoil a study, else "note".
    values
        For "outliers", the values in question, should you choose to leave them out.
    offers
        The cures. Each has a `label`, and `settings` to pass to `Input.replace`.
    """

    kind: str
    level: Literal["warning", "note"]
    title: str
    found: str
    why: str
    advice: str
    values: tuple[float, ...] = field(default=(), repr=False)
    offers: tuple[Offer, ...] = field(default=(), repr=False)
    _later: int | None = field(default=None, repr=False)  # where a trend's last period begins

    @property
    def message(self) -> str:
        """The whole finding as a paragraph."""
        return f"{self.found} {self.why} {self.advice}"
