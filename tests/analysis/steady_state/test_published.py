"""Reference values and coverage for the procedure of Chen and Kelton (2006)."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.interpolate import BarycentricInterpolator

import variatelab as vl
from variatelab.analysis.steady_state.warmup import mser5
from variatelab.base.blocks import head
from variatelab.laws.processes import PROCESSES

CHECK = -np.log1p(-vl.randomness.lcg(3000, seed=27, a=17, c=43, m=87653))
AT = [0.5, 2, 3]


def simulated(name, size, seed):
    return np.concatenate(list(head(PROCESSES[name].blocks(np.random.default_rng(seed)), size)))


def test_the_von_neumann_value():
    result = vl.randomness.von_neumann_test([1, 3, 2, 5, 4, 6, 8, 7, 10, 9])
    found = result.correlation, result.statistic, result.pvalue
    assert found == pytest.approx((0.793939, 2.792929, stats.norm.sf(2.792929)), abs=1e-6)
    with pytest.raises(vl.DataError, match="constant"):
        vl.randomness.von_neumann_test([2, 2, 2, 2])


@pytest.mark.parametrize("published", [True, False])
@pytest.mark.parametrize("live", [True, False])
def test_the_deterministic_check(live, published):
    source = iter(CHECK.tolist()) if live else CHECK
    result = vl.steady_state(source, first_only=True, keep_values=True, published=published)
    run = result.runs[0]
    assert (result.status, result.lag, result.size) == ("met", 2, 1200)
    assert_allclose(result.trace["z"], [1.670512, -1.614132], atol=1e-6)
    assert_allclose([run.bandwidth(), run.bandwidth("kernel")], [0.081016, 0.080602], atol=1e-6)
    nodes, heights = run.nodes()
    counts = (heights * 2 * run.bandwidth() * 1200).round()
    assert nodes.size + 3 == 81 and counts[counts > 0][:6].tolist() == [1, 195, 142, 143, 120, 91]
    for estimator, expected in {
        "histogram": [0.675565, 0.107159, 0.051295],
        "kernel": [0.633599, 0.120010, 0.046661],
        "kernel_direct": [0.634804, 0.113561, 0.050108],
    }.items():
        assert_allclose(result.pdf(AT, estimator), expected, atol=1e-6)


def test_the_tests_the_cubic_and_the_batches_agree_with_literal_ones():
    series = simulated("ar1", 30_000, 1)
    result = vl.steady_state(series)
    assert (
        result.trace["lag"].tolist() == [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48][: len(result.trace)]
    )
    for lag, z in result.trace[["lag", "z"]].to_numpy().tolist():
        assert z == pytest.approx(
            vl.randomness.von_neumann_test(series[:: int(lag)][:600]).statistic
        )

    nodes, h = result.runs[0].nodes()[0], result.runs[0].bandwidth()
    near = nodes[np.searchsorted(nodes, 1.234) - 2 :][:4]

    def literal(part):
        heights = [np.mean((part > x - h) & (part <= x + h)) / (2 * h) for x in near]
        return float(BarycentricInterpolator(near, heights)(1.234))

    thirds = [literal(part) for part in np.split(series, 3)]
    expected = stats.t.interval(0.9, 2, literal(series), stats.sem(thirds))
    assert result.interval_kind == "batches" and result.interval(1.234) == pytest.approx(expected)


@pytest.mark.parametrize("estimator", ["histogram", "kernel"])
def test_intervals_across_runs_cover_the_autoregression_nine_times_in_ten(estimator):
    x = np.array([-0.5, 0, 1, 2])
    results = [vl.steady_state("ar1", rng=seed, estimator=estimator) for seed in range(150)]
    errors = np.abs([each.pdf(x) - stats.norm.pdf(x, 0, 0.19**-0.5) for each in results])
    halves = np.array([each.half_width(x) for each in results])
    assert np.mean(errors <= halves) == pytest.approx(0.9, abs=0.05)
    assert halves.mean() == pytest.approx(0.0075, rel=0.12)
    assert np.mean([each.size / 3 for each in results]) == pytest.approx(20_965, rel=0.06)


def test_batch_intervals_cover_even_when_the_rule_is_not_met():
    results = [vl.steady_state(simulated("ar1", 5000, seed)) for seed in range(300)]
    ends = np.array([each.interval(0.0) for each in results])
    assert {each.status for each in results} == {"not met"}
    assert np.mean((ends[:, 0] <= 0.1739) & (ends[:, 1] >= 0.1739)) == pytest.approx(0.9, abs=0.05)


def test_the_queue_is_lindleys_recursion():
    class Recording:
        def __init__(self):
            self.rng, self.drawn = np.random.default_rng(1), []

        def exponential(self, *arguments):
            self.drawn.append(self.rng.exponential(*arguments))
            return self.drawn[-1]

        def random(self):
            return 0.0

    rng = Recording()
    waits = np.concatenate(list(itertools.islice(PROCESSES["mm1"].blocks(rng), 4)))
    steps = np.concatenate(rng.drawn[1::2]) - np.concatenate(rng.drawn[2::2])
    literal = itertools.accumulate(steps, lambda w, step: max(0, w + step), initial=rng.drawn[0])
    assert_allclose(waits, list(literal)[1:], atol=1e-9)


@pytest.mark.parametrize("name", PROCESSES)
def test_each_process_has_its_stated_density(name):
    values, x = simulated(name, 3_000_000, 1), np.array([0.5, 1, 2.5])
    shares = [np.mean(np.abs(values - each) < 0.05) / 0.1 for each in x]
    assert_allclose(shares, PROCESSES[name].density(x), rtol=0.05)


def test_mser5_against_a_literal_one():
    series = simulated("ar1", 3003, 2) + 30 * np.exp(-np.arange(3003) / 80)
    means = series[:3000].reshape(-1, 5).mean(axis=1)
    cut = 5 * np.argmin([means[d:].var() / (600 - d) for d in range(301)])
    assert mser5(series) == cut == vl.steady_state(series).suggested_warmup and 150 < cut < 600
    assert mser5(np.arange(3000.0)) is None
