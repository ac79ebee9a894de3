"""The closed forms behind the search for a shift."""

import numpy as np
import pytest

from variatelab.laws.univariate.families.likelihoods import BY_FAMILY
from variatelab.laws.univariate.families.table import FAMILIES


@pytest.mark.parametrize("shape", [0.3, 2, 400])
@pytest.mark.parametrize("name", BY_FAMILY)
def test_each_likelihood_is_scipys(name, shape):
    x = np.sort(np.random.default_rng(1).gamma(shape, 7, 200))
    estimates = FAMILIES[name].estimate(x)
    law = FAMILIES[name].law(estimates)
    expected = law.call("logcdf", x[0]) + law.call("logpdf", x[1:]).sum()
    assert BY_FAMILY[name](x, *estimates) == pytest.approx(expected, rel=1e-10)
