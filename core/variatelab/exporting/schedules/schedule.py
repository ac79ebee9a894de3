"""A schedule for a tool, with the steps to enter it and what it loses."""

from typing import Any

from variatelab.analysis.time.queue import schedule_sentence
from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.base.wording import number
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.programs.over_time import volume_note
from variatelab.exporting.schedules.anylogic import ANYLOGIC
from variatelab.exporting.schedules.jaamsim import JAAMSIM
from variatelab.exporting.schedules.python import CIW, SIM_TOOLS
from variatelab.exporting.schedules.rates import Rates
from variatelab.exporting.schedules.typed import ARENA, SIMIO
from variatelab.exporting.units import unit_of
from variatelab.exporting.written import Code, comments, observations_note
from variatelab.models.arrivals import ArrivalModel

SCHEDULES = {
    "arena": ARENA,
    "simio": SIMIO,
    "anylogic": ANYLOGIC,
    "jaamsim": JAAMSIM,
    "ciw": CIW,
    "sim-tools": SIM_TOOLS,
}


def schedule_code(
    model: ArrivalModel, tool: str, *, unit: str | None = None, step: Any = None
) -> Code:
    """Write the model's rate for one of the `SCHEDULES`. The result has `steps` and `notes`.

    `unit` is that of the simulation's clock, and so of a numeric clock. `step` is as in
    `model.schedule`; by default it is an hour, or less if the opening hours need that.
    """
    check_choice("tool", tool, SCHEDULES)
    unit = unit or unit_of(model.name if model.clock.cycle else None)
    check_choice("unit", unit, SECONDS_IN)
    form, rates = SCHEDULES[tool], Rates.of(model, unit, step)
    text, steps = form.write(rates, model.name)
    notes = _notes(model, rates)
    if cycle := model.clock.cycle:
        taken = f"The clock is taken to count {unit}, so a cycle is {number(cycle)} {unit}."
        notes.append(Note("unit", taken))
    head = comments(model, notes, form.comment) if form.comment else ""
    code = Code(head + text, notes)
    code.steps, code.extension = tuple(steps), form.extension
    return code


def table_notes(model: ArrivalModel, step: Any = None) -> list[Note]:
    """Say what to expect of the plain table that `model.schedule(step)` gives."""
    if step is None:
        step = model.clock.cycle / 24 if model.clock.cycle else "1h"
    return _notes(model, Rates.of(model, unit_of(None), step))


def _notes(model: ArrivalModel, rates: Rates) -> list[Note]:
    loss = Note("schedule_loss", schedule_sentence(model._law, rates.counts))
    return [volume_note(model), loss, observations_note([], "The schedule")]
