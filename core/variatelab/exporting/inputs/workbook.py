"""A set of inputs as one workbook, from which to fill in a commercial simulator."""

import io
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from variatelab.base.validation import check_choice
from variatelab.base.version import release
from variatelab.base.wording import quoted
from variatelab.exporting.one_variable import TOOLS, one_variable
from variatelab.exporting.schedules.schedule import schedule_code
from variatelab.exporting.spreadsheet import heading_cell, text_cell
from variatelab.exporting.written import observations_note
from variatelab.models.inputs import InputSet

WORKBOOK_TOOLS = ("arena", "simio", "anylogic", "jaamsim")
_A_LOG = "A synthetic log loses nothing, and any simulator can read one."
_NUMBER = re.compile(r"\d+(\.\d+)?(E-\d+)?")
_WIDE, _NARROW = 120, 16  # characters


def inputs_workbook(
    inputs: InputSet, tool: str, *, points: int | None = None, unit: str | None = None
) -> tuple[bytes, list[str]]:
    """Return an .xlsx file, and what to know about it. `unit` is for times whose own is unknown."""
    from openpyxl import Workbook  # slow to import

    check_choice("tool for a workbook", tool, WORKBOOK_TOOLS)
    schedule = schedule_code(inputs.arrivals, tool, unit=unit)
    expressions, held = _expressions(inputs, tool, points, unit)
    notes = [x for x in schedule.notes if not x.kind.endswith("observations")]
    words = [*notes, *_losses(inputs), _A_LOG, observations_note(held)]
    steps = list(schedule.steps)
    if inputs.by:
        steps.append("Give each new entity a class, by the shares on the sheet Classes.")
    steps += [
        f"Give each entity its values, from the sheet Values. {TOOLS[tool].usage}",
        f"We have not run {TOOLS[tool].label}: check the arrivals and each mean once.",
    ]
    book = Workbook()
    book.remove(book.worksheets[0])
    about = [f"Written by {release()}.", inputs.description, *words, "", *steps]
    _sheet(book, "Read me", [f"Inputs for {TOOLS[tool].label}"], ([x] for x in about), wide="A")
    _sheet(book, "Schedule", ["Arrivals"], map(_cells, schedule.splitlines()))
    if inputs.by:
        _classes(book, inputs)
    headings = ["Value", "Class", "Unit", "Mean to expect", "Standard deviation", "Expression"]
    _sheet(book, "Values", headings, expressions, wide="F")
    book.save(stream := io.BytesIO())
    return stream.getvalue(), words


def _expressions(
    inputs: InputSet, tool: str, points: int | None, unit: str | None
) -> tuple[list[list[Any]], list[str]]:
    """Return a row for each value and class, and the values whose observations are listed."""
    rows, held = [], []
    for part in inputs._parts:
        labels = inputs.classes if len(part.used) > 1 else ["All"]
        for label, place in zip(labels, part.of_class, strict=False):
            # JaamSim needs another name, and so another seed, for each of its objects.
            model = replace(part.models[place], name=f"{part.name} {label}")
            code = one_variable(model, tool, points, part.unit or unit or "none")
            text = "\n".join(line for line in code.splitlines() if not line.startswith("#")).strip()
            figures = [
                x if x is not None and np.isfinite(x) else "none" for x in (code.mean, code.std)
            ]
            rows.append([part.name, str(label), part.unit or unit or "", *figures, text])
            if code.contains_observations:
                held.append(f"observed values of {quoted(part.name)}")
    return rows, list(dict.fromkeys(held))


def _losses(inputs: InputSet) -> list[str]:
    law, found = inputs._law, []
    if any(np.tril(each, -1).any() for each in law.correlations):
        found.append("Separate expressions lose the correlation between an entity's values.")
    if any(law.orders):
        found.append("Separate expressions lose the streaks in the values.")
    return found


def _classes(book: Any, inputs: InputSet) -> None:
    """List the shares over all hours, and those of each open hour if they change."""
    rows: list[list[Any]] = [["All hours", *inputs.shares().round(6)]]
    if len(inputs._law.mix) > 1:
        table, rates = inputs.shares(by_time=True).round(6), inputs.arrivals._law.rates
        is_open = rates.repeat(inputs._law.periods, axis=1).reshape(len(table), -1).any(axis=1)
        for when, shares in table[is_open].iterrows():
            rows.append([" ".join(when) if isinstance(when, tuple) else when, *shares])
    _sheet(book, "Classes", ["From", *map(str, inputs.classes)], rows)


def _cells(line: str) -> list[Any]:
    """A table's lines are split at their tabs, and its numbers become numbers."""
    cells = line.split("\t")
    return cells if len(cells) == 1 else [float(x) if _NUMBER.fullmatch(x) else x for x in cells]


def _sheet(
    book: Any, title: str, headings: list[str], rows: Iterable[list[Any]], wide: str = ""
) -> None:
    from openpyxl.styles import Alignment

    sheet = book.create_sheet(title)
    sheet.append([heading_cell(sheet, heading) for heading in headings])
    for row in rows:
        sheet.append([text_cell(sheet, x) if isinstance(x, str) else x for x in row])
    sheet.freeze_panes, sheet.sheet_format.defaultColWidth = "A2", _NARROW
    if wide:
        sheet.column_dimensions[wide].width = _WIDE
        for cell in sheet[wide]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
