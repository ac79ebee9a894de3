"""The programs of a series and of arrivals."""

from typing import Any

from variatelab.base.notes import Note
from variatelab.base.wording import number
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.digits import literal
from variatelab.exporting.programs.language import Language
from variatelab.exporting.programs.quantiles import quantiles
from variatelab.exporting.programs.time import arrival_times, dependent_uniforms
from variatelab.exporting.written import Code, comments, observations_note
from variatelab.laws.time.arrivals import ArrivalLaw
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.clock import DAY
from variatelab.models.series import SeriesModel


def series_program(model: SeriesModel, language: Language, points: int | None) -> Code:
    values, made = quantiles(model.marginal, points)
    held = [made.observations] if made.observations else []
    if model._law.holds_observations:
        held.append("the rank of every observed value, in the observed order")
    notes = (
        Note("dependence", "Each value depends on the earlier ones just as in the model."),
        *(note for note in made.notes if not note.kind.endswith("observations")),
        observations_note(held),
    )
    data = {"UNIFORMS": dependent_uniforms(model._law), "QUANTILES": values}
    text = language.program(language.entries("series"), data)
    code = Code(comments(model, notes) + text, notes, bool(held))
    code.mean, code.std, code.distance = made.mean, made.std, made.distance
    code.steps, code.extension = (language.usage["series"],), language.extension
    code.points = values.arguments["values"].size
    return code


def arrivals_program(model: ArrivalModel, language: Language) -> Code:
    cycle, first = model.clock.cycle, model._after(0)
    data: dict[str, Any] = {"START": float(first), "CYCLE": cycle} if cycle else {}
    notes = [volume_note(model), Note("whole", "It keeps every part of the model.")]
    if not cycle:
        data["START"] = str(first.astype("datetime64[D]"))
        local = "Times are by the local clock, which is never put forward or back."
        notes.append(Note("local_clock", local))
    held = observed_in(model._law)
    notes.append(observations_note(held))
    units = {unit: DAY // seconds for unit, seconds in SECONDS_IN.items()}
    start = literal(data["START"]) if cycle else data["START"]
    entries = language.entries("arrivals", cycle=cycle, start=start, units=units)
    text = language.program(entries, data | {"TIMES": arrival_times(model._law)})
    code = Code(comments(model, notes) + text, notes, bool(held))
    code.steps, code.extension = (language.usage["arrivals"],), language.extension
    return code


def volume_note(model: ArrivalModel) -> Note:
    period = f"in each cycle of {number(model.clock.cycle)}" if model.clock.cycle else "a week"
    return Note("expectation", f"Expect {number(model._law.rates.sum())} arrivals {period}.")


def observed_in(law: ArrivalLaw) -> list[str]:
    """Name what a program of these arrivals holds of the record."""
    held = []
    if law.gaps is not None:
        held.append("the observed gaps, each divided by the mean gap at its time")
    if law.days is not None and law.days.holds_observations:
        held.append("how busy each observed day was")
    return held
