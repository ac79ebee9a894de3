"""Models of arrivals whose truth is known, since their laws are stated."""

from dataclasses import replace

import numpy as np

import variatelab as vl
from tests.exporting.running import NASTY
from variatelab.laws.time.arrivals import ArrivalLaw, BusyDays, Stretches
from variatelab.models.clock import Clock
from variatelab.models.storage.model_file import to_bytes

CAFE = vl.load(to_bytes(vl.fit_arrivals(vl.example("cafe_arrivals").timestamps("arrived"))))
_RNG = np.random.default_rng(2)
# Half hours: open from 08:30, with a rush at noon and a night shift; no Sunday, a busy Friday.
_DAY = np.repeat([0.5, 0, 2, 6, 1, 0, 0.5], [4, 13, 7, 2, 8, 12, 2])
_WEEK = np.outer([1, 1, 1, 1, 2, 0.5, 0], _DAY)


def stated(rates, days=None, gaps=None, cycle=None):
    model = replace(CAFE, _law=ArrivalLaw(rates, days, gaps), name=NASTY)
    return replace(model, clock=Clock(cycle), _origin=0) if cycle else model


SHOP = stated(_WEEK)
STEADY = stated(np.full((7, 1), 48.0))
SPELLS = stated(_WEEK, BusyDays(0.1, 0.3, 0.6))
RUNS = stated(_WEEK, Stretches(np.sort(_RNG.gamma(8, size=60)), 5), Stretches(_RNG.random(99), 1))
SHIFT = stated(np.array([[10.0, 0, 30]]), cycle=480)
