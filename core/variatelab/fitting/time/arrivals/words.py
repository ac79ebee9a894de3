"""Saying what a model of arrivals keeps, and what was decided on the way."""

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.wording import count, listing, number, percent
from variatelab.fitting.time.arrivals.doubts import doubts
from variatelab.fitting.time.arrivals.layers import Layers
from variatelab.models.clock import MONDAY, WEEKDAYS

_FLAT = 1.15  # the highest rate over the lowest, below which it is called steady
_ALWAYS_OPEN = 0.92  # of the day: what is closed is then a lull in the night
_IN_GROUPS = 0.03  # the share of arrivals that come with the one before
_EVEN, _BURSTY = 0.8, 1.25  # squared coefficients of variation, where random arrivals have 1
_SURGING, _TIMED = 1.25, 0.75  # the variance of a run of gaps, over that of independent ones
_SPELLS = 0.3  # the correlation of neighbouring days
_SAME_LEVEL = 0.05  # a model so near the latest volume needs no scaling
_SURE = 0.05  # a layer is kept on weaker evidence than that of all the tests together
_SLOT = 4.5 / 1440  # days; times in steps of five minutes or more are those of a timetable
_FEW_DAYS, _FEW_ARRIVALS = 5, 100
_TREND_DAYS, _TREND, _SURE_TREND = 14, 1.25, 0.5  # last third over first, and as a correlation


def of_rates(layers: Layers) -> str:
    """Give the volume, the opening hours and the peak."""
    rates, clock = layers.week.rates, layers.record.clock
    totals, slots = rates.sum(axis=1), rates.shape[1]
    text = f"About {number(totals[totals > 0].mean(), 3)} arrivals a {_day(layers)}"
    if (totals == 0).any():
        text += f", on {_weekdays(np.flatnonzero(totals).tolist())}"
    is_open = rates.any(axis=0)
    opens, closes = (np.flatnonzero(is_open & ~np.roll(is_open, k)) for k in (1, -1))
    if is_open.mean() > _ALWAYS_OPEN:
        opens = opens[:0]
    if opens.size == 1:
        text += f", from {clock.in_words(opens[0] / slots)} to "
        text += clock.in_words((closes[0] + 1) / slots)
    elif opens.size:
        text += f", with {opens.size} empty stretches"
    if rates.max() < _FLAT * rates[rates > 0].min():
        return f"{text}, at a steady rate."
    day, slot = np.unravel_index(rates.argmax(), rates.shape)
    on_day = (
        f" on {WEEKDAYS[day]}s"
        if rates.max() > _FLAT * np.median(rates[totals > 0].max(axis=1))
        else ""
    )
    if slots == 1 or rates[day].max() < _FLAT * rates[day][rates[day] > 0].min():
        return f"{text}, and most on {WEEKDAYS[totals.argmax()]}s, with {number(totals.max(), 3)}."
    peak = number(rates.max() * slots / (clock.cycle or 24), 3)
    per = "a unit of time" if clock.cycle else "an hour"
    return f"{text}, and up to {peak} {per} near {clock.in_words(slot / slots)}{on_day}."


def of_the_rest(layers: Layers) -> list[str]:
    """Say how the days differ, and how the arrivals are spaced."""
    sentences, day = [], _day(layers)
    if layers.days.law:
        text = f"{day.capitalize()}s differ by about {percent(layers.days.spread)} beyond chance"
        spells = f", and busy {day}s come in spells" if layers.days.memory > _SPELLS else ""
        sentences.append(f"{text}{spells}.")
    if habits := _habits(layers):
        sentences.append(f"They come {listing(habits)}.")
    elif not layers.leftover.law and not layers.is_coarse:
        sentences.append("Within that rate they come at random.")
    return sentences


def verdict(layers: Layers, *, is_plain: bool) -> Note:
    """Say whether a Poisson rate for each period would do."""
    lost = [f"the busy {_day(layers)}s"] if layers.days.law else []
    if layers.leftover.law:
        lost.append("the way in which the arrivals are spaced")
    pvalue = layers.poisson_pvalue
    shown = f"p = {pvalue:.2g}" if pvalue >= 0.001 else "p < 0.001"
    if lost:
        answer = "is not" if pvalue < _SURE else "may not be"
        text = f"A plain Poisson schedule {answer} enough: it loses {listing(lost)} ({shown})."
        return Note("poisson", text, warning=is_plain)
    limit = ", as far as such coarse times can show" if layers.is_coarse else ""
    return Note("poisson", f"A plain Poisson schedule is enough{limit} ({shown}).")


