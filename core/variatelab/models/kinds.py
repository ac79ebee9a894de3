"""The kinds of model."""

from variatelab.models.arrivals import ArrivalModel
from variatelab.models.inputs import InputSet
from variatelab.models.joint import JointModel
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

AnyModel = Model | JointModel | SeriesModel | ArrivalModel | InputSet


def arrivals_of(model: AnyModel | None) -> ArrivalModel | None:
    """Return the arrivals of a model whose output is a log, which runs for a period."""
    if isinstance(model, InputSet):
        return model.arrivals
    return model if isinstance(model, ArrivalModel) else None
