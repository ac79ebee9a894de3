"""Telling short opening hours from the sittings of an observer who comes and goes."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.data.logs.breaks import SITTINGS, find_closures
from variatelab.fitting.time.arrivals.record import Record
from variatelab.models.clock import MONDAY, WEEKDAYS

_MOSTLY = 0.7  # of the sittings, which allows for holidays
_GAPS_LATE, _SLACK = 4, 1 / 144  # the first arrival may be so many gaps, and ten minutes, late
_FEWEST_ALIKE = 3  # sittings, before the same hours are more than chance


def in_sittings(record: Record) -> Record:
    """Leave out the time between sittings, unless they keep hours as a place does."""
    if record.clock.cycle:
        return record
    times = record.times
    closures = find_closures(MONDAY + (times * 86_400e6).astype("timedelta64[us]"))
    if set(closures.kinds) != {SITTINGS}:
        return record
    gap = float(np.diff(times)[~closures.across].mean())
    before, after = times[:-1][closures.across], times[1:][closures.across]
    sittings = np.column_stack([np.append(times[0], after), np.append(before, times[-1])])
    leeway = _GAPS_LATE * gap + _SLACK
    if _come_weekly(sittings, leeway):
        return record
    if _keep_hours(sittings, leeway):  # then only the days between them went unwatched
        stretches = np.column_stack([np.floor(before) + 1, np.floor(after)])
    else:
        stretches = np.column_stack([before + max(gap, record.step), after - gap])
    return record.without(stretches[stretches[:, 1] > stretches[:, 0]])


def _come_weekly(sittings: Floats, leeway: float) -> bool:
    """Tell whether most are repeated a week later, of those that the record could show."""
    later = sittings + len(WEEKDAYS)
    later = later[later[:, 0] - leeway <= sittings[-1, 0]]
    if len(later) < _FEWEST_ALIKE - 1:
        return False
    nearest = sittings[np.searchsorted(sittings[:, 0], later[:, 0] - leeway)]
    return bool(np.mean(np.abs(nearest - later).max(axis=1) < leeway) >= _MOSTLY)


def _keep_hours(sittings: Floats, leeway: float) -> bool:
    hours = sittings - np.floor(sittings[:, :1])
    is_usual = np.abs(hours - np.median(hours, axis=0)).max(axis=1) < leeway
    return len(sittings) >= _FEWEST_ALIKE and bool(is_usual.mean() >= _MOSTLY)
