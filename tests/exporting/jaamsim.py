"""JaamSim's input file as its manual and its source describe it. Times come out in seconds."""

import re

import numpy as np
from scipy import stats

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
_NO_UNIT = {"Shape", "NormalMean", "NormalStandardDeviation", "ProbabilityList"}
_NO_UNIT.add("CumulativeProbabilityList")
_NEVER_NEGATIVE = ("Exponential", "Gamma", "Weibull", "LogNormal")  # by their default MinValue


def objects(text):
    """Return each object's type, and the words between the braces of each of its keywords."""
    found, record = {}, []
    for line in text.splitlines():
        content = line.partition("#")[0]
        assert content.isascii() and not set(content) & set("',\"")
        record += content.replace("{", " { ").replace("}", " } ").split()
        if not record or record.count("{") > record.count("}"):
            continue
        first, second, opening, *words, closing = record
        assert (opening, closing) == ("{", "}")
        if first == "Define":
            (name,) = words
            assert re.fullmatch(r"[A-Za-z]\w*_\w+", name) and name not in found
            found[name] = second, {}
        else:
            assert second not in found[first][1]
            found[first][1][second] = words
        record = []
    assert not record
    return found


def quantiles(text, u):
    """Return the quantiles of the one distribution that the text defines."""
    ((kind, inputs),) = objects(text).values()
    assert next(iter(inputs)) == "UnitType" and int(*inputs.pop("RandomSeed")) > 0
    timed = {"TimeUnit": True, "DimensionlessUnit": False}[inputs.pop("UnitType")[0]]
    given = {}
    for key, words in inputs.items():
        factor = SECONDS[words.pop()] if timed and key not in _NO_UNIT else 1
        numbers = factor * np.array(words, float)
        given[key] = numbers if key.endswith("List") else numbers.item()
    kind = kind.removesuffix("Distribution")
    if kind in ("Continuous", "Discrete"):
        return {"Continuous": _lines, "Discrete": _steps}[kind](u, **given)
    low = given.pop("MinValue", 0 if kind in _NEVER_NEGATIVE else -np.inf)
    high = given.pop("MaxValue", np.inf)
    law = {
        "Exponential": lambda Mean: stats.expon(0, Mean),
        "Gamma": lambda Mean, Shape: stats.gamma(Shape, 0, Mean / Shape),
        "Weibull": lambda Scale, Shape, Location: stats.weibull_min(Shape, Location, Scale),
        "LogNormal": lambda Scale, NormalMean, NormalStandardDeviation, Location: stats.lognorm(
            NormalStandardDeviation, Location, Scale * np.exp(NormalMean)
        ),
        "Normal": lambda Mean, StandardDeviation: stats.norm(Mean, StandardDeviation),
        "Triangular": lambda Mode: stats.triang((Mode - low) / (high - low), low, high - low),
    }[kind](**given)
    return law.ppf(law.cdf(low) + u * (law.cdf(high) - law.cdf(low)))  # it draws again


def _lines(u, ValueList, CumulativeProbabilityList):
    levels = CumulativeProbabilityList
    assert levels[0] == 0 and levels[-1] == 1 and (np.diff(levels) > 0).all()
    return np.interp(u, levels, ValueList)


def _steps(u, ValueList, ProbabilityList):
    assert ValueList.size == ProbabilityList.size and abs(ProbabilityList.sum() - 1) < 1e-9
    return ValueList[np.searchsorted(ProbabilityList.cumsum()[:-1], u)]


def expected_arrivals(text, seconds):
    """Return the expected arrivals by each time, for the text's NonStatExponentialDist."""
    found = objects(text)
    (gaps,) = (inputs for kind, inputs in found.values() if kind == "NonStatExponentialDist")
    kind, series = found[gaps["ExpectedArrivals"][0]]
    assert kind == "TimeSeries" and int(*gaps["RandomSeed"]) > 0
    assert next(iter(series.items())) == ("UnitType", ["DimensionlessUnit"])
    records = np.reshape(series["Value"], (-1, 5))
    assert (records[:, [0, 4]] == ["{", "}"]).all()
    times = np.array([float(time) * SECONDS[unit] for time, unit in records[:, 1:3]])
    counts = records[:, 3].astype(float)
    assert times[0] == counts[0] == 0 and (np.diff(times) > 0).all()
    assert (np.diff(counts) >= 0).all()
    assert float(series["CycleTime"][0]) * SECONDS[series["CycleTime"][1]] == times[-1]
    cycles, rest = np.divmod(seconds, times[-1])
    return cycles * counts[-1] + np.interp(rest, times, counts)
