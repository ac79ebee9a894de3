"""Kernel density estimates: an observation plus noise, reflected at any bounds."""

import math
from functools import cached_property

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import FAR_TAIL, Law
from variatelab.laws.univariate.inverse_table import InverseTable
from variatelab.laws.univariate.kernel_sums import CompactSums, SmoothSums
from variatelab.laws.univariate.kernels import CompactKernel, SmoothKernel
from variatelab.laws.univariate.quadrature import integrate, moments_from_cdf
from variatelab.laws.univariate.reflection import reflect

WIDEST_BANDWIDTH = 20  # times the distance between two bounds, which then leave no shape at all
_CHUNK = 8192  # points summed at once, which bounds the memory
_LANDMARK_CENTRES = 128
_REMOTE = 1e4  # reaches; a bound so far off reflects nothing, and mirroring there would lose digits


def variance_corrected(ordered: Floats, bandwidth: float, variance: float) -> tuple[Floats, float]:
    """Return the centres and bandwidth of KDEVC, for a kernel of this `variance`.

    Both shrink by g = (1 + b²v/s²)^(-1/2), as in Hörmann and Bayar (2000).
    """
    log_g = -math.log(math.hypot(1, bandwidth * math.sqrt(variance) / ordered.std(ddof=1)))
    # Moving each value, rather than rebuilding it from the mean, keeps its digits when a far
    # outlier makes the mean huge.
    centres = ordered + math.expm1(log_g) * (ordered - ordered.mean())
    return np.sort(centres, kind="stable"), bandwidth * math.exp(log_g)


