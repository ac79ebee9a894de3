"""One cell's formula, in English Excel. Each uses RAND() once, so it needs no other cell."""

import numpy as np

from variatelab.base.errors import ArgumentError
from variatelab.exporting.digits import literals
from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import Tool

_LONGEST = 8191  # characters after the equals sign


def _table(table: QuantileTable, _: bool) -> str:
    values = literals(table.values, ",")
    if table.discrete:
        starts = literals(np.append(0, table.levels[:-1]), ",")
        formula = f"LOOKUP(RAND(), {{{starts}}}, {{{values}}})"
    else:
        # The inner function finds u's place among the levels, and the outer the value there.
        # Without the 12, the place would be cut to three digits.
        place = f"PERCENTRANK.INC({{{literals(table.levels, ',')}}}, RAND(), 12)"
        formula = f"PERCENTILE.INC({{{values}}}, {place})"
    if len(formula) > _LONGEST:
        raise ArgumentError(
            f"With {table.values.size:,} points the formula has {len(formula):,} characters, and "
            "Excel takes 8,192. Ask for fewer points, or use the workbook."
        )
    return formula


EXCEL = Tool(
    "Excel",
    "Paste it into a cell, and fill down. In another language than English, use the workbook.",
    {
        "exponential": "-{mean}*LN(1-RAND())",
        "gamma": "GAMMA.INV(RAND(), {shape}, {scale})",
        "weibull": "{scale}*(-LN(1-RAND()))^(1/{shape})",
        "lognormal": "LOGNORM.INV(RAND(), {log_mean}, {log_sd})",
        "loglogistic": "{scale}*(1/(1-RAND())-1)^(1/{shape})",
        "pearson5": "{scale}/GAMMA.INV(1-RAND(), {shape}, 1)",
        "lomax": "{scale}*((1-RAND())^(-1/{shape})-1)",
        "beta": "BETA.INV(RAND(), {shape1}, {shape2}, {min}, {max})",
        "uniform": "{min} + {width}*RAND()",
        "normal": "NORM.INV(RAND(), {mean}, {sd})",
        "logistic": "{location} + {scale}*LN(1/(1-RAND())-1)",
        "binomial": "BINOM.INV({trials}, {p}, RAND())",
        "geometric": "INT(LN(1-RAND())/LN(1-{p}))",
        # T.INV would cut the degrees of freedom to a whole number.
    },
    "MAX({lower}, {})",
    "MIN({upper}, {})",
    _table,
    lead="=",
)
