"""The kinds of model."""

from variatelab.models.arrivals import ArrivalModel
from variatelab.models.joint import JointModel
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

AnyModel = Model | JointModel | SeriesModel | ArrivalModel
