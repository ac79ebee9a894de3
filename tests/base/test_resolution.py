"""The step to which data were rounded."""

import numpy as np
import pytest

import variatelab as vl


def said_of_rounding(values):
    return "".join(finding.found for finding in vl.diagnose(values) if finding.kind == "rounded")


@pytest.mark.parametrize("step", [0.05, 2.5, 1 / 60])
def test_heaps_that_chance_set_two_steps_apart_do_not_double_the_step(step):
    steps = np.repeat([20, 22, 23, 24, 25, 26, 28, 29, 30, 32], [2, 4, 1, 5, 1, 6, 4, 1, 4, 2])
    steps = np.append(steps, [21, 27, 27])
    assert f"steps of about {step:.3g}:" in said_of_rounding(step * steps)


def test_small_samples_have_the_step_of_their_grid():
    rng = np.random.default_rng(1)
    for _ in range(500):
        values = 0.05 * rng.normal(100, rng.uniform(2, 6), 30).round()
        assert "steps of about 0.05:" in said_of_rounding(values)


@pytest.mark.parametrize(
    ("record", "step"),
    [
        (lambda x: np.append(x[20:].round(), (2 * x[:20]).round() / 2), "1"),
        (lambda x: (2.54 * x.round()).round(), "3"),
        (lambda x: (x.round() / 60).round(2), "0.02"),
    ],
    ids=["a few halves", "inches as centimetres", "seconds as minutes"],
)
def test_a_finer_grid_that_is_hardly_used_is_not_the_step(record, step):
    values = record(np.random.default_rng(1).normal(20, 3, 300)) + 0.1
    assert f"steps of about {step}:" in said_of_rounding(values)
