"""A formula in several variables as a call of the routine in `routines/density.*`."""

from contextlib import suppress

import numpy as np

from variatelab.base.errors import DensityError
from variatelab.exporting.programs.calls import Call, Expression
from variatelab.laws.density.formulas.formula import Formula, _plain
from variatelab.laws.density.formulas.parsing import Node
from variatelab.laws.density.several.cones import Cones
from variatelab.laws.density.several.law import LogConcave

_FEW_SPLITS = (0, 2, 4)  # of each orthant; fewer cones make a shorter file
_GOOD_ENOUGH = 1 / 3  # of the candidates that the finest hat accepts
_TRIAL = 4000  # candidates, at which plain floats must give the formula's own values
_ALIKE = 1e-4  # in the chance that a candidate is accepted


def rejection(law: LogConcave) -> Call | None:
    """Return None for a Python function, and for a formula that plain floats cannot follow."""
    if not isinstance(law.formula, str) or (hat := _small_hat(law)) is None:
        return None
    formula, frame = Formula(law.formula), hat._frame
    logarithm = Expression(_logarithm(formula._tree), formula.variables)
    if not _follows(logarithm, hat):
        return None
    return Call(
        "under_cones",
        log_density=logarithm,
        sides=list(frame.domain.half_spaces()),
        origin=frame.origin,
        vectors=hat._vectors @ frame.axes.T,
        edges=hat._edges,
        rates=hat._rates,
        heights=hat._heights + frame.top,
        volumes=hat._volumes,
    )


def _small_hat(law: LogConcave) -> Cones | None:
    finest = law.envelope
    if not isinstance(finest, Cones):
        given = law.formula, law.lower, law.upper, law.constraints, law.mode
        try:
            finest = LogConcave(*given, "cones", None, law.most_points).envelope
        except DensityError:
            return None
    assert isinstance(finest, Cones)
    for splits in _FEW_SPLITS:
        with suppress(DensityError):
            hat = Cones(finest._frame, splits, refine=False)
            if hat.acceptance > _GOOD_ENOUGH * finest.acceptance and hat.pieces < finest.pieces:
                return hat
    return finest


def _logarithm(node: Node) -> Node:
    """Return the log of a tree's size, factor by factor, so that no factor overflows."""
    if node.head == "exp":
        return node.operands[0]
    if node.head in ("*", "/"):
        return Node("+" if node.head == "*" else "-", tuple(map(_logarithm, node.operands)))
    if node.head == "^":
        return Node("*", (node.operands[1], _logarithm(node.operands[0])))
    return Node("log", (Node("abs", (node,)),))


def _follows(logarithm: Expression, hat: Cones) -> bool:
    frame = hat._frame
    z, heights = hat._candidates(_TRIAL, np.random.default_rng(0))
    x = frame.to_x(z)
    with np.errstate(all="ignore"):
        plain = _plain(logarithm.tree, dict(zip(logarithm.variables, x.T, strict=False)))
        found = np.nan_to_num(np.exp(plain - frame.top - heights)) * frame.domain.holds(x)
    return bool(np.abs(found - np.exp(frame.log(z) - heights)).max() < _ALIKE)
