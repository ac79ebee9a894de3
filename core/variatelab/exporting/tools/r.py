"""Base R."""

from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import LONG, Tool, wrapped

_FUNCTION = "variates <- function(n) {}\n"


def _table(table: QuantileTable, _: bool) -> str:
    draw = "approx(levels, values, runif(n))$y"
    if table.discrete:
        draw = "values[findInterval(runif(n), levels) + 1]"
    return _FUNCTION.format(
        f"{{\n  values <- c(\n{wrapped(table.values)}\n  )\n"
        f"  levels <- c(\n{wrapped(table.levels)}\n  )\n  {draw}\n}}"
    )


R = Tool(
    "R",
    "Call set.seed(42), then variates(1000). It needs no package.",
    {
        "exponential": "rexp(n, rate = {rate})",
        "gamma": "rgamma(n, shape = {shape}, scale = {scale})",
        "weibull": "rweibull(n, shape = {shape}, scale = {scale})",
        "lognormal": "rlnorm(n, meanlog = {log_mean}, sdlog = {log_sd})",
        "loglogistic": "{scale} * exp(rlogis(n) / {shape})",
        "pearson5": "{scale} / rgamma(n, shape = {shape})",
        "lomax": "{scale} * expm1(rexp(n) / {shape})",
        "beta": "{min} + {width} * rbeta(n, shape1 = {shape1}, shape2 = {shape2})",
        "uniform": "runif(n, min = {min}, max = {max})",
        "normal": "rnorm(n, mean = {mean}, sd = {sd})",
        "logistic": "rlogis(n, location = {location}, scale = {scale})",
        "student_t": "{location} + {scale} * rt(n, df = {df})",
        "poisson": "rpois(n, lambda = {mean})",
        "binomial": "rbinom(n, size = {trials}, prob = {p})",
        "geometric": "rgeom(n, prob = {p})",
        "negative_binomial": "rnbinom(n, size = {successes}, prob = {p})",
    },
    "pmax({lower}, {})",
    "pmin({upper}, {})",
    _table,
    extension="R",
    function=_FUNCTION,
    comment="#",
    points=LONG,
)
