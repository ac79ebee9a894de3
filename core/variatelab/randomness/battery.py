"""The four tests side by side: their null laws, and how often they reject a good generator."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats, Seed, as_generator, as_real, as_whole
from variatelab.randomness.inputs import Notes
from variatelab.randomness.poker import poker
from variatelab.randomness.runs import runs
from variatelab.randomness.uniformity import even_cdf, even_cells, uniform_gaps


@dataclass(frozen=True)
class Check:
    """A test. `run` takes the values and a number of cells, and `null` their count and that."""

    label: str
    symbol: str
    claim: str
    run: Callable[[Floats, int], tuple[Any, Notes]]
    null: Callable[[int, int], Any]
    two_sided: bool = False

    def critical(self, size: int, cells: int, level: float) -> float:
        return float(self.null(size, cells).isf(level / 2 if self.two_sided else level))


def _scipy(name: str, *shapes: int) -> Any:
    from scipy import stats  # slow to import

    return getattr(stats, name)(*shapes)


CHECKS = {
    "runs": Check(
        "Runs", "Z", "independence", lambda x, _: runs(x), lambda *_: _scipy("norm"), True
    ),
    "poker": Check(
        "Poker", "χ²", "independent digits", lambda x, _: poker(x), lambda *_: _scipy("chi2", 2)
    ),
    "chi_square": Check(
        "Chi-square", "χ²", "uniformity", even_cells, lambda _, cells: _scipy("chi2", cells - 1)
    ),
    "kolmogorov_smirnov": Check(
        "KS", "D", "uniformity", lambda x, _: even_cdf(x), lambda n, _: _scipy("kstwo", n)
    ),
}


def pvalues(values: Floats, cells: int) -> dict[str, float]:
    """Return the p-value of each test that applies."""
    found = {}
    for name, check in CHECKS.items():
        with suppress(DataError):
            result, _ = check.run(values, cells)
            if not getattr(result, "biased", False):
                found[name] = float(result.pvalue)
    return found


def rejection_rates(
    size: int, *, level: float = 0.05, cells: int = 10, streams: int = 1000, rng: Seed = None
) -> dict[str, float]:
    """Return the share of numpy's own streams of `size` numbers that each test rejects.

    The keys are "runs", "poker", "chi_square", "kolmogorov_smirnov" and "any".

    Examples
    --------
    >>> rates = rejection_rates(500, rng=1)
    >>> 0.03 < rates["runs"] < 0.07 < rates["any"]
    True
    """
    size, streams = as_whole("size", size, 3), as_whole("streams", streams, 1)
    level, cells = as_real("level", level, 0, 1), as_whole("cells", cells, 2)
    generator, statistics = as_generator(rng), np.empty((streams, len(CHECKS)))
    for row in statistics:
        values = generator.random(size)
        tests = runs(values), poker(values), even_cells(values, cells)
        # An exact p-value for each D would cost more than all the rest.
        row[:] = [*(result.statistic for result, _ in tests), max(uniform_gaps(values))]
    rejected = np.abs(statistics) > [each.critical(size, cells, level) for each in CHECKS.values()]
    rates = dict(zip(CHECKS, rejected.mean(axis=0).tolist(), strict=True))
    return rates | {"any": float(rejected.any(axis=1).mean())}
