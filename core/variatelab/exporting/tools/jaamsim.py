"""A distribution object for JaamSim's input file. Its numbers carry their unit."""

import re
import unicodedata
import zlib

from variatelab.base.validation import Floats
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import LONG, Tool, wrapped

UNITS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d", "none": ""}
_LONGEST_NAME = 40
_FIRST_SEED, _SEEDS = 100, 2000  # clear of those that JaamSim hands out, and quick to reach
_DIMENSIONLESS = ("Shape", "NormalMean", "NormalStandardDeviation")
# Each family's object, and the number that each of its keywords takes.
_FAMILIES = {
    "exponential": ("Exponential", {"Mean": "mean"}),
    "gamma": ("Gamma", {"Mean": "mean", "Shape": "shape"}),
    "weibull": ("Weibull", {"Scale": "scale", "Shape": "shape", "Location": "shift"}),
    "lognormal": (
        "LogNormal",
        {
            "Scale": "one",
            "NormalMean": "log_mean",
            "NormalStandardDeviation": "log_sd",
            "Location": "shift",
        },
    ),
    "normal": ("Normal", {"Mean": "mean", "StandardDeviation": "sd"}),
    "triangular": ("Triangular", {"MinValue": "min", "MaxValue": "max", "Mode": "mode"}),
}


class _JaamSim(Tool):
    def has(self, formula: FamilyForm) -> bool:
        """A shift needs a Location, and below 0 would be cut off by the default MinValue."""
        if formula.family not in _FAMILIES:
            return False
        shift = formula.numbers["shift"]
        return shift == 0 or (shift > 0 and "Location" in _FAMILIES[formula.family][1])


def definition(form: FamilyForm | QuantileTable, name: str, unit: str) -> str:
    """Define the object `name`, whose values are in one of the `UNITS`."""
    symbol = f" {UNITS[unit]}".rstrip()
    if isinstance(form, FamilyForm):
        kind, keywords = _FAMILIES[form.family]
        bounds = {"MinValue": "lower", "MaxValue": "upper"}
        keywords = keywords | {key: side for key, side in bounds.items() if side in form.clamps}
        numbers = form.literals | {"one": "1"}
        inputs = {
            key: numbers[number] + ("" if key in _DIMENSIONLESS else symbol)
            for key, number in keywords.items()
        }
    else:
        kind, inputs = "Continuous", {"ValueList": _listed(form.values) + symbol}
        if form.discrete:
            kind, inputs["ProbabilityList"] = "Discrete", _listed(form.masses.round(8))
        else:
            inputs["CumulativeProbabilityList"] = _listed(form.levels)
    first = {"UnitType": "TimeUnit" if symbol else "DimensionlessUnit", "RandomSeed": seed(name)}
    lines = (f"{name} {key} {{ {value} }}\n" for key, value in (first | inputs).items())
    return f"Define {kind}Distribution {{ {name} }}\n{''.join(lines)}"


def object_name(title: str | None, ending: str) -> str:
    """Make a name of letters, digits and underscores. The ending keeps it from being a unit's.

    Examples
    --------
    >>> object_name("Wait {café}", "Dist"), object_name(None, "Gaps")
    ('Wait_cafe_Dist', 'Model_Gaps')
    """
    plain = unicodedata.normalize("NFKD", title or "").encode("ascii", "ignore").decode()
    words = re.findall(r"[A-Za-z][A-Za-z0-9]*|(?<=.)[0-9]+", plain[:_LONGEST_NAME].lstrip())
    if not words or words[0].isdigit():
        words.insert(0, "Model")
    return "_".join([*words, ending])


def seed(name: str) -> int:
    """Give each name a stream of its own. It is even, as some objects also use the next one."""
    return _FIRST_SEED + 2 * (zlib.crc32(name.encode()) % _SEEDS)


def _listed(values: Floats) -> str:
    return wrapped(values).replace(",", "").lstrip()


JAAMSIM = _JaamSim(
    "JaamSim",
    "Paste it into your model's .cfg file, and give the object's name to a keyword such as "
    "ServiceTime. Its RandomSeed must differ from every other object's.",
    extension="cfg",
    points=LONG,
    comment="#",
    redraws=True,
)