class KernelDensity(Law):
    """Pick one of the sorted `centres` and add noise, scaled by `bandwidth`.

    A variate that falls outside the bounds is reflected back, as often as it takes. So the CDF
    is the unbounded one, summed over the mirror images of a point. Quantiles come from a table.

    Examples
    --------
    >>> from variatelab.laws.univariate.kernels import KERNELS
    >>> law = KernelDensity(np.array([0.5, 5.0]), 1.0, KERNELS["rectangular"], lower=0.0)
    >>> law.pdf(np.array([0.25, 1.0])).tolist()
    [0.5, 0.25]
    """

    def __init__(
        self,
        centres: Floats,
        bandwidth: float,
        kernel: CompactKernel | SmoothKernel,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        self.centres, self.bandwidth, self.kernel = centres, bandwidth, kernel
        self.lower, self.upper = lower, upper
        self._compact = isinstance(kernel, CompactKernel)
        self._reach = bandwidth * kernel.reach
        self._lower_reflects = centres[0] - lower < _REMOTE * self._reach
        self._two_bounds = self._lower_reflects and math.isfinite(upper)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        variates = self.kernel.draw(rng, size)
        variates *= self.bandwidth
        variates += self.centres.take(rng.integers(self.centres.size, size=size), mode="clip")
        return reflect(variates, self.lower, self.upper)

    def cdf(self, x: Floats) -> Floats:
        inside = np.clip(x, self.lower, self.upper)
        total = self._folded(inside, cumulative=True)
        if self._two_bounds:
            total += self._unfolded * (inside - self.lower) / (self.upper - self.lower)
        elif math.isfinite(self.upper):
            total += 1
        return np.where(x >= self.upper, 1.0, np.where(x <= self.lower, 0.0, total.clip(0, 1)))

    def sf(self, x: Floats) -> Floats:
        tail = 1 - self.cdf(x)
        far = np.flatnonzero((tail < FAR_TAIL) & (x < self.support()[1]))
        tail[far] = [self._far_tail(point) for point in x[far].tolist()]
        return tail

    def pdf(self, x: Floats) -> Floats:
        total = self._folded(np.clip(x, self.lower, self.upper), cumulative=False)
        if self._two_bounds:
            total += self._unfolded / (self.upper - self.lower)
        return np.where((x < self.lower) | (x > self.upper), 0.0, np.maximum(total, 0))

    def ppf(self, u: Floats) -> Floats:
        return self._inverse(u)

    def moments(self) -> tuple[float, float]:
        if self._two_bounds:
            return moments_from_cdf(self.cdf, self.landmarks())
        mean = float(self.centres.mean())
        variance = float(self.centres.var()) + self.bandwidth**2 * self.kernel.variance
        marks = self._plain_landmarks()
        # One reflection moves the mean, and keeps the mean square distance from the bound.
        if marks[0] < self.lower:
            bound, spill = self.lower, np.append(marks[marks < self.lower], self.lower)
            shift = 2 * integrate(lambda x: self._plain(x, True), spill)[0]
        elif marks[-1] > self.upper:
            bound, spill = self.upper, np.append(self.upper, marks[marks > self.upper])
            shift = -2 * integrate(lambda x: 1 - self._plain(x, True), spill)[0]
        else:
            return mean, variance
        return mean + shift, variance - shift * (2 * (mean - bound) + shift)

    def support(self) -> tuple[float, float]:
        reach = self._reach if self._compact else math.inf
        low, high = self.centres[0] - reach, self.centres[-1] + reach
        return max(low, self.lower), min(high, self.upper)

    def landmarks(self) -> Floats:
        return np.unique(np.clip(self._plain_landmarks(), self.lower, self.upper))

    def _plain_landmarks(self) -> Floats:
        """Some of the centres, and steps of growing size into the gaps beside them."""
        spacing = (1 - np.cos(np.linspace(0, np.pi, _LANDMARK_CENTRES))) / 2
        marks = np.unique(self.centres[np.round(spacing * (self.centres.size - 1)).astype(int)])
        steps = np.geomspace(self.bandwidth / 2, self._reach, 24)
        room = np.diff(marks, prepend=-np.inf, append=np.inf)[:, None] / 2
        left = (marks[:, None] - steps)[steps < room[:-1]]
        right = (marks[:, None] + steps)[steps < room[1:]]
        return np.unique(np.concatenate([left, marks, right]))

    def _folded(self, x: Floats, *, cumulative: bool) -> Floats:
        """Add up the plain CDF or density over every point that reflects onto x."""
        mirror = self.lower if self._lower_reflects else self.upper
        if not math.isfinite(mirror):
            return self._plain(x, cumulative)
        images = np.stack([x, mirror - (x - mirror)])[:, None] + self._periods[:, None]
        direct, mirrored = self._plain(images.ravel(), cumulative).reshape(images.shape)
        return np.asarray((direct - mirrored if cumulative else direct + mirrored).sum(axis=0))

    def _far_tail(self, x: float) -> float:
        """Return P(X > x) centre by centre, which is slow but keeps its digits however small."""
        nearest = -math.inf if self.kernel.heavy else min(x, self.centres[-1]) - self._reach
        centres = self.centres[np.searchsorted(self.centres, nearest) :]
        # The stretches of the line that reflect to beyond x.
        stretches = [(x, math.inf), (-math.inf, 2 * self.lower - x)]
        if math.isfinite(self.upper):
            stretches = [(x + shift, 2 * self.upper - x + shift) for shift in self._periods]
        total = 0.0
        for ends in stretches:
            with np.errstate(over="ignore"):
                low, high = np.subtract.outer(ends, centres) / self.bandwidth
            # A kernel is symmetric, so measure each stretch in the left tail, which has the digits.
            low, high = np.minimum(low, -high), np.minimum(high, -low)
            total += np.sum(self.kernel.cdf(high) - self.kernel.cdf(low)) / self.centres.size
        if self._two_bounds:
            total += self._unfolded * (self.upper - x) / (self.upper - self.lower)
        return max(total, 0.0)

    @cached_property
    def _periods(self) -> Floats:
        """The shifts by which reflection between two bounds repeats itself."""
        if not self._two_bounds:
            return np.zeros(1)
        period = 2 * (self.upper - self.lower)
        # Only a heavy kernel reaches further, and `_unfolded` accounts for that.
        reach = min(self._reach, 40 * self.bandwidth + 3 * period)
        repeats = math.ceil(reach / period)
        return np.asarray(period * np.arange(-repeats, repeats + 1), dtype=float)

    @cached_property
    def _unfolded(self) -> float:
        """The probability beyond the last period. It is so far out that it folds flat."""
        left = 1 - float(self._folded(np.array([self.upper]), cumulative=True)[0])
        return left if left > 1e-13 else 0.0  # less is the rounding of the sums

    def _plain(self, x: Floats, cumulative: bool) -> Floats:
        """The CDF or density before any reflection."""
        sums, coordinates = self._sums
        total = np.empty_like(x)
        for start in range(0, x.size, _CHUNK):
            points = coordinates(x[start : start + _CHUNK], sums.margin)
            total[start : start + _CHUNK] = sums.evaluate(points, cumulative=cumulative)
        total /= self.centres.size * (1 if cumulative else self.bandwidth)
        return total

    @cached_property
    def _sums(self) -> tuple[CompactSums | SmoothSums, "_Coordinates"]:
        # No sum looks further than twice the reach.
        coordinates = _Coordinates(self.centres, self.bandwidth, 4 * self._reach)
        if isinstance(self.kernel, CompactKernel):
            return CompactSums(coordinates.centres, self.kernel), coordinates
        return SmoothSums(coordinates.centres, self.kernel), coordinates

    @cached_property
    def _inverse(self) -> InverseTable:
        # A compact kernel puts two corners in the CDF for every centre, and each costs nodes.
        return InverseTable(self, tolerance=1e-8 if self._compact else 1e-10)


class _Coordinates:
    """Positions in bandwidths, with each gap wider than `widest` shrunk to that.

    Centres so far apart do not interact, and closing up keeps the digits of those beyond.
    """

    def __init__(self, centres: Floats, bandwidth: float, widest: float) -> None:
        starts = np.flatnonzero(np.diff(centres, prepend=-np.inf) > widest)
        sizes = np.diff(starts, append=centres.size)
        firsts, lasts = centres[starts], centres[starts + sizes - 1]
        self.bandwidth, self._firsts = bandwidth, firsts
        self._borders = lasts[:-1] + (firsts[1:] - lasts[:-1]) / 2
        self._spans = (lasts - firsts) / bandwidth
        self._origins = np.append(0.0, np.cumsum(self._spans + widest / bandwidth)[:-1])
        within = (centres - np.repeat(firsts, sizes)) / bandwidth
        self.centres: Floats = within + np.repeat(self._origins, sizes)

    def __call__(self, x: Floats, margin: float) -> Floats:
        group = np.searchsorted(self._borders, x)
        with np.errstate(over="ignore"):
            within = (x - self._firsts[group]) / self.bandwidth
        near: Floats = np.clip(within, -margin, self._spans[group] + margin)
        return np.asarray(near + self._origins[group])
