"""Finding the day in the readings of a simulator's clock, whose unit is not known."""

import numpy as np
from scipy import special

from variatelab.base.validation import Floats

DAYS = {24: "hours", 1440: "minutes", 86_400: "seconds"}
_FEWEST_DAYS, _MOST_DAYS = 3, 40_000
_PARTS = 12  # of a day
_LEVEL = 1e-6  # so that a clock with no days is next to never given some


def likeliest_day(readings: Floats) -> int | None:
    """Return the length of a day in the clock's unit, if the rate clearly repeats after one."""
    pvalues = {day: _flat_pvalue(readings / day) for day in DAYS}
    best = min(pvalues, key=lambda day: (pvalues[day], -day))
    return best if pvalues[best] < _LEVEL else None


def _flat_pvalue(days: Floats) -> float:
    """Test whether the parts of a day differ by more than each does from day to day."""
    days = days - np.floor(days.min())
    whole = int(days.max())  # the last day may be cut short
    if not _FEWEST_DAYS <= whole <= _MOST_DAYS:
        return 1.0
    counts = np.bincount((days * _PARTS).astype(int), minlength=whole * _PARTS)
    roots = np.sqrt(counts[: whole * _PARTS]).reshape(whole, _PARTS)
    roots -= roots.mean(axis=1, keepdims=True)
    between, within = whole * roots.mean(axis=0).var(ddof=1), roots.var(axis=0, ddof=1).mean()
    ratio = between / max(within * _PARTS / (_PARTS - 1), 1e-12)
    return float(special.fdtrc(_PARTS - 1, (_PARTS - 1) * (whole - 1), ratio))
