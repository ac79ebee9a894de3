"""A set of inputs as Python: with numpy alone, or inside a SimPy model that runs as it is."""

from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from variatelab.analysis.replay.queue import HOURS
from variatelab.analysis.replay.result import Replay
from variatelab.base.notes import Note
from variatelab.base.wording import number, percent, quoted
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.digits import literal
from variatelab.exporting.programs.calls import Call, significant
from variatelab.exporting.programs.language import LANGUAGES
from variatelab.exporting.programs.over_time import observed_in, volume_note
from variatelab.exporting.programs.quantiles import quantiles
from variatelab.exporting.programs.time import arrival_times, dependent_uniforms
from variatelab.exporting.stand_in import FINEST
from variatelab.exporting.written import Code, comments, observations_note
from variatelab.models.clock import DAY
from variatelab.models.inputs import InputSet

_PYTHON = LANGUAGES["python"]
_POINTS = 200  # in each table: a set has many, and they keep each mean at any size
_QUEUE = jinja2.Template(
    Path(__file__).with_name("queue.py.jinja").read_text("utf-8"),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
)
_RUN = """

if __name__ == "__main__":
    for figure, value in simulate().items():
        print(f"{figure}: {value:,.5g}")
"""
_USAGE = (
    "Call between(start, end, rng=42) for a synthetic log, or for SimPy take next() of stream(42) "
    "for each entity. It needs only numpy."
)


def inputs_program(inputs: InputSet, points: int | None = None) -> Code:
    data, notes, holds = _data(inputs, points)
    code = Code(comments(inputs, notes) + _PYTHON.program(_entries(inputs), data), notes, holds)
    code.steps, code.extension = (_USAGE,), _PYTHON.extension
    return code


def simpy_model(inputs: InputSet, check: Replay, days: int, seed: int) -> Code:
    """Put the queue of the replay check, with its staffing, before the inputs."""
    queueing, servers = check._queueing, check.servers.to_numpy().T.ravel()
    data, notes, holds = _data(inputs, None)
    fields = dict(zip(inputs.columns[1:], inputs._fields[1:], strict=True))

    def in_the_unit(name: str) -> str:
        factor = queueing.hours_in[name] * queueing.hour
        # Python rewrites some letters in a name that it parses, such as the µ of µs.
        field = fields[name]
        value = f"entity.{field}" if field.isascii() else f"getattr(entity, {field!r})"
        return value + ("" if np.isclose(factor, 1) else f" * {literal(factor)}")

    queue = _QUEUE.render(
        days=days,
        seed=seed,
        period="day" if queueing.unit else "cycle",
        shift="hour from Monday 00:00" if queueing.unit else "24th of the cycle",
        unit=queueing.unit or "the log's own unit",
        stream_unit=f', unit="{queueing.unit}"' if queueing.unit else "",
        service=" + ".join(map(in_the_unit, queueing.service)),
        patience=queueing.patience and in_the_unit(queueing.patience),
    )
    days_alike = (servers.reshape(-1, HOURS) == servers[:HOURS]).all()
    shifts = servers[:HOURS] if days_alike else servers
    data = {"HOUR": float(f"{queueing.hour:.12g}"), "SERVERS": shifts} | data
    notes = (Note("simpy", "Run this file with Python. It needs numpy and SimPy."), *notes)
    text = _PYTHON.program(f"{queue}\n\n\n{_entries(inputs)}", data)
    text = text.replace("import numpy as np\n", "import numpy as np\nimport simpy\n", 1)
    code = Code(comments(inputs, notes) + text + _RUN, notes, holds)
    code.extension = _PYTHON.extension
    return code


def _entries(inputs: InputSet) -> str:
    return _PYTHON.entries(
        "inputs",
        cycle=inputs.arrivals.clock.cycle,
        start=_start(inputs),
        units={unit: DAY // seconds for unit, seconds in SECONDS_IN.items()},
        has_classes=bool(inputs.by),
    )


def _start(inputs: InputSet) -> float | str:
    first = inputs.arrivals._after(0)
    return float(first) if inputs.arrivals.clock.cycle else str(first.astype("datetime64[D]"))


def _data(inputs: InputSet, points: int | None) -> tuple[dict[str, Any], tuple[Note, ...], bool]:
    """Return the program's data by name, its notes, and whether it contains observations."""
    law, cycle, held = inputs._law, inputs.arrivals.clock.cycle, observed_in(inputs.arrivals._law)
    tables: list[Call] = []
    of_class: list[list[int]] = [[] for _ in range(law.mix.shape[1])]
    means, distance = [], FINEST
    for part in inputs._parts:
        made = {place: quantiles(part.models[place], points or _POINTS) for place in part.used}
        for own, place in zip(of_class, part.of_class, strict=True):
            own.append(len(tables) + part.used.index(place))
        tables += [call for call, _ in made.values()]
        if any(each.contains_observations for _, each in made.values()):
            held.append(f"observed values of {quoted(part.name)}")
        distance = max(distance, *(each.distance for _, each in made.values()))
        mean = float(inputs._overall_shares @ [made[place][1].mean for place in part.of_class])
        means.append(
            f"The mean of {quoted(part.name)} is {number(mean)} {part.unit or ''}".strip() + "."
        )
    if law.holds_order:
        held.append("the ranks of observed values, in their order")
    factors = [
        significant(np.asarray(x, float)) if np.tril(x, -1).any() else None for x in law.factors
    ]
    data: dict[str, Any] = {
        "START": _start(inputs),
        **({"CYCLE": cycle} if cycle else {}),
        "COLUMNS": inputs.columns,
        "FIELDS": inputs._fields,
        **({"CLASSES": inputs.classes} if inputs.by else {}),
        "PERIODS": law.periods,
        "MIX": significant(law.mix),
        "ORDERS": [dependent_uniforms(x) if x else Call("uniforms") for x in law.orders],
        "FACTORS": factors or [None] * len(of_class),
        "TABLES": of_class,
        "QUANTILES": tables,
        "TIMES": arrival_times(inputs.arrivals._law),
    }
    expected = []
    if means:
        within = f"cumulative probabilities are within {percent(distance)} of the model's"
        expected.append(Note("expectation", " ".join(means)))
        expected.append(Note("table", f"The values come from tables, whose {within}."))
    notes = volume_note(inputs.arrivals), *expected, observations_note(held, "The code")
    return data, notes, bool(held)
