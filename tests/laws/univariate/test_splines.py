"""The basis of the recommended method's splines."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline

from variatelab.laws.univariate.blend.splines import _BASIS


def test_the_basis_is_scipys():
    bins, splines = _BASIS.shape
    middles = (np.arange(bins) + 0.5) / bins * (splines - 3)
    expected = BSpline.design_matrix(middles, np.arange(-3.0, splines + 1), 3)
    assert_allclose(_BASIS, expected.toarray(), atol=1e-15)
