"""The records of the laws of one variable that are fitted to data."""

from typing import Any

import numpy as np

from variatelab.base.wording import listing
from variatelab.laws.plausible.reweighted import Reweighted
from variatelab.laws.univariate.discrete import Discrete
from variatelab.laws.univariate.families.family import CountLaw, FamilyLaw
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.kernel import WIDEST_BANDWIDTH, KernelDensity
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.laws.univariate.masses import WithMasses
from variatelab.laws.univariate.piecewise_linear import ExponentialTail, PiecewiseLinear
from variatelab.laws.univariate.resample import Resampled
from variatelab.laws.univariate.rounded import LARGEST_WHOLE, Rounded
from variatelab.laws.univariate.scaled import Scaled
from variatelab.laws.univariate.spliced import Spliced
from variatelab.laws.univariate.tabulated import Tabulated
from variatelab.laws.univariate.truncated import Truncated
from variatelab.models.storage import records as r
from variatelab.models.storage.laws.declaring import BOUNDS, declare


def _family(label: str, law: type, *, counts: bool) -> None:
    names = {each.scipy_name for each in FAMILIES.values() if (each.domain == "counts") == counts}
    declare(
        label, law, _is_member, scipy_name=r.choice(sorted(names)), arguments=r.listed(r.NUMBER)
    )


def _is_member(e: Any) -> bool:
    law = (FamilyLaw if e.type == "family" else CountLaw)(e.scipy_name, e.arguments)
    if len(e.arguments) != len(law.argument_names):
        raise r.Damage(f'"arguments" must list {listing(law.argument_names)}')
    if isinstance(law, CountLaw) and law.moments()[0] > LARGEST_WHOLE:
        raise r.Damage(f"its counts have a mean above {LARGEST_WHOLE:.2g}")
    # Our geometric starts at 0, and SciPy gives no support for arguments outside a family.
    return law.parameters.get("start", -1) == -1 and not np.isnan(law.support()).any()


def _kernel_fits(e: Any) -> bool:
    slack = 4 * np.spacing(np.abs(e.centres[[0, -1]]).max())  # a correction rounds the centres
    if e.centres[0] < e.lower - slack or e.centres[-1] > e.upper + slack:
        raise r.Damage('some of the "centres" lie outside the bounds')
    return bool(e.bandwidth <= WIDEST_BANDWIDTH * (e.upper - e.lower))


declare(
    "discrete",
    Discrete,
    lambda e: e.values.size == e.masses.size and (e.masses > 0).all(),
    values=r.INCREASING,
    masses=r.WEIGHTS,
)
declare("resampled", Resampled, None, observations=r.SORTED)
declare(
    "piecewise_linear", PiecewiseLinear, lambda e: e.observations.size > 1, observations=r.SORTED
)
declare(
    "exponential_tail",
    ExponentialTail,
    lambda e: e.start <= e.observations[0] and 1 <= e.tail < e.observations.size,
    observations=r.SORTED,
    start=r.NUMBER,
    tail=r.WHOLE,
)
declare(
    "kernel",
    KernelDensity,
    _kernel_fits,
    centres=r.SORTED,
    bandwidth=r.POSITIVE,
    kernel=r.converted(r.choice(KERNELS), KERNELS.__getitem__),
    **BOUNDS,
)
declare(
    "tabulated",
    Tabulated,
    lambda e: e.knots.size == e.masses.size + 1,
    knots=r.INCREASING,
    masses=r.WEIGHTS,
)
_family("family", FamilyLaw, counts=False)
_family("count_family", CountLaw, counts=True)
declare("truncated", Truncated, None, law="LAW", **BOUNDS)
declare("rounded", Rounded, lambda e: np.ceil(e.lower) <= np.floor(e.upper), law="LAW", **BOUNDS)
declare(
    "with_masses",
    WithMasses,
    lambda e: e.values.size == e.masses.size and e.masses.sum() < 1,
    law="LAW",
    values=r.INCREASING,
    masses=r.WEIGHTS,
)
declare("scaled", Scaled, None, law="LAW", factor=r.POSITIVE)
declare("spliced", Spliced, lambda e: e.share < 1, law="LAW", tail="LAW", share=r.POSITIVE)
declare(
    "reweighted",
    Reweighted,
    lambda e: e.edges.size == e.weights.size + 1 and (e.edges[0], e.edges[-1]) == (0, 1),
    law="LAW",
    edges=r.INCREASING,
    weights=r.WEIGHTS,
)
