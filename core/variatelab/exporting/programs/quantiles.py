"""A model of one variable as a call that turns uniforms into its values."""

from variatelab.exporting.programs.calls import Call
from variatelab.exporting.stand_in import StandIn, as_table
from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import LONG
from variatelab.models.univariate import Model

_LARGEST_INTEGER = 2**62  # that numpy holds with room to spare


def quantiles(model: Model, points: int | None = None) -> tuple[Call, StandIn]:
    """In Python, `call(u)` gives the values at a uniform or an array of them.

    The second result says what to expect of the table, and whether it holds observations.
    """
    made = as_table(model, LONG, points)
    assert isinstance(table := made.form, QuantileTable)
    values = table.values
    if model.integer and abs(values).max() < _LARGEST_INTEGER:
        values = values.astype(int)
    routine = "step_quantiles" if table.discrete else "line_quantiles"
    return Call(routine, values=values, levels=table.levels), made
