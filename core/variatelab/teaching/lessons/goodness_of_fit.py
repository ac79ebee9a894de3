"""The examples of the lesson on goodness of fit, and their cells."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from variatelab.base.errors import DataError
from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.fitting.univariate.fit import build
from variatelab.fitting.univariate.problem import pose
from variatelab.goodness.bootstrap import family_test
from variatelab.goodness.results import BootstrapResult, KolmogorovResult
from variatelab.goodness.sichel import Sichel
from variatelab.goodness.worked import worked_table
from variatelab.laws.univariate.families.table import FAMILIES

# Zircon grains in 360 unit areas (Griffiths 1960; Sichel 1971).
ZIRCON = np.repeat(
    [0.0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 16, 19, 20, 21, 26],
    [227, 66, 18, 13, 10, 3, 5, 3, 2, 1, 4, 1, 1, 1, 1, 1, 1, 1, 1],
)
COUNT_LAWS = {"poisson": "Poisson", "negative_binomial": "Negative binomial", "sichel": "Sichel"}
CONTINUOUS = ("exponential", "normal", "gamma", "lognormal", "weibull", "logistic")
# Simulations of a test, so many that they take a second or two.
_MANY, _USUAL, _FEW = 19_999, 999, 199
_LARGE_SAMPLE = 10_000


@dataclass(frozen=True, eq=False)
class Case:
    """Values, and a member of a family to test them against."""

    values: Floats
    family: str
    law: Any
    about: str
    estimated: int = 0  # parameters that the test is told came from the values


EXAMPLES = {
    "exponential": Case(
        np.array([0.01, 0.05, 0.07, 0.20, 0.20, 0.25, 0.30, 0.40]),
        "exponential",
        stats.expon(scale=0.185),
        "Exponential with mean 0.185",
    ),
    "normal": Case(
        np.array([17.5, 19, 20, 26, 34]), "normal", stats.norm(25, 5), "Normal with mean 25, sd 5"
    ),
}


def fitted(values: Floats, family: str) -> Case:
    """Fit a plain family, or Sichel's law, by maximum likelihood."""
    if family == "sichel":
        law = Sichel.fit(values)
        about = f"Sichel with mean {number(law.mean)}, dispersion {number(law.dispersion)}"
        return Case(values, family, law, about, 2)
    if FAMILIES[family].domain == "positive" and values.min() <= 0:
        raise DataError(
            f"{FAMILIES[family].label} needs positive values, and the smallest here is "
            f"{number(values.min())}. Only the normal and the logistic can be tested."
        )
    model = build(family, pose(values, -math.inf, None, None))
    named = ", ".join(f"{name} {number(value)}" for name, value in model.parameters.items())
    about = f"{FAMILIES[family].label} with {named.replace('_', ' ')}"
    return Case(values, family, model, about, FAMILIES[family].estimated)


def closest_family(values: Floats) -> str:
    """Return the continuous family that lies nearest to the values, for a lesson to open on."""
    some = thin(np.sort(values), 2000)
    usable = [name for name in CONTINUOUS if some[0] > 0 or FAMILIES[name].domain != "positive"]
    distances = {}
    for name in usable:
        with suppress(DataError):
            law = fitted(some, name).law
            distances[name] = stats.kstest(some, law.cdf, method="asymp").statistic
    return min(distances, key=distances.__getitem__, default="normal")


def unpooled(case: Case, most: int = 200) -> pd.DataFrame:
    """Return the observed and expected count of each value, up to the `most` smallest."""
    values = np.arange(min(int(case.values.max()) + 1, most))
    observed = np.bincount(case.values[case.values < most].astype(int), minlength=values.size)
    expected = case.values.size * case.law.pmf(values)
    return pd.DataFrame({"Value": values, "O": observed, "E": expected})


def is_heavily_tied(values: Floats) -> bool:
    """Say whether one tie is a step in the data's CDF of a good part of the usual D."""
    largest = int(np.unique(values, return_counts=True)[1].max())
    return largest > max(2, math.sqrt(values.size) / 2)


def kolmogorov(case: Case) -> tuple[pd.DataFrame, KolmogorovResult, Any]:
    """Return the working, the test as a table would judge it, and the table's law."""
    table, law = worked_table(case.values, case.law), stats.kstwo(case.values.size)
    plus, minus = float(table["above"].max()), float(table["below"].max())
    distance = max(plus, minus)
    return table, KolmogorovResult(distance, float(law.sf(distance)), plus, minus), law


@dataclass(frozen=True)
class Refitted:
    """The KS test that allows for the fitting, beside the table's law, which does not."""

    about: str
    plain: KolmogorovResult  # its D differs from the honest one only for rounded data
    honest: BootstrapResult
    table: Any

    def critical(self, level: float) -> float:
        return float(np.quantile(self.honest.replicates, 1 - level))

    @property
    def is_beyond_all(self) -> bool:
        """Whether no simulation reached the data's D, so that the p-value is only a bound."""
        return round(self.honest.pvalue * (self.honest.replicates.size + 1)) == 1

    def table_rate(self, level: float) -> float:
        """How often the table rejects the true family."""
        return float(np.mean(self.honest.replicates > self.table.isf(level)))


def refitted(case: Case) -> Refitted:
    own = case.estimated > 0  # the examples' values are exact, as the textbook takes them
    replicates = _replicates(case)
    options: dict[str, Any] = {"replicates": replicates, "rng": 1, "exact_values": not own}
    honest = family_test(case.values, case.family, statistic="kolmogorov_smirnov", **options)
    fit = case if own else fitted(case.values, case.family)
    _, plain, table = kolmogorov(fit)
    return Refitted(fit.about, plain, honest, table)


def _replicates(case: Case) -> int:
    """A triangle takes fifty times as long to fit as the other families."""
    if case.family == "triangular" or case.values.size >= _LARGE_SAMPLE:
        return _FEW
    return _USUAL if case.estimated else _MANY
