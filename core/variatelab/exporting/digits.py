"""Numbers for code: as short as their purpose allows, in a form that every tool reads."""

import math

import numpy as np

from variatelab.base.validation import Floats


def shortened(values: Floats, tolerances: Floats) -> Floats:
    """Round each value to the fewest decimals that keep it within its tolerance.

    Examples
    --------
    >>> shortened(np.array([3.14159, 2718.28, 1 / 3]), np.array([0.02, 50, 0])).tolist()
    [3.14, 2720.0, 0.3333333333333333]
    """
    pairs = zip(values.tolist(), tolerances.tolist(), strict=True)
    return np.array([round(x, -math.floor(math.log10(t))) if t > 0 else x for x, t in pairs])


def room(increasing: Floats) -> Floats:
    """Return each value's distance from its nearer neighbour."""
    gaps = np.diff(increasing, prepend=-np.inf, append=np.inf)
    return np.asarray(np.minimum(gaps[:-1], gaps[1:]))


def literal(value: float) -> str:
    """Write a value exactly, with an exponent only where zeros would be hard to count.

    Examples
    --------
    >>> [literal(x) for x in (2.0, -0.0, 1e-7, 3e9, 1.5e-20)]
    ['2', '0', '0.0000001', '3000000000.0', '1.5E-20']
    """
    value = float(value) + 0.0
    if value and not 1e-9 <= abs(value) < 1e15:
        return np.format_float_scientific(value, trim="0").upper()
    # Java refuses a larger whole number that has no point.
    return np.format_float_positional(value, trim="-" if abs(value) < 2**31 else "0")


def literals(values: Floats, separator: str = ", ") -> str:
    return separator.join(map(literal, values.ravel().tolist()))
