"""A schedule that AnyLogic builds from Java as the model starts."""

from variatelab.base.errors import ArgumentError
from variatelab.exporting.schedules.form import Form, Written
from variatelab.exporting.schedules.rates import HOUR, Rates
from variatelab.models.clock import DAY, WEEKDAYS

_WEEK = len(WEEKDAYS) * DAY
# The class is named with no type arguments, since its manual gives both one and two.
_OPENING = """\
schedule = new ScheduleWithUnits(PER_HOUR);
schedule.setOwner(this);
schedule.setCalendarType(true);
schedule.setFirstDayOfWeek(MONDAY);
schedule.setTimeUnits(TIME_UNIT_WEEK);
schedule.setPeriod(1);
schedule.setDefaultValue(0.0);
// From an hour, minute and second, to another; the arrivals an hour; and the days.
"""


def _write(rates: Rates, _: str | None) -> Written:
    if rates.period not in (DAY, _WEEK) or rates.width % 1:
        raise ArgumentError(
            "We write AnyLogic's schedule for a day or a week, in steps of whole seconds, but "
            f"this one repeats every {rates.in_unit(rates.period):g} {rates.unit}. Check the "
            "clock's unit, or use a synthetic log of arrivals in its place."
        )
    days: dict[tuple[int, int, float], list[str]] = {}
    for place, weekday in enumerate(WEEKDAYS):
        midnight = place * DAY % rates.period
        for start, end, rate in rates.runs():
            first, last = round(max(start - midnight, 0)), round(min(end - midnight, DAY))
            if rate and first < last:
                days.setdefault((first, last, rate), []).append(weekday.upper())
    lines = (
        f"schedule.addInterval({_clock(first)}, {_clock(last)}, {rate!r}, "
        f"new int[] {{{', '.join(names)}}});\n"
        for (first, last, rate), names in days.items()
    )
    return f"{_OPENING}{''.join(lines)}schedule.initialize();\n", [
        "In Main, add a variable named schedule, of the type ScheduleWithUnits.",
        "Paste the code into Main's On startup. Its rates are for an hour, whatever the model's "
        "unit of time, and repeat every week.",
        "After that code, have the Source take its rate from this schedule. AnyLogic's example "
        "model Schedule Created Programmatically shows how.",
        "Start the model at the midnight that begins a Monday.",
    ]


def _clock(seconds: int) -> str:
    """A day ends a second early, since we could not confirm that there is an hour 24."""
    seconds = min(seconds, DAY - 1)
    return f"{seconds // HOUR}, {seconds % HOUR // 60}, {seconds % 60}"


ANYLOGIC = Form("AnyLogic", _write, comment="//")
