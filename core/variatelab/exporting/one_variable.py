"""A model of one variable in a tool's own terms."""

from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.stand_in import stand_in
from variatelab.exporting.tools import jaamsim
from variatelab.exporting.tools.anylogic import ANYLOGIC
from variatelab.exporting.tools.arena import ARENA
from variatelab.exporting.tools.excel import EXCEL
from variatelab.exporting.tools.matlab import MATLAB
from variatelab.exporting.tools.python import PYTHON
from variatelab.exporting.tools.r import R
from variatelab.exporting.tools.simio import SIMIO
from variatelab.exporting.units import unit_of
from variatelab.exporting.written import Code, comments
from variatelab.models.univariate import Model

TOOLS = {
    "python": PYTHON,
    "r": R,
    "excel": EXCEL,
    "arena": ARENA,
    "simio": SIMIO,
    "anylogic": ANYLOGIC,
    "jaamsim": jaamsim.JAAMSIM,
    "matlab": MATLAB,
}


def one_variable(model: Model, tool: str, points: int | None, unit: str | None) -> Code:
    target = TOOLS[tool]
    made = stand_in(model, target, target.points, points)
    form, notes, size = made.form, list(made.notes), None
    if not isinstance(form, FamilyForm):
        written = form if form.discrete else target.accepted(form)
        if set(written.values) - set(form.values):
            widened = f"{target.label}'s values must increase, so a point mass is a tiny range."
            notes.append(Note("widened_mass", widened))
        form, size = written, written.values.size
    if target is jaamsim.JAAMSIM:
        unit = unit or unit_of(model.name)
        check_choice("unit", unit, jaamsim.UNITS)
        meaning = "have no unit" if unit == "none" else f"are taken to be {unit}"
        notes.append(Note("unit", f"The values {meaning}."))
        text = jaamsim.definition(form, jaamsim.object_name(model.name, "Dist"), unit)
    elif isinstance(form, FamilyForm):
        text = target.function.format(target.expression(form, form.literals))
    else:
        assert target.table
        text = target.table(form, model.integer)
    head = comments(model, notes, target.comment) if target.comment else target.lead
    code = Code(head + text, notes, made.contains_observations)
    code.mean, code.std, code.distance, code.points = made.mean, made.std, made.distance, size
    code.steps, code.extension = (target.usage,), target.extension
    return code
