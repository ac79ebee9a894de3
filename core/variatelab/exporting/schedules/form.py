"""What defines a tool's form of schedule."""

from collections.abc import Callable
from dataclasses import dataclass

from variatelab.exporting.schedules.rates import Rates

Written = tuple[str, list[str]]  # the text, and the steps to enter it


@dataclass(frozen=True)
class Form:
    """`write` also takes the name of the arrivals. With no `comment` mark, its text is a table."""

    label: str
    write: Callable[[Rates, str | None], Written]
    extension: str = "txt"
    comment: str | None = None
