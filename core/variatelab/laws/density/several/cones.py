"""In up to ten variables: a tangent plane over each of many cones, after Leydold (1998).

Over a cone from the mode, the exponential of a plane is a product of exponential laws, one along
each edge. So a candidate is a cone, picked by its volume, and a sum of its edges at random lengths.
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from variatelab.base.errors import DensityError
from variatelab.base.validation import Floats
from variatelab.laws.density.several.frame import Domain, Frame
from variatelab.laws.density.several.hat import NO_HAT, JointHat

_SPLITS, _MOST_CONES = 5, 10_000
_ROUNDS = 30
_LARGE = 1.5  # times the mean volume; such a cone is split again
_LOG_CAP = 600  # of a volume, so that the sum of them all stays finite


class Cones(JointHat):
    """The orthants at the mode are split, and then further where their hats are large."""

    def __init__(self, frame: Frame, splits: int = _SPLITS, *, refine: bool = True) -> None:
        self._frame, size = frame, frame.origin.size
        self._touched = _widest(frame)
        self._vectors = np.vstack([np.eye(size), -np.eye(size)])
        self._middles: dict[tuple[int, int], int] = {}
        sides = ({1: [k], 0: [k, k + size], -1: [k + size]}[w] for k, w in enumerate(frame.walls))
        edges = np.sort(list(itertools.product(*sides)))  # each cone's vectors, by their numbers
        spans = np.ones(len(edges))  # the size of their determinant
        for _ in range(splits):
            edges, spans = self._split(edges, spans)
        heights, rates, logs = self._planes(edges, spans)
        most = max(_MOST_CONES, 2 ** (size + _SPLITS))
        for _ in range(_ROUNDS):
            volumes, finite = np.exp(logs.clip(max=_LOG_CAP)), np.isfinite(logs)
            large = refine & (volumes > _LARGE * volumes[finite].sum() / max(finite.sum(), 1))
            worst_first = np.argsort(-logs, kind="stable")[: np.count_nonzero(large | ~finite)]
            # A cone with no finite hat may go beyond the usual limit.
            room = max(most - len(edges), min(np.count_nonzero(~finite), 2 * most - len(edges)))
            if not (chosen := worst_first[: max(room, 0)]).size:
                break
            new = self._split(edges[chosen], spans[chosen])
            edges, spans, heights, rates, logs = (
                np.concatenate([np.delete(old, chosen, axis=0), fresh])
                for old, fresh in zip(
                    (edges, spans, heights, rates, logs), (*new, *self._planes(*new)), strict=True
                )
            )
        if not (logs < _LOG_CAP).all():
            raise DensityError(NO_HAT)
        self._edges, self._heights, self._rates, self._volumes = edges, heights, rates, np.exp(logs)
        self._stops = np.cumsum(self._volumes)
        self._check()

    def _split(self, edges: np.ndarray, spans: Floats) -> tuple[np.ndarray, Floats]:
        """Halve each cone across its oldest edge."""
        pairs = list(map(tuple, edges[:, :2].tolist()))
        fresh = [pair for pair in dict.fromkeys(pairs) if pair not in self._middles]
        self._middles |= {pair: len(self._vectors) + k for k, pair in enumerate(fresh)}
        sums = self._vectors[np.array(fresh, dtype=int).reshape(-1, 2)].sum(axis=1)
        self._vectors = np.vstack([self._vectors, sums / np.linalg.norm(sums, axis=1)[:, None]])
        children = np.stack([edges, edges])
        children[0, :, 0] = children[1, :, 1] = [self._middles[pair] for pair in pairs]
        lengths = np.linalg.norm(self._vectors[edges[:, :2]].sum(axis=1), axis=1)
        return np.sort(np.concatenate(children)), np.tile(spans / lengths, 2)

    def _planes(self, edges: np.ndarray, spans: Floats) -> tuple[Floats, Floats, Floats]:
        """Return each plane's height at the mode, its fall along each edge, and its log volume."""
        vectors = self._vectors[edges]
        rays = vectors.sum(axis=1)
        rays /= np.linalg.norm(rays, axis=1)[:, None]
        # A slight turn keeps the point off a kink, where a numerical gradient would be wrong.
        rays *= 1 + 1e-3 * np.random.default_rng(0).uniform(-1, 1, rays.shape)
        best = np.zeros(len(edges)), np.ones(edges.shape), np.full(len(edges), np.inf)
        for heights, slopes in self._offers(rays):
            rates = -np.einsum("nkd,nd->nk", vectors, slopes)
            with np.errstate(invalid="ignore", divide="ignore"):
                falls = np.log(np.where(rates > 1e-7, rates, 0)).sum(axis=1)
                logs = heights + np.log(spans) - falls
            better = np.isfinite(logs) & (logs < best[2])
            for kept, found in zip(best, (heights, rates, logs), strict=True):
                kept[better] = found[better]
        return best

    def _offers(self, rays: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Yield planes that lie above the density: for each ray, a height at 0 and a gradient."""
        frame, centre = self._touched, self._distances(rays)[:, None] * rays
        for factor in (1, 0.8, 1.2, 0.4):  # the best place for a round density, and some others
            slopes = frame.gradient(z := factor * centre)
            yield frame.log(z) - (slopes * z).sum(axis=1), slopes
        if len(sides := self._frame.domain.half_spaces()):
            yield from self._tilted(centre, sides)

    def _tilted(self, points: Floats, sides: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Tilt planes about the edges that their rays meet. That only raises them inside."""
        frame = self._frame
        normals, limits = sides[:, :-1] @ frame.axes, sides[:, -1] - sides[:, :-1] @ frame.origin
        normals = normals[limits > 1e-9] / limits[limits > 1e-9, None]  # each edge is then at 1
        nearness = np.einsum("nd,kd->nk", points, normals).clip(0)
        nearest = nearness.max(axis=1, initial=1e-9)[:, None]
        z = points * np.minimum(0.98 / nearest, 0.9)
        slopes = frame.gradient(z)
        heights = frame.log(z) - (slopes * z).sum(axis=1)
        lift = np.maximum(points.shape[1] + (slopes * points / nearest).sum(axis=1), 0)
        for power in (1, 50):  # about all the edges ahead, or in effect only the nearest
            shares = (nearness / nearest) ** power
            shares *= (lift / np.maximum(shares.sum(axis=1), 1e-300))[:, None]
            yield heights + shares.sum(axis=1), slopes - np.einsum("nk,kd->nd", shares, normals)

    def _distances(self, rays: Floats) -> Floats:
        """Return the s on each ray where s·dL/ds = -d, which is best for a round density."""
        low, high = np.full(len(rays), -7.0), np.full(len(rays), 7.0)
        for _ in range(16):  # bisection on ln s, to about 2e-4
            middle = (low + high) / 2
            inner, outer = (
                self._touched.log(np.exp(middle + h)[:, None] * rays) for h in (-1e-3, 1e-3)
            )
            short = outer > inner - 2e-3 * rays.shape[1]
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.asarray(np.exp(low))

    def _candidates(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        cone = np.searchsorted(self._stops[:-1], rng.random(size) * self._stops[-1], "right")
        falls = rng.standard_exponential((size, self._edges.shape[1]))
        z = np.einsum("nk,nkd->nd", falls / self._rates[cone], self._vectors[self._edges[cone]])
        return z, self._heights[cone] - falls.sum(axis=1)


def _widest(frame: Frame) -> Frame:
    """Let planes touch beyond the bounds, where they fit better, if it is log-concave there too."""
    if not frame.density.formula:  # a function may not expect to be called there
        return frame
    endless = np.full(frame.origin.size, np.inf)
    wide = replace(frame, domain=Domain(-endless, endless, frame.domain.constraints[:0]))
    try:
        wide.check_concave()
    except DensityError:
        return frame
    return wide
