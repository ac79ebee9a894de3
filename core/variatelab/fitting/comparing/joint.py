"""How generated points compare with the rows that they imitate, and with rows held out."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import Refusal
from variatelab.base.validation import Floats
from variatelab.base.wording import listing, number, percent
from variatelab.fitting.joint.fit import build_joint
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.joint.problem import JointProblem, Rows
from variatelab.laws.joint.hull.geometry import convex_hull, within
from variatelab.laws.joint.limits import in_bounds

FEWEST_SCORED = 20
TRIAL = 20_000  # points from which to judge whether a model moves a mean or breaks an order
MOST_PAIRED = 10  # columns whose pairs are listed
_MOST_CLASSES = 8  # that are listed
_SPLITS = 20
_MOST_FITTED, _MOST_HELD_OUT = 2500, 300  # rows in a split, so that all methods take a second
_VOTERS = 5  # neighbours that say which sample a point is from; odd, so that none tie
_MOVED = 0.07  # standard deviations: ten standard errors of a trial's mean
_PLAINLY_FAKE = 0.7  # the share of points told apart at which a plot shows the difference

MEANINGS = {
    "Spotted as fake (50% is best)": "The method is fitted to half the rows. This is how often a "
    "point's five nearest neighbours reveal whether it is generated or from the other half, over "
    "20 splits. To save time, the recommended method is scored without its smooth tails, which "
    "usually costs it a point or two.",
    "Energy distance (0 is best)": "How far apart the same two samples are, in standard "
    "deviations. It notices a shifted or lopsided cloud, but not copying.",
    "Outside the data's hull": "Beyond the convex hull of any pair of columns. Fresh real rows "
    "fall outside it too, so a few are no fault.",
    "Columns in the wrong order": "One column never exceeds another in the data, but does in "
    "these points.",
    "Equal to a row": "Exact copies of an observed row. Rounded data give some honest ones.",
}


@dataclass(frozen=True, eq=False)
class HeldOut:
    """For each split into halves: how often a classifier was right, and the energy distance."""

    accuracy: Floats
    energy: Floats


def held_out(method: str, problem: JointProblem, **options: Any) -> HeldOut | None:
    """Fit on half the rows and compare with the others, on the same splits for every method.

    Returns None if there are too few rows, or most halves cannot be fitted.
    """
    points, scores = problem.points, np.full((2, _SPLITS), np.nan)
    if len(points) < FEWEST_SCORED:
        return None
    half, labels = len(points) // 2, options.get("groups")
    placed = _placing(problem.rows)
    for split in range(_SPLITS):
        rng = np.random.default_rng(split)
        sizes = min(half, _MOST_FITTED), min(half, _MOST_HELD_OUT)
        seen, unseen = np.split(rng.choice(len(points), sum(sizes), replace=False), sizes[:1])
        if isinstance(labels, np.ndarray):
            options["groups"] = labels[seen]
        try:
            model = build_joint(method, problem.on(seen), **options)
        except Refusal:  # this half has a constant column, say, or misses a group
            continue
        drawn = model._coded(3 * unseen.size, rng)
        real, made = (placed(each) for each in (problem.rows.coded[unseen], drawn))
        # The classifier needs equal samples; the distance is steadier with more points.
        scores[:, split] = told_apart(real, made[: len(real)], rng), energy_distance(real, made)
    return HeldOut(*scores) if np.isfinite(scores[0]).mean() >= 0.5 else None


def _placing(rows: Rows) -> Callable[[Floats], Floats]:
    """Return a map to standard deviations, in which each label has an axis of its own."""
    origin, scale = rows.points[0], rows.points.std(axis=0)
    labels = rows.classes.labels if rows.classes else ()

    def placed(coded: Floats) -> Floats:
        marks = [coded[:, [at]] == np.arange(len(each)) for at, each in enumerate(labels) if each]
        return np.hstack([(rows.numbers(coded) - origin) / scale, *marks])

    return placed


def told_apart(real: Floats, made: Floats, rng: np.random.Generator) -> float:
    """Return how often a point's 5 nearest neighbours name its sample. Chance gives a half."""
    from scipy import spatial  # slow to import

    both = np.vstack([real, made])
    both = both + rng.normal(0, 1e-9, both.shape)  # so that no tie favours either sample
    voters = spatial.KDTree(both).query(both, np.arange(2, _VOTERS + 2))[1]
    called_real = (voters < len(real)).mean(axis=1) > 0.5
    return float(np.mean(called_real == (np.arange(len(both)) < len(real))))


def energy_distance(real: Floats, made: Floats) -> float:
    """Return the unbiased energy distance of Székely and Rizzo (2013), which can be under 0."""
    from scipy.spatial.distance import cdist, pdist

    return float(2 * cdist(real, made).mean() - pdist(real).mean() - pdist(made).mean())


