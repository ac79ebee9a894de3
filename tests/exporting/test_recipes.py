"""The manual's recipes, run in the libraries that they are for."""

import itertools
import re
from pathlib import Path

import numpy as np
import pytest

import variatelab as vl

MANUAL = (Path(__file__).parents[2] / "docs/exporting.md").read_text("utf-8")
FOUR_WEEKS = 28 * 24 * 60  # minutes


@pytest.mark.parametrize("library", ["SimPy", "Ciw", "salabim"])
def test_a_recipe_gives_the_waits_of_lindleys_recursion(library):
    code = re.search(rf"### {library}\n.*?```python\n(.*?)```", MANUAL, re.S)[1]
    assert f"import {library.lower()}" in code
    exec(code, names := {})

    times = itertools.accumulate(names["arrivals"].stream(2, unit="minutes"))
    gaps = np.diff(list(itertools.takewhile(lambda time: time < FOUR_WEEKS, times)))
    services, waits = vl.from_estimates(minimum=0.5, mode=1, maximum=3).stream(1), [0.0]
    for gap in gaps:
        waits.append(max(waits[-1] + next(services) - gap, 0))
    assert len(waits) > 2000 and names["waits"] == pytest.approx(waits, abs=1e-6)
