"""Observed and generated arrivals, counted on the same periods."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from variatelab.base.validation import Floats
from variatelab.fitting.time.arrivals.layers import Layers
from variatelab.laws.time.arrivals import ArrivalLaw

_GENERATED_DAYS, _MOST_GENERATED = 3640, 1_000_000  # ten years, unless they hold more arrivals
_SHORT = 6  # open hours, below which periods are quarters of an hour
_WATCHED = 0.75  # the share of a period, or of a day's arrivals, that makes its count comparable
BAND = (0.05, 0.95)


@dataclass(frozen=True, eq=False)
class Counts:
    """Arrays with a row a day, from a Monday, and a column a period. Unwatched ones are NaN."""

    observed: Floats
    generated: Floats
    expected: Floats  # a row for each weekday

    @classmethod
    def of(cls, layers: Layers, law: ArrivalLaw, seed: int) -> Self:
        weekdays, slots = law.rates.shape
        periods = math.gcd(slots, 96 if 24 * law.rates.any(axis=0).mean() < _SHORT else 24)
        counts, watched = layers.record.tallied(periods)
        observed = np.where(watched >= _WATCHED, counts, np.nan)
        expected = law.rates.reshape(weekdays, periods, -1).sum(axis=2)
        weeks = int(np.clip(_MOST_GENERATED / law.a_day, 1, _GENERATED_DAYS) // weekdays) or 1
        generated = np.zeros(weeks * weekdays * periods)
        for day, times in law.times(0, np.random.default_rng(seed)):
            places = ((day + times) * periods).astype(int)
            generated += np.bincount(places[places < generated.size], minlength=generated.size)
            if day * periods >= generated.size or places.max(initial=0) >= generated.size:
                break
        return cls(observed, generated.reshape(-1, periods), expected)

    @property
    def periods(self) -> int:
        return int(self.expected.shape[1])

    def by_weekday(self, counts: Floats) -> Floats:
        """Return the counts with an axis each for weeks, weekdays and periods."""
        return counts.reshape(-1, *self.expected.shape)

    def means(self, counts: Floats) -> Floats:
        """Return the mean in each period of each weekday, or NaN if it was never watched."""
        weeks = self.by_weekday(counts)
        seen = np.sum(~np.isnan(weeks), axis=0)
        return np.asarray(np.nansum(weeks, axis=0) / np.where(seen > 0, seen, np.nan))

    def band(self) -> tuple[Floats, Floats]:
        """Return the range that holds nine in ten of the generated counts of each period."""
        low, high = np.quantile(self.by_weekday(self.generated), BAND, axis=0)
        return low, high

    def daily_totals(self, counts: Floats) -> tuple[np.ndarray, Floats]:
        """Return the weekday and the total of each open day that was watched nearly whole."""
        expected = np.resize(self.expected, counts.shape)
        due = np.sum(expected * ~np.isnan(counts), axis=1)
        days = np.flatnonzero((due > 0) & (due >= _WATCHED * expected.sum(axis=1)))
        return days % len(self.expected), np.nansum(counts[days], axis=1)
