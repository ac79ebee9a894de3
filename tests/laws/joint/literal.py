"""The hull method read straight off its definition, one point at a time."""

import numpy as np
from scipy import spatial, stats

EXAMPLE = np.column_stack(
    [
        [4.1, 6.2, 8.3, 7.8, 5.2, 2.0, 1.9, 2.7, 3.5, 4.0, 3.6, 4.4, 5.0, 5.3],
        [1.5, 3.4, 5.1, 6.4, 7.8, 4.5, 1.3, 2.1, 3.9, 4.3, 2.2, 5.2, 3.1, 5.3],
    ]
)


def hull_points(data, uniforms, weights="local", b=1.0, outline=None):
    polygon = data if outline is None else np.array(outline, dtype=float)
    corners = polygon[spatial.ConvexHull((polygon - polygon.mean(0)) / polygon.std(0)).vertices]
    marginal = data[:, 0] if outline is None else [*data[:, 0], *np.sort(corners[:, 0])[[0, -1]]]
    by_y = sorted(map(tuple, data), key=lambda point: point[::-1])
    points = []
    for u1, u2 in uniforms:
        x, crossings = np.quantile(marginal, u1), []
        for (x1, y1), (x2, y2) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
            if x1 == x:
                crossings.append(y1)
            elif min(x1, x2) < x < max(x1, x2):
                crossings.append(y1 + (y2 - y1) * (x - x1) / (x2 - x1))
        low, high = min(crossings), max(crossings)
        selected = [point for point in by_y if low - 1e-13 <= point[1] <= high + 1e-13]
        a, t = np.array([(x, low), *selected, (x, high)]).T
        if weights == "local":
            h = data[:, 0].std(ddof=1) * len(data) ** (-1 / 3)
            w = np.maximum(np.exp(-((b * (a - x) / h) ** 2) / 2), 1e-300)
            w[[0, -1]] = 1e-12
        else:
            w = 1 / (1 + (b * (a - x) / (a.std(ddof=1) or 1)) ** 2)
        w /= w.sum()
        levels = np.cumsum(w) - w + w * np.arange(w.size) / (w.size - 1)
        points.append((x, np.interp(u2, levels, t)))
    return np.array(points)


def same_law(one, other, cells=12):
    """Return the p-value of a chi-square test on a grid of quantile cells."""
    both = np.vstack([one, other])
    cell = 0
    for column in both.T:
        edges = np.quantile(column, np.arange(1, cells) / cells) + 1e-9 * np.std(column)
        cell = cell * cells + np.searchsorted(edges, column)
    table = np.array([np.bincount(part, minlength=cells**2) for part in np.split(cell, [len(one)])])
    rare = table.sum(axis=0) < 20
    table = np.column_stack([table[:, ~rare], table[:, rare].sum(axis=1) + 1])
    return stats.chi2_contingency(table).pvalue
