"""Rules that every row obeys: one column never below another, or one made from others."""

from dataclasses import dataclass

import numpy as np

from variatelab.base.validation import Floats

_EXACT, _CLOSE = 1e-6, 0.25  # the largest residual, in typical deviations of the column
_UNRELATED = 1e-2  # a correlation matrix with no smaller eigenvalue hides no relation
_SPARE_ROWS = 10  # with fewer to spare, a close fit could be luck
_FEW_ROWS = 50  # which settle most pairs of columns


@dataclass(frozen=True)
class Order:
    """In every row, column `small` is at most column `large`; less than it, if `strict`."""

    small: int
    large: int
    strict: bool

    def holds(self, points: Floats) -> np.ndarray:
        compare = np.less if self.strict else np.less_equal
        return np.asarray(compare(points[:, self.small], points[:, self.large]))


@dataclass(frozen=True, eq=False)
class Linear:
    """`column` moves with the others by these `slopes`: exactly, or but for rounding."""

    column: int
    slopes: Floats
    exact: bool


def orders(points: Floats, ends: Floats | None = None) -> list[Order]:
    """Return the orders between columns whose ranges overlap. The others need no guarding.

    `ends` holds each column's lowest and highest variate, if those are not the observed ones.
    """
    lowest, highest, head = points.min(axis=0), points.max(axis=0), points[:_FEW_ROWS]
    if ends is not None:  # rounding to whole numbers may add a half
        lowest, highest = (
            np.minimum(lowest, ends[:, 0] - 0.5),
            np.maximum(highest, ends[:, 1] + 0.5),
        )
    found = []
    for small in range(points.shape[1]):
        possible = (highest[small] >= lowest) & (head[:, [small]] <= head).all(axis=0)
        for large in np.flatnonzero(possible).tolist():
            if large != small and Order(small, large, False).holds(points).all():
                strict = bool(Order(small, large, True).holds(points).all())
                found.append(Order(small, large, strict))
    return found


def linear_relations(points: Floats) -> list[Linear]:
    """Return the columns that follow from the rest, such as a total beside its parts.

    Residuals are judged against the bulk of the data, so that a shared outlier makes no line.
    """
    centred = points - points.mean(axis=0)
    centred /= centred.std(axis=0)
    if np.linalg.eigvalsh(np.einsum("ni,nj->ij", centred, centred) / len(points))[0] > _UNRELATED:
        return []
    centred = points - np.median(points, axis=0)
    scales = np.array([np.median(np.abs(column[column != 0])) for column in centred.T])
    scaled, noise = centred / scales, 64 * np.finfo(float).eps * np.abs(points).max(axis=0) / scales

    def regress(column: int, sources: list[int]) -> tuple[Floats, float]:
        design = np.column_stack([scaled[:, sources], np.ones(len(points))])
        solution = np.linalg.lstsq(design, scaled[:, column], rcond=1e-15)[0]
        slopes = np.zeros(points.shape[1])
        slopes[sources] = solution[:-1]
        worst = np.abs(scaled[:, column] - design @ solution).max()
        return slopes, float(worst - noise[column] - np.abs(slopes) @ noise)

    found = []
    free: list[int] = []
    # A column with zeros, or a small one, is better drawn than derived.
    for column in np.lexsort((points.std(axis=0), -(points == 0).sum(axis=0))).tolist():
        slopes, residual = regress(column, free)
        if residual > (_CLOSE if len(points) > len(free) + _SPARE_ROWS else _EXACT):
            free.append(column)
            continue
        effects = np.abs(slopes) * np.abs(scaled).max(axis=0)
        slopes = regress(column, np.flatnonzero(effects > max(3 * residual, _EXACT)).tolist())[0]
        found.append(Linear(column, slopes * scales[column] / scales, residual <= _EXACT))
    return found
