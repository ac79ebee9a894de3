"""A record of arrivals: when each came, how finely that was written, and when it was watched."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.resolution import grid_step, tally
from variatelab.base.validation import Floats, as_column, as_numbers, as_real
from variatelab.base.wording import number
from variatelab.fitting.univariate.frequencies import as_counts
from variatelab.laws.time.arrivals import FINEST_ZONE
from variatelab.models.clock import MONDAY, WEEKDAYS, Clock

FEWEST = 10  # arrivals
MOST_ARRIVALS = 20_000_000  # which take about 2 GB to fit
MOST_DAYS = 40_000  # 110 years; a longer record comes from a mistyped date
_SHORT_SLOTS = 288  # a day, where all the arrivals come within a few hours
_WEEKS = (7, 168, 10_080, 604_800)  # a simulator's week in days, hours, minutes or seconds
_SHORT = 1 / 6  # of a day
_DAYLONG = 1 - 1e-6
_MONTH = range(28, 32)  # days
_FAR = 28.0  # days, at least, between a stray time and the rest
_STRAYS = 0.01  # of the times at most, at either end
_MINUTE = 1 / 1440
_NUDGE = 1e-9  # days; a time that lies on a slot's edge must not fall before it by rounding


@dataclass(frozen=True, eq=False)
class Record:
    """Sorted `times`, in days from the midnight that starts the record's first week.

    `step` is that to which they are rounded down, or 0. `unseen` holds the start and the end of
    each stretch in which nobody was watching.
    """

    times: Floats
    step: float
    clock: Clock
    origin: int  # that first midnight, in days from the clock's own zero
    missing: int
    unseen: Floats
    are_periods: bool
    strays: Floats  # the times that lie far from all the others, in days from the clock's zero

    @classmethod
    def of(cls, timestamps: ArrayLike, counts: ArrayLike | None, cycle: float | None) -> Self:
        column = as_column(timestamps)
        clock, times = on_the_clock(column, cycle)
        known = ~np.isnan(times)
        sizes = np.ones(times.size) if counts is None else _whole_counts(counts, column)
        missing, total = int(sizes[~known].sum()), int(sizes[known].sum())
        _check_total(total)
        order = np.argsort(times[known], kind="stable")
        periods, sizes = times[known][order], sizes[known][order].astype(int)
        is_stray = _are_strays(periods)
        strays, periods, sizes = periods[is_stray], periods[~is_stray], sizes[~is_stray]
        _check_total(int(sizes.sum()))
        if not 0 < periods[-1] - periods[0] <= MOST_DAYS:
            raise _wrong_span(periods, clock)
        origin = int(periods[0] // clock.weekdays) * clock.weekdays
        step = _step(periods, clock, are_periods=counts is not None)
        lengths = np.full(periods.size, step)
        if are_months := counts is not None and not clock.cycle and step in _MONTH:
            lengths = _dates(periods).days_in_month.to_numpy(float)
        periods = periods - origin + _NUDGE
        # With no period to say so, the watch began and ended half a usual gap beyond the arrivals.
        margin = _NUDGE if counts is not None else _usual_gap(periods, step) / 2
        end = periods[-1] + lengths[-1] + margin
        unseen = np.array([[-np.inf, periods[0] - margin], [end, np.inf]])
        times = periods.repeat(sizes)
        if are_months:  # which differ in length, so each arrival first gets a day of its own month
            days = np.random.default_rng(0).integers(lengths.repeat(sizes).astype(int))
            times, step = np.sort(times + days), 1.0
        return cls(times, step, clock, origin, missing, unseen, counts is not None, strays)

    @property
    def is_coarse(self) -> bool:
        """Whether the times are periods of a quarter of an hour or more, and not a timetable's."""
        if self.step * self._quarter_hours < 1 - 1e-6:
            return False
        return self.step >= _DAYLONG or self.are_periods or bool((np.diff(self.times) == 0).any())

    @property
    def slots(self) -> int:
        """How many parts of a day get a rate of their own."""
        if self.step >= _DAYLONG:
            return 1
        in_a_day = round(1 / self.step) if self.step else math.inf
        usual = self._quarter_hours
        if in_a_day < usual and (self.times[0] * in_a_day) % 1 < 1e-3:
            return int(in_a_day) if math.isclose(in_a_day * self.step, 1) else usual
        is_short = np.ptp(self.times % 1) <= _SHORT and in_a_day >= _SHORT_SLOTS
        return max(usual, _SHORT_SLOTS) if is_short else usual

    @property
    def _quarter_hours(self) -> int:
        """Those of a day, or of a simulator's cycle if that is a week."""
        return FINEST_ZONE * (len(WEEKDAYS) if self.clock.cycle in _WEEKS else 1)

    @property
    def days(self) -> int:
        """The days from the origin to the end of the last week."""
        weekdays = self.clock.weekdays
        return weekdays * int(
            (self.times[-1] + self.step - 2 * _NUDGE * bool(self.step)) // weekdays + 1
        )

    @property
    def watched_days(self) -> int:
        """The length of the watch, with any closed days within it."""
        return max(math.ceil(self.days - self.unseen_before(np.array([self.days]))[0] - 1e-6), 1)

    def tallied(self, slots: int) -> tuple[Floats, Floats]:
        """Return the arrivals in each slot of each day, and the share of it that was watched."""
        size = self.days * slots
        counts = np.bincount((self.times * slots).astype(int).clip(0, size - 1), minlength=size)
        edges = np.arange(size + 1) / slots
        watched = np.diff(edges - self.unseen_before(edges)) * slots
        watched = np.where(watched < 1e-5, 0, watched.clip(max=1))
        return counts.reshape(-1, slots).astype(float), watched.reshape(-1, slots)

    def unseen_before(self, times: Floats) -> Floats:
        """Return how much of the time from the origin up to each of these went unwatched."""
        ends = self.unseen.clip(0, self.days)
        so_far = np.cumsum(np.diff(ends)[:, 0])
        levels = np.column_stack([np.append(0, so_far[:-1]), so_far])
        return np.asarray(np.interp(times, ends.ravel(), levels.ravel()))

    def without(self, stretches: Floats) -> Self:
        """Return the record with more stretches unwatched, and less any arrivals in them."""
        both = np.vstack([self.unseen, stretches])
        starts, ends = both[np.argsort(both[:, 0], kind="stable")].T
        ends = np.maximum.accumulate(ends)
        is_first = np.append(True, starts[1:] > ends[:-1])
        unseen = np.column_stack([starts[is_first], ends[np.append(is_first[1:], True)]])
        is_seen = np.searchsorted(unseen.ravel(), self.times) % 2 == 0
        return replace(self, times=self.times[is_seen], unseen=unseen)

    def before_closing(self) -> Self:
        """Move back by one step the arrivals that are stamped on the stroke of closing.

        Rounding put them there. They would otherwise open a slot in which nobody else ever came.
        """
        if self.are_periods or not 0 < self.step <= _MINUTE:
            return self
        slots = self.slots
        places = (self.times * slots).astype(int)
        on_edge = self.times - places / slots < self.step / 2
        is_late = np.zeros(self.times.size, bool)
        for period in (slots, slots * self.clock.weekdays):
            is_used = np.bincount(places[~on_edge] % period, minlength=period) > 0
            is_late |= on_edge & (np.roll(is_used, 1) & ~is_used)[places % period]
        is_late &= self.times > self.times[0]  # the watch began with the first
        return replace(self, times=np.maximum.accumulate(self.times - self.step * is_late))

    def spread(self) -> Self:
        """Put each arrival at a random place within its step, the same way every time."""
        shifts = (self.step - 2 * _NUDGE) * np.random.default_rng(0).random(self.times.size)
        return replace(self, times=np.sort(self.times + shifts))


