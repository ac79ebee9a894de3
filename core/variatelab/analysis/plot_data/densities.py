"""Histograms of data, and the densities and point masses of models, on one scale."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from variatelab.analysis.plot_data.window import Window
from variatelab.base.resolution import recording_step, tally
from variatelab.base.validation import Floats
from variatelab.fitting.univariate.possible import pack_of
from variatelab.goodness.kaplan_meier import finished_values
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.univariate import Model

_POINTS, _MOST_CORNERS = 500, 2500  # across a plot: more corners than this are finer than pixels
_MOST_STEMS, _LEAST_STEM = 200, 5e-4  # more, or lower ones, cannot be told apart
_MOST_BARS, _MOST_EXTRA_BARS = 80, 50
_HEADROOM, _HIGHEST_PEAK = 1.08, 1.7  # times the tallest bar: a higher peak would flatten the bars
_ZERO_STEM = 0.1  # zeros beyond this share would flatten the other bars


@dataclass(frozen=True)
class Picture:
    """Heights at or between the points `x`, and point masses as stems."""

    x: Floats
    heights: Floats
    stems: Floats
    masses: Floats
    averaged: bool = False  # whether each height is a mean over a narrow cell
    omitted: int = 0  # the smallest stems, when there are too many to draw
    held: float = 0.0  # the probability in all point masses, drawn or not


def by_value(ordered: Floats, integer: bool) -> bool:
    """Tell whether to draw the probability of each whole number. Packs show better as stems."""
    return integer and not pack_of(ordered)


def histogram(
    ordered: Floats,
    window: Window,
    *,
    integer: bool = False,
    lives: LifeTable | None = None,
    classes: Floats | None = None,
) -> Picture:
    """Return bar edges and densities. Bars hold whole steps of rounded data, and so do not comb.

    With `lives`, the bars hold the finished values, with their Kaplan-Meier weights. The edges of
    `classes` are kept, since such a table says nothing finer.
    """
    if lives:
        return _weighted_histogram(lives, window, integer)
    if classes is not None and classes.size <= _MOST_BARS:
        edges, none = np.unique(classes.clip(window.low, window.high)), np.empty(0)
        if edges.size > 1:
            heights = shares(ordered, edges, ordered.size) / window.widths(edges)
            return Picture(edges, heights, none, none)
    zeros = int(np.sum(ordered == 0))
    apart = not integer and ordered[0] == 0 and zeros >= _ZERO_STEM * ordered.size
    shown = ordered[window.holds(ordered) & ((ordered != 0) | (not apart))]
    if window.log or shown.size < 2 or shown[0] == shown[-1]:
        edges = window.grid(int(np.clip(3 * ordered.size ** (1 / 3), 8, _MOST_BARS)))
    else:
        edges = _bar_edges(shown, 1.0 if integer else recording_step(shown), integer)
    stems = np.zeros(1 if apart and not window.log else 0)
    heights = shares(shown, edges, ordered.size) / window.widths(edges)
    return Picture(edges, heights, stems, stems + zeros / ordered.size)


def _weighted_histogram(lives: LifeTable, window: Window, integer: bool) -> Picture:
    """The bars end with the data, since what lies beyond is unknown and not empty."""
    apart = not integer and lives.times[0] == 0 and lives.masses[0] >= _ZERO_STEM
    in_bars = window.holds(lives.times) & ((lives.times != 0) | (not apart))
    ends = finished_values(lives)
    ends = ends[np.isin(ends, lives.times[in_bars])]
    varied = ends.size > 1 and ends[0] < ends[-1]
    step = 1.0 if integer else recording_step(ends) if varied else 0.0
    if window.log or not varied:
        edges = window.grid(int(np.clip(3 * ends.size ** (1 / 3), 8, _MOST_BARS)))
    else:
        edges = _bar_edges(np.append(ends, lives.times[in_bars][-1]), step, integer)
    if lives.beyond and edges[1] < (end := lives.last + step / 2) < edges[-1]:
        middles = (edges[1:] + edges[:-1]) / 2  # less than half a bar joins its neighbour
        edges = np.append(edges[:-1][middles < end], end)
    stems = np.zeros(1 if apart and not window.log else 0)
    masses = np.histogram(lives.times[in_bars], edges, weights=lives.masses[in_bars])[0]
    return Picture(edges, masses / window.widths(edges), stems, stems + lives.masses[0])


def with_stems(bars: Picture, values: Floats, stems: Floats) -> Picture:
    """Take the values at `stems` out of the bars, which then show what a density does."""
    heights = shares(values[~np.isin(values, stems)], bars.x, values.size) / np.diff(bars.x)
    return Picture(bars.x, heights, stems, np.equal.outer(stems, values).mean(axis=1))


def shares(values: Floats, edges: Floats, total: int) -> Floats:
    """Return how many values lie in each bar, as a share of `total`."""
    return np.asarray(np.histogram(values, edges)[0] / total)


def slopes(cdf: Callable[[Floats], Floats], x: Floats) -> Floats:
    """Return a density on an even grid from its CDF, which for the KS law is many times faster."""
    step = abs(x[1] - x[0]) / 4
    return np.asarray((cdf(x + step) - cdf(x - step)) / (2 * step))


def density(model: Model, ordered: Floats, window: Window) -> Picture:
    """Return the density of the continuous part, with a corner wherever it may jump."""
    values, masses = model.point_masses()
    corners, extra = np.array(model.support()), window.grid(_POINTS)
    marks = model._law.landmarks()
    if model.method == "auto":  # a smooth curve in steps too fine to see: join their middles
        extra = np.append((marks[1:] + marks[:-1]) / 2, [window.low, window.high])
    else:
        corners = np.unique(np.concatenate([corners, ordered, marks]))
    corners = corners[window.holds(corners)]
    x, averaged = window.grid(_POINTS), corners.size > _MOST_CORNERS
    if averaged:
        # Chance ties among so many values are too small to see, and count as density.
        values, masses = values[masses >= _LEAST_STEM], masses[masses >= _LEAST_STEM]
        held = np.concatenate([[0], np.cumsum(masses)])[np.searchsorted(values, x, "right")]
        heights = np.maximum(np.diff(model.cdf(x) - held), 0) / window.widths(x)
        x = (x[1:] + x[:-1]) / 2
    else:
        just_before = np.nextafter(corners, -np.inf)
        x = np.unique(np.concatenate([extra[window.holds(extra)], corners, just_before]))
        heights = model.pdf(x) * (x * math.log(10) if window.log else 1)
    stems, stem_masses, omitted = _tallest(values, masses, window)
    if model.integer or masses.sum() > 1 - 1e-9:
        x = heights = np.empty(0)
    heights = np.where(np.isfinite(heights), heights, np.nan)
    return Picture(x, heights, stems, stem_masses, averaged, omitted, float(masses.sum()))


def probabilities(model: Model, edges: Floats, window: Window) -> Picture:
    """For a whole-number model: its probability in each of the histogram's bars, on their scale."""
    heights = np.maximum(np.diff(model.cdf(edges)), 0) / window.widths(edges)
    return Picture((edges[1:] + edges[:-1]) / 2, heights, np.empty(0), np.empty(0))


