"""What the tests return."""

from dataclasses import dataclass

from variatelab.checks import Floats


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


@dataclass(frozen=True, eq=False)
class ChiSquareResult(Result):
    """With the cells after pooling: cell i holds the values in (edges[i], edges[i + 1]]."""

    df: int
    edges: Floats
    observed: Floats
    expected: Floats
