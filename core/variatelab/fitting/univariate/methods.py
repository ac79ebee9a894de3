"""The one table of methods. The library, the command line and the app all read it."""

from functools import partial

from variatelab.fitting.method import Method
from variatelab.fitting.univariate import empirical
from variatelab.fitting.univariate.parametric import build_family
from variatelab.fitting.univariate.problem import Fitted
from variatelab.fitting.univariate.recommended import recommended
from variatelab.laws.univariate.families.table import FAMILIES

METHODS: dict[str, Method[Fitted]] = {
    "auto": Method(
        "Recommended",
        "Averages many shapes by how well they fit, and keeps the data's mean and spread.",
        recommended,
    ),
    "resample": Method(
        "Resampling",
        "Repeats the observed values, and never gives a new one.",
        empirical.resample,
        copies=True,
    ),
    "elk": Method(
        "Piecewise linear (ELK)",
        "Fills the gaps between the observed values, and never leaves their range.",
        empirical.elk,
        copies=True,
    ),
    "ebfs": Method(
        "Exponential tail (EBFS)",
        "Fills the gaps between the observed values, and adds a tail beyond the largest.",
        empirical.ebfs,
        copies=True,
    ),
    "kde": Method(
        "Kernel (KDE)",
        "Adds a little noise to an observed value: smooth, but more spread out than the data.",
        empirical.kde,
    ),
    "kdevc": Method(
        "Corrected kernel (KDEVC)",
        "Adds a little noise to an observed value, then shrinks back to the data's spread.",
        empirical.kdevc,
    ),
}
METHODS |= {
    name: Method(
        family.label,
        "A standard family, fitted by maximum likelihood.",
        partial(build_family, name),
    )
    for name, family in FAMILIES.items()
}
