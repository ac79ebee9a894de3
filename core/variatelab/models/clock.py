"""The clock of a model of arrivals: the calendar, perhaps in a time zone, or a simulator's."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import tzinfo
from typing import Self

import numpy as np
import pandas as pd

MONDAY = np.datetime64("2024-01-01", "us")  # where the calendar's days are counted from
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True)
class Clock:
    """A simulator's clock has the length of its `cycle`, which then stands for a day."""

    cycle: float | None = None
    zone: str | None = None

    @classmethod
    def of_zone(cls, zone: tzinfo | None) -> Self:
        """Keep the zone's name, if it has one by which it can be found again."""
        return cls(zone=str(zone) if zone is not None and is_zone(str(zone)) else None)

    @property
    def weekdays(self) -> int:
        """The days after which the rate repeats."""
        return 1 if self.cycle else len(WEEKDAYS)


def is_zone(name: str) -> bool:
    with suppress(KeyError, ValueError, OSError):
        return not name.startswith("dateutil/") and pd.Timestamp(MONDAY, tz=name).tz is not None
    return False
