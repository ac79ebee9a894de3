"""Python, with numpy alone."""

from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import LONG, Tool, wrapped

_IMPORT = "import numpy as np\n"
_FUNCTION = '''

def sample(size, rng=None):
    """Return `size` variates. `rng` is None, a seed or a numpy Generator."""
    rng = np.random.default_rng(rng)
    return {}


def stream(rng=None):
    """Yield variates one at a time, as for SimPy's `env.timeout(next(times))`."""
    rng = np.random.default_rng(rng)
    while True:
        yield from sample(1024, rng).tolist()
'''


def _table(table: QuantileTable, whole: bool) -> str:
    kind = "np.int64" if whole and abs(table.values).max() < 2**62 else "float"  # if they fit
    draw = "np.interp(rng.random(size), LEVELS, VALUES)"
    if table.discrete:
        draw = 'VALUES[np.searchsorted(LEVELS, rng.random(size), side="right")]'
    return (
        f"{_IMPORT}{_FUNCTION.format(draw)}\n\n"
        f"VALUES = np.array([\n{wrapped(table.values)}\n], dtype={kind})\n"
        f"LEVELS = np.array([\n{wrapped(table.levels)}\n])\n"
    )


PYTHON = Tool(
    "Python",
    "Call sample(1000, rng=42), or for SimPy take next() of stream(42). It needs only numpy.",
    {
        "exponential": "rng.exponential(scale={mean}, size=size)",
        "gamma": "rng.gamma(shape={shape}, scale={scale}, size=size)",
        "weibull": "{scale} * rng.weibull({shape}, size=size)",
        "lognormal": "rng.lognormal(mean={log_mean}, sigma={log_sd}, size=size)",
        "loglogistic": "{scale} * np.exp(rng.logistic(size=size) / {shape})",
        "pearson5": "{scale} / rng.gamma(shape={shape}, size=size)",
        "lomax": "{scale} * rng.pareto({shape}, size=size)",
        "beta": "{min} + {width} * rng.beta({shape1}, {shape2}, size=size)",
        "triangular": "rng.triangular(left={min}, mode={mode}, right={max}, size=size)",
        "uniform": "rng.uniform({min}, {max}, size=size)",
        "normal": "rng.normal(loc={mean}, scale={sd}, size=size)",
        "logistic": "rng.logistic(loc={location}, scale={scale}, size=size)",
        "student_t": "{location} + {scale} * rng.standard_t({df}, size=size)",
        "poisson": "rng.poisson({mean}, size=size)",
        "binomial": "rng.binomial({trials}, {p}, size=size)",
        "geometric": "rng.geometric({p}, size=size) - 1",
        "negative_binomial": "rng.negative_binomial({successes}, {p}, size=size)",
    },
    "np.maximum({lower}, {})",
    "np.minimum({upper}, {})",
    _table,
    extension="py",
    function=_IMPORT + _FUNCTION,
    comment="#",
    points=LONG,
)
