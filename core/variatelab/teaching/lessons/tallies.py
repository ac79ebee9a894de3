"""Tables of counts as a student types them, and the cells that values fall into."""

import itertools
import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number, quoted
from variatelab.teaching.lessons import typed

MOST_CELLS = 200
_MOST_COUNTED = 10**6  # in all, where a table is turned back into its values
_NUMBER = r"-?(?:\d{1,30}\.?\d*|\.\d+)"
_BOUNDS = (
    rf"(?P<low>{_NUMBER})(?:[-–](?P<high>{_NUMBER}))",
    rf"(?P<low>{_NUMBER})\+",
    rf"(?:(?:>=|≥)|(?P<open>>))(?P<low>{_NUMBER})",
    rf"(?:(?:<=|≤)|(?P<open><))(?P<high>{_NUMBER})",
)
# Other ways to write a cell, and the way that each stands for.
_SPELLINGS = {
    rf"[\[(]\s*({_NUMBER})\s*[,;]\s*({_NUMBER})\s*[\])]": r"\1-\2",
    r"(?<=\d)\s+(?:or|and)\s+(?:more|over|above)\b": "+",
    rf"({_NUMBER})\s+(?:or|and)\s+(?:less|fewer|under|below)\b": r"<=\1",
    r"\b(?:over|above|more than)\s+(?=[-\d.])": ">",
    r"\b(?:under|below|less than|fewer than)\s+(?=[-\d.])": "<",
    r"(?<=[<>=≤≥])\s+(?=[-\d.])": "",
    r"(?<=\d)\s+(?:[-–]|to)\s+(?=[-\d.])": "-",
}
_NOTABLE_TAIL = 3  # expected values; a tail with fewer joins the outer cell, as textbooks have it
_FLOAT_NOISE = 1e-9  # of a cell's width: a typed 0.3 lies on the edge 3 × 0.1
_WAYS = "Write a cell as 3, 10-20, 5+, >5 or <5."


@dataclass(frozen=True, eq=False)
class Tally:
    """Named cells in their order, and the count in each."""

    labels: list[str]
    counts: Floats

    def values(self) -> Floats:
        """Return the observations, if each cell is one number."""
        if vague := [label for label in self.labels if not re.fullmatch(_NUMBER, label)]:
            raise DataError(
                f"Fitting needs the values themselves, and the cell {quoted(vague[0])} is not one "
                "value. State the distribution, and how many of its parameters were estimated."
            )
        if self.counts.sum() > _MOST_COUNTED:
            raise DataError(
                f"A distribution can be fitted here to at most {_MOST_COUNTED:,} values."
            )
        return np.repeat(np.array(self.labels, float), self.counts.astype(int))


def typed_tally(cells: str, counts: str) -> Tally:
    """Read the names of the cells, which are 1, 2, 3 and so on if left out, and their counts."""
    amounts = typed.numbers(counts, "The counts")
    if (odd := amounts[(amounts < 0) | (amounts != amounts.round())]).size:
        raise DataError(f"A count is a whole number from 0 up, and cannot be {odd[0]:g}.")
    if not amounts.any():
        raise DataError("Every count is 0, so there is nothing to test.")
    joined = cells.replace("−", "-")
    for spelling, plain in _SPELLINGS.items():
        joined = re.sub(spelling, plain, joined, flags=re.IGNORECASE)
    labels = [word for word in re.split(r"[\s,;]+", joined) if word]
    labels = labels or [str(place + 1) for place in range(amounts.size)]
    if len(labels) != amounts.size:
        raise DataError(
            f"There are {count(len(labels), 'cell')} and {count(amounts.size, 'count')}. Each "
            f"cell needs one count, and a name with no space or comma in it. {_WAYS}"
        )
    if len(set(labels)) < len(labels):
        raise DataError(f"The cell {quoted(max(labels, key=labels.count))} is named twice.")
    return Tally(labels, amounts)


def of_outcomes(values: Floats, outcomes: Floats | None) -> Tally:
    """Count each outcome. By default they are the whole numbers that the values span."""
    if outcomes is None:
        if not is_whole(values) or np.ptp(values) >= MOST_CELLS:
            raise DataError(
                f"The values are not whole numbers within a span of {MOST_CELLS}. List the "
                "possible values, or state a continuous distribution such as the uniform."
            )
        outcomes = np.arange(values.min(), values.max() + 1)
    if np.unique(outcomes).size < outcomes.size:
        raise ArgumentError("Each possible value may be listed only once.")
    if (others := values[~np.isin(values, outcomes)]).size:
        some = count(others.size, "value is", "values are")
        raise DataError(f"{some} not among the possible ones, such as {number(others[0], 10)}.")
    counts = np.array([np.sum(values == outcome) for outcome in outcomes], float)
    return Tally([number(outcome, 10) for outcome in outcomes], counts)


