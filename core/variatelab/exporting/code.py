"""Any model as code for another tool, or else what to use in its place."""

from typing import Any

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import check_choice
from variatelab.base.wording import listing
from variatelab.exporting.inputs.program import inputs_program
from variatelab.exporting.inputs.workbook import WORKBOOK_TOOLS
from variatelab.exporting.one_variable import TOOLS as TOOLS
from variatelab.exporting.one_variable import one_variable
from variatelab.exporting.programs.joint import joint_program
from variatelab.exporting.programs.language import LANGUAGES
from variatelab.exporting.programs.over_time import arrivals_program, series_program
from variatelab.exporting.schedules.schedule import SCHEDULES, schedule_code
from variatelab.exporting.written import Code
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.inputs import InputSet
from variatelab.models.joint import JointModel
from variatelab.models.kinds import AnyModel
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

LABELS = {name: each.label for tools in (TOOLS, SCHEDULES) for name, each in tools.items()}
_NEVER_RUN = ("arena", "simio", "anylogic", "jaamsim")  # by this project's tests
_IN_PYTHON = ("ciw", "sim-tools")
_A_TABLE = "a table of variates, which any simulator can read and which loses nothing"
_A_LOG = "a synthetic log, which any simulator can read and which loses nothing"
_PURPOSES = {
    "points": "a table of values, and arrivals have none",
    "unit": "JaamSim, for Ciw's and sim-tools' schedules, and for any schedule of a numeric clock",
    "step": "a schedule of arrivals",
}


def to_code(
    model: AnyModel,
    tool: str,
    *,
    points: int | None = None,
    unit: str | None = None,
    step: Any = None,
) -> Code:
    """Write a model for another tool. The result is a string, with `notes` and `steps`.

    Parameters
    ----------
    model
        Of any kind. A tool that cannot express it is refused, with what to use in its place.
    tool
        "python" for every kind, and "r" for all but a set of inputs. For one variable also
        "excel", "arena", "simio", "anylogic", "jaamsim" or "matlab". For arrivals also a rate
        schedule, for "arena", "simio", "anylogic", "jaamsim", "ciw" or "sim-tools".
    points
        The most points in a table of quantiles. A family that the tool has is written in its
        terms. Anything else is a table, which keeps the mean, the spread and any point masses.
    unit
        "seconds", "minutes", "hours" or "days": of the values for JaamSim, which also takes
        "none"; of the clock in Ciw and sim-tools; or of a numeric clock for any schedule. By
        default it is the unit in the column's name, or else minutes.
    step
        The width of a schedule's steps, such as "15min".

    Examples
    --------
    >>> from variatelab import fit
    >>> code = to_code(fit([1, 2, 6], "exponential"), "arena")
    >>> code, code.mean
    ('EXPO(3)', 3.0)
    >>> to_code(fit([1, 2, 6], "elk"), "simio")
    'Random.Continuous(1, 0, 2, 0.5, 6, 1)'
    """
    check_choice("tool", tool, LABELS)
    if not isinstance(model, AnyModel):
        raise ArgumentError(f"Code is written for a model, not for a {type(model).__name__}.")
    if tool not in tools_for(model):
        raise ArgumentError(instead(model, tool))
    for name, value in {"points": points, "unit": unit, "step": step}.items():
        if value is not None and name not in options_for(model, tool):
            raise ArgumentError(
                f"The {name} would have no use here. That is for {_PURPOSES[name]}."
            )
    code = _written(model, tool, points, unit, step)
    if tool in _NEVER_RUN:
        figure = "number of arrivals" if isinstance(model, ArrivalModel) else "mean"
        code.steps += (f"We have not run {LABELS[tool]}: check the {figure} once.",)
    return code


def _written(model: AnyModel, tool: str, points: int | None, unit: str | None, step: Any) -> Code:
    if isinstance(model, Model):
        return one_variable(model, tool, points, unit)
    if isinstance(model, SeriesModel):
        return series_program(model, LANGUAGES[tool], points)
    if isinstance(model, JointModel):
        return joint_program(model, LANGUAGES[tool], points)
    if isinstance(model, InputSet):
        return inputs_program(model, points)
    if tool in SCHEDULES:
        return schedule_code(model, tool, unit=unit, step=step)
    return arrivals_program(model, LANGUAGES[tool])


def tools_for(model: AnyModel) -> list[str]:
    """Return the tools that can express a model."""
    if isinstance(model, Model):
        return list(TOOLS)
    if isinstance(model, InputSet):
        return ["python"]
    return [*LANGUAGES, *SCHEDULES] if isinstance(model, ArrivalModel) else list(LANGUAGES)


def options_for(model: AnyModel, tool: str) -> set[str]:
    """Return the keywords of `to_code` that have a use."""
    if not isinstance(model, ArrivalModel):
        return {"points", "unit"} if tool == "jaamsim" else {"points"}
    if tool not in SCHEDULES:
        return set()
    return {"step", "unit"} if model.clock.cycle or tool in _IN_PYTHON else {"step"}


def instead(model: AnyModel, tool: str | None = None) -> str:
    """Say what to use in a tool that cannot express the model. With no tool, speak of them all."""
    if tool in _IN_PYTHON:
        return (
            f"{LABELS[tool]}'s own export is a schedule of arrivals. For this model use the Python "
            "code, and take each value from its stream."
        )
    is_set = isinstance(model, InputSet)
    if is_set and tool in WORKBOOK_TOOLS:
        return (
            f"For {LABELS[tool]} a set of inputs is a workbook, with the schedule, the classes' "
            "shares and each expression."
        )
    served = [*tools_for(model), *_IN_PYTHON, *(WORKBOOK_TOOLS if is_set else ())]
    who = listing([LABELS[name] for name in LABELS if name == tool or not (tool or name in served)])
    if is_set:
        return f"We have no code of a whole set of inputs for {who}. Use {_A_LOG}."
    if isinstance(model, ArrivalModel):
        return f"We have no schedule for {who}. Use {_A_LOG}."
    if isinstance(model, SeriesModel):
        return f"An expression for {who} cannot keep how values follow one another. Use {_A_TABLE}."
    return f"An expression for {who} cannot keep how the columns go together. Use {_A_TABLE}."
