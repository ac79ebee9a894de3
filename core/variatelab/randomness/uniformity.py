"""Tests that numbers are spread evenly from 0 to 1."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_whole, check_choice, observations
from variatelab.goodness.pearson import MOST_CELLS, pearson
from variatelab.goodness.results import ChiSquareResult, KolmogorovResult
from variatelab.laws.univariate.families.family import FamilyLaw
from variatelab.randomness.inputs import Notes, check_uniforms, decimals_note, uneven_note, warn

UNIFORM = FamilyLaw("uniform", ())


def uniformity_test(
    values: ArrayLike, statistic: str = "chi_square", *, cells: int = 10
) -> ChiSquareResult | KolmogorovResult:
    """Test uniformity by "chi_square" or "kolmogorov_smirnov". Neither looks at the order.

    The chi-square test has `cells` equal cells, each closed on the left. It never pools them,
    and warns if they expect under 5 values.

    Examples
    --------
    >>> uniformity_test(np.arange(100) / 100).pvalue
    1.0
    """
    check_choice("statistic", statistic, ("chi_square", "kolmogorov_smirnov"))
    checked = observations(values, constant=True)
    result, notes = even_cells(checked, cells) if statistic == "chi_square" else even_cdf(checked)
    warn(notes)
    return result


def even_cells(values: Floats, cells: int = 10) -> tuple[ChiSquareResult, Notes]:
    cells = as_whole("cells", cells, 2, MOST_CELLS)
    check_uniforms(values)
    edges = np.arange(cells + 1) / cells
    observed = np.histogram(values, edges)[0].astype(float)
    expected = np.full(cells, values.size / cells)
    statistic = pearson(observed, expected)
    text = f"Each cell expects only {expected[0]:.3g}, under the usual 5, so the p-value is rough."
    pvalue = float(special.chdtrc(cells - 1, statistic))
    result = ChiSquareResult(statistic, pvalue, cells - 1, edges, observed, expected)
    notes = uneven_note(values, edges)
    if expected[0] < 5:
        notes.append(Note("rough", text, warning=True))
    return result, notes


def even_cdf(values: Floats) -> tuple[KolmogorovResult, Notes]:
    from scipy import stats  # slow to import

    check_uniforms(values)
    plus, minus = uniform_gaps(values)
    distance = max(plus, minus)
    result = KolmogorovResult(distance, float(stats.kstwo.sf(distance, values.size)), plus, minus)
    # The finest rounding whose step is a fair part of the usual distance.
    decimals = int(np.log10(5 * np.sqrt(values.size)))
    return result, decimals_note(values, decimals, "the rounding adds to D and lowers the p-value")


def uniform_gaps(values: Floats) -> tuple[float, float]:
    """Return D⁺ and D⁻ against the uniform law."""
    above = np.arange(1, values.size + 1) / values.size - np.sort(values)
    return float(above.max()), float(1 / values.size - above.min())
