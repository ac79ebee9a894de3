"""The recommended joint law as calls of the routines in `routines/near_rows.*`."""

from collections.abc import Callable

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.programs.calls import Call
from variatelab.laws.joint.blurred import Blurred, _Ranked
from variatelab.laws.joint.scores import Marginal, NormalScores
from variatelab.laws.law import Law


def near_rows(law: NormalScores, tabled: Callable[[Law], Call]) -> Call:
    """`tabled` gives the quantiles of a column that has a law of its own."""
    columns = [_column(marginal, law._shrink, tabled) for marginal in law._marginals]
    near = Call("blurred_scores", factor=law._factor, columns=columns)
    if not (law.orders or law.derived):
        return Call("near_any_row", count=len(law.observations), near=near)
    ends = [marginal.ends for marginal in law._marginals]
    swappable = law._swappable if isinstance(law, Blurred) else []
    return Call(
        "near_within_rules",
        whole=law.integer,
        lower=law.lower,
        upper=law.upper,
        swaps=[(o.small, o.large, ends[o.small][0], ends[o.large][1]) for o in swappable],
        orders=[(order.small, order.large, order.strict) for order in law.orders],
        derived=[(rule.column, rule.slopes) for rule in law.derived],
        zeros=law._derived_with_zeros,
        near=near,
        rows=law.observations,
    )


def _column(marginal: Marginal, shrink: float, tabled: Callable[[Law], Call]) -> Call:
    cuts, zeros = marginal._cuts, False
    ranks = np.round(marginal._first + marginal._starts * marginal._sizes).astype(int)
    if isinstance(marginal, _Ranked) and marginal._law is not None:
        borders = np.append(marginal._below[np.unique(marginal._first, return_index=True)[1]], 1)
        quantiles, zeros = tabled(marginal._law), bool(marginal._zeros.any())
    else:
        borders, quantiles = cuts / cuts[-1], _observed_quantiles(marginal._ordered, cuts)
    return Call(
        "blurred_column",
        shrink=shrink,
        zeros=zeros,
        cuts=cuts,
        borders=borders,
        ranks=ranks,
        quantiles=quantiles,
    )


def _observed_quantiles(ordered: Floats, cuts: np.ndarray) -> Call:
    """Each value sits in the middle of its share of the ranks, and a cut is a jump."""
    places = np.concatenate([cuts[1:], cuts[:-1], np.arange(ordered.size) + 0.5])
    values = np.concatenate([ordered[cuts[1:] - 1], ordered[cuts[:-1]], ordered])
    order = np.argsort(places, kind="stable")
    places, values = places[order], values[order]
    bends = np.concatenate([[True], values[:-2] != values[2:], [True]])
    return Call("line_quantiles", values=values[bends], levels=places[bends] / ordered.size)
