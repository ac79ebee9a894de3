"""The operations that a formula may use, on plain floats and on numbers of any size.

A formula is tried on floats first. If that overflows, each value also carries its sign and the log
of its size, so that x^500 * exp(-x) is right though neither factor fits a float.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

_TINY = 1e-300  # smaller floats soon lose digits
_LOG_RANGE = 690  # the log of one over that


class Wide(NamedTuple):
    """A number with its sign and the log of its size, which survive when the value overflows."""

    value: Any
    sign: Any
    log: Any

    @classmethod
    def of(cls, value: Any) -> "Wide":
        return cls(value, np.sign(value), np.log(np.abs(value)))

    @classmethod
    def best(cls, value: Any, sign: Any, log: Any) -> "Wide":
        """Keep the plain value where it is an ordinary float, as it has the more digits."""
        sign = np.where(log == -np.inf, 0.0, sign)
        return cls(np.where(_ordinary(value), value, sign * np.exp(log)), sign, log)


def _ordinary(value: Any) -> Any:
    return np.isfinite(value) & (np.abs(value) > _TINY)


def _negative(a: Wide) -> Wide:
    return Wide(-a.value, -a.sign, a.log)


def _sum(a: Wide, b: Wide) -> Wide:
    high, apart = np.maximum(a.log, b.log), np.where(a.log == b.log, 0, -np.abs(a.log - b.log))
    cancels = a.sign * b.sign < 0
    log = high + np.where(cancels, np.log(-np.expm1(apart)), np.log1p(np.exp(apart)))
    sign, plain = np.where(a.log >= b.log, a.sign, b.sign), Wide.of(a.value + b.value)
    # Near 1 the logs have the more digits, as in exp(x) - 1.
    by_logs = ~(np.abs(high) < _LOG_RANGE) | cancels & (np.abs(high) < 1e-3)
    sign = np.where(log == -np.inf, 0.0, sign)
    wide = sign * np.exp(log), sign, log
    return Wide(*(np.where(by_logs, *pair) for pair in zip(wide, plain, strict=True)))


def _product(a: Wide, b: Wide) -> Wide:
    # An exact 0 switches a factor off even where that is undefined, as in (x > 0) * log(x).
    log = np.where((a.sign == 0) | (b.sign == 0), -np.inf, a.log + b.log)
    return Wide.best(a.value * b.value, a.sign * b.sign, log)


def _quotient(a: Wide, b: Wide) -> Wide:
    return Wide.best(a.value / b.value, a.sign * np.where(b.sign == 0, 1, b.sign), a.log - b.log)


def _power(a: Wide, b: Wide) -> Wide:
    sign = np.power(np.where(a.sign == 0, 1.0, a.sign), b.value)
    log = np.where(b.sign == 0, 0.0, b.value * a.log) + 0 * sign
    return Wide.best(np.where(_ordinary(a.value), np.power(a.value, b.value), 0), sign, log)


def _exp(a: Wide) -> Wide:
    return Wide.best(np.exp(a.value), 1 + 0 * a.sign, a.value)


def _log(a: Wide) -> Wide:
    return Wide.of(np.where(a.sign >= 0, a.log, np.nan))


def _hyperbolic(a: Wide, *, odd: bool) -> Wide:
    size = np.abs(a.value)
    rest = np.log(-np.expm1(-2 * size)) if odd else np.log1p(np.exp(-2 * size))
    value = np.sinh(a.value) if odd else np.cosh(a.value)
    return Wide.best(value, a.sign if odd else 1 + 0 * a.sign, size + rest - math.log(2))


def _gamma(a: Wide) -> Wide:
    return Wide.best(special.gamma(a.value), special.gammasgn(a.value), special.gammaln(a.value))


def _erfc(a: Wide) -> Wide:
    log = math.log(2) + special.log_ndtr(-math.sqrt(2) * a.value)
    return Wide.best(special.erfc(a.value), 1 + 0 * a.sign, log)


def _extreme(a: Wide, b: Wide, side: int) -> Wide:
    order = side * _sum(a, _negative(b)).sign
    return Wide(*(np.where(order > 0, x, y) + 0 * order for x, y in zip(a, b, strict=True)))


class Operation(NamedTuple):
    arity: int
    plain: Callable[..., Any]
    wide: Callable[..., Wide]


def _bounded(function: Callable[..., Any]) -> Operation:
    return Operation(1, function, lambda a: Wide.of(function(a.value)))


def _comparison(test: Callable[..., Any]) -> Operation:
    def wide(a: Wide, b: Wide) -> Wide:
        order = np.where(a.value == b.value, _sum(a, _negative(b)).sign, a.value - b.value)
        return Wide.of(test(order, 0) * 1.0)

    return Operation(2, lambda a, b: test(a, b) * 1.0, wide)


COMPARISONS = {
    "<": _comparison(np.less),
    "<=": _comparison(np.less_equal),
    ">": _comparison(np.greater),
    ">=": _comparison(np.greater_equal),
}
FUNCTIONS = {
    "exp": Operation(1, np.exp, _exp),
    "log": Operation(1, np.log, _log),
    "ln": Operation(1, np.log, _log),
    "log10": Operation(1, np.log10, lambda a: Wide.of(_log(a).value / math.log(10))),
    "sqrt": Operation(1, np.sqrt, lambda a: _power(a, Wide.of(np.float64(0.5)))),
    "abs": Operation(1, np.abs, lambda a: Wide(np.abs(a.value), np.abs(a.sign), a.log)),
    "sin": _bounded(np.sin),
    "cos": _bounded(np.cos),
    "tan": _bounded(np.tan),
    "atan": _bounded(np.arctan),
    "sinh": Operation(1, np.sinh, lambda a: _hyperbolic(a, odd=True)),
    "cosh": Operation(1, np.cosh, lambda a: _hyperbolic(a, odd=False)),
    "tanh": _bounded(np.tanh),
    "erf": _bounded(special.erf),
    "erfc": Operation(1, lambda a: np.exp(_erfc(Wide(a, 0, 0)).log), _erfc),
    "gamma": Operation(1, lambda a: special.gammasgn(a) * np.exp(special.gammaln(a)), _gamma),
    "min": Operation(2, np.minimum, lambda a, b: _extreme(a, b, -1)),
    "max": Operation(2, np.maximum, lambda a, b: _extreme(a, b, 1)),
}
OPERATIONS = {
    "+": Operation(2, np.add, _sum),
    "-": Operation(2, np.subtract, lambda a, b: _sum(a, _negative(b))),
    "*": Operation(2, np.multiply, _product),
    "/": Operation(2, np.divide, _quotient),
    "^": Operation(2, np.power, _power),
    "negative": Operation(1, np.negative, _negative),
    **COMPARISONS,
    **FUNCTIONS,
}
