"""Arrivals that have a date but no time can be judged only as counts a day."""

import numpy as np
import pandas as pd

from variatelab.analysis.findings.finding import Finding
from variatelab.analysis.findings.order import FEWEST, examine_order
from variatelab.base.order import autocorrelations
from variatelab.base.wording import count, listing, number
from variatelab.data.logs.days import daily_counts
from variatelab.data.offer import Offer

_LEAST_SHARED = 0.25  # Of the rows share their date with the one before. Fewer leave useful gaps.


def are_daily(timestamps: pd.Series) -> bool:
    """Say whether these are dates with no time, of which many are the same."""
    known = timestamps.dropna()
    if known.empty or not (known == known.dt.normalize()).all():
        return False
    return 1 < known.nunique() <= (1 - _LEAST_SHARED) * len(known)


def daily_finding(timestamps: pd.Series) -> Finding:
    counts = daily_counts(timestamps.dt.tz_localize(None))[0].to_numpy()
    found = (
        f"The dates have no times, so they are checked as counts: {number(counts.mean(), 3)} a "
        f"day, on {count(counts.size, 'open day')}."
    )
    patterns = _patterns(counts) if counts.size >= FEWEST and np.ptp(counts) > 0 else []
    if patterns:
        found += f" The daily counts {listing(patterns)}."
    return Finding(
        "daily_counts",
        "warning",
        "The daily counts are not independent" if patterns else "The rows have dates but no times",
        found,
        "The gaps between dates are whole days, and mostly 0, so they say little about arrivals.",
        "Model the arrivals over time, or the number of rows a day.",
        offers=(Offer("Model the rows a day", {"per_day": True, "skip_breaks": None}),),
    )


def _patterns(counts: np.ndarray) -> list[str]:
    tests, patterns = examine_order(counts), []
    if tests.alarmed("lag 1"):
        figure = f"{autocorrelations(counts, 1)[0]:.2f}".replace("-", "−")
        patterns.append(f"have a correlation of {figure} from one day to the next")
    elif tests.alarmed("all lags"):
        patterns.append(f"are alike {np.argmax(tests.correlations) + 1} open days apart")
    if tests.alarmed("trend"):
        third = counts.size // 3
        first, last = counts[:third].mean(), counts[-third:].mean()
        patterns.append(
            f"{'rise' if last > first else 'fall'} from {number(first, 3)} in the first third to "
            f"{number(last, 3)} in the last"
        )
    return patterns
