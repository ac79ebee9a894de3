"""Setting our estimates beside the printed figures, and saying whether they agree."""

import csv
import math
from collections.abc import Mapping
from importlib.resources import files

import pandas as pd
from scipy import special

from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.expectations import Expectation, Published, unchecked
from variatelab.teaching.papers.study import Cell
from variatelab.teaching.papers.summaries import Estimate, Events

AGREES = "agrees"
KNOWN = "known mismatch"
DIFFERS = "differs"
UNDECIDED = "too few to tell"
UNCHECKED = "cannot be checked"
OURS_ONLY = "ours only"
PUBLISHED_KERNEL = "gaussian"
FIGURES = "published", "published_se", "ours", "se", "low", "high"

DIGITS = 6  # significant ones, that a table keeps of each figure
_CHANCE = 0.001  # that a short run's noise alone puts a cell outside its range
_OTHER_KERNEL = unchecked("The published figure is for the Gaussian kernel.")


def printed(name: str) -> dict[Cell, Published]:
    """Read a study's figures. A file has a column a method, and standard errors in brackets."""
    text = (files("variatelab.teaching.papers") / "published" / f"{name}.csv").read_text("utf-8")
    figures = {}
    for row in csv.DictReader(text.splitlines()):
        case, n, measure = (row.pop(key) for key in ("case", "n", "measure"))
        for method, figure in row.items():
            if figure:
                numbers = map(float, figure.rstrip(")").split("("))
                figures[Cell(case, int(n) if n else None, measure, method)] = Published(*numbers)
    return figures


def judged(
    name: str, estimates: Mapping[Cell, Estimate], replications: int, seed: int, kernel: str
) -> pd.DataFrame:
    """Return a study's table, with a row a cell."""
    study = STUDIES[name]
    figures = printed(name) if study.expect else {}
    # A run below full size has noise for which the tolerances do not allow.
    extra_noise = math.sqrt(max(1 - replications / study.replications, 0))
    widening = extra_noise * float(special.stdtrit(replications - 1, 1 - _CHANCE / 2))
    rows = []
    for cell, estimate in estimates.items():
        ours, se = map(_rounded, estimate)
        published, expected = figures.get(cell, Published(math.nan)), Expectation()
        if study.expect and cell in figures:
            changed = kernel != PUBLISHED_KERNEL and cell.method in ("kde", "kdevc")
            expected = _OTHER_KERNEL if changed else study.expect(cell, published)
        margin = widening * se
        if isinstance(summary := study.summaries.get(cell.measure), Events) and cell in figures:
            # A short run that sees too few rare events also understates its own error.
            margin = widening * max(se, summary.noise(published.value, replications))
        low, high = _rounded(expected.low - margin), _rounded(expected.high + margin)
        agrees = None if math.isnan(low) else low <= ours <= high
        verdict = _verdict(agrees, expected, margin > 0) if cell in figures else OURS_ONLY
        agrees = None if verdict == UNDECIDED else agrees
        rows.append((*cell, *published, ours, se, low, high, agrees, verdict, expected.reason))
    columns = [*Cell._fields, *FIGURES, "agrees", "verdict", "reason"]
    table = pd.DataFrame(rows, columns=columns)
    table = table.astype({"n": "Int64", "agrees": "boolean"})
    table = table.assign(replications=replications, seed=seed)
    return table.assign(kernel=kernel) if study.takes_kernel else table


def _verdict(agrees: bool | None, expected: Expectation, widened: bool) -> str:
    if agrees is None:
        return UNCHECKED
    if expected.reproduces:
        return AGREES if agrees else DIFFERS
    if not agrees:
        return KNOWN
    return UNDECIDED if widened else AGREES


def _rounded(value: float) -> float:
    """Keep the digits that mean something, so that a table and its CSV are the same."""
    return float(f"{value:.{DIGITS}g}")
