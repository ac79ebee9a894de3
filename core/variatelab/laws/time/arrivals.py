"""Arrivals in three layers: a rate over the week, a factor for each day, and gaps on that clock.

Time is counted in days from a Monday's midnight, or in cycles of a simulator's clock. Gaps with a
mean of 1 are added up, and an arrival comes whenever the cumulative rate reaches their sum.
"""

import math
from collections.abc import Callable, Iterator
from itertools import count, repeat

import numpy as np

from variatelab.base.blocks import block_sizes
from variatelab.base.validation import Floats
from variatelab.laws.time.levels import Arma
from variatelab.laws.time.process import Process, walk

FINEST_ZONE = 96  # slots a day: every time zone is a whole number of quarter hours from UTC
_CHUNK = 28  # days whose cumulative rate is worked out at once
_RUN_IN = 60  # gaps that pass before the start at most, so that it is no special moment


class BusyDays(Process):
    """Lognormal factors with mean 1. The logarithm has a `fresh` part and a `lasting` one.

    Each is a standard deviation. The lasting part keeps the share `memory` from day to day.
    """

    def __init__(self, fresh: float, lasting: float, memory: float) -> None:
        self.fresh, self.lasting, self.memory = fresh, lasting, memory

    def run(self, sizes: Iterator[int], rng: np.random.Generator) -> Iterator[Floats]:
        for slow in Arma((self.memory,), ()).scores(sizes, rng):
            logs = self.lasting * slow + self.fresh * rng.standard_normal(slow.size)
            yield np.exp(logs - (self.fresh**2 + self.lasting**2) / 2)


class Stretches(Process):
    """Numbers taken from `values`, in stretches of this mean `length`, scaled to a mean of 1.

    They are the gaps of a record, or the factors of its days if those are many.
    """

    holds_observations = True

    def __init__(self, values: Floats, length: float) -> None:
        self.values, self.length, self.holds_order = values, length, length > 1
        self._scaled = values / values.mean()

    def run(self, sizes: Iterator[int], rng: np.random.Generator) -> Iterator[Floats]:
        return map(self._scaled.take, walk(self.values.size, self.length, sizes, rng))


class ArrivalLaw(Process):
    """`rates` has a row for each weekday, or one in all, with the mean arrivals in each slot.

    With no `days` all days are alike, and with no `gaps` the arrivals are a Poisson process.
    """

    def __init__(
        self, rates: Floats, days: BusyDays | Stretches | None, gaps: Stretches | None
    ) -> None:
        self.rates, self.days, self.gaps = rates, days, gaps
        self.holds_observations = any(each and each.holds_observations for each in (days, gaps))
        self.holds_order = any(each and each.holds_order for each in (days, gaps))

    @property
    def a_day(self) -> float:
        """The mean arrivals a day, over the whole week."""
        return float(self.rates.sum() / len(self.rates))

    def times(
        self, start: float, rng: np.random.Generator, wall: Callable[[Floats], Floats] | None = None
    ) -> Iterator[tuple[int, Floats]]:
        """Yield the arrivals from `start` on, as a day and the times from that day's beginning.

        `wall` gives what the local clock shows at each time, if it is ever put forward or back.
        """
        for_days, for_gaps = (np.random.default_rng(seed) for seed in rng.integers(2**63, size=2))
        gaps = self._gaps(for_gaps)
        due = np.cumsum(next(gaps)) - _RUN_IN * for_gaps.random() * (self.gaps is not None)
        for day, edges, levels in self._cumulative(start, for_days, wall):
            while True:
                first, last = np.searchsorted(due, [0, levels[-1]])
                yield day, np.interp(due[first:last], levels, edges)
                if last < due.size:
                    break
                due = due[-1] + np.cumsum(next(gaps))
            due = due[last:] - levels[-1]

    def _gaps(self, rng: np.random.Generator) -> Iterator[Floats]:
        sizes = block_sizes()
        return self.gaps.run(sizes, rng) if self.gaps else map(rng.standard_exponential, sizes)

    def _cumulative(
        self, start: float, rng: np.random.Generator, wall: Callable[[Floats], Floats] | None
    ) -> Iterator[tuple[int, Floats, Floats]]:
        """Yield a chunk's first day, the edges of its slots from then, and the rate up to each."""
        weekdays, slots = self.rates.shape
        fine = math.lcm(slots, FINEST_ZONE) if wall else slots
        edges = np.arange(_CHUNK * fine + 1) / fine
        middles = (edges[1:] + edges[:-1]) / 2
        busy = self.days.run(repeat(_CHUNK), rng) if self.days else repeat(np.ones(_CHUNK))
        # A local day may begin before or after the chunk's, so the neighbours' factors are kept.
        factors = np.concatenate([next(busy), next(busy)])
        for day in count(math.floor(start), _CHUNK):
            factors = np.append(factors[-2 * _CHUNK :], next(busy))
            clock = wall(day + middles) - day if wall else middles
            days = np.floor(clock).astype(int)
            rates = self.rates[(day + days) % weekdays, ((clock - days) * slots).astype(int)]
            bounds = np.maximum(edges, start - day)
            expected = rates * factors[_CHUNK + days] * (slots * np.diff(bounds))
            yield day, bounds, np.append(0, np.cumsum(expected))
