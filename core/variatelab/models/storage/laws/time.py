"""The records of the laws of series and arrivals."""

from typing import Any

import numpy as np

from variatelab.laws.time.arrivals import ArrivalLaw, BusyDays, Stretches
from variatelab.laws.time.entities import Entities
from variatelab.laws.time.levels import Arma, Blocks
from variatelab.models.storage import records as r
from variatelab.models.storage.laws.declaring import LAWS, declare

_MOST_WEIGHTS = 20  # of a filter, whose steady state costs their number to the sixth power
_MOST_SPREAD = 3  # of a day's logarithm: a factor of 20
_MOST_SLOTS = 1440
_LENGTH = r.checked(r.NUMBER, lambda length: length >= 1, "1 or more")
_SPREAD = r.checked(r.NUMBER, lambda spread: 0 <= spread <= _MOST_SPREAD, "from 0 to 3")


def _is_stable(e: Any) -> bool:
    return max(len(e.ar), len(e.ma)) <= _MOST_WEIGHTS and Arma(e.ar, e.ma).persistence < 1


def _are_ranks(e: Any) -> bool:
    ordered = e.ranks.copy()
    ordered.sort()
    return bool((ordered.searchsorted(ordered) == ordered).all())


def _entities_agree(e: Any) -> bool:
    width = len(e.orders)
    return bool(e.mix.min() >= 0 < e.mix.sum(axis=1).min()) and all(
        each.shape == (width, width) and np.allclose(each, each.T) and np.allclose(np.diag(each), 1)
        for each in e.correlations
    )


declare("arma", Arma, _is_stable, ar=r.listed(r.NUMBER), ma=r.listed(r.NUMBER))
declare("blocks", Blocks, _are_ranks, ranks=r.NUMBERS, length=_LENGTH)
declare(
    "busy_days",
    BusyDays,
    lambda e: 0 <= e.memory < 1,
    fresh=_SPREAD,
    lasting=_SPREAD,
    memory=r.NUMBER,
)
declare("stretches", Stretches, None, values=r.WEIGHTS, length=_LENGTH)
declare(
    "arrivals",
    ArrivalLaw,
    lambda e: e.rates.min() >= 0 and e.rates.shape[1] <= _MOST_SLOTS,
    rates=r.ROWS,
    days=r.one_of([LAWS[BusyDays], LAWS[Stretches]]) | None,
    gaps=LAWS[Stretches] | None,
)
declare(
    "entities",
    Entities,
    _entities_agree,
    mix=r.ROWS,
    periods=r.checked(int, lambda periods: periods in (1, 24), "1 or 24"),
    correlations=r.listed(r.ROWS),
    orders=r.listed(r.one_of([LAWS[Arma], LAWS[Blocks]]) | None),
)
