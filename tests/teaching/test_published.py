"""Each study, small and seeded, against the printed figures; and the stored full-size runs."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import variatelab as vl
from variatelab.teaching.papers import judging, reporting, summaries
from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.hormann_bayar import distances, queue
from variatelab.teaching.papers.kaczynski import coverage, modes
from variatelab.teaching.papers.study import Cell

CELL = list(Cell._fields)
SMALL = {"distances": 40, "queue": 4, "gaps": 200, "collisions": 200, "variance": 300}
SMALL |= {"square": 200, "coverage": 100, "l_shape": 4, "mm1": 12}


def ours(name, *cell):
    return reporting.stored(name).set_index(CELL).loc[cell, "ours"]


@pytest.mark.parametrize("name", STUDIES)
def test_a_small_run_agrees_with_the_paper_and_with_the_stored_run(name):
    slow = {"auto"} if name in ("distances", "queue") else set()
    methods = [method for method in STUDIES[name].methods if method not in slow]
    small = vl.run_study(name, seed=7, replications=SMALL.get(name, 100), methods=methods)
    assert small[small["verdict"] == judging.DIFFERS].empty
    printed = judging.printed(name) if STUDIES[name].expect else {}
    assert small["published"].count() == len(printed)

    both = small.merge(reporting.stored(name), on=CELL, suffixes=("", " stored")).dropna(
        subset="se"
    )
    replications = small["replications"].iloc[0]
    # A small run misses rare events, so its own standard error may be far too low.
    noise = np.fmax(
        both["se"], both["se stored"] * (STUDIES[name].replications / replications) ** 0.5
    )
    assert len(both) and both[abs(both["ours"] - both["ours stored"]) > 5 * noise].empty


@pytest.mark.parametrize("name", STUDIES)
def test_a_stored_run_is_full_size_and_judged_by_todays_rules(name):
    stored = reporting.stored(name)
    assert reporting.command(name, stored) == f"variatelab study {name} --seed 1"
    estimates = {
        Cell(row.case, None if pd.isna(row.n) else row.n, row.measure, row.method): (
            row.ours,
            row.se,
        )
        for row in stored.itertuples()
    }
    again = judging.judged(name, estimates, STUDIES[name].replications, 1, "gaussian")
    pd.testing.assert_frame_equal(again, stored, check_dtype=False)
    assert judging.DIFFERS not in set(stored["verdict"])
    assert stored.loc[stored["verdict"].isin([judging.KNOWN, judging.UNCHECKED]), "reason"].all()


@pytest.mark.parametrize(
    ("name", "cell", "prototype", "margin"),
    [
        ("distances", ("Gamma(2) & Gamma(6)", 100, "Anderson–Darling", "family"), 27.9, 3),
        ("distances", ("N(0,1)", 100, "χ²", "resample"), 53 * (1 + 2999 / 100), 40),
        ("variance", ("Uniform", 100, "Variance factor", "kde"), 1.168, 0.001),
        ("geyser", ("Old Faithful", 299, "Covariance", "matched"), -8.25, 0.12),
        ("geyser", ("Old Faithful", 299, "Covariance", "two_hulls"), -9.88, 0.12),
        ("mixture", ("Three normals", 150, "Variance of y", "truth"), 101 / 9, 0.08),
        ("square", ("Unit square", 100, "Error in y × 100,000", "matched"), 6.4, 8.6),
        ("square", ("Unit square", 20, "Error in y × 100,000", "fixed"), 398, 150),
        ("square", ("Unit square", 50, "Error in x × 100,000", "alternating_fixed"), 53, 20),
        ("coverage", ("ρ = 0.01, N = 40", 100, "Cover y's sd", "matched"), 9122, 170),
        ("coverage", ("ρ = 0.99, N = 40", 200, "Cover the correlation", "matched"), 5482, 280),
        ("coverage", ("ρ = 0.99, N = 40", 200, "Cover the correlation", "kdevc"), 9279, 170),
        ("exponential", ("x = 5", 600, "Density", "histogram"), np.exp(-5), 0.0004),
        ("mm1", ("x = 0.5", 600, "Density", "kernel"), 0.1107, 0.001),
    ],
)
def test_where_the_paper_is_no_guide_an_independent_figure_is(name, cell, prototype, margin):
    assert ours(name, *cell) == pytest.approx(prototype, abs=margin)


def test_a_misprint_is_shown_as_printed_with_its_reason():
    table = vl.run_study("distances", methods="family", replications=20)
    (row,) = table[table["verdict"] == judging.KNOWN].itertuples()
    assert (row.published, row.agrees) == (628, False) and "misprint for 28" in row.reason


def test_a_wrong_figure_differs():
    cell = Cell("Gamma(2)", 100, "Variance factor", "elk")
    table = judging.judged("variance", {cell: (0.93, 0.001)}, 20_000, 1, "gaussian")
    assert reporting.agreement(table) == "Of 1 published figure, 1 differs unexpectedly."


def test_another_kernel_or_size_is_not_held_to_the_printed_figures():
    table = vl.run_study("gaps", methods=["elk", "kde"], kernel="logistic", replications=20)
    assert set(table.query("method == 'kde'")["verdict"]) == {judging.UNCHECKED}
    assert judging.UNCHECKED not in set(table.query("method == 'elk'")["verdict"])
    assert vl.run_study("gaps", n=30, replications=5)["published"].isna().all()


def test_the_distances_are_scipys():
    u = np.random.default_rng(1).beta(1.1, 1, 3000)
    known = {"loc": 0, "scale": 1}
    expected = (
        stats.chisquare(np.histogram(u, 54, (0, 1))[0]).statistic,
        1000 * stats.kstest(u, "uniform").statistic,
        stats.goodness_of_fit(stats.uniform, u, known_params=known, n_mc_samples=2).statistic,
    )
    assert distances.statistics(u) == pytest.approx(expected)


def test_the_queue_is_lindleys():
    rng = np.random.default_rng(1)
    arrivals, services = rng.exponential(size=(3, 200)).cumsum(axis=1), rng.gamma(2, 0.45, (3, 200))
    waits, longest = [], []
    for times, jobs in zip(arrivals, services, strict=True):
        free, starts = 0, []
        for time, job in zip(times, jobs, strict=True):
            starts.append(max(time, free))
            free = starts[-1] + job
        waits.append(np.mean(starts - times))
        longest.append(max(sum(s > t for s in starts[: i + 1]) for i, t in enumerate(times)))
    assert queue.outputs(arrivals, services) == pytest.approx([np.mean(waits), np.mean(longest)])


def test_the_intervals_are_scipys():
    for points in np.random.default_rng(1).normal([1.8, 2], [4, 3], (60, 10, 2)):
        x, y = points.T
        covered = coverage.covers(points, 0.3)
        low, high = stats.pearsonr(x, y).confidence_interval()
        assert covered[0] == (stats.ttest_1samp(x, 1).pvalue >= 0.05)
        assert covered[4] == (low <= 0.3 <= high)


def test_the_geyser_has_three_peaks_and_a_normal_cloud_one():
    assert modes.peaks(vl.example("geyser").frame.to_numpy(float)) == 3
    assert modes.peaks(np.random.default_rng(1).normal(size=(20_000, 2))) == 1


def test_a_ratios_standard_error_is_its_spread_over_repeats():
    repeats = [
        summaries.ratio(pairs) for pairs in np.random.default_rng(1).gamma(2, 1, (500, 99, 2))
    ]
    values, errors = np.transpose(repeats)
    assert errors.mean() == pytest.approx(values.std(), rel=0.1)
