"""The clock of a model of arrivals: the calendar, perhaps in a time zone, or a simulator's."""

import math
import numbers
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats

MONDAY = np.datetime64("2024-01-01", "us")  # where the calendar's days are counted from
_DAY_OR_MONTH_FIRST = re.compile(r"\s*\d{1,2}[-./ ]\d{1,2}[-./ ]")  # and nothing says which
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY = 86_400  # seconds
_TICKS = DAY * 10**6  # microseconds a day
_FURTHEST = 1e9  # cycles from zero, where a reading still has seven decimals of a cycle


@dataclass(frozen=True)
class Clock:
    """A simulator's clock has the length of its `cycle`, which then stands for a day."""

    cycle: float | None = None
    zone: str | None = None  # of the observations

    @classmethod
    def of_zone(cls, zone: tzinfo | None) -> Self:
        """Keep the zone's name, if it has one by which it can be found again."""
        return cls(zone=str(zone) if zone is not None and is_zone(str(zone)) else None)

    @property
    def weekdays(self) -> int:
        """The days after which the rate repeats."""
        return 1 if self.cycle else len(WEEKDAYS)

    def days_to(self, what: str, moment: Any, *, beside: Any = None) -> float:
        """Return a moment in days from the clock's zero. One with a zone is taken in UTC."""
        if self.cycle:
            if (
                not isinstance(moment, numbers.Real)
                or not abs(float(moment)) < _FURTHEST * self.cycle
            ):
                raise ArgumentError(f"The {what} must be a reading of the clock, not {moment!r}.")
            return float(moment) / self.cycle
        stamp = _timestamp(what, moment)
        if what == "end" and (stamp.tz is None) != (_zone_of(beside) is None):
            raise ArgumentError(
                "Give the start and the end both with a time zone, or both without."
            )
        return float((stamp.as_unit("us").to_datetime64() - MONDAY) / np.timedelta64(1, "D"))

    def wall(self, start: Any) -> Callable[[Floats], Floats] | None:
        """Return the map from UTC to the local clock, if `start` has a zone."""
        if self.cycle or (zone := _zone_of(start)) is None:
            return None

        def local(days: Floats) -> Floats:
            stamps = pd.DatetimeIndex(self.readings(0, days), tz="UTC").tz_convert(
                self.zone or zone
            )
            return np.asarray(
                (stamps.tz_localize(None).to_numpy() - MONDAY) / np.timedelta64(1, "D")
            )

        return local

    def readings(self, day: int, times: Floats) -> NDArray[Any]:
        """Return what the clock shows at these times from the beginning of a day."""
        if self.cycle:
            return (day + times) * self.cycle
        ticks = day * _TICKS + np.round(times * _TICKS).astype(np.int64)
        return np.asarray(MONDAY + ticks.view("timedelta64[us]"))

    def labelled(self, readings: NDArray[Any], start: Any) -> Any:
        """Return timestamps as a DatetimeIndex, in the zone of `start` if it has one."""
        if self.cycle:
            return readings
        stamps, zone = pd.DatetimeIndex(readings), _zone_of(start)
        return stamps if zone is None else stamps.tz_localize("UTC").tz_convert(zone)

    def in_words(self, time: float) -> str:
        """Write a time, from 0 to 1, within a day."""
        if self.cycle:
            return f"{time * self.cycle:,.4g}" if self.cycle < 1e4 else f"{time * self.cycle:,.0f}"
        hour, minute = divmod(math.floor(time * 1440 + 0.5), 60)
        return f"{hour:02}:{minute:02}"


def is_zone(name: str) -> bool:
    with suppress(KeyError, ValueError, OSError):
        return not name.startswith("dateutil/") and pd.Timestamp(MONDAY, tz=name).tz is not None
    return False


def _zone_of(start: Any) -> tzinfo | None:
    return None if start is None else _timestamp("start", start).tz


def _timestamp(what: str, moment: Any) -> pd.Timestamp:
    if isinstance(moment, str) and _DAY_OR_MONTH_FIRST.match(moment):
        raise ArgumentError(
            f'Write the {what} with its year first, as in "2026-06-01"; not {moment!r}.'
        )
    with suppress(TypeError, ValueError, OverflowError):
        stamp: pd.Timestamp = pd.Timestamp(moment)
        if not isinstance(moment, numbers.Number) and not pd.isna(stamp):
            return stamp
    raise ArgumentError(f'The {what} must be a timestamp, such as "2026-03-02"; not {moment!r}.')
