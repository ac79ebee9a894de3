"""Schedules that are typed into a tool's own table: Arena's and Simio's."""

from variatelab.base.wording import count
from variatelab.exporting.digits import literal
from variatelab.exporting.schedules.form import Form, Written
from variatelab.exporting.schedules.rates import HOUR, Rates


def _arena(rates: Rates, _: str | None) -> Written:
    unit, runs = _plainest_unit(rates), rates.runs()
    rows = [("Value (arrivals an hour)", f"Duration ({unit})", "Starts at")]
    for start, end, rate in runs:
        rows.append((literal(rate), literal(rates.in_unit(end - start, unit)), rates.moment(start)))
    return _table(rows), [
        f"Add a Schedule of type Arrival and format Duration, with Time Units of {unit.title()}.",
        f"Enter the {count(len(runs), 'pair')} of value and duration, in this order. The values "
        "are always for an hour, whatever the Time Units. The schedule repeats by itself.",
        "In the Create module, choose the type Schedule and that schedule's name.",
        f"Time 0 of the run is {rates.zero}.",
    ]


def _simio(rates: Rates, _: str | None) -> Written:
    unit, hourly = _plainest_unit(rates), rates.hourly
    rows = [("Starts at", "Rate (arrivals an hour)")]
    rows += [(rates.moment(k * rates.width), literal(rate)) for k, rate in enumerate(hourly)]
    size = literal(rates.in_unit(rates.width, unit))
    width = f"{size} {unit.removesuffix('s') if size == '1' else unit}"
    return _table(rows), [
        f"Add a rate table with {count(hourly.size, 'interval')} of {width} each.",
        "Enter the rates in this order. They are always for an hour, whatever the interval.",
        "Set the Source's arrival mode to Time Varying Arrival Rate, and choose that table.",
        f"Time 0 of the run is {rates.zero}. We could not confirm that the table repeats, so in "
        "a longer run check that the arrivals go on.",
    ]


def _plainest_unit(rates: Rates) -> str:
    if rates.width % HOUR == 0:
        return "hours"
    return "minutes" if rates.width % 60 == 0 else "seconds"


def _table(rows: list[tuple[str, str]] | list[tuple[str, str, str]]) -> str:
    return "".join("\t".join(row) + "\n" for row in rows)


ARENA, SIMIO = Form("Arena", _arena), Form("Simio", _simio)
