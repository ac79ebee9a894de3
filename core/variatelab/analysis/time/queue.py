"""What a plain queue makes of a model over time, and of the simpler models in its place.

The queue has one server. It is a test bench, and not anyone's real system.
"""

import math
from dataclasses import replace

import numpy as np

from variatelab.base.validation import Floats
from variatelab.base.wording import listing, number, percent
from variatelab.data.logs.breaks import find_closures
from variatelab.fitting.time.arrivals.layers import Layers
from variatelab.laws.time.arrivals import ArrivalLaw
from variatelab.laws.time.levels import Arma
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.clock import MONDAY
from variatelab.models.series import SeriesModel

SERIES_LOAD, PEAK_LOAD = 0.8, 0.85
_CUSTOMERS = 200_000  # which fix a mean wait to within a few per cent
_RECORD, _GAPS = "The record", "Independent gaps"
_MOST_DAYS = 20_000
_YEAR, _MOST_CUSTOMERS = 364, 2_000_000  # a year evens out the busy days, if time allows
_ALIKE = 1.15  # waits closer than this factor are within the noise


def mean_wait(surplus: Floats) -> float:
    """Return the mean wait, given each service time less the gap to the next arrival.

    Examples
    --------
    >>> mean_wait(np.array([2.0, -1, -5, 3]))
    1.5
    """
    totals = np.cumsum(surplus)
    return float(np.mean(totals - np.minimum(np.minimum.accumulate(totals), 0)))


def series_sentence(model: SeriesModel) -> str | None:
    """Say what independent variates would do to a wait, if the values could be service times."""
    if model.marginal.support()[0] < 0 or (
        isinstance(model._law, Arma) and model._law.is_independent
    ):
        return None
    draws = (each.sample(_CUSTOMERS, rng=0) for each in (model, replace(model, _law=Arma((), ()))))
    kept, lost = (mean_wait(values / values.mean() - 1 / SERIES_LOAD) for values in draws)
    queue = f"one server that is {SERIES_LOAD:.0%} busy with evenly spaced arrivals"
    return f"As the service times of {queue}, independent variates {_would(lost, kept)}."


def arrival_sentence(waits: dict[str, float]) -> str:
    """Say what independent gaps would do, given the result of `arrival_waits`."""
    return f"In the test queue below, independent gaps {_would(waits[_GAPS], waits[_RECORD])}."


def schedule_sentence(law: ArrivalLaw, counts: Floats) -> str:
    """Say what is lost if arrivals are a Poisson process with these mean counts in each step."""
    plain = ArrivalLaw(np.resize(counts, (len(law.rates), counts.shape[1])), None, None)
    slots = math.lcm(law.rates.shape[1], counts.shape[1])
    own, stepped = (
        each.rates.repeat(slots // each.rates.shape[1], axis=1) for each in (law, plain)
    )
    layers = {
        "how days differ": law.days is not None,
        "how arrivals bunch or keep apart": law.gaps is not None,
        "how the rate changes within a step": not np.allclose(
            own / own.sum(), stepped / stepped.sum(), rtol=1e-4, atol=0
        ),
    }
    if not (lost := [layer for layer, is_lost in layers.items() if is_lost]):
        return "A plain schedule loses nothing of this model: the waiting differs by 0%."
    service = PEAK_LOAD / _busiest(law.rates)
    size = round(min(max(_YEAR * law.a_day, _CUSTOMERS), _MOST_CUSTOMERS))
    right, wait = (
        mean_wait(service - np.diff(first_arrivals(each, size))) for each in (law, plain)
    )
    queue = f"At one server that is {PEAK_LOAD:.0%} busy in the busiest hour"
    return f"A plain schedule leaves out {listing(lost)}. {queue}, it {_changes(wait, right)}"


def _changes(wait: float, right: float) -> str:
    cure = "A synthetic log loses nothing."
    if not right:
        return f"causes waits where the model has none. {cure}"
    if round(100 * wait / right) == 100:
        return "changes the mean wait by under 1%, which is about as good as the model."
    change = f"makes the mean wait {abs(wait / right - 1):.0%} too "
    change += "short" if wait < right else "long"
    if 1 / _ALIKE < wait / right < _ALIKE:
        return f"{change}, which is about as good as the model."
    return f"{change}. {cure}"


def _would(wait: float, right: float) -> str:
    if wait == right or (right and 1 / _ALIKE < wait / right < _ALIKE):
        return "would do about as well"
    if not wait or not right:
        return "would cause waits where there are none" if wait else "would cause no waits at all"
    if wait < right:
        return f"would give only {percent(wait / right)} of the mean wait"
    return f"would give {number(wait / right, 2)} times the mean wait"


def arrival_waits(layers: Layers, model: ArrivalModel) -> dict[str, float]:
    """Return the mean wait in days for each source of arrivals, at the observed volume.

    The service time is fixed, and keeps the server 85% busy in the busiest hour.
    """
    law, times = model._law, layers.times
    service = PEAK_LOAD / _busiest(law.rates)
    gaps = np.diff(times)
    if not model.clock.cycle:  # as Home gives them
        stamps = MONDAY + (times * 86_400e6).astype("timedelta64[us]")
        gaps = gaps[~find_closures(stamps).across]
    sources = {
        _RECORD: np.diff(times),
        "This model": np.diff(first_arrivals(law, _CUSTOMERS)),
        "A plain schedule": np.diff(first_arrivals(ArrivalLaw(law.rates, None, None), _CUSTOMERS)),
        _GAPS: np.random.default_rng(0).choice(gaps, _CUSTOMERS),
    }
    return {name: mean_wait(service - each) for name, each in sources.items()}


def _busiest(rates: Floats) -> float:
    """Return the arrivals a day at the rate of the busiest hour, or of its part that is open."""
    slots = rates.shape[1]
    hours = rates.reshape(-1, slots // math.gcd(slots, 24))
    return float(slots * np.max(hours.sum(axis=1) / np.maximum(np.count_nonzero(hours, axis=1), 1)))


def first_arrivals(law: ArrivalLaw, size: int) -> Floats:
    """Return the times of about so many arrivals, over whole weeks unless those hold far more."""
    weeks = math.ceil(size / law.a_day / len(law.rates))
    days, found, so_far = min(weeks * len(law.rates), _MOST_DAYS), [], 0
    for day, times in law.times(0, np.random.default_rng(0)):
        found.append(day + times[times < days - day])
        so_far += times.size
        if day >= days or found[-1].size < times.size or so_far > 10 * size:
            break
    return np.concatenate(found)


def in_a_unit(waits: dict[str, float], cycle: float | None) -> dict[str, str]:
    """Write waits in the one unit that suits the record's."""
    if cycle:
        return {name: number(wait * cycle, 3) for name, wait in waits.items()}
    longest = max(waits.values())
    units = [("days", 1), ("hours", 24), ("minutes", 1440)]
    unit, in_a_day = next((each for each in units if longest * each[1] >= 2), ("seconds", 86_400))
    return {name: f"{number(wait * in_a_day, 2)} {unit}" for name, wait in waits.items()}