def on_the_clock(column: pd.Series, cycle: float | None) -> tuple[Clock, Floats]:
    """Return the kind of clock, and each reading in days from its zero."""
    if column.dtype.kind == "O" and pd.api.types.infer_dtype(column) in ("date", "datetime"):
        column = pd.to_datetime(column)
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    if column.dtype.kind == "M":
        if cycle is not None:
            raise ArgumentError("Timestamps repeat by the week. A cycle is for a numeric clock.")
        stamps = pd.DatetimeIndex(column)
        days = (stamps.tz_localize(None).to_numpy("datetime64[us]") - MONDAY) / np.timedelta64(
            1, "D"
        )
        return Clock.of_zone(stamps.tz), days
    if column.dtype.kind == "O" and pd.api.types.infer_dtype(column) == "string":
        raise DataError(
            "The arrivals are text. Convert them with pandas.to_datetime or read_table."
        )
    if column.dtype.kind == "O" and pd.api.types.infer_dtype(column) == "time":
        raise DataError("The arrivals are times of day. Join each to its date.")
    numbers = as_numbers(column)
    if cycle is None:
        raise DataError(
            "The arrivals are plain numbers. If they are readings of a clock, give the cycle after "
            "which the rate repeats, such as 1440 for a day in minutes. If they are the times "
            "between arrivals, model them as a series."
        )
    if np.isinf(numbers).any():
        raise DataError("Every reading of the clock must be finite.")
    length = as_real("cycle", cycle, 0)
    return Clock(cycle=length), numbers / length