class Yardstick:
    """Measures of a sample of points, set against one problem's data. Labels are coded."""

    def __init__(self, problem: JointProblem) -> None:
        self._problem, data = problem, problem.points
        self._names = [str(name) for name in problem.rows.columns or np.add(problem.rows.places, 1)]
        self._pairs = list(itertools.combinations(range(min(data.shape[1], MOST_PAIRED)), 2))
        self._hulls = [convex_hull(data[:, pair]) for pair in self._pairs]
        self._orders, self._rows = (
            problem.evident_orders,
            np.sort(_fingerprints(problem.rows.coded)),
        )

    def disorderly(self, coded: Floats) -> np.ndarray:
        """Tell which points break an order between columns that every row keeps."""
        points = self._problem.rows.numbers(coded)
        return np.asarray(np.any([~order.holds(points) for order in self._orders], axis=0))

    def read(self, coded: Floats, scores: HeldOut | None = None) -> "pd.Series[str]":
        """Return each measure as text, by its label. The labels hold the columns' names."""
        rows = self._problem.rows
        names, spreads, points = self._names, rows.points.std(axis=0), rows.numbers(coded)
        with np.errstate(invalid="ignore", divide="ignore"):
            centred = points - points.mean(axis=0)  # by hand, as one point has no covariance
            covariances = centred.T @ centred / (len(points) - 1)
            variances = np.diag(covariances)
            correlations = covariances / np.outer(np.sqrt(variances), np.sqrt(variances))
        cells = [
            (
                "Spotted as fake (50% is best)",
                percent(float(np.nanmean(scores.accuracy))) if scores else "",
            ),
            ("Energy distance (0 is best)", f"{np.nanmean(scores.energy):.3f}" if scores else ""),
        ]
        if self._pairs:
            hulls = zip(self._hulls, self._pairs, strict=True)
            inside = np.all([within(hull, points[:, pair]) for hull, pair in hulls], axis=0)
            cells.append(("Outside the data's hull", _share(~np.asarray(inside))))
        if names:
            cells.append(("Outside the bounds", _share(~in_bounds(points, *self._problem.bounds))))
        if self._orders:
            cells.append(("Columns in the wrong order", _share(self.disorderly(coded))))
        marks = _fingerprints(coded)
        copies = self._rows.take(np.searchsorted(self._rows, marks), mode="clip") == marks
        cells.append(("Equal to a row", "" if coded is rows.coded else _share(copies)))
        for name, mean, spread in zip(names, points.mean(axis=0), spreads, strict=True):
            cells.append((f"Mean of {name}", number(mean, scale=spread)))
        for name, variance in zip(names, variances, strict=True):
            cells.append((f"Variance of {name}", number(variance)))
        for i, j in self._pairs:
            pair = f" of {names[i]} and {names[j]}" if len(names) > 2 else ""
            cells.append((f"Correlation{pair}", f"{correlations[i, j]:.3f}"))
        cells += self._of_classes(coded)
        return pd.Series([text for _, text in cells], [label for label, _ in cells])

    def _of_classes(self, coded: Floats) -> Iterator[tuple[str, str]]:
        """Yield the share of each of the commonest classes, and its mean in the first column."""
        rows = self._problem.rows
        if not (classes := rows.classes):
            return
        for at in np.sort(np.argsort(-classes.sizes, kind="stable")[:_MOST_CLASSES]):
            held = (coded[:, classes.places] == classes.combinations[at]).all(axis=1)
            yield f"Share of class {classes.names[at]}", _share(held)
            if self._names:
                values, scale = coded[held, rows.places[0]], rows.points[:, 0].std()
                mean = number(values.mean(), scale=scale) if values.size else ""
                yield f"Mean of {self._names[0]} in class {classes.names[at]}", mean


def moved_means(rows: Rows, coded: Floats) -> list[str]:
    """Warn of each column whose mean in many generated points is far from the data's."""
    means, spreads, got = rows.points.mean(0), rows.points.std(0), rows.numbers(coded).mean(0)
    return [
        f"The mean of {rows.name(column)} comes out near "
        f"{number(got[column], 3, scale=spreads[column])}, where the data have "
        f"{number(means[column], 3, scale=spreads[column])}."
        for column in np.flatnonzero(np.abs(got - means) > _MOVED * spreads).tolist()
    ]


def ranking(scores: Mapping[str, HeldOut | None], disorderly: Collection[str]) -> dict[str, Floats]:
    """Return the accuracies of the methods that keep the data's order, the best method first.

    Resampling is left aside, since it scores well by copying.
    """
    aside = {*disorderly, *(name for name, method in JOINT_METHODS.items() if method.copies)}
    known = {name: each.accuracy for name, each in scores.items() if each and name not in aside}
    return dict(sorted(known.items(), key=lambda item: float(np.nanmean(item[1]))))


def verdict(scores: Mapping[str, HeldOut | None], disorderly: Collection[str] = ()) -> str:
    """Say which methods' points pass best for real rows."""
    known = ranking(scores, disorderly)
    if not known:
        return f"With under {FEWEST_SCORED} varied rows, too few can be held out to rank methods."
    ranked = list(known)
    best, rate = ranked[0], float(np.nanmean(known[ranked[0]]))
    # The splits share their rows, so more of them would not make a gap any surer.
    gaps = {name: known[name] - known[best] for name in ranked[1:]}
    tied = [name for name, gap in gaps.items() if not np.nanmean(gap) > np.nanstd(gap)]
    sentence = (
        f"Of the methods that make new rows, {JOINT_METHODS[best].label} looks most real. Mixed "
        f"with rows that it was not given, {percent(rate)} of points can be sorted into real and "
        "generated, where guessing gets 50%."
    )
    if tied:
        labels = listing([JOINT_METHODS[name].label for name in tied])
        sentence += f" With this much data, {labels} could be as good."
    if disorderly:
        labels = listing([JOINT_METHODS[name].label for name in disorderly])
        sentence += f" Set aside for putting columns in an order that no row has: {labels}."
    if rate > _PLAINLY_FAKE:
        sentence += " No method here passes for the real thing."
    return sentence


def _share(marked: np.ndarray) -> str:
    return percent(float(marked.mean()))


def _fingerprints(points: Floats) -> np.ndarray:
    return np.asarray(pd.util.hash_pandas_object(pd.DataFrame(points + 0.0), index=False))
