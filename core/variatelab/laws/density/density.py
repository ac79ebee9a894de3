"""A density as the user gave it: a formula, or a function of numbers or of arrays."""

import math
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.laws.density.formulas.formula import Formula

Given = str | Callable[..., Any]
# These are natural logarithms of a density.
OVERFLOW = 700  # a float holds little more
UNDERFLOW = -680.0  # a function's values lose their digits below it, and soon become 0
ROUNDING = -27  # 2e-12; a value so far below the peak may be rounding, and have either sign
EXTREME = 1e11  # a log of this size keeps only five decimals, too few to compare heights


class Function:
    """Evaluates either kind on arrays. An undefined value is NaN, and an overflow infinite."""

    def __init__(self, given: Given | Formula) -> None:
        if not (isinstance(given, str | Formula) or callable(given)):
            raise ArgumentError(
                f"Give a formula such as 'exp(-x^2)', or a function; not {type(given).__name__}."
            )
        self.given = given
        parsed = Formula(given) if isinstance(given, str) else given
        self.formula = parsed if isinstance(parsed, Formula) else None
        self._takes_arrays: bool | None = None

    def signed_log(self, *columns: Floats) -> tuple[Floats, Floats]:
        if self.formula:
            return self.formula.signed_log(columns)
        with np.errstate(all="ignore"):
            values = self._call(columns)
            return np.sign(values), np.log(np.abs(values))

    def log(self, *columns: Floats) -> Floats:
        """Return the log of the density, which is taken as 0 unless it is positive and finite."""
        sign, log = self.signed_log(*columns)
        return np.where((sign > 0) & (log < np.inf), log, -np.inf)

    def _call(self, columns: Sequence[Floats]) -> Floats:
        if self._takes_arrays is None:
            self._takes_arrays = self._agrees_on_arrays(columns)
        if self._takes_arrays and len(columns[0]):
            with suppress(OverflowError):  # which one value can raise for a whole array
                return self._on_arrays(columns)
        return np.array(
            [self._at(*row) for row in zip(*(c.tolist() for c in columns), strict=True)]
        )

    def _agrees_on_arrays(self, columns: Sequence[Floats]) -> bool:
        """Tell whether a whole array gives what its numbers do. A sum or a maximum might not."""
        some = np.linspace(0, len(columns[0]) - 1, 24).astype(int)  # each is a slow call
        with warnings.catch_warnings(action="ignore"):
            try:
                together = self._on_arrays(columns)
            except Exception:  # such as math.exp or an `if`; a real fault will show again
                return False
            if together.shape != columns[0].shape:
                return False
            try:
                singly = np.array([self._at(*(float(c[row]) for c in columns)) for row in some])
            except Exception:  # it takes nothing but arrays
                return True
        known = np.isfinite(singly)
        return bool(np.allclose(together[some][known], singly[known], rtol=1e-6, atol=1e-290))

    def _on_arrays(self, columns: Sequence[Floats]) -> Floats:
        assert callable(self.given)
        values = np.asarray(self.given(*(column.copy() for column in columns)))
        if np.iscomplexobj(values):
            values = np.where(values.imag == 0, values.real, np.nan)
        return values.astype(float)

    def _at(self, *point: float) -> float:
        assert callable(self.given)
        try:
            value = self.given(*point)
        except (OverflowError, ZeroDivisionError):
            return math.inf
        except ValueError as error:
            if "domain" not in str(error) and "expected a" not in str(error):  # not math's own
                raise
            return math.nan
        if isinstance(value, complex):  # Python's root of a negative number
            return math.nan
        try:
            return float(np.asarray(value).item())
        except (TypeError, ValueError):
            raise ArgumentError(f"The density must return one number, not {value!r:.40}.") from None
