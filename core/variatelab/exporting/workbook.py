"""A workbook with the model's table or parameters, and formulas that draw from it."""

import io
import math
import re
from typing import Any

from variatelab.base.version import release
from variatelab.base.wording import printable
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.spreadsheet import heading_cell
from variatelab.exporting.stand_in import StandIn, stand_in
from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.excel import EXCEL
from variatelab.exporting.tools.tool import LONG
from variatelab.models.univariate import Model

ROWS = 1000
_USAGE = (
    "Each row turns its uniform number into a variate. Fill a row down for more, and press F9 "
    "for new ones. If the cells are empty, enable editing."
)


def for_workbook(model: Model, points: int | None = None) -> StandIn:
    return stand_in(model, EXCEL, LONG, points)


def workbook(model: Model, made: StandIn) -> bytes:
    """Return an .xlsx file. Excel shows its formulas in the user's own language."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Alignment

    book = Workbook()
    draws, source = book.worksheets[0], book.create_sheet("Model")
    draws.title = "Variates"
    if isinstance(made.form, FamilyForm):
        formulas = _from_parameters(made.form, source)
    else:
        formulas = _from_table(made.form, source)
    name, third = model.name or "Variate", "Table row" if len(formulas) > 1 else ""
    _headings(draws, "Uniform", name, third, "", "", "Expected", "These variates")
    for row in range(2, ROWS + 2):
        draws.append(["=RAND()", *(f"={each}".replace("#", str(row)) for each in formulas)])

    checks = [
        ("Mean", made.mean, "=AVERAGE(B:B)"),
        ("Standard deviation", made.std, "=STDEV(B:B)"),
    ]
    for row, (label, expected, live) in enumerate(checks, start=2):
        draws[f"E{row}"], draws[f"G{row}"] = label, live
        draws[f"F{row}"] = expected if math.isfinite(expected) else "none"
    words = " ".join([model.introduction(), *made.notes, _USAGE, f"Written by {release()}."])
    draws.merge_cells("E5:G20")
    draws["E5"], draws["E5"].data_type = printable(words), "s"
    draws["E5"].alignment = Alignment(wrap_text=True, vertical="top")

    book.calculation.fullCalcOnLoad = True
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _from_parameters(formula: FamilyForm, sheet: Any) -> list[str]:
    """Fill the sheet, and return the formulas for a row of variates, with # for its number."""
    numbers = formula.numbers | formula.clamps
    used = re.findall(r"<(\w+)>", EXCEL.expression(formula, {key: f"<{key}>" for key in numbers}))
    _headings(sheet, "Parameter", "Value")
    for name in used:
        sheet.append([name.replace("_", " "), numbers[name]])
    cells = {name: f"Model!$B${row}" for row, name in enumerate(used, start=2)}
    text = EXCEL.expression(formula, cells).replace("RAND()", "A#").replace(" ", "")
    # The file format marks the functions that came with Excel 2010, which all have a full stop.
    return [re.sub(r"[A-Z]+\.[A-Z]+\(", r"_xlfn.\g<0>", text)]


def _from_table(table: QuantileTable, sheet: Any) -> list[str]:
    _headings(sheet, "From uniform" if table.discrete else "Cumulative probability", "Value")
    levels = [0.0, *table.levels[:-1]] if table.discrete else table.levels
    for row in zip(levels, table.values, strict=True):
        sheet.append(list(map(float, row)))
    u, x = (f"Model!${column}$2:${column}${table.values.size + 1}" for column in "AB")
    if table.discrete:
        return [f"LOOKUP(A#,{u},{x})"]
    slope = f"(INDEX({x},C#+1)-INDEX({x},C#))/(INDEX({u},C#+1)-INDEX({u},C#))"
    row_of_u = f"MIN(MATCH(A#,{u},1),{table.values.size - 1})"
    return [f"INDEX({x},C#)+(A#-INDEX({u},C#))*{slope}", row_of_u]


def _headings(sheet: Any, *headings: str) -> None:
    sheet.append([heading_cell(sheet, heading) if heading else None for heading in headings])
    sheet.freeze_panes = "A2"
    for column, width in zip("ABCDEFG", (22, 24, 10, 3, 20, 16, 16), strict=True):
        sheet.column_dimensions[column].width = width
