"""The table of standard families."""

import math

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import is_whole, tally
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number
from variatelab.laws.univariate.families import continuous, counts, ends, likelihoods
from variatelab.laws.univariate.families.family import Estimates, Family


def _not_heavy(x: Floats, estimates: Estimates) -> str | None:
    if estimates[1] < continuous.LIGHTEST_LOMAX * x.mean():
        return None
    return "The tail is no heavier than an exponential's, so the best Lomax is the exponential."


def _collapsed(x: Floats, estimates: Estimates) -> str | None:
    ties, df = tally(x)[1].max(), estimates[0]
    if ties == 1 or ties / x.size < df / (df + 1):
        return None
    return "So many values are equal that the best Student's t shrinks to a point."


def _dispersion(x: Floats, wanted: str) -> str | None:
    mean, variance = float(x.mean()), float(x.var())
    if variance > mean if wanted == "above" else variance < mean:
        return None
    return (
        f"It needs a variance {wanted} the mean, and the data have {number(variance)} against "
        f"{number(mean)}. The nearest distribution is the Poisson."
    )


def _scaled(shape: float, scale: float) -> tuple[float, ...]:
    return shape, 0.0, scale


_MOST_COUNT = 1e9
_LEAST_VARIATION = 1e-5  # sd over mean; a gamma's shape would pass 1e10, and lose its digits
_SHAPE_SCALE = ("shape", "scale")

FAMILIES: dict[str, Family] = {
    "exponential": Family(
        "Exponential", ("mean",), "positive", continuous.exponential, "expon", lambda m: (0.0, m)
    ),
    "gamma": Family("Gamma", _SHAPE_SCALE, "positive", continuous.gamma, "gamma", _scaled),
    "erlang": Family(
        "Erlang", _SHAPE_SCALE, "positive", continuous.erlang, "gamma", _scaled, whole=("shape",)
    ),
    "weibull": Family(
        "Weibull", _SHAPE_SCALE, "positive", continuous.weibull, "weibull_min", _scaled
    ),
    "lognormal": Family(
        "Lognormal",
        ("log_mean", "log_sd"),
        "positive",
        continuous.lognormal,
        "lognorm",
        lambda mu, sigma: (sigma, 0.0, np.exp(mu)),
    ),
    "loglogistic": Family(
        "Log-logistic", _SHAPE_SCALE, "positive", continuous.loglogistic, "fisk", _scaled
    ),
    "pearson5": Family(
        "Pearson V", _SHAPE_SCALE, "positive", continuous.pearson5, "invgamma", _scaled
    ),
    "lomax": Family(
        "Lomax", _SHAPE_SCALE, "positive", continuous.lomax, "lomax", _scaled, _not_heavy
    ),
    "beta": Family(
        "Beta",
        ("shape1", "shape2", "min", "max"),
        "real",
        ends.beta,
        "beta",
        lambda a, b, low, high: (a, b, low, high - low),
    ),
    "triangular": Family(
        "Triangular",
        ("min", "mode", "max"),
        "real",
        ends.triangular,
        "triang",
        lambda low, mode, high: ((mode - low) / (high - low), low, high - low),
    ),
    "uniform": Family(
        "Uniform", ("min", "max"), "real", ends.uniform, "uniform", lambda a, b: (a, b - a)
    ),
    "normal": Family("Normal", ("mean", "sd"), "real", continuous.normal, "norm"),
    "logistic": Family("Logistic", ("location", "scale"), "real", continuous.logistic, "logistic"),
    "student_t": Family(
        "Student's t",
        ("df", "location", "scale"),
        "real",
        continuous.student_t,
        "t",
        objection=_collapsed,
    ),
    "poisson": Family("Poisson", ("mean",), "counts", counts.poisson, "poisson"),
    "binomial": Family(
        "Binomial",
        ("trials", "p"),
        "counts",
        counts.binomial,
        "binom",
        objection=lambda x, _: _dispersion(x, "below"),
    ),
    "geometric": Family(
        "Geometric", ("p",), "counts", counts.geometric, "geom", lambda p: (p, -1.0)
    ),
    "negative_binomial": Family(
        "Negative binomial",
        ("size", "mean"),
        "counts",
        counts.negative_binomial,
        "nbinom",
        lambda size, mean: (size, size / (size + mean)),
        lambda x, _: _dispersion(x, "above"),
    ),
}
FAMILIES |= {
    f"shifted_{name}": ends.shifted(FAMILIES[name], likelihood)
    for name, likelihood in likelihoods.BY_FAMILY.items()
}


def family_for(
    name: str, ordered: Floats, lower: float = -math.inf, upper: float = math.inf
) -> Family:
    """Return the family to fit to these data, or say why they are outside its domain.

    A beta takes two finite bounds as its ends, or 0 and 1 for what look like proportions.
    """
    family = FAMILIES[name]
    if problem := _outside_domain(family, ordered):
        raise DataError(problem)
    if name == "beta" and math.isfinite(upper - lower):
        return ends.beta_on(family, lower, upper)
    if name == "beta" and ordered[0] > 0 and 0.1 < ordered[-1] < 1:
        return ends.beta_on(family, 0.0, 1.0)
    return family


def _outside_domain(family: Family, x: Floats) -> str | None:
    if family.domain == "real":
        return None
    needs = f"{family.label} needs {'counts' if family.domain == 'counts' else 'positive values'}"
    if x[0] < 0:
        negatives = count(int(np.sum(x < 0)), "negative value")
        return f"{needs}, and the data have {negatives}. Choose another method."
    if family.domain == "counts":
        if not is_whole(x):
            return f"{needs}, and the data have fractions, such as {number(x[x % 1 > 0][0], 10)}."
        too_large = f"{needs}, and values above a billion are taken for none."
        return too_large if x[-1] > _MOST_COUNT else None
    if x[0] == 0:
        return (
            f"{needs}, and the data have {count(int(np.sum(x == 0)), 'zero')}. Leave them out, or "
            "give them their own probability: with the recommended method, or with zeros=True "
            "in fit (--zeros on the command line)."
        )
    if len(family.parameters) > 1 and x.std() < _LEAST_VARIATION * x.mean():
        return (
            "The values vary too little for their distance from zero: the standard deviation must "
            f"be at least {_LEAST_VARIATION:g} of the mean. Use the normal, or a shifted family."
        )
    return None
