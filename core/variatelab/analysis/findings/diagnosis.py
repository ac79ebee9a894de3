"""All the checks on a sample, in order of importance."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.analysis.findings.arrivals import Watch, closure_finding, rate_finding
from variatelab.analysis.findings.daily import are_daily, daily_finding
from variatelab.analysis.findings.finding import Finding
from variatelab.analysis.findings.order import FEWEST, order_findings
from variatelab.analysis.findings.values import value_findings
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, as_column, as_sample
from variatelab.base.wording import number

_INSTEAD_OF_TESTS = ("daily_counts", "frequency_table", "summaries", "clock")


def diagnose(data: ArrayLike, *, timestamps: ArrayLike | None = None) -> list[Finding]:
    """Return what could spoil a simulation built on `data`, the most important first.

    Parameters
    ----------
    data
        Numbers in the order they were recorded, or timestamps, which stand for the seconds
        between them.
    timestamps
        When `data` are times between arrivals: the arrivals, for their closures and their rate
        over the day. Dates with no time are checked as counts a day.

    Notes
    -----
    About 5% of independent samples get a finding of dependence or a trend.

    Examples
    --------
    >>> from variatelab import example
    >>> diagnose(example("geyser").values("duration"))[0].found
    'A high value tends to be followed by a low one: neighbours have a correlation of −0.66.'
    """
    column = as_column(data)
    arrivals = None if timestamps is None else as_column(timestamps)
    if arrivals is not None and arrivals.dtype.kind != "M":
        raise ArgumentError("timestamps must be dates and times, as pandas.to_datetime gives them.")
    if column.dtype.kind == "M":
        arrivals = column
        column = pd.to_timedelta(column.dropna().sort_values().diff().iloc[1:]).dt.total_seconds()
    values, missing = as_sample(column)
    if arrivals is None:
        return by_importance(order_findings(values) + value_findings(values, missing))
    if are_daily(arrivals):
        return [daily_finding(arrivals)]
    watch = Watch.of(arrivals)
    closures, rates = closure_finding(watch, values.size), rate_finding(watch)
    found = order_findings(values) + value_findings(values, missing + int(arrivals.isna().sum()))
    if closures:  # they are the far values, and are not to be kept
        found = [finding for finding in found if finding.kind != "outliers"]
    return by_importance([*filter(None, [closures, rates]), *found])


def by_importance(findings: list[Finding]) -> list[Finding]:
    # A code among the values spoils every other finding, so it is to be cured first.
    return sorted(findings, key=lambda each: (each.level != "warning", each.kind != "placeholder"))


def order_finding(findings: list[Finding]) -> Finding | None:
    """Return the most important finding about the order of the values."""
    return next((f for f in findings if f.kind in ("sorted", "trend", "autocorrelation")), None)


def has_order(findings: list[Finding]) -> bool:
    """Say whether the order of the values was tested."""
    return not any(
        each.kind in ("frequencies", "cut_short")
        or (each.kind in _INSTEAD_OF_TESTS and each.level == "warning")
        for each in findings
    )


def independence_verdict(findings: list[Finding], size: int) -> str | None:
    """Say that the order raised no alarm, or could not be tested; None if a finding covers it."""
    if not has_order(findings) or order_finding(findings):
        return None
    if size < FEWEST:
        return f"With fewer than {FEWEST} values, independence cannot be tested."
    return "No sign of dependence, a trend or a change of level."


def summary(values: Floats) -> dict[str, str]:
    """Return the figures that introduce a sample, written with the digits that matter."""
    least, first, median, third, most = np.quantile(values, [0, 0.25, 0.5, 0.75, 1]).tolist()
    spread = float(values.std(ddof=1))
    figures = {
        "Mean": float(values.mean()),
        "Standard deviation": spread,
        "Smallest": least,
        "Lower quartile": first,
        "Median": median,
        "Upper quartile": third,
        "Largest": most,
    }
    return {label: number(figure, scale=spread) for label, figure in figures.items()}
