"""A model as code for another tool."""

from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.programs.joint import joint_program
from variatelab.exporting.programs.language import LANGUAGES
from variatelab.exporting.programs.over_time import arrivals_program, series_program
from variatelab.exporting.stand_in import stand_in
from variatelab.exporting.tools.anylogic import ANYLOGIC
from variatelab.exporting.tools.arena import ARENA
from variatelab.exporting.tools.excel import EXCEL
from variatelab.exporting.tools.python import PYTHON
from variatelab.exporting.tools.r import R
from variatelab.exporting.tools.simio import SIMIO
from variatelab.exporting.written import Code, comments
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.joint import JointModel
from variatelab.models.kinds import AnyModel
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

TOOLS = {
    "python": PYTHON,
    "r": R,
    "excel": EXCEL,
    "arena": ARENA,
    "simio": SIMIO,
    "anylogic": ANYLOGIC,
}


def to_code(model: AnyModel, tool: str, *, points: int | None = None) -> Code:
    """Write a model for "python", "r", "excel", "arena", "simio" or "anylogic".

    A family that the tool has is written in its terms. Anything else becomes a table of at most
    `points` quantiles, which keeps the mean, the spread, the tail and any point masses.

    Examples
    --------
    >>> from variatelab import fit
    >>> code = to_code(fit([1, 2, 6], "exponential"), "arena")
    >>> code, code.mean
    ('EXPO(3)', 3.0)
    >>> to_code(fit([1, 2, 6], "elk"), "simio")
    'Random.Continuous(1, 0, 2, 0.5, 6, 1)'
    """
    check_choice("tool", tool, TOOLS)
    if isinstance(model, ArrivalModel) and tool in LANGUAGES:
        return arrivals_program(model, LANGUAGES[tool])
    if isinstance(model, SeriesModel) and tool in LANGUAGES:
        return series_program(model, LANGUAGES[tool], points)
    if isinstance(model, JointModel) and tool in LANGUAGES:
        return joint_program(model, LANGUAGES[tool], points)
    if not isinstance(model, Model):
        raise ArgumentError(
            f"Code is written for a model of one variable, not for a {type(model).__name__}. "
            "Several variables, a series and arrivals travel as a sample or a model file."
        )
    target = TOOLS[tool]
    made = stand_in(model, target, target.points, points)
    form, notes, size = made.form, made.notes, None
    if isinstance(form, FamilyForm):
        text = (target.function or "{}").format(target.expression(form, form.literals))
    else:
        written = form if form.discrete else target.accepted(form)
        text, size = target.table(written, model.integer), written.values.size
        if set(written.values) - set(form.values):
            widened = f"{target.label}'s values must increase, so a point mass is a tiny range."
            notes += (Note("widened_mass", widened),)
    code = Code(comments(model, notes) + text if target.function else target.lead + text)
    code.mean, code.std, code.distance, code.points = made.mean, made.std, made.distance, size
    code.contains_observations, code.notes = made.contains_observations, notes
    return code
