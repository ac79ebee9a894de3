"""The records of the laws that are stated, and not fitted to data."""

from typing import Any

from variatelab.laws.density.formulas.formula import Formula
from variatelab.laws.density.formulas.parsing import NUMBERED
from variatelab.laws.density.law import DensityLaw, Hat
from variatelab.laws.density.several.law import HATS, LogConcave
from variatelab.laws.density.transforms import TRANSFORMS
from variatelab.laws.univariate.elicited.law import BentNormal
from variatelab.models.storage import records as r
from variatelab.models.storage.laws.declaring import ALL_BOUNDS, BOUNDS, declare


def _domain_fits(e: Any) -> bool:
    size = e.lower.size
    widths = [(e.upper, size), (e.mode, size), (e.points, size), (e.constraints, size + 1)]
    return (
        max(len(Formula(e.formula).variables), 2) <= size <= len(NUMBERED)
        and (size == 2 or e.method == "cones")
        and all(part is None or part.shape[-1] == width for part, width in widths)
        and (e.lower < e.upper).all()
    )


def _is_in_x(formula: str) -> bool:
    return len(Formula(formula).variables) <= 1


_HAT = r.record(
    Hat,
    lambda e: e.derivative is None or _is_in_x(e.derivative),
    c=r.checked(r.NUMBER, TRANSFORMS.__contains__, "-0.5 or 0"),
    points=r.INCREASING,
    derivative=str | None,
    step=r.POSITIVE | None,
    inflections=r.checked(r.listed(r.NUMBER), lambda x: x == sorted(x), "sorted"),
)

declare(
    "density",
    DensityLaw,
    lambda e: e.lower < e.upper and _is_in_x(e.formula),
    formula=str,
    **BOUNDS,
    mode=r.NUMBER | None,
    hat=_HAT | None,
)
declare(
    "log_concave",
    LogConcave,
    _domain_fits,
    formula=str,
    **ALL_BOUNDS,
    constraints=r.ROWS | None,
    mode=r.NUMBERS | None,
    method=r.choice(HATS),
    points=r.ROWS | None,
    most_points=r.checked(r.WHOLE, lambda most: most <= 200, "at most 200"),
)
declare(
    "bent_normal",
    BentNormal,
    lambda e: e.lower < e.upper and e.scores.size == e.log_slopes.size > 1,
    scores=r.INCREASING,
    log_slopes=r.NUMBERS,
    start=r.NUMBER,
    **BOUNDS,
)
