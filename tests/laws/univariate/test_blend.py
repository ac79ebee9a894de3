"""The short cuts of the recommended generator, against the long ways round."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from variatelab.laws.univariate.blend.average import weigh
from variatelab.laws.univariate.blend.cells import Cells
from variatelab.laws.univariate.blend.em import Runs, improve
from variatelab.laws.univariate.blend.shapes import shape_candidates
from variatelab.laws.univariate.blend.standings import Standings

rng = np.random.default_rng(3)
SAMPLES = {
    "gamma": rng.gamma(3, size=1000),
    "few": rng.lognormal(size=40),
    "two peaks": np.r_[rng.normal(5, 1, 200), rng.normal(9, 1, 100)],
    "four peaks": rng.gamma(4, 0.35, 600) + 3 * rng.integers(4, size=600),
    "flat": rng.uniform(5, 15, 300),
}


def cells_of(values):
    return Cells(np.sort(values), 0.0, math.inf, 0.0)


def blend(cells):
    levels = [(weight, each.cdf(cells.edges)) for weight, each in weigh(cells)]
    return sum(weight * (cdf - cdf[0]) / (cdf[-1] - cdf[0]) for weight, cdf in levels)


@pytest.mark.parametrize("name", SAMPLES)
def test_giving_up_on_hopeless_candidates_leaves_the_blend_as_it_was(name, monkeypatch):
    cells = cells_of(SAMPLES[name])
    quick = blend(cells)
    monkeypatch.setattr(Standings, "score_needed", lambda *_: -math.inf)
    assert_allclose(quick, blend(cells), atol=1e-3)


@pytest.mark.parametrize("shapes", [(2, 5), (6, 2), (0.7, 0.7)])
def test_the_beta_scores_as_well_as_a_general_optimiser_can(shapes):
    cells = cells_of(1 + np.random.default_rng(4).beta(*shapes, 500))
    beta = next(each for each in shape_candidates(cells, Standings(cells)) if each.kind == "a beta")

    def loss(point):
        a, b, below, above = np.exp(point)
        low, high = cells.values[0] - below, cells.values[-1] + above
        return -cells.score(stats.beta.cdf(cells.edges, a, b, low, high - low))

    best = optimize.minimize(loss, [*np.log(shapes), -3, -3], method="Nelder-Mead")
    assert cells.score(beta.cdf(cells.edges)) > -best.fun - 0.05


@pytest.mark.parametrize("shared", [False, True])
def test_em_takes_the_steps_of_the_textbook(shared):
    values, ones = np.sort(SAMPLES["two peaks"]), np.ones(300)
    weights, means, variances = np.array([[0.5, 0.5], [4, 10], [1, 1]])
    start = np.column_stack([[weights, means, variances], [0, 0, 1]])  # with an unused part
    runs = Runs(np.array([2]), np.array([shared]), np.array([2.0]), values[None], 0 * ones[None])

    for _ in range(7):
        shares = weights * stats.norm.pdf(values[:, None], means, np.sqrt(variances))
        shares /= shares.sum(axis=1, keepdims=True)
        sizes = shares.sum(axis=0)
        means = values @ shares / sizes
        squares = (shares * (values[:, None] - means) ** 2).sum(axis=0) + 0.2
        variances = np.full(2, squares.sum() / 300) if shared else squares / sizes
        weights = (sizes + 0.5) / 301
    assert_allclose(improve(start[:, None], runs, ones, 7)[:, 0, :2], [weights, means, variances])
