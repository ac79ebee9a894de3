"""The tests side by side: their verdicts, and how often they reject a good generator."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from variatelab.base.errors import DataError, Refusal
from variatelab.base.validation import Floats, Seed, as_generator, as_real, as_whole
from variatelab.randomness.above_below import above_below
from variatelab.randomness.autocorrelation import autocorrelation
from variatelab.randomness.gaps import digit_classes, digit_gaps, range_gaps
from variatelab.randomness.inputs import FEW_DECIMALS, Notes, rounding_step
from variatelab.randomness.poker import poker
from variatelab.randomness.runs import runs
from variatelab.randomness.uniformity import even_cdf, even_cells, uniform_gaps

_CLASSIC = "runs", "poker", "chi_square", "kolmogorov_smirnov"


@dataclass(frozen=True)
class Options:
    """The arguments of all the tests. Each takes those that concern it."""

    cells: int = 10
    about: str | float = "median"
    lag: int = 1
    start: int = 1
    low: float = 0.0
    high: float = 0.5
    width: int = 4


@dataclass(frozen=True)
class Check:
    """A test. `null` gives its statistic's law, from the result and the number of values.

    `slack` is how far one step of rounding can move the statistic. With none, any distance.
    """

    label: str
    symbol: str
    claim: str
    run: Callable[[Floats, Options], tuple[Any, Notes]]
    null: Callable[[Any, int], Any]
    slack: Callable[[Any, float], float] | None = None

    @property
    def two_sided(self) -> bool:
        return self.symbol == "Z"


@dataclass(frozen=True)
class Outcome:
    """A test's result at some level. `withheld` says why it gives no verdict, if it gives none."""

    result: Any
    notes: Notes
    null: Any
    critical: float
    rejected: bool
    withheld: str

    @property
    def is_rough(self) -> bool:
        return any(note.kind == "rough" for note in self.notes)


def _scipy(name: str, *shapes: int) -> Any:
    from scipy import stats  # slow to import

    return getattr(stats, name)(*shapes)


def _normal(_result: Any, _size: int) -> Any:
    return _scipy("norm")


def _chi_square(result: Any, _size: int) -> Any:
    return _scipy("chi2", result.df)


CHECKS = {
    "runs": Check("Runs", "Z", "independence", lambda x, _: runs(x), _normal),
    "above_below": Check(
        "Above and below", "Z", "independence", lambda x, o: above_below(x, o.about), _normal
    ),
    "autocorrelation": Check(
        "Autocorrelation",
        "Z",
        "independence",
        lambda x, o: autocorrelation(x, o.lag, o.start),
        _normal,
        # Cutting takes half a step from each factor, and so half a step from their product.
        lambda result, step: step / 2 / result.deviation,
    ),
    "gap": Check(
        "Gap", "χ²", "independence", lambda x, o: range_gaps(x, o.low, o.high), _chi_square
    ),
    "digit_gap": Check(
        "Digit gap",
        "D",
        "independent digits",
        lambda x, o: digit_gaps(x, o.width),
        lambda result, _: _scipy("kstwo", result.gaps.size),
    ),
    "poker": Check("Poker", "χ²", "independent digits", lambda x, _: poker(x), _chi_square),
    "chi_square": Check(
        "Chi-square", "χ²", "uniformity", lambda x, o: even_cells(x, o.cells), _chi_square
    ),
    "kolmogorov_smirnov": Check(
        "KS",
        "D",
        "uniformity",
        lambda x, _: even_cdf(x),
        lambda _, size: _scipy("kstwo", size),
        lambda _, step: step,
    ),
}


def judge(name: str, values: Floats, options: Options, level: float) -> Outcome:
    """Run a test, and withhold a verdict that ties or rounding may have decided."""
    check = CHECKS[name]
    result, notes = check.run(values, options)
    null = check.null(result, values.size)
    critical = float(null.isf(level / 2 if check.two_sided else level))
    withheld = ""
    if name != "above_below" and are_symbols(values):
        withheld = "too few different values"
    elif getattr(result, "biased", False):
        withheld = "too many ties"
    elif any(note.kind == FEW_DECIMALS for note in notes):
        slack = check.slack(result, rounding_step(values)) if check.slack else np.inf
        if abs(abs(result.statistic) - critical) <= slack:
            withheld = "too few decimals"
    return Outcome(result, notes, null, critical, result.pvalue <= level, withheld)


def are_symbols(values: Floats) -> bool:
    """Say whether the values are noughts and ones, which no test of uniform numbers can judge."""
    return bool(((values == 0) | (values == 1)).all() and np.ptp(values))


def judge_all(values: Floats, options: Options, level: float) -> dict[str, Outcome]:
    """Return the outcome of each test that can be run on these values."""
    outcomes = {}
    for name in CHECKS:
        with suppress(Refusal):
            outcomes[name] = judge(name, values, options, level)
    return outcomes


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
    return rates_of(_CLASSIC, size, Options(cells), level, streams, as_generator(rng))


def rates_of(
    names: tuple[str, ...], size: int, options: Options, level: float, streams: int, rng: Seed
) -> dict[str, float]:
    """The same for any tests. A stream on which a test cannot be run is not rejected by it."""
    generator, rejected = as_generator(rng), np.zeros((streams, len(names)), bool)
    for row in rejected:
        values = generator.random(size)
        for place, name in enumerate(names):
            with suppress(DataError):
                row[place] = _rejects(name, values, options, level)
    rates = dict(zip(names, rejected.mean(axis=0).tolist(), strict=True))
    return rates | {"any": float(rejected.any(axis=1).mean())}


def _rejects(name: str, values: Floats, options: Options, level: float) -> bool:
    # An exact p-value for each D would cost more than all the rest.
    if name == "kolmogorov_smirnov":
        return max(uniform_gaps(values)) > _critical_distance(values.size, level)
    if name == "digit_gap":
        gaps, _, observed, expected = digit_classes(values, options.width)
        return bool(np.abs(observed - expected).max() > _critical_distance(gaps.size, level))
    return bool(CHECKS[name].run(values, options)[0].pvalue < level)


@lru_cache(maxsize=100)
def _critical_distance(size: int, level: float) -> float:
    return float(_scipy("kstwo", size).isf(level))
