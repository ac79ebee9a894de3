"""The mathematics of distributions, with no validation and no data files.

SciPy's slow subpackages are named in full, as in `scipy.optimize`, so that each loads on first use.
"""
