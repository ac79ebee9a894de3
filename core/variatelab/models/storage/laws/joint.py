"""The records of the laws of several variables that are fitted to data."""

from typing import Any

import numpy as np

from variatelab.base.validation import LARGEST
from variatelab.laws.joint import limits
from variatelab.laws.joint.blurred import Blurred
from variatelab.laws.joint.classes import MOST_CLASSES, ByClass, OneColumn
from variatelab.laws.joint.hull.combined import Alternating, Several, Swapped
from variatelab.laws.joint.hull.single import Hull
from variatelab.laws.joint.hull.weights import WEIGHTS
from variatelab.laws.joint.hull.whole import WholeInHull
from variatelab.laws.joint.kernel import NoisyRows
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.neighbours import TaylorThompson
from variatelab.laws.joint.relations import Linear, Order
from variatelab.laws.joint.scores import NormalScores
from variatelab.laws.plausible.joint import Favouring
from variatelab.models.storage import records as r
from variatelab.models.storage.laws.declaring import ALL_BOUNDS, declare

# A model that keeps under a thousandth of its draws cannot be fitted, and would draw for ever.
_LEAST_KEPT, _PILOT = 0.001, 20_000
_PAIRS = r.checked(r.ROWS, lambda rows: rows.shape[1] == 2, "a list of pairs")


def _scores_fit(e: Any) -> bool:
    width, orders, derived = e.observations.shape[1], e.orders, e.derived
    lists = [e.lower, e.upper, e.integer, *(rule.slopes for rule in derived)]
    named = [max(order.small, order.large) for order in orders] + [rule.column for rule in derived]
    return all(each.size == width for each in lists) and max(named, default=0) < width


def _neighbours_fit(e: Any) -> bool:
    spans = np.ptp(e.observations, axis=0)
    shaped = e.neighbours <= len(e.observations) and e.scales.size == spans.size
    return bool(shaped and (spans / LARGEST < e.scales).all())


def _width(law: JointLaw | None) -> int:
    return 0 if law is None else law.draw(1, np.random.default_rng(0)).shape[1]


def _bounds_fit(e: Any) -> bool:
    return bool(e.lower.size == e.upper.size == _width(e.law) and (e.lower < e.upper).all())


def _classes_fit(e: Any) -> bool:
    if not len(e.fixed) == e.sizes.size == len(e.drawn) == len(e.parts) <= MOST_CLASSES:
        return False
    places = set(range(e.fixed.shape[1]))
    return e.sizes.min() > 0 and all(
        len(columns) == len(places.intersection(columns)) == _width(part)
        for columns, part in zip(e.drawn, e.parts, strict=True)
    )


def _often_within(e: Any) -> bool:
    pilot = e.law.draw(_PILOT, np.random.default_rng(0))
    likely = _bounds_fit(e) and limits.in_bounds(pilot, e.lower, e.upper).mean() >= _LEAST_KEPT
    return bool(likely and _LEAST_KEPT <= e.kept <= 1)


declare(
    "noisy_rows",
    NoisyRows,
    lambda e: e.factor is None or e.factor.shape == (e.centres.shape[1], e.centres.shape[1]),
    centres=r.ROWS,
    factor=r.ROWS | None,
)
declare(
    "taylor_thompson",
    TaylorThompson,
    _neighbours_fit,
    observations=r.ROWS,
    neighbours=r.checked(int, lambda count: 1 <= count <= 100, "from 1 to 100"),
    scales=r.WEIGHTS,
)
_SCORES = {
    "observations": r.ROWS,
    "bandwidth": r.POSITIVE,
    **ALL_BOUNDS,
    "integer": r.FLAGS,
    "orders": r.listed(r.record(Order, small=r.WHOLE, large=r.WHOLE, strict=bool)),
    "derived": r.listed(r.record(Linear, column=r.WHOLE, slopes=r.NUMBERS, exact=bool)),
}
declare("normal_scores", NormalScores, _scores_fit, **_SCORES)
declare(
    "blurred_scores",
    Blurred,
    lambda e: _scores_fit(e) and len(e.marginals) == e.observations.shape[1],
    **_SCORES,
    marginals="list[LAW | None]",
)
declare("reflected_rows", limits.Reflected, _bounds_fit, law="JOINT", **ALL_BOUNDS)
declare("truncated_rows", limits.Truncated, _often_within, law="JOINT", **ALL_BOUNDS, kept=r.NUMBER)
declare(
    "hull",
    Hull,
    None,
    observations=_PAIRS,
    outline=_PAIRS | None,
    weights=r.choice(WEIGHTS),
    smoothing=r.checked(r.NUMBER, lambda b: 0 <= b <= 1000, "from 0 to 1,000"),
)
declare(
    "several_hulls",
    Several,
    lambda e: len(e.parts) == e.sizes.size,
    parts="list[HULL]",
    sizes=r.WEIGHTS,
)
declare("whole_in_hull", WholeInHull, lambda e: e.integer.size == 2, law="HULL", integer=r.FLAGS)
declare("swapped", Swapped, None, law="HULL")
declare("alternating", Alternating, None, odd="HULL", even="HULL")
declare(
    "by_class",
    ByClass,
    _classes_fit,
    fixed=r.ROWS,
    sizes=r.WEIGHTS,
    drawn=r.listed(r.listed(r.WHOLE)),
    parts="list[JOINT | None]",
)
declare("one_column", OneColumn, None, law="LAW")
declare(
    "favouring",
    Favouring,
    lambda e: e.rows.shape == (e.weights.size, _width(e.law)) and e.share <= 1,
    law="JOINT",
    rows=r.ROWS,
    weights=r.WEIGHTS,
    share=r.POSITIVE,
)
