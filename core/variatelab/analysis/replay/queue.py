"""The test bench: one queue, first come first served. Time is in hours from a Monday's midnight."""

from dataclasses import dataclass
from heapq import heappop, heappush

import numpy as np

from variatelab.base.validation import Floats

HOURS = 24  # in a day, and the parts of a simulator's cycle
_ROUNDING = 1e-9  # hours; an end and the next start on one tick of the clock make no wait
MEASURES = ("wait", "waited", "gave_up", "utilisation")


@dataclass(frozen=True, eq=False)
class Demand:
    """Entities in the order of their arrival. One that never gives up has an infinite patience."""

    arrivals: Floats
    services: Floats
    patience: Floats


def offered_waits(demand: Demand, servers: np.ndarray) -> Floats:
    """Return how long each entity must wait for a server, whether or not it stays for so long.

    `servers` repeats hour by hour. One whose shift ends finishes the work in hand.

    Examples
    --------
    >>> three = Demand(np.array([0, 0.25, 0.5]), np.ones(3), np.array([9, 0.5, 9]))
    >>> offered_waits(three, np.array([1])).tolist()
    [0.0, 0.75, 0.5]
    """
    shifts, week = servers.tolist(), servers.size
    most = max(shifts)
    ends: list[float] = []
    starts, turn = [], -np.inf
    columns = (each.tolist() for each in (demand.arrivals, demand.services, demand.patience))
    for arrival, service, patience in zip(*columns, strict=True):
        if arrival > turn:  # nobody overtakes, so each turn comes after the last
            turn = arrival
        while True:
            while ends and ends[0] <= turn:
                heappop(ends)
            hour = int(turn // 1)
            if len(ends) < shifts[hour % week]:
                break
            # If even the largest shift would be fully taken, only an end can help.
            is_an_end_next = ends and (ends[0] < hour + 1 or len(ends) >= most)
            turn = ends[0] if is_an_end_next else hour + 1
        starts.append(turn)
        if turn - arrival <= patience:
            heappush(ends, turn + service)
    return np.asarray(np.array(starts) - demand.arrivals)


@dataclass(frozen=True, eq=False)
class Bench:
    """The `servers` and whether anybody comes, for each hour of a week, and how to group hours."""

    servers: np.ndarray
    is_open: np.ndarray
    by_weekday: bool  # in place of the hour of the day, which dates do not show

    @property
    def groups(self) -> int:
        return self.servers.size // HOURS if self.by_weekday else HOURS

    def group_of(self, hours: Floats) -> np.ndarray:
        return np.asarray(hours // (HOURS if self.by_weekday else 1) % self.groups).astype(int)

    def run(self, demand: Demand) -> Floats:
        """Return the `MEASURES`, with a column for each group and a last one for all."""
        offered = offered_waits(demand, self.servers)
        offered[offered < _ROUNDING] = 0
        stays = offered <= demand.patience
        waits, group = np.minimum(offered, demand.patience), self.group_of(demand.arrivals)
        sums = [np.bincount(group, each, self.groups) for each in (waits, offered > 0, ~stays)]
        sizes = np.bincount(group, minlength=self.groups)
        starts = (demand.arrivals + offered)[stays]
        busy, staffed = self._work(demand.arrivals, starts, starts + demand.services[stays])
        above, below = np.array([*sums, busy]), np.array([sizes, sizes, sizes, staffed])
        above, below = (np.column_stack([each, each.sum(axis=1)]) for each in (above, below))
        return np.asarray(above / np.where(below > 0, below, np.nan))

    def _work(self, arrivals: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """Return the hours worked and those staffed, in the open hours of days with an arrival."""
        hours = (np.unique(arrivals // HOURS)[:, None] * HOURS + np.arange(HOURS)).ravel()
        hours = hours[self.is_open[hours.astype(int) % self.is_open.size]]
        if hours.size:
            hours = hours[(hours + 1 > arrivals[0]) & (hours <= arrivals[-1])]
        worked = [_since(starts, edge) - _since(np.sort(ends), edge) for edge in (hours, hours + 1)]
        staff, group = self.servers[hours.astype(int) % self.servers.size], self.group_of(hours)
        busy, staffed = (np.bincount(group, x, self.groups) for x in (worked[1] - worked[0], staff))
        return busy.astype(float), staffed.astype(float)


def _since(ordered: Floats, moments: Floats) -> Floats:
    """Add up, for each moment, the time that has passed since each of the earlier events."""
    passed = np.searchsorted(ordered, moments)
    return np.asarray(passed * moments - np.append(0, ordered.cumsum())[passed])
