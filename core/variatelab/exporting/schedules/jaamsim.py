"""A schedule for JaamSim's input file: the cumulative expected count, and gaps that follow it."""

from variatelab.exporting.digits import literal
from variatelab.exporting.schedules.form import Form, Written
from variatelab.exporting.schedules.rates import HOUR, Rates
from variatelab.exporting.tools.jaamsim import UNITS, object_name, seed


def _write(rates: Rates, title: str | None) -> Written:
    counts, gaps = object_name(title, "Counts"), object_name(title, "Gaps")
    # JaamSim cuts each time to whole microseconds, so a third of an hour would fall short.
    unit = "hours" if rates.width % (HOUR / 4) == 0 else "seconds"

    def time(seconds: float) -> str:
        return f"{literal(rates.in_unit(seconds, unit))} {UNITS[unit]}"

    records, so_far = [f"    {{ {time(0)} 0 }}\n"], 0.0
    for start, end, rate in rates.runs():
        so_far += rate * (end - start) / HOUR
        records.append(f"    {{ {time(end)} {literal(float(f'{so_far:.10g}'))} }}\n")
    text = (
        f"Define TimeSeries {{ {counts} }}\n"
        f"Define NonStatExponentialDist {{ {gaps} }}\n"
        f"{counts} UnitType {{ DimensionlessUnit }}\n"
        f"{counts} Value {{\n{''.join(records)}}}\n"
        f"{counts} CycleTime {{ {time(rates.period)} }}\n"
        f"{gaps} RandomSeed {{ {seed(gaps)} }}\n"
        f"{gaps} ExpectedArrivals {{ {counts} }}\n"
    )
    return text, [
        "Paste it into your model's .cfg file. The series holds the expected arrivals so far at "
        f"each time in {unit}, and repeats by itself.",
        f"Give {gaps} as both the FirstArrivalTime and the InterArrivalTime of the generator. Its "
        "RandomSeed must differ from every other object's.",
        f"Time 0 of the run is {rates.zero}.",
    ]


JAAMSIM = Form("JaamSim", _write, "cfg", "#")
