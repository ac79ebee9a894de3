"""Schedules for two Python libraries, Ciw and sim-tools, in the simulation's own unit of time."""

import numpy as np

from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.digits import literal
from variatelab.exporting.programs.calls import significant
from variatelab.exporting.schedules.form import Form, Written
from variatelab.exporting.schedules.rates import HOUR, Rates
from variatelab.exporting.tools.tool import wrapped

_CIW = '''import ciw


def arrivals(until):
    """Return the arrivals up to `until`, in {unit}. Call it anew after each `ciw.seed`."""
    return ciw.dists.PoissonIntervals(RATES, ENDS, max_sample_date=until)


# The arrivals per {one} in each interval, and where it ends. They repeat after the last end.
RATES = [
{rates}
]
ENDS = [
{ends}
]
'''
_SIM_TOOLS = '''from math import inf

import numpy as np
import pandas as pd
from sim_tools.time_dependent import NSPPThinning


def arrivals(seed=None):
    """Return a distribution whose `sample(now)` gives the {unit} to the next arrival."""
    first, second = np.random.SeedSequence(seed).spawn(2)
    table = pd.DataFrame({{"t": WIDTH * np.arange(len(MEAN_GAPS)), "mean_iat": MEAN_GAPS}})
    return NSPPThinning(table, random_seed1=first, random_seed2=second)


# The {unit} in each step, and its mean gap, which is infinite when nobody comes. They repeat.
WIDTH = {width}
MEAN_GAPS = [
{gaps}
]
'''


def _ciw(rates: Rates, _: str | None) -> Written:
    _, ends, hourly = np.array(rates.runs()).T
    text = _CIW.format(
        unit=rates.unit,
        one=rates.unit.removesuffix("s"),
        rates=wrapped(significant(hourly * SECONDS_IN[rates.unit] / HOUR)),
        ends=wrapped(np.array([rates.in_unit(end) for end in ends])),
    )
    return text, [
        f"Your simulation's clock must count {rates.unit}, from {rates.zero}.",
        "In each replication, call ciw.seed and then put arrivals(until) in create_network's "
        "arrival_distributions. Ciw draws every arrival at once, up to that time.",
    ]


def _sim_tools(rates: Rates, _: str | None) -> Written:
    hourly = np.resize(rates.hourly, max(rates.hourly.size, 2))  # it takes no fewer rows
    with np.errstate(divide="ignore"):
        gaps = significant(HOUR / SECONDS_IN[rates.unit] / hourly)
    listed = wrapped(gaps).replace("INF", "inf")
    text = _SIM_TOOLS.format(
        unit=rates.unit, width=literal(rates.in_unit(rates.width)), gaps=listed
    )
    return text, [
        f"Your simulation's clock must count {rates.unit}, from {rates.zero}.",
        "In each replication, make gaps = arrivals(seed). In SimPy, each arrival then comes after "
        "env.timeout(gaps.sample(env.now)).",
    ]


CIW, SIM_TOOLS = Form("Ciw", _ciw, "py", "#"), Form("sim-tools", _sim_tools, "py", "#")