def _are_strays(times: Floats) -> np.ndarray:
    """Mark the few sorted times that are further from the rest than the rest is long."""
    few = max(int(_STRAYS * times.size), 1)
    if times.size < FEWEST:
        return np.zeros(times.size, bool)
    first, last = times[few], times[-few - 1]
    reach = max(last - first, _FAR)
    return np.asarray((times < first - reach) | (times > last + reach))


def _dates(days: Floats) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(MONDAY + np.floor(days + _NUDGE).astype("timedelta64[D]"))


def _whole_counts(counts: ArrayLike, column: pd.Series) -> Floats:
    sizes, are_shares = as_counts(counts, column)
    if are_shares:
        raise DataError("The counts of arrivals must be whole numbers, and some have fractions.")
    return sizes


def _check_total(total: int) -> None:
    if total < FEWEST:
        raise DataError(f"A model needs {FEWEST} arrivals, and the data have {total}.")
    if total > MOST_ARRIVALS:
        raise DataError(f"There are {total:,} arrivals, and the limit is {MOST_ARRIVALS:,}.")


def _wrong_span(periods: Floats, clock: Clock) -> DataError:
    if periods[0] == periods[-1]:
        return DataError("All the arrivals have the same time, so they show no rate.")
    if clock.cycle:
        return DataError(
            f"The readings span {number(periods[-1] - periods[0])} cycles, and the limit is "
            f"{MOST_DAYS:,}. Is the cycle in the clock's unit?"
        )
    first, last = (MONDAY + np.timedelta64(int(day), "D") for day in periods[[0, -1]])
    return DataError(f"The dates run from {str(first)[:10]} to {str(last)[:10]}. Is one mistyped?")


def _step(periods: Floats, clock: Clock, *, are_periods: bool) -> float:
    """Return the length of the periods, or the step to which the times are rounded, in days."""
    distinct = tally(periods)[0]
    if are_periods:
        gaps, times = tally(np.sort(np.diff(distinct).round(9)))
        usual = float(np.median(gaps.repeat(times.astype(int))))
        # Months differ in length, and a table may skip the periods in which nobody came.
        length = usual if usual < 1.15 * gaps[0] else float(gaps[0])
        return length if clock.cycle else round(length * 86_400) / 86_400
    if clock.cycle:
        return min(grid_step(distinct), 1.0) if distinct.size < periods.size else 0.0
    milliseconds = np.round(distinct % 1 * 86_400_000).astype(np.int64)
    step = int(np.gcd.reduce(np.append(milliseconds - milliseconds[0], 86_400_000)))
    return step / 86_400_000 if step >= 1000 else 0.0


def _usual_gap(periods: Floats, step: float) -> float:
    """The mean gap, without the nights. Rounded times already own their whole step."""
    gaps = np.diff(periods)
    return max(min(float(gaps.mean()), float(np.median(gaps)) / math.log(2)) - step, 4 * _NUDGE)