def of_cells(values: Floats, law: Any, cells: int, *, equal_width: bool) -> tuple[Tally, Floats]:
    """Count exact values in cells that are closed on the left. Return their probabilities too.

    Cells of equal width span the law if it has two ends, and otherwise the values.
    """
    if equal_width:
        ends = np.asarray(law.ppf([0, 1]), float)
        low, high = ends if np.isfinite(ends).all() else (values.min(), values.max())
        inner = np.unique(np.linspace(low, high, cells + 1)[1:-1])
    else:
        inner = np.unique(law.ppf(np.arange(1, cells) / cells))
    nudge = _FLOAT_NOISE * (np.diff(inner).min() if inner.size > 1 else abs(inner[0]))
    places = np.searchsorted(inner - nudge, values, "right")
    names = [number(edge, scale=float(np.ptp(inner)) / cells) for edge in inner]
    labels = [f"< {names[0]}", *map(" to ".join, itertools.pairwise(names)), f"≥ {names[-1]}"]
    tally = Tally(labels, np.bincount(places, minlength=inner.size + 1).astype(float))
    return tally, _chances(law, inner)


def under_law(tally: Tally, law: Any, minimum: float, *, discrete: bool) -> tuple[Tally, Floats]:
    """Return the probability of each cell of a typed table.

    Values that the table skips get a cell with a count of 0. So does a tail that it leaves out,
    unless that expects so little that the outer cell can take it.
    """
    lows, highs = np.array([_bounds(label, discrete=discrete) for label in tally.labels]).T
    gaps = lows[1:] - highs[:-1]
    if (wrong := np.flatnonzero(gaps < 1 if discrete else gaps < 0)).size:
        one, other = map(quoted, tally.labels[wrong[0] : wrong[0] + 2])
        raise DataError(f"The cells must rise and not overlap, but {other} follows {one}.")
    if not gaps.size:
        raise DataError("A test needs at least two cells.")
    if not discrete and not np.allclose(gaps, gaps[0]):
        raise DataError(
            "The cells leave uneven gaps, so it is unclear where each ends. Write them as "
            "classes that meet, such as 0-5 5-10 10-20, and give an empty one a count of 0."
        )
    # Cells such as 10-19 and 20-29 hold rounded values, and meet halfway.
    half = 0.5 if discrete else gaps[0] / 2
    labels, counts, edges = list(tally.labels), list(tally.counts), [lows[0] - half, *highs + half]
    for place in np.flatnonzero(discrete & (gaps > 1))[::-1] + 1:
        first, last = highs[place - 1] + 1, lows[place] - 1
        labels.insert(place, f"{first:g}" if first == last else f"{first:g}–{last:g}")
        counts.insert(place, 0)
        edges.insert(place + 1, last + half)

    below, above = float(law.cdf(edges[0])), 1 - float(law.cdf(edges[-1]))
    notable = max(minimum, _NOTABLE_TAIL) / tally.counts.sum()
    if below >= notable:
        labels, counts, edges = ["", *labels], [0, *counts], [-math.inf, *edges]
    if above >= notable:
        labels, counts, edges = [*labels, ""], [*counts, 0], [*edges, math.inf]
    if below:
        labels[0] = f"≤ {edges[1] - half:g}" if discrete else f"< {edges[1]:g}"
    if above:
        labels[-1] = f"≥ {edges[-2] + half:g}" if discrete else f"≥ {edges[-2]:g}"
    return Tally(labels, np.array(counts, float)), _chances(law, np.array(edges[1:-1]))


def cells_beyond(tally: Tally, lowest: float, highest: float, *, discrete: bool) -> list[str]:
    """Return the cells that hold something, though they lie wholly beyond these ends."""
    held = [label for label, amount in zip(tally.labels, tally.counts, strict=True) if amount]
    spans = {label: _bounds(label, discrete=discrete) for label in held}
    beyond = []
    for label, (low, high) in spans.items():
        only_touches = not discrete and low < high and (high == lowest or low == highest)
        if high < lowest or low > highest or only_touches:
            beyond.append(label)
    return beyond


def _chances(law: Any, inner_edges: Floats) -> Floats:
    """A far tail may round to 0, which would make it impossible."""
    chances = np.diff(law.cdf(inner_edges), prepend=0, append=1)
    return np.asarray(np.maximum(chances, np.finfo(float).tiny))


def _bounds(label: str, *, discrete: bool) -> tuple[float, float]:
    """Return the least and the greatest value of a cell."""
    if re.fullmatch(_NUMBER, label):
        low = high = float(label)
    elif found := next(filter(None, (re.fullmatch(form, label) for form in _BOUNDS)), None):
        parts = found.groupdict()
        low, high = float(parts.get("low") or -math.inf), float(parts.get("high") or math.inf)
        if discrete and parts.get("open"):
            low, high = low + 1, high - 1
    else:
        raise DataError(
            f"A distribution needs cells of numbers, and {quoted(label)} is not one. {_WAYS}"
        )
    if low > high:
        raise DataError(f"The cell {quoted(label)} ends below its start.")
    if discrete and any(math.isfinite(end) and end != round(end) for end in (low, high)):
        raise DataError(
            f"This distribution gives whole numbers, so it has no cell {quoted(label)}."
        )
    return low, high