def beside(bars: Picture, variates: Floats, window: Window) -> Picture:
    """Return the variates on the histogram's bars, continued across the view, and on its stem."""
    edges = bars.x
    if not window.log:
        width = np.quantile(np.diff(edges), 0.5, method="higher")  # an outer bar may be odd
        below = min((edges[0] - window.low) // width + 1, _MOST_EXTRA_BARS)
        above = min((window.high - edges[-1]) // width + 2, _MOST_EXTRA_BARS)
        before = edges[0] - width * np.arange(below, 0, -1)
        after = edges[-1] + width * np.arange(1, above)
        edges = np.concatenate([before, edges, after])
    rest = variates[~np.isin(variates, bars.stems)]
    heights = shares(rest, edges, variates.size) / window.widths(edges)
    stems = bars.stems[:1] if rest.size < variates.size else np.empty(0)
    return Picture(edges, heights, stems, np.full(stems.size, 1 - rest.size / variates.size))


def commonest_values(ordered: Floats, window: Window) -> tuple[Floats, Floats, int]:
    """Return the commonest values in view, how often each occurs, and how many are left out."""
    return _tallest(*tally(ordered), window)


def ceiling(bars: Picture, curves: list[Picture]) -> float:
    """Return a height that shows every bar, and every curve but for its narrow spikes."""
    tallest = float(bars.heights.max())
    reached = max([tallest, *(float(np.nanmax(each.heights, initial=0)) for each in curves)])
    return _HEADROOM * min(reached, _HIGHEST_PEAK * tallest) or 1.0


def _tallest(values: Floats, heights: Floats, window: Window) -> tuple[Floats, Floats, int]:
    visible = np.flatnonzero(window.holds(values))
    # Shuffled, so that among equal heights those drawn come from the whole view.
    visible = np.random.default_rng(0).permutation(visible)
    drawn = np.sort(visible[np.argsort(-heights[visible], kind="stable")[:_MOST_STEMS]])
    return values[drawn], heights[drawn], visible.size - drawn.size


def _bar_edges(shown: Floats, step: float, integer: bool) -> Floats:
    first, third = np.quantile(shown, [0.25, 0.75])
    span = shown[-1] - shown[0]
    # The rule of Freedman and Diaconis (1981), within a readable number of bars.
    fewest = np.clip(1.4 * math.sqrt(shown.size), 6, 30) // 1
    width = 2 * (third - first) / shown.size ** (1 / 3)
    width = float(np.clip(width, span / _MOST_BARS, span / fewest)) * (1 + 1e-6)
    if integer and span <= _MOST_BARS:
        width = 1.0
    start = shown[0]
    if step:
        width = step * max(round(width / step), 1)
        start = (np.floor(start + 0.5) if integer else start) - step / 2
        if not integer and shown[0] >= 0 > start:
            return np.append(0.0, start + width * np.arange(1, (shown[-1] - start) // width + 2))
    return np.asarray(start + width * np.arange((shown[-1] - start) // width + 2))
