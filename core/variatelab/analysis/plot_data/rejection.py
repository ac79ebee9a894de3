"""A density under ever tighter hats, and the polygons of a hat in the plane."""

from dataclasses import dataclass

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.density.construction import Builder
from variatelab.laws.density.envelope import Envelope
from variatelab.laws.density.several.polygons import Polygons
from variatelab.laws.joint.hull.geometry import clipped
from variatelab.models.univariate import Model

_CANDIDATES = 300
_FRAMED, _REACH = (2e-4, 1 - 5e-4), 4  # levels, unless they lie so many scales beyond a quartile
_TIGHT, _MOST_STAGES = 1.03, 25  # a hat within 3% of the squeeze looks like the density itself


@dataclass(frozen=True, eq=False)
class Stage:
    """Heights are shares of the density's peak. `curves` holds the logs of the hat and squeeze."""

    envelope: Envelope
    x: Floats
    curves: tuple[Floats, Floats]
    at_points: Floats  # the log of the density
    accepted: Floats  # a row for each candidate: its x and its height
    rejected: Floats
    acceptance: float


@dataclass(frozen=True, eq=False)
class Tightening:
    x: Floats
    log: Floats
    stages: list[Stage]


def tightening(model: Model) -> Tightening:
    """Add points one by one, from as few as will do. The last stage is the model's own."""
    own = model.envelope
    found, builder = own._found, Builder(own._found, own._hat.transform)
    first, third = found.quartiles[[0, 2]]
    low = max(model.ppf(_FRAMED[0]), first - _REACH * found.scale)
    high = min(model.ppf(_FRAMED[1]), third + _REACH * found.scale)
    margin = 0.05 * (high - low)
    x = np.linspace(max(low - margin, found.lower), min(high + margin, found.upper), 220)
    x = np.union1d(x, found.mode)
    start = builder.starting_points(few=True)
    growing = builder.envelopes(start, _TIGHT, _MOST_STAGES, np.random.default_rng(3))
    area = float(np.exp(found.relative(np.array([found.mode]))[0]) / model.pdf(found.mode))
    return Tightening(x, found.relative(x), [_stage(each, x, area) for each in [*growing, own]])


def polygons_within(hat: Polygons, lower: Floats, upper: Floats) -> list[Floats]:
    """Return the polygons, cut to a view."""
    cut = (clipped(corners, lower, upper) for corners in hat.polygons)
    return [corners for corners in cut if len(corners) > 2]


def _stage(envelope: Envelope, grid: Floats, area: float) -> Stage:
    hat, found = envelope._hat, envelope._found
    corners = np.concatenate([hat.edges, np.nextafter(envelope.points[[0, -1]], [-np.inf, np.inf])])
    x = np.union1d(grid, corners[(corners >= grid[0]) & (corners <= grid[-1])])
    u, v = np.random.default_rng(1).random((2, _CANDIDATES))
    places = hat.quantiles(u)
    heights = np.log(v) + hat.log(places)
    candidates = np.column_stack([places, np.exp(heights)])
    under = heights <= found.relative(places)
    curves = hat.log(x), envelope._squeeze.log(x)
    at_points = found.relative(envelope.points)
    acceptance = min(round(area / hat.area, 6), 1.0)
    return Stage(envelope, x, curves, at_points, candidates[under], candidates[~under], acceptance)
