"""A set of inputs as one workbook, from which to fill in a commercial simulator."""

import io
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.base.version import release
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.inputs.expressions import Expression, expressions
from variatelab.exporting.one_variable import TOOLS
from variatelab.exporting.programs.over_time import volume_note
from variatelab.exporting.schedules.schedule import schedule_code
from variatelab.exporting.spreadsheet import heading_cell, text_cell
from variatelab.exporting.units import unit_of
from variatelab.exporting.written import Code, observations_note
from variatelab.fitting.inputs.roles import PATIENCE, SERVICE
from variatelab.models.inputs import InputSet

WORKBOOK_TOOLS = ("arena", "simio", "anylogic", "jaamsim")
_DEFINITIONS = (
    "Paste the sheet Definitions, below its heading, into your model's .cfg file. The sheet Values "
    "names the object to give to a keyword such as ServiceTime."
)
_SAID_ONCE = ("unit", "observations", "no_observations")  # kinds of note, on the first sheet
_NUMBER = re.compile(r"\d+(\.\d+)?(E-\d+)?")
_LONGEST_CELL = 32_767  # characters, in Excel
_WIDE, _MEDIUM, _NARROW = 110, 50, 22  # characters
_DIGITS = 5  # of a figure to check against


def inputs_workbook(
    inputs: InputSet,
    tool: str,
    *,
    points: int | None = None,
    unit: str | None = None,
    step: Any = None,
) -> tuple[bytes, list[Note]]:
    """Return an .xlsx file, and what to know about it.

    The keywords are those of `to_code`, but `unit` is only for values that have none.
    """
    from openpyxl import Workbook  # slow to import

    check_choice("tool for a workbook", tool, WORKBOOK_TOOLS)
    units, unit_notes = _units(inputs, unit)
    schedule = _schedule(inputs, tool, unit, step)
    values = expressions(inputs, tool, points, units)
    held = (f"observed values of {quoted(x.value)}" for x in values if x.code.contains_observations)
    words = [
        *(note for note in schedule.notes if not note.kind.endswith("observations")),
        *_losses(inputs),
        *unit_notes,
        observations_note(list(dict.fromkeys(held)), "The workbook"),
    ]
    warnings = [f"Warning: {note}" for note in inputs.notes if note.warning]
    about = [f"Written by {release()}.", inputs.introduction(), *words, *warnings]
    about += ["", *_steps(inputs, tool, schedule)]

    book = Workbook()
    book.remove(book.worksheets[0])
    title = f"Inputs for {TOOLS[tool].label}"
    _sheet(book, "Read me", [title], ([line] for line in about), {"A": _WIDE})
    _schedule_sheet(book, schedule)
    if inputs.by:
        _classes(book, inputs)
    if values:
        _values(book, values, tool)
    book.save(stream := io.BytesIO())
    return stream.getvalue(), words


def _units(inputs: InputSet, given: str | None) -> tuple[dict[str, str | None], list[Note]]:
    """Return each value's unit, and say which were assumed and which have none."""
    if given is not None:
        check_choice("unit", given, SECONDS_IN)
    units = {name: own or given for name, own in inputs.units.items()}
    if inputs.arrivals.clock.cycle:  # whose unit is that of the queue's times too
        clock = given or unit_of(inputs.arrivals.name)
        units |= {name: clock for name in (SERVICE, PATIENCE) if name in units}
    notes = []
    if assumed := [name for name, own in inputs.units.items() if units[name] != own]:
        names = quoted_names(assumed)
        notes.append(f"The log shows no unit for {names}, so {units[assumed[0]]} are assumed.")
    if plain := [name for name, own in units.items() if own is None]:
        notes.append(f"The log shows no unit for {quoted_names(plain)}, so none is given.")
    return units, [Note("unit", text) for text in notes]


def _schedule(inputs: InputSet, tool: str, unit: str | None, step: Any) -> Code:
    """The values are of use even if the tool has no schedule for this cycle."""
    if step is not None:
        inputs.arrivals._steps_a_day(step)  # which refuses a wrong one
    try:
        return schedule_code(inputs.arrivals, tool, unit=unit, step=step)
    except ArgumentError as error:
        missing = Note("no_schedule", f"There is no schedule. {error}", warning=True)
        return Code(missing, [volume_note(inputs.arrivals), missing])


