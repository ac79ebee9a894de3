"""A model as code for another tool."""

import textwrap

from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.base.version import release
from variatelab.base.wording import printable, quoted
from variatelab.exporting.formula import FamilyForm
from variatelab.exporting.stand_in import stand_in
from variatelab.exporting.tools.anylogic import ANYLOGIC
from variatelab.exporting.tools.arena import ARENA
from variatelab.exporting.tools.excel import EXCEL
from variatelab.exporting.tools.python import PYTHON
from variatelab.exporting.tools.r import R
from variatelab.exporting.tools.simio import SIMIO
from variatelab.models.univariate import Model

TOOLS = {
    "python": PYTHON,
    "r": R,
    "excel": EXCEL,
    "arena": ARENA,
    "simio": SIMIO,
    "anylogic": ANYLOGIC,
}


class Code(str):
    """The text of an export, with what to expect of it.

    Attributes
    ----------
    mean, std
        Of the variates that this code gives.
    distance
        The largest gap between its CDF and the model's.
    points
        The size of its table, or None if it names a family.
    contains_observations
        Whether it lists observed values, or has peaks at them.
    notes
        All that, and any limits, in sentences.
    """

    mean: float
    std: float
    distance: float
    points: int | None
    contains_observations: bool
    notes: tuple[Note, ...]


def to_code(model: Model, tool: str, *, points: int | None = None) -> Code:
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
    code = Code(_comments(model, notes) + text if target.function else target.lead + text)
    code.mean, code.std, code.distance, code.points = made.mean, made.std, made.distance, size
    code.contains_observations, code.notes = made.contains_observations, notes
    return code


def _comments(model: Model, notes: tuple[Note, ...]) -> str:
    # Python looks for an encoding in the first two lines, so a name is kept out of them.
    about = f"Variates like {quoted(model.name, 200)}. " if model.name else ""
    about += model.introduction()
    lines = (
        line for text in (about, " ".join(notes)) for line in textwrap.wrap(printable(text), 76)
    )
    return f"# Written by {release()}.\n#\n" + "".join(f"# {line}\n" for line in lines) + "\n"
