"""Arrivals and dependent uniforms as calls of the routines in `routines/time.*`."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.programs.calls import Call, significant
from variatelab.laws.time.arrivals import ArrivalLaw, BusyDays, Stretches
from variatelab.laws.time.levels import Arma, Blocks
from variatelab.laws.time.process import Levels


def arrival_times(law: ArrivalLaw) -> Call:
    """In Python, `call(rng, start)` yields the arrivals, in days from a Monday's midnight."""
    days, gaps = Call("equal_days"), Call("poisson_gaps")
    if isinstance(law.days, BusyDays):
        fresh, lasting, memory = law.days.fresh, law.days.lasting, law.days.memory
        fresh, lasting = significant(np.array([fresh, lasting]))
        days = Call("busy_days", fresh=fresh, lasting=lasting, memory=memory)
    elif law.days is not None:
        days = _stretches(law.days)
    if law.gaps is not None:
        gaps = _stretches(law.gaps)
    return Call("arrival_times", days=days, gaps=gaps, rates=significant(widest(law.rates)))


def dependent_uniforms(law: Levels) -> Call:
    """In Python, `call(rng)` yields the uniforms of one unbroken run."""
    if isinstance(law, Blocks):
        ranks = law.ranks.astype(int)
        return Call("rank_levels", length=law.length, ranks=ranks)
    assert isinstance(law, Arma)
    covariance = law._state_covariance
    variances, axes = np.linalg.eigh(covariance)
    return Call(
        "arma_levels",
        ar=-law._below[1:],
        ma=law._above[1:],
        settled=axes * np.sqrt(variances.clip(0)),
        spread=float(np.sqrt(1 + covariance[0, 0])),
    )


def _stretches(law: Stretches) -> Call:
    return Call("stretches", length=law.length, values=significant(law.values / law.values.mean()))


def widest(rates: Floats) -> Floats:
    """Join the slots into the fewest of one width that keep every change of the rate."""
    changes = np.flatnonzero(np.diff(rates, axis=1).any(axis=0)) + 1
    joined = int(np.gcd.reduce([rates.shape[1], *changes]))
    return np.asarray(rates[:, ::joined] * joined)