def _steps(inputs: InputSet, tool: str, schedule: Code) -> list[str]:
    steps = list(schedule.steps)
    if steps:
        steps[0] = f"The arrivals are on the sheet Schedule. {steps[0]}"
    if inputs.by:
        steps.append("Give each new entity a class, by the shares on the sheet Classes.")
    if inputs.names:
        usage = f"The sheet Values has an expression for each value. {TOOLS[tool].usage}"
        steps.append(_DEFINITIONS if tool == "jaamsim" else usage)
    steps.append(f"We have not run {TOOLS[tool].label}: check the arrivals and each mean once.")
    return [f"Step {place}. {step}" for place, step in enumerate(steps, start=1)]


def _losses(inputs: InputSet) -> list[Note]:
    law, found = inputs._law, []
    if any(np.tril(each, -1).any() for each in law.correlations):
        found.append("the correlation between an entity's values")
    if any(law.orders):
        found.append("the streaks in the values")
    if not found:
        return []
    text = f"Separate expressions lose {' and '.join(found)}, which a synthetic log keeps."
    return [Note("separate", text)]


def _schedule_sheet(book: Any, schedule: Code) -> None:
    """A table's lines are split at their tabs, and its numbers become numbers."""
    rows = [line.split("\t") for line in schedule.splitlines()]
    if len(rows[0]) == 1:
        _sheet(book, "Schedule", ["Arrivals"], rows, {"A": _WIDE})
        return
    cells = ([float(x) if _NUMBER.fullmatch(x) else x for x in row] for row in rows[1:])
    _sheet(book, "Schedule", rows[0], cells)


def _values(book: Any, values: list[Expression], tool: str) -> None:
    """JaamSim reads line by line, so its objects get a sheet with a row for each line."""
    rows, has_objects = [], tool == "jaamsim"
    for each in values:
        text, code = each.name if has_objects else " ".join(each.lines), each.code
        if len(text) > _LONGEST_CELL:
            raise ArgumentError(
                f"The expression for {quoted(each.value)} has {len(text):,} characters, and a "
                f"cell holds {_LONGEST_CELL:,}. Ask for fewer points."
            )
        # With a heavy tail, the note gives a median to check in place of the table's moments.
        is_heavy = any(note.kind == "heavy_tail" for note in code.notes)
        figures = ["none" if is_heavy else _figure(x) for x in (code.mean, code.std)]
        left_out = _SAID_ONCE if "none" in figures else (*_SAID_ONCE, "expectation")
        notes = " ".join(note for note in code.notes if note.kind not in left_out)
        rows += [[each.value, x, each.unit or "", *figures, text, notes] for x in each.labels]
    headings = ["Value", "Class", "Unit", "Mean to expect", "Standard deviation"]
    headings += ["Object" if has_objects else "Expression", "Notes"]
    _sheet(book, "Values", headings, rows, {"F": _MEDIUM, "G": _MEDIUM})
    if has_objects:
        lines = ([line] for each in values for line in [*each.lines, ""])
        _sheet(book, "Definitions", ["For the .cfg file"], lines, {"A": _WIDE})


def _figure(value: float | None) -> float | str:
    return float(f"{value:.{_DIGITS}g}") if value is not None and np.isfinite(value) else "none"


def _classes(book: Any, inputs: InputSet) -> None:
    """List the shares over all hours, and those of each open hour if they change."""
    rows: list[list[Any]] = [["All hours", *inputs.shares().round(6)]]
    if len(inputs._law.mix) > 1:
        table, rates = inputs.shares(by_time=True).round(6), inputs.arrivals._law.rates
        is_open = rates.repeat(inputs._law.periods, axis=1).reshape(len(table), -1).any(axis=1)
        for when, shares in table[is_open].iterrows():
            rows.append([" ".join(when) if isinstance(when, tuple) else when, *shares])
    _sheet(book, "Classes", ["From", *map(str, inputs.classes)], rows)


def _sheet(
    book: Any,
    title: str,
    headings: list[str],
    rows: Iterable[list[Any]],
    wrapped: Mapping[str, int] | None = None,
) -> None:
    """`wrapped` has the width of each column of long texts."""
    from openpyxl.styles import Alignment

    sheet = book.create_sheet(title)
    sheet.append([heading_cell(sheet, heading) for heading in headings])
    for row in rows:
        sheet.append([text_cell(sheet, x) if isinstance(x, str) else x for x in row])
    sheet.freeze_panes, sheet.sheet_format.defaultColWidth = "A2", _NARROW
    for row in sheet.iter_rows():
        for cell in row:
            wraps = cell.column_letter in (wrapped or ())
            cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=wraps)
    for column, width in (wrapped or {}).items():
        sheet.column_dimensions[column].width = width
