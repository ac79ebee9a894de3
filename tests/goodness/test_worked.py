"""The textbook's worked examples, Sichel's law, and the error of a density."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

import variatelab as vl
from variatelab.goodness import Sichel, density_error
from variatelab.teaching.lessons import goodness_of_fit as fitting
from variatelab.teaching.lessons import smoothing
from variatelab.teaching.lessons.chi_square import Cells, of_values
from variatelab.teaching.lessons.goodness_of_fit import EXAMPLES, ZIRCON


def pooled(case):
    return of_values(case.values, case.law, Cells(3), case.estimated, discrete=True)


def test_the_zircon_cells_before_and_after_pooling():
    case = fitting.fitted(ZIRCON, "poisson")
    result, labels = pooled(case).result, pooled(case).labels
    assert labels == ["0", "1", "2", "3", "4", "≥ 5"] and result.df == 4
    assert_allclose(
        result.expected, [99.4836, 127.947, 82.277, 35.2725, 11.3411, 3.6789], atol=5e-5
    )
    assert_allclose(result.terms, [163.448, 29.992, 50.215, 14.064, 0.159, 135.431], atol=5e-4)
    tail = [2.9172, 0.6253, 0.1149, 0.0185, 0.0026, 0.0003]
    assert_allclose(fitting.unpooled(case)["E"][5:11], tail, atol=5e-5)
    criticals = [pooled(case).critical(level) for level in (0.05, 0.001)]
    assert_allclose(criticals, [9.487729, 18.466827], atol=1e-6)


def test_only_sichels_law_fits_the_zircon_counts():
    found = [pooled(fitting.fitted(ZIRCON, law)).result.pvalue for law in fitting.COUNT_LAWS]
    assert found[0] < found[1] < 0.05 < found[2]


@pytest.mark.parametrize(
    ("name", "above", "below", "pvalue", "critical"),
    [
        (
            "exponential",
            [72, 13, 60, -161, -36, 9, 73, 115],
            [53, 112, 65, 286, 161, 116, 52, 10],
            0.449528,
            0.454267,
        ),
        ("normal", [133, 285, 441, 221, 36], [67, -85, -241, -21, 164], 0.211494, 0.563275),
    ],
)
def test_the_ks_examples(name, above, below, pvalue, critical):
    table, result, law = fitting.kolmogorov(EXAMPLES[name])
    assert_allclose(1000 * table[["above", "below"]].T, [above, below], atol=0.5)
    assert_allclose([result.pvalue, law.isf(0.05)], [pvalue, critical], atol=1e-6)


def test_the_q_q_points():
    table = vl.goodness.worked_table(EXAMPLES["normal"].values, stats.norm(25, 5))
    assert_allclose(table["quantile"], [18.592242, 22.377997, 25, 27.622003, 31.407758], atol=1e-6)


def test_refitting_the_mean_gives_the_values_of_a_million_simulations():
    both = fitting.refitted(EXAMPLES["exponential"])
    assert both.honest.statistic == pytest.approx(0.285771, abs=1e-6)
    assert both.honest.pvalue == pytest.approx(0.219, abs=0.01)
    assert both.critical(0.05) == pytest.approx(0.359, abs=0.005)


@pytest.mark.parametrize(("mean", "dispersion"), [(1.286, 8), (0.2, 0.05), (30, 2)])
def test_sichels_law_is_a_poisson_mixed_over_an_inverse_gaussian(mean, dispersion):
    mixing, law = (
        stats.invgauss(dispersion / mean, scale=mean**2 / dispersion),
        Sichel(mean, dispersion),
    )
    counts = np.array([0, 1, 2, 5, 26, 60])
    mixed = integrate.tanhsinh(
        lambda rate, k: stats.poisson.pmf(k, rate) * mixing.pdf(rate),
        0,
        400,
        args=(counts,),
        minlevel=8,
    )
    assert_allclose(law.pmf(counts), mixed.integral, rtol=1e-7)
    k = np.arange(3000)
    assert_allclose(
        law.pmf(k) @ np.transpose([k, (k - mean) ** 2]), [mean, mean * (1 + dispersion)]
    )
    assert_allclose(law.cdf([-1, 1.5, 1e12, np.inf]), [0, law.pmf([0, 1]).sum(), 1, 1])
    assert law.pmf([-1, 0.5]).tolist() == [0, 0]


def test_sichels_fit_is_the_joint_maximum():
    best = optimize.minimize(
        lambda logs: -np.log(Sichel(*np.exp(logs)).pmf(ZIRCON)).sum(), [0, 1], method="Nelder-Mead"
    )
    law = Sichel.fit(ZIRCON)
    assert_allclose([law.mean, law.dispersion], np.exp(best.x), rtol=1e-3)
    for data, message in (([0.5, 1], "needs counts"), ([3, 4, 3, 4], "variance above")):
        with pytest.raises(vl.DataError, match=message):
            Sichel.fit(data)


def test_the_density_error_is_the_area_between_the_curves():
    truth = stats.gamma(2)
    data = truth.rvs(30, random_state=1)
    edges = np.union1d(np.linspace(-10, 40, 50_001), data)  # ELK's density jumps at each value
    x = (edges[1:] + edges[:-1]) / 2
    for method in ("elk", "kde"):
        model = vl.fit(data, method, lower=-np.inf)
        area = np.abs(model.pdf(x) - truth.pdf(x)) @ np.diff(edges)
        assert density_error(model, truth) == pytest.approx(area, abs=1e-4)


@pytest.mark.parametrize("name", smoothing.TRUTHS)
def test_the_kernel_settles_and_elk_stays_at_two_over_e(name):
    truth = smoothing.TRUTHS[name][1]
    elks, kernels = smoothing.growing(
        smoothing.draw(truth, 1), truth, smoothing.Smoothing(mirrored=True)
    )
    assert elks[-1].error == pytest.approx(2 / np.e, abs=0.03)
    assert kernels[-1].error < min(0.1, kernels[1].error)
