"""Saying in a sentence what the recommended generator is."""

import math

import numpy as np

from variatelab.checks import Floats
from variatelab.distribution import Law
from variatelab.wording import listing, number, percent

_FLAT = ", nearly flat"
_DIP = 0.75  # a peak stands alone if the density falls to this share of it on the way to a higher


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
    if values.size > 3:
        sentence += f"; {percent(masses.sum())} of variates repeat {values.size} common values"
    elif values.size:
        held = zip(values, masses, strict=True)
        sentence += "; " + listing([f"{percent(m)} are exactly {number(v, 10)}" for v, m in held])
    return sentence + "."


def _outline(law: Law, size: int, whole: bool) -> str:
    """Say where the peaks are, and which tail is long."""
    low, first, median, third, high = law.ppf(np.array([0.01, 0.25, 0.5, 0.75, 0.99]))
    decimals = 1 - math.floor(math.log10(third - first or 1))
    decimals = min(decimals, 0) if whole else decimals
    # Cells of equal probability, each worth several values, smooth over what one value does.
    edges = law.ppf(np.linspace(0, 1, min(max(size // 2, 3), 50) + 1))
    widths, cells = np.diff(edges), _peak_cells(np.diff(edges))
    peaks = [number(round(edges[i] + widths[i] / 2, decimals), 15) for i in cells]
    inner = widths[widths.size // 10 : widths.size - widths.size // 10]
    if inner.max() < 1.4 * inner.min():
        return _FLAT
    if len(peaks) > 4:
        return f", with several peaks, the highest near {peaks[0]}"
    if len(peaks) > 2:
        return f", with peaks near {listing(peaks)}"
    if len(peaks) == 2:
        return f", with its main peak near {peaks[0]} and a second near {peaks[1]}"
    falling = cells[0] <= 0.1 * widths.size and widths.min() > _DIP * widths[0]
    top = "its highest density at the low end" if falling else f"one peak near {peaks[0]}"
    if high - median > 2.5 * (median - low):
        return f", with {top} and a long right tail"
    if median - low > 2.5 * (high - median):
        return f", with {top} and a long left tail"
    return f", with {top}"


def _peak_cells(widths: Floats) -> list[int]:
    """Return the cells of equal probability that are clear peaks, the highest first."""
    peaks: list[int] = []
    seen = np.zeros(widths.size, dtype=bool)
    for cell in np.argsort(widths, kind="stable").tolist():
        taller = np.flatnonzero(seen)
        nearest = (*taller[taller < cell][-1:], *taller[taller > cell][:1])
        valleys = [widths[min(i, cell) : max(i, cell) + 1].max() for i in nearest]
        if all(widths[cell] < _DIP * valley for valley in valleys):
            peaks.append(cell)
        seen[cell] = True
    return peaks
