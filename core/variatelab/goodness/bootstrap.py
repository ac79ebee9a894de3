"""Testing a family whose parameters are estimated from the data under test."""

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import DataError
from variatelab.base.resolution import ranks_within, recording_step, tally
from variatelab.base.validation import (
    LARGEST,
    Floats,
    Seed,
    as_generator,
    as_whole,
    check_choice,
    observations,
)
from variatelab.goodness.distances import DISTANCES, SLACK, TINY, Steps
from variatelab.goodness.grouped import Grouped
from variatelab.goodness.results import BootstrapResult
from variatelab.laws.univariate.families.family import CountLaw, Family, FamilyLaw
from variatelab.laws.univariate.families.table import FAMILIES, family_for

_BATCH_VALUES, _BATCH_ROWS = 2**17, 1000  # exact values, and rows of counts, that suit the cache
_FEW_ROWS = 25  # in a batch of a test that may end early
_HOPELESS = 2  # times the largest distance of such a batch; no later replicates will save it
_MOST_REDRAWS = 1000


def family_test(
    data: ArrayLike,
    family: str,
    *,
    statistic: str = "anderson_darling",
    replicates: int = 999,
    rng: Seed = None,
    exact_values: bool = False,
) -> BootstrapResult:
    """Test whether any member of `family` could have given the data.

    This is a parametric bootstrap. Each replicate is drawn from the fitted law, rounded as
    the data were rounded, and fitted anew. The p-value is never below 1 / (replicates + 1).
    Rounded data count as lying anywhere in their step, both in the fit and in the statistic.

    Parameters
    ----------
    statistic
        "anderson_darling", "kolmogorov_smirnov", "cramer_von_mises" or "chi_square".
    exact_values
        Take the values as exact even if their ties suggest rounding, as textbooks do.

    Examples
    --------
    >>> data = [0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.4, 2, 2.9, 4.5, 12]
    >>> family_test(data, "normal", statistic="kolmogorov_smirnov", rng=1).pvalue < 0.05
    True
    """
    check_choice("family", family, FAMILIES)
    check_choice("statistic", statistic, DISTANCES)
    replicates, generator = as_whole("replicates", replicates, 1), as_generator(rng)
    ordered = np.sort(observations(data))
    chosen = family_for(family, ordered)
    if objection := chosen.objection(ordered, chosen.estimate(ordered)):
        raise DataError(objection)
    return bootstrap(ordered, chosen, statistic, replicates, generator, exact_values)


def bootstrap(
    ordered: Floats,
    family: Family,
    statistic: str,
    replicates: int,
    rng: np.random.Generator,
    exact_values: bool = False,
    stop_above: float = 1.0,
) -> BootstrapResult:
    """Test a family that applies to these sorted data.

    With `stop_above`, the test ends once it is clear on which side of that level the p-value lies,
    and gives the least that it could be.
    """
    measure, most_rows = DISTANCES[statistic], _FEW_ROWS if stop_above < 1 else replicates
    if family.domain != "counts" and not exact_values and (step := recording_step(ordered)):
        grouped = Grouped(ordered, family, step)
        observed = grouped.steps(grouped.counts[None])
        sizes = _split(replicates, min(_BATCH_ROWS, most_rows))
        batches = (grouped.steps(grouped.replicates(size, rng)) for size in sizes)
    else:
        law = family.law(family.estimate(ordered))
        observed = _refitted(ordered[None], family)
        sizes = _split(replicates, min(max(_BATCH_VALUES // ordered.size, 1), most_rows))
        batches = (_refitted(_draw(law, (size, ordered.size), rng), family) for size in sizes)
    distance = float(measure(observed)[0])
    null, reached = [], 1  # the data count as one replicate
    for steps in batches:
        null.append(measure(steps))
        reached += int(np.sum(null[-1] >= distance - SLACK))
        is_hopeless = stop_above < 1 and distance > _HOPELESS * np.concatenate(null).max()
        if is_hopeless or reached / (replicates + 1) > stop_above:
            break
    return BootstrapResult(distance, reached / (replicates + 1), np.concatenate(null))


def _split(total: int, most: int) -> list[int]:
    return [min(most, total - start) for start in range(0, total, most)]


def _draw(law: FamilyLaw, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
    """Draw sorted rows. What could not be fitted is drawn again, since the data could be."""
    floor = -np.inf if isinstance(law, CountLaw) or law.support()[0] != 0 else TINY
    rows, again = np.empty(shape), np.ones(shape, dtype=bool)
    for _ in range(_MOST_REDRAWS):
        rows[again] = law.draw(int(again.sum()), rng)
        again = ~(np.abs(rows) < LARGEST) | (rows < floor)
        if not again.any():
            again |= (rows == rows[:, :1]).all(axis=1, keepdims=True)
        if not again.any():
            return np.sort(rows, axis=1)
    raise DataError("The fitted distribution almost never gives data that it could be fitted to.")


def _refitted(rows: Floats, family: Family) -> Steps:
    """Fit the family to each sorted row, and return the row's steps against its own fit."""
    estimates = np.array([family.estimate(row) for row in rows])
    law, n = family.law(tuple(estimates.T[..., None])), rows.shape[1]
    low = high = law.cdf(rows)
    if family.domain == "counts":  # tied values share their jump equally
        start = law.cdf(rows - 1)
        tallies = np.concatenate([tally(row)[1] for row in rows])
        place = ranks_within(tallies).reshape(rows.shape)
        half = 0.5 / np.repeat(tallies, tallies.astype(int)).reshape(rows.shape)
        low, high = (start + (high - start) * (place + side) for side in (-half, half))
    rank = np.arange(n + 1) / n
    return Steps(rank[:-1], rank[1:], low.clip(0, 1), high.clip(0, 1), n)
