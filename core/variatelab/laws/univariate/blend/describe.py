"""Saying in a sentence what the recommended method is."""

import bisect
import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.base.wording import listing, number, percent
from variatelab.laws.law import Law

_FLAT = ", nearly flat"
_DIP = 0.75  # a peak stands alone if the density falls to this share of it on the way to a higher
_FEWEST_CELLS, _MOST_CELLS = 8, 50
_NARROW = 5  # a peak is narrow if its density is ten times that between the quartiles
_MOST_NAMED = 3  # point masses
_LEADING = 0.2  # point masses beyond this share come first, or the curve's peak would mislead
_EVEN = 1.4  # the highest density over the lowest, below which a curve is called flat
_LONG = 2.5  # a tail is long if it reaches so many times further from the median than the other


def describe(
    shares: list[tuple[str, float]],
    law: Law,
    size: int,
    values: Floats,
    masses: Floats,
    *,
    whole: bool,
) -> str:
    """Describe `law`, made of these kinds from `size` values, and the point masses beside it."""
    (first, share), *others = shares
    if share >= 0.5:
        sentence = f"Mostly {first}"
    else:
        sentence = f"A blend led by {listing([first, others[0][0]])}"
    outline = _outline(law, size, whole)
    # Many kinds can be nearly flat, so which of them won says little.
    sentence = (
        "A nearly flat curve" if outline == _FLAT and first != "a uniform" else sentence + outline
    )
    if not values.size:
        return f"{sentence}."
    repeated = f"{percent(masses.sum())} of variates repeat {values.size} common values"
    if values.size <= _MOST_NAMED:
        held = zip(values, masses, strict=True)
        repeated = listing([f"{percent(m)} are exactly {number(v, 10)}" for v, m in held])
    if masses.sum() > _LEADING:
        return f"{repeated}. The rest is {sentence[0].lower()}{sentence[1:]}."
    return f"{sentence}; {repeated}."


def _outline(law: Law, size: int, whole: bool) -> str:
    """Say where the peaks are, and which tail is long."""
    low, first, median, third, high = law.ppf(np.array([0.01, 0.25, 0.5, 0.75, 0.99]))
    # Cells of equal probability, each worth several values, smooth over what one value does.
    edges = law.ppf(np.linspace(0, 1, min(max(size // 2, _FEWEST_CELLS), _MOST_CELLS) + 1))
    widths = np.diff(edges)
    middles = edges[:-1] + widths / 2
    # Peaks that are one at the precision of the whole, such as those within a tight cluster, merge.
    step = 10.0 ** -_decimals(third - first, whole)
    cells: list[int] = []
    for cell in _peak_cells(widths):
        if (np.abs(middles[cells] - middles[cell]) >= step).all():
            cells.append(cell)
    # A peak that is far narrower than the whole keeps the digits that place it.
    spreads = np.minimum(third - first, _NARROW * widths.size * widths)
    peaks = [number(round(middles[i], _decimals(spreads[i], whole)), 15) for i in cells]
    inner = widths[widths.size // 10 : widths.size - widths.size // 10]
    if inner.max() < _EVEN * inner.min():
        return _FLAT
    if len(peaks) > 4:
        return f", with several peaks, the highest near {peaks[0]}"
    if len(peaks) > 2:
        return f", with peaks near {listing(peaks)}"
    if len(peaks) == 2:
        return f", with its main peak near {peaks[0]} and a second near {peaks[1]}"
    falling = cells[0] <= 0.1 * widths.size and widths.min() > _DIP * widths[0]
    top = "its highest density at the low end" if falling else f"one peak near {peaks[0]}"
    if high - median > _LONG * (median - low):
        return f", with {top} and a long right tail"
    if median - low > _LONG * (high - median):
        return f", with {top} and a long left tail"
    return f", with {top}"


def _decimals(spread: float, whole: bool) -> int:
    """Return the decimal place of a spread's second digit."""
    decimals = 1 - math.floor(math.log10(spread or 1))
    return min(decimals, 0) if whole else decimals


def _peak_cells(widths: Floats) -> list[int]:
    """Return the cells of equal probability that are clear peaks, the highest first."""
    peaks: list[int] = []
    seen: list[int] = []  # the taller cells, from left to right
    width = widths.tolist()
    for cell in np.argsort(widths, kind="stable").tolist():
        place = bisect.bisect(seen, cell)
        nearest = seen[max(place - 1, 0) : place + 1]
        valleys = [max(width[min(i, cell) : max(i, cell) + 1]) for i in nearest]
        if all(width[cell] < _DIP * valley for valley in valleys):
            peaks.append(cell)
        seen.insert(place, cell)
    return peaks
