"""Models of every kind, and a check that an export's variates follow one."""

import math
from functools import cache

import numpy as np

import variatelab as vl
from variatelab.laws.univariate.families.table import FAMILIES

RNG = np.random.default_rng(5)
TIMES = RNG.gamma(2.5, 4, 120)
COUNTS = RNG.negative_binomial(3, 0.4, 120)
WAITS = np.where(RNG.random(150) < 0.3, 0, RNG.exponential(5, 150))
_SUITED = {"lomax": 3 * RNG.pareto(6, 4000), "binomial": RNG.binomial(12, 0.3, 200)}
_SUITED["student_t"] = 50 + 2 * RNG.standard_t(7.5, 3000)
_SUITED["loglogistic"] = _SUITED["pearson5"] = RNG.lognormal(2, 0.3, 200)


def _suited(name):
    if name in _SUITED:
        return _SUITED[name]
    if FAMILIES[name].domain == "counts":
        return COUNTS
    return TIMES + 100 * (name.startswith("shifted") or name in ("normal", "logistic"))


CASES = {name: (_suited(name), name, {"lower": -math.inf}) for name in FAMILIES} | {
    **{name: (TIMES, name, {}) for name in ("auto", "resample", "elk", "ebfs", "kde", "kdevc")},
    "zeros": (WAITS, "auto", {}),
    "timeout": (np.minimum(TIMES, 15), "auto", {"upper": 15}),
    "ceiling": (np.minimum(TIMES, 15), "auto", {}),
    "packs": (24 * (COUNTS + 1), "auto", {}),
    "fifths": (TIMES / 4, "gamma", {"step": 0.2}),
    "counted_packs": (12 * COUNTS, "poisson", {"step": 12}),
    "classes": (["0-5", "5-10", "10-20", "20+"], "auto", {"counts": [9, 30, 21, 4]}),
    "censored": (np.minimum(TIMES, 15), "auto", {"censored": TIMES > 15}),
    "ties": (TIMES.round() + 1, "elk", {}),
    "counts": (COUNTS, "auto", {}),
    "wide_whole": (100 * TIMES, "kde", {"integer": True}),
    "gamma_with_zeros": (WAITS, "gamma", {"zeros": True}),
    "cut_normal": (TIMES, "normal", {"lower": 0}),
    "clamped_normal": (TIMES + 11, "normal", {"lower": 0, "upper": 50}),
    "negative": (-TIMES, "kde", {}),
    "far_from_zero": (1e9 + TIMES, "kde", {}),
    "far_normal": (1e9 + TIMES, "normal", {}),
    "tiny": (1e-12 * TIMES, "auto", {}),
    "clusters": (np.append(TIMES, 5000 + TIMES), "kde", {"bandwidth": 1, "kernel": "rectangular"}),
}


@cache
def model_for(case):
    data, method, options = CASES[case]
    return vl.fit(data, method, **options)


def check_variates(variates, model, stated):
    """They follow the model's CDF within what was stated, and have the stated mean."""
    ordered, n = np.sort(variates), len(variates)
    low, high = model.support()
    assert low <= ordered[0] and ordered[-1] <= high
    assert not model.integer or (ordered % 1 == 0).all()
    points = ordered[:: n // 200] + 2e-6 * stated.std * (not model.integer)  # past any sliver
    gap = np.abs(np.searchsorted(ordered, points, "right") / n - model.cdf(points)).max()
    assert gap < stated.distance + math.sqrt(math.log(2e6) / (2 * n))
    assert abs(ordered.mean() - stated.mean) < 5 * stated.std / math.sqrt(n)
