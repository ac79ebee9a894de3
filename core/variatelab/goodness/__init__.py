"""Tests of how well a model fits data.

The p-values of the four classical tests hold for a model that was fixed before the data were seen.
For a family that is fitted to the same data, use `family_test`.
"""

from variatelab.goodness.bootstrap import family_test
from variatelab.goodness.edf import anderson_darling, cramer_von_mises, kolmogorov_smirnov
from variatelab.goodness.pearson import chi_square, chi_square_of_counts
from variatelab.goodness.results import BootstrapResult, ChiSquareResult, KolmogorovResult, Result
from variatelab.goodness.sichel import Sichel
from variatelab.goodness.worked import density_error, worked_table

__all__ = [
    "BootstrapResult",
    "ChiSquareResult",
    "KolmogorovResult",
    "Result",
    "Sichel",
    "anderson_darling",
    "chi_square",
    "chi_square_of_counts",
    "cramer_von_mises",
    "density_error",
    "family_test",
    "kolmogorov_smirnov",
    "worked_table",
]
