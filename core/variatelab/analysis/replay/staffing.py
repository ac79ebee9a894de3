"""The servers in each hour of the week: as the user gives them, or as the log shows them."""

from typing import Any

import numpy as np
import pandas as pd

from variatelab.analysis.replay.queue import HOURS, Demand
from variatelab.analysis.replay.record import Logged, Recorded
from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_floats
from variatelab.models.clock import WEEKDAYS, Clock

MOST_SERVERS = 1_000_000
_LONG_SERVICE = 4.0  # hours; such work spans the shifts, so the servers are taken to be constant
_REAL_WAIT = 0.1  # of a mean service; a shorter one may be only the ringing of a telephone
_FEWEST_SEEN = 5  # waits in an hour, from which it shows its own servers
_FEWEST_AN_HOUR = 20  # arrivals; staffing that follows fewer would follow their luck
_SERVED_AT_ONCE = 0.8  # about this share, where nothing shows the staffing
_MOST_OVERLAPS = 0.9  # of the starts after a wait; the others may follow a change of shift
_ROUNDING = 1e-7  # hours; an end and the next start on one clock tick do not overlap


def as_servers(given: Any, weekdays: int) -> np.ndarray:
    """Take one number, one for each hour, or a table such as `Replay.servers`."""
    servers = as_floats(
        "The servers", given.T if isinstance(given, pd.DataFrame) else given
    ).ravel()
    sizes = sorted({1, HOURS, weekdays * HOURS})
    if servers.size not in sizes:
        week = (
            f", or {weekdays * HOURS} for the hours of a week from Monday" if weekdays > 1 else ""
        )
        raise ArgumentError(
            f"Give one number of servers, or {HOURS} for the hours of a day{week}; not "
            f"{servers.size}."
        )
    if not ((servers >= 0) & (servers <= MOST_SERVERS) & (servers % 1 == 0)).all():
        raise ArgumentError(f"The servers must be whole numbers from 0 to {MOST_SERVERS:,}.")
    if not servers.any():
        raise ArgumentError("Some hour needs a server, or nobody would ever be served.")
    return np.resize(servers, weekdays * HOURS).astype(int)


def as_table(servers: np.ndarray, clock: Clock) -> pd.DataFrame:
    starts = pd.Index([clock.in_words(hour / HOURS) for hour in range(HOURS)], name="from")
    columns = ["servers"] if clock.cycle else list(WEEKDAYS)
    return pd.DataFrame(servers.reshape(-1, HOURS).T, starts, columns)


def inferred(log: Logged, recorded: Recorded | None, week: int) -> tuple[np.ndarray, Note]:
    """Return the servers for each of the `week`'s hours, and a note on how they were found."""
    demand = log.demand(np.random.default_rng(0))
    period = _period(demand, log.step, week)
    shown = _from_starts(log, recorded, period) if recorded else None
    if shown is not None:
        text = (
            "The staffing is inferred from the log: whenever somebody's wait ended, all the "
            "servers on duty were busy."
        )
        return np.resize(shown, week), Note("staffing", text)
    text = (
        "The log does not show the staffing, so it is assumed: enough to serve about four in "
        "five arrivals at once. Give your own to check the waits that matter to you."
    )
    return np.resize(_enough(demand, period), week), Note("assumed_staffing", text)


def _period(demand: Demand, step: float, week: int) -> int:
    """Return the hours after which the staffing repeats: a week, a day, or 1 if it is constant."""
    if demand.services.mean() > _LONG_SERVICE or step * HOURS > 1:
        return 1
    for period in (week, HOURS):
        if demand.arrivals.size >= _FEWEST_AN_HOUR * np.unique(demand.arrivals // 1 % period).size:
            return period
    return 1


def _from_starts(log: Logged, recorded: Recorded, week: int) -> np.ndarray | None:
    rows, queueing = log.rows, log.queueing
    values = {name: rows.columns[name].values for name in queueing.hours_in}
    services = queueing.demand(rows.days, values).services
    starts = HOURS * rows.days + recorded.until_service
    served = ~np.isnan(starts + services)
    starts, services = starts[served], services[served]
    if log.step * HOURS > services.mean() or not served.any():  # too coarse to tell what overlapped
        return None
    waited = recorded.waits[served] > _REAL_WAIT * services.mean()
    if waited.sum() < _FEWEST_SEEN:
        return None
    overlap = _overlap(starts[waited], starts + services)
    after = _in_service(starts, services, overlap)
    # On a coarse clock the queue may clear within the tick, so a wait shows more just before it.
    before = _serving_before(starts, services, overlap)
    busy = pd.Series(np.where(waited, np.maximum(before, after), after))
    hour = (starts // 1 % week).astype(int)

    def typical(cell: np.ndarray) -> pd.Series:
        after_waits = busy[waited].groupby(cell[waited])
        return pd.Series(after_waits.median()[after_waits.size() >= _FEWEST_SEEN].round())

    # An hour with few waits takes the figure of that hour on all days, if it ever had so many busy.
    most = busy.groupby(hour).max()
    usual = typical(hour % HOURS).reindex(most.index % HOURS).set_axis(most.index)
    return _around_the_week(typical(hour).combine_first(most.clip(upper=usual)), week)


def _enough(demand: Demand, week: int) -> np.ndarray:
    """Staff for what arrivals would find in service if nobody ever had to wait."""
    busy = pd.Series(_in_service(demand.arrivals, demand.services))
    hour = (demand.arrivals // 1 % week).astype(int)
    return _around_the_week(busy.groupby(hour).quantile(_SERVED_AT_ONCE, "higher"), week)


def _overlap(handovers: Floats, ends: Floats) -> float:
    """Return how far rounding puts an end after the start that it made room for."""
    ends = np.sort(ends)
    nearest = ends[np.searchsorted((ends[1:] + ends[:-1]) / 2, handovers)]
    return max(float(np.quantile(nearest - handovers, _MOST_OVERLAPS)), 0)


def _in_service(starts: Floats, services: Floats, overlap: float = 0) -> np.ndarray:
    """Count those in service just after each start, with the one who starts."""
    moments = starts + overlap + _ROUNDING
    begun, ended = (np.searchsorted(np.sort(x), moments) for x in (starts, starts + services))
    return np.asarray(np.maximum(begun - ended, 1))


def _serving_before(starts: Floats, services: Floats, overlap: float) -> np.ndarray:
    """Count those in service just before each start."""
    begun = np.searchsorted(np.sort(starts), starts - _ROUNDING)
    ended = np.searchsorted(np.sort(starts + services), starts + overlap - _ROUNDING)
    return np.asarray(begun - ended)


def _around_the_week(known: pd.Series, week: int) -> np.ndarray:
    """After closing, the last shift stays until the queue is cleared."""
    return np.asarray(known.reindex(range(week)).ffill().fillna(known.iloc[-1]).to_numpy(int))
