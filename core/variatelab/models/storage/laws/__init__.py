"""The one table of laws in a model file.

A type's name, its fields and the law that they give are part of the format, and never change.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.distribution import Law
from variatelab.joint import limits
from variatelab.joint.hull.combined import Alternating, Several, Swapped
from variatelab.joint.hull.inversion import Inversion
from variatelab.joint.hull.single import Hull
from variatelab.joint.hull.weights import WEIGHTS
from variatelab.joint.kernel import NoisyRows
from variatelab.joint.law import JointLaw
from variatelab.joint.neighbours import TaylorThompson
from variatelab.joint.relations import Linear, Order
from variatelab.joint.scores import NormalScores
from variatelab.rejection.law import DensityLaw, Hat
from variatelab.rejection.several.law import HATS, LogConcave
from variatelab.storage import fields as f
from variatelab.univariate.discrete import Discrete
from variatelab.univariate.families.family import CountLaw, FamilyLaw
from variatelab.univariate.families.table import FAMILIES
from variatelab.univariate.kernel import KernelDensity
from variatelab.univariate.kernels import KERNELS
from variatelab.univariate.masses import WithMasses
from variatelab.univariate.piecewise_linear import ExponentialTail, PiecewiseLinear
from variatelab.univariate.resample import Resampled
from variatelab.univariate.rounded import Rounded
from variatelab.univariate.tabulated import Tabulated
from variatelab.univariate.truncated import Truncated

_PILOT = 20_000


@dataclass(frozen=True)
class Kind:
    """A class, and a field for each of its `arguments`. The two tests take those arguments."""

    law: type
    fields: dict[str, f.Field]
    consistent: Callable[..., object] = lambda *_: True
    observed: Callable[..., bool] = lambda *_: False  # whether it holds the observations


def law_field(base: type) -> f.Field:
    def read(stored: Any, name: str) -> Any:
        entries = f.OBJECT.read(stored, name).copy()
        offered = [key for key, kind in KINDS.items() if issubclass(kind.law, base)]
        label = f.choice(offered).read(entries.pop("type", None), f"the type of {name}")
        kind, called = KINDS[label], f'the law "{label}"'
        arguments = f.read_record(entries, kind.fields, called).values()
        f.require(kind.consistent(*arguments), f"the parts of {called} do not agree")
        return kind.law(*arguments)

    def write(law: Law | JointLaw) -> dict[str, Any]:
        if (label := _LABELS.get(type(law))) is None:
            raise ValueError(f"A model file cannot hold a law of the class {type(law).__name__}.")
        return {"type": label} | f.write_record(law.arguments, KINDS[label].fields)

    return f.Field(read, write)


def holds_observations(law: Law | JointLaw) -> bool:
    if type(law) not in _LABELS:
        return True  # the safe answer
    parts = (
        x for each in law.arguments for x in (each if isinstance(each, list | tuple) else [each])
    )
    inner = (part for part in parts if isinstance(part, Law | JointLaw))
    return KINDS[_LABELS[type(law)]].observed(*law.arguments) or any(map(holds_observations, inner))


def _formula_text(given: object) -> str:
    if not isinstance(given, str):
        raise ValueError(
            "A model of a Python function cannot be saved, since a model file holds no code. Write "
            "the density as a formula in text, or export the model with to_code."
        )
    return given


def _always(*_: object) -> bool:
    return True


def _family(law: type, *, counts: bool) -> Kind:
    names = {each.scipy_name for each in FAMILIES.values() if (each.domain == "counts") == counts}
    fields = {"scipy_name": f.choice(sorted(names)), "arguments": f.listed(f.NUMBER)}
    return Kind(law, fields, lambda *arguments: not np.isnan(law(*arguments).support()).any())


def _often_within(law: JointLaw, lower: Any, upper: Any, kept: float) -> bool:
    """Or drawing again would never end."""
    within = limits.in_bounds(law.draw(_PILOT, np.random.default_rng(0)), lower, upper)
    return bool(0.001 <= kept <= 1 and within.mean() >= 0.001)


_LAW, _JOINT, _HULL = law_field(Law), law_field(JointLaw), law_field(Inversion)
_BOUNDS = {"lower": f.LOWER, "upper": f.UPPER}
_ALL_BOUNDS = {"lower": f.LOWERS, "upper": f.UPPERS}
_KERNEL = f.Field(f.converted(f.choice(KERNELS), KERNELS.get).read, lambda kernel: kernel.name)
_PAIRS = f.checked(f.ROWS, lambda rows: rows.shape[1] == 2, "a list of pairs")

_FORMULA = f.Field(f.TEXT.read, _formula_text)
_HAT = f.record(
    Hat,
    c=f.NUMBER,
    points=f.INCREASING,
    derivative=f.optional(_FORMULA),
    step=f.optional(f.POSITIVE),
    inflections=f.listed(f.NUMBER),
)

KINDS = {
    "discrete": Kind(
        Discrete,
        {"values": f.INCREASING, "masses": f.WEIGHTS},
        lambda values, masses: values.size == masses.size and (masses > 0).all(),
    ),
    "resampled": Kind(Resampled, {"observations": f.SORTED}, observed=_always),
    "piecewise_linear": Kind(
        PiecewiseLinear, {"observations": f.SORTED}, lambda x: x.size > 1, _always
    ),
    "exponential_tail": Kind(
        ExponentialTail,
        {"observations": f.SORTED, "start": f.NUMBER, "tail": f.WHOLE},
        lambda x, start, tail: start <= x[0] and 1 <= tail < x.size,
        _always,
    ),
    "kernel": Kind(
        KernelDensity,
        {"centres": f.SORTED, "bandwidth": f.POSITIVE, "kernel": _KERNEL, **_BOUNDS},
        lambda centres, bandwidth, kernel, lower, upper: bandwidth <= 20 * (upper - lower),
        _always,
    ),
    "tabulated": Kind(
        Tabulated,
        {"knots": f.INCREASING, "masses": f.WEIGHTS},
        lambda knots, masses: knots.size == masses.size + 1,
    ),
    "family": _family(FamilyLaw, counts=False),
    "count_family": _family(CountLaw, counts=True),
    "truncated": Kind(Truncated, {"law": _LAW, **_BOUNDS}),
    "rounded": Kind(Rounded, {"law": _LAW, **_BOUNDS}, lambda _, lower, upper: lower <= upper),
    "with_masses": Kind(
        WithMasses,
        {"law": _LAW, "values": f.INCREASING, "masses": f.WEIGHTS},
        lambda _, values, masses: values.size == masses.size and masses.sum() < 1,
    ),
    "density": Kind(
        DensityLaw,
        {"formula": _FORMULA, **_BOUNDS, "mode": f.optional(f.NUMBER), "hat": f.optional(_HAT)},
        lambda _, lower, upper, *__: lower < upper,
    ),
    "noisy_rows": Kind(
        NoisyRows,
        {"centres": f.ROWS, "factor": f.optional(f.ROWS)},
        lambda centres, factor: factor is None or factor.shape == centres.shape[1:] * 2,
        lambda centres, _: len(centres) > 1,
    ),
    "taylor_thompson": Kind(
        TaylorThompson,
        {"observations": f.ROWS, "neighbours": f.WHOLE, "scales": f.WEIGHTS},
        lambda rows, neighbours, _: 1 <= neighbours <= min(len(rows), 100),
        _always,
    ),
    "normal_scores": Kind(
        NormalScores,
        {
            "observations": f.ROWS,
            "bandwidth": f.POSITIVE,
            **_ALL_BOUNDS,
            "integer": f.FLAGS,
            "orders": f.listed(f.record(Order, small=f.WHOLE, large=f.WHOLE, strict=f.FLAG)),
            "derived": f.listed(f.record(Linear, column=f.WHOLE, slopes=f.NUMBERS, exact=f.FLAG)),
        },
        observed=_always,
    ),
    "reflected_rows": Kind(
        limits.Reflected,
        {"law": _JOINT, **_ALL_BOUNDS},
        lambda _, lower, upper: (lower < upper).all(),
    ),
    "truncated_rows": Kind(
        limits.Truncated, {"law": _JOINT, **_ALL_BOUNDS, "kept": f.POSITIVE}, _often_within
    ),
    "hull": Kind(
        Hull,
        {
            "observations": _PAIRS,
            "outline": f.optional(_PAIRS),
            "weights": f.choice(WEIGHTS),
            "smoothing": f.checked(f.NUMBER, lambda b: 0 <= b <= 1000, "from 0 to 1,000"),
        },
        observed=_always,
    ),
    "several_hulls": Kind(
        Several,
        {"parts": f.listed(_HULL), "sizes": f.WEIGHTS},
        lambda parts, sizes: len(parts) == sizes.size,
    ),
    "log_concave": Kind(
        LogConcave,
        {
            "formula": _FORMULA,
            **_ALL_BOUNDS,
            "constraints": f.optional(f.ROWS),
            "mode": f.optional(f.NUMBERS),
            "method": f.choice(HATS),
            "points": f.optional(f.ROWS),
            "most_points": f.checked(f.WHOLE, lambda most: most <= 200, "at most 200"),
        },
        lambda _, lower, upper, *__: 2 <= lower.size <= 10 and (lower < upper).all(),
    ),
    "swapped": Kind(Swapped, {"law": _HULL}),
    "alternating": Kind(Alternating, {"odd": _HULL, "even": _HULL}),
}
_LABELS = {kind.law: label for label, kind in KINDS.items()}
