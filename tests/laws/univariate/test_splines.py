"""The basis of the recommended method's splines."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline

from variatelab.laws.univariate.blend.splines import _BASIS, _information


def test_the_basis_is_scipys():
    bins, splines = _BASIS.shape
    middles = (np.arange(bins) + 0.5) / bins * (splines - 3)
    expected = BSpline.design_matrix(middles, np.arange(-3.0, splines + 1), 3)
    assert_allclose(_BASIS, expected.toarray(), atol=1e-15)


def test_the_information_is_the_full_matrix_product():
    expected = np.random.default_rng(1).gamma(1, size=len(_BASIS))
    assert_allclose(_information(expected), _BASIS.T @ np.diag(expected) @ _BASIS, atol=1e-13)
