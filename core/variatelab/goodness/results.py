"""What the tests return."""

from dataclasses import dataclass, field

import numpy as np

from variatelab.base.validation import Floats


@dataclass(frozen=True)
class Result:
    """A distance between data and a model, and the chance of one so large if the model is true."""

    statistic: float
    pvalue: float


@dataclass(frozen=True)
class KolmogorovResult(Result):
    """With the most by which the data's CDF lies above the model's, and below it."""

    d_plus: float
    d_minus: float


@dataclass(frozen=True)
class BootstrapResult(Result):
    """With the statistic of each replicate, which together are its law if the family is true."""

    replicates: Floats = field(compare=False, repr=False)


@dataclass(frozen=True, eq=False)
class ChiSquareResult(Result):
    """With the cells after pooling: cell i holds the values in (edges[i], edges[i + 1]].

    The cells of `uniformity_test` are closed on the left instead.
    """

    df: int
    edges: Floats
    observed: Floats
    expected: Floats

    @property
    def terms(self) -> Floats:
        """Each cell's (O − E)² / E. Their sum is the statistic."""
        return np.asarray((self.observed - self.expected) ** 2 / self.expected)