def notes(layers: Layers) -> list[Note]:
    record, found, day = layers.record, doubts(layers.record), _day(layers)
    if layers.holidays.size:
        days = (record.origin + layers.holidays).astype("timedelta64[D]")
        dates = [] if record.clock.cycle else [str(date)[:10] for date in MONDAY + days]
        text = f"Left out as closed, or not recorded: {count(days.size, f'nearly empty {day}')}"
        found.append(Note("holidays", f"{text} ({listing(dates, 3)})." if dates else f"{text}."))
    if layers.outages:
        stretches = count(layers.outages, "long empty stretch", "long empty stretches")
        found.append(Note("outages", f"Left out as a gap in the record: {stretches}."))
    if unseen := layers.week.unseen:
        which = _weekdays(unseen) if len(unseen) < 4 else "Most days of the week"
        found.append(
            Note("unseen", f"{which} were not watched, and are taken to be like the rest.")
        )
    if layers.is_coarse:
        text = "The record gives only periods, so each arrival is put at random within its own."
        found.append(Note("spread", text))
    elif layers.is_spread and record.step * 86_400 >= 60 and not record.clock.cycle:
        text = "Ties are no commoner than the rounding explains, so they are not taken for groups."
        found.append(Note("spread", text))
    elif record.step >= _SLOT and not record.clock.cycle:
        text = "It keeps how the arrivals are spaced, but not their round times on the clock."
        found.append(Note("slots", text))
    if layers.ratios.size < _FEW_DAYS:
        text = (
            f"With {count(layers.ratios.size, day)} on record, it cannot be told how {day}s "
            "differ, and times that were not watched count as closed."
        )
        found.append(Note("short", text))
    if record.times.size < _FEW_ARRIVALS:
        found.append(Note("small", f"With {record.times.size} arrivals, the rates are rough."))
    return found + _trend(layers)


def _trend(layers: Layers) -> list[Note]:
    ratios = layers.ratios
    if ratios.size < _TREND_DAYS or not ratios.std():
        return []
    first, _, last = (float(part.mean()) for part in np.array_split(ratios, 3))
    is_steady = abs(np.corrcoef(np.arange(ratios.size), ratios)[0, 1]) > _SURE_TREND
    if not is_steady or max(first, last) < _TREND * min(first, last):
        return []
    if abs(last - 1) < _SAME_LEVEL:
        return []
    text = (
        f"The volume {'rises' if last > first else 'falls'} over the record, and the model has no "
        f"trend. For the level of the last third, scale the volume by {number(last, 2)}."
    )
    return [Note("trend", text, warning=True)]


def _habits(layers: Layers) -> list[str]:
    left = layers.leftover
    habits: list[str] = []
    if not left.law:
        return habits
    if left.in_groups > _IN_GROUPS:
        habits.append(f"in groups of {number(1 / (1 - left.in_groups), 2)} on average")
    # Rounding joins the groups of one step, and so makes those that are left look even.
    if left.variation < _EVEN and not (habits and layers.record.step * 86_400 > 1):
        habits.append("more evenly than at random, as by appointment")
    elif left.clustering < _TIMED:
        habits.append("to a rhythm, as by a timetable")
    if left.clustering > _SURGING:
        habits.append("in surges")
    elif left.variation > _BURSTY:
        habits.append("in bursts")
    return habits or ["nearly at random, but not quite"]


def _day(layers: Layers) -> str:
    return "cycle" if layers.record.clock.cycle else "day"


def _weekdays(days: list[int]) -> str:
    """Name some weekdays, as a range if three or more follow one another."""
    starts = [day for day in days if (day - 1) % len(WEEKDAYS) not in days]
    if len(starts) == 1 and len(days) > 2:
        return f"{WEEKDAYS[starts[0]]}s to {WEEKDAYS[(starts[0] + len(days) - 1) % len(WEEKDAYS)]}s"
    return listing([f"{WEEKDAYS[day]}s" for day in days])
