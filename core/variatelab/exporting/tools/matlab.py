"""A function file for MATLAB or Octave. It calls nothing from a toolbox or a package."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import LONG, Tool, wrapped

_FUNCTION = "function x = variates(n)\n{}  x = {{}};\nend\n"


def _table(table: QuantileTable, _: bool) -> str:
    values, levels, draw = table.values, table.levels, "interp1(levels, values, rand(n, 1))"
    if table.discrete:  # each value holds from its own level up to the next
        values, levels = np.append(values, values[-1]), np.append(0, levels)
        draw = "interp1(levels, values, rand(n, 1), 'previous')"
    return _FUNCTION.format(_vector("values", values) + _vector("levels", levels)).format(draw)


def _vector(name: str, values: Floats) -> str:
    lines = f"[\n{wrapped(values)}\n  ]".replace("\n", " ...\n")
    return f"  {name} = {lines};\n"


MATLAB = Tool(
    "MATLAB",
    "Save it as variates.m, and call variates(1000) in MATLAB or Octave. It needs no toolbox.",
    {
        "exponential": "-{mean} * log(rand(n, 1))",
        "gamma": "{scale} * gammaincinv(rand(n, 1), {shape})",
        "weibull": "{scale} * (-log(rand(n, 1))) .^ (1 / {shape})",
        "lognormal": "exp({log_mean} + {log_sd} * randn(n, 1))",
        "loglogistic": "{scale} * (1 ./ rand(n, 1) - 1) .^ (1 / {shape})",
        "pearson5": "{scale} ./ gammaincinv(rand(n, 1), {shape})",
        "lomax": "{scale} * expm1(-log(rand(n, 1)) / {shape})",
        "beta": "{min} + {width} * betaincinv(rand(n, 1), {shape1}, {shape2})",
        "uniform": "{min} + {width} * rand(n, 1)",
        "normal": "{mean} + {sd} * randn(n, 1)",
        "logistic": "{location} + {scale} * log(1 ./ rand(n, 1) - 1)",
        "geometric": "floor(log(rand(n, 1)) / log1p(-{p}))",
    },
    "max({lower}, {})",
    "min({upper}, {})",
    _table,
    extension="m",
    function=_FUNCTION.format(""),
    points=LONG,
    comment="%",
)
