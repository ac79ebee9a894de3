"""The one table of joint methods. The library, the command line and the app all read it."""

from variatelab.fitting.joint import builders
from variatelab.fitting.joint.hulls import hull
from variatelab.fitting.joint.problem import JointFitted
from variatelab.fitting.joint.recommended import recommended
from variatelab.fitting.method import Method

JOINT_METHODS: dict[str, Method[JointFitted]] = {
    "auto": Method(
        "Recommended",
        "Moves an observed row a little among its neighbours, keeping the shapes and clusters.",
        recommended,
    ),
    "hull": Method(
        "Convex hull",
        "Draws one column, then the other from the points nearby, inside the convex hull.",
        hull,
        most_columns=2,
    ),
    "kde": Method(
        "Kernel (KDE)",
        "Adds normal noise to an observed row: smooth, but more spread out than the data.",
        builders.kde,
    ),
    "kdevc": Method(
        "Corrected kernel (KDEVC)",
        "Adds normal noise to an observed row, then shrinks back to the data's covariance.",
        builders.kdevc,
    ),
    "normal": Method(
        "Multinormal",
        "One bell with the data's means and covariance, and nothing else of their shape.",
        builders.normal,
    ),
    "taylor_thompson": Method(
        "Taylor–Thompson",
        "Mixes an observed row with its nearest neighbours, which shrinks the spread.",
        builders.taylor_thompson,
    ),
    "resample": Method(
        "Resampling",
        "Repeats the observed rows, and never gives a new one.",
        builders.resample,
        copies=True,
    ),
}
