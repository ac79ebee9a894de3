import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from variatelab.base.resolution import stable_order
from variatelab.laws.univariate.guide import Guide

VALUES = st.lists(st.floats(-1e140, 1e140), min_size=1, max_size=30).map(np.array)


@given(VALUES, VALUES, st.sampled_from(["left", "right"]))
def test_it_finds_what_a_binary_search_does(stops, others, side):
    stops = np.sort(stops)
    values = np.concatenate([others, stops, np.nextafter(stops, -1), np.nextafter(stops, 1)])
    assert_array_equal(Guide(stops, stops[0])(values, side), np.searchsorted(stops, values, side))


def test_a_guide_finds_uniforms_as_a_search_does():
    rng = np.random.default_rng(1)
    stops = np.append(np.sort(rng.random(300) ** 8).repeat(2), 1.0)
    u = np.concatenate([[0.0], stops, np.nextafter(stops, 0), rng.random(5000)])
    assert_array_equal(Guide(stops).of_uniforms(u), np.searchsorted(stops, u))


@given(st.lists(st.sampled_from([-0.0, 0.0, 1, 2.5, 7]) | st.floats(-9, 9), min_size=1))
def test_the_fast_stable_order_is_numpys(values):
    assert_array_equal(stable_order(np.array(values, float)), np.argsort(values, kind="stable"))
