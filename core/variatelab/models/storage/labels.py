"""The labels of the methods, which a version-1 file does not store.

A method that is not listed, such as "rejection", has a description that needs no label.
"""

LABELS = {
    "univariate": {
        "auto": "Recommended",
        "resample": "Resampling",
        "elk": "Piecewise linear (ELK)",
        "ebfs": "Exponential tail (EBFS)",
        "kde": "Kernel (KDE)",
        "kdevc": "Corrected kernel (KDEVC)",
        "exponential": "Exponential",
        "gamma": "Gamma",
        "erlang": "Erlang",
        "weibull": "Weibull",
        "lognormal": "Lognormal",
        "loglogistic": "Log-logistic",
        "pearson5": "Pearson V",
        "lomax": "Lomax",
        "beta": "Beta",
        "triangular": "Triangular",
        "uniform": "Uniform",
        "normal": "Normal",
        "logistic": "Logistic",
        "student_t": "Student's t",
        "poisson": "Poisson",
        "binomial": "Binomial",
        "geometric": "Geometric",
        "negative_binomial": "Negative binomial",
        "shifted_exponential": "Shifted exponential",
        "shifted_gamma": "Shifted gamma",
        "shifted_weibull": "Shifted Weibull",
        "shifted_lognormal": "Shifted lognormal",
    },
    "joint": {
        "auto": "Recommended",
        "hull": "Convex hull",
        "kde": "Kernel (KDE)",
        "kdevc": "Corrected kernel (KDEVC)",
        "normal": "Multinormal",
        "taylor_thompson": "Taylor–Thompson",
        "resample": "Resampling",
    },
}
