"""The report on a model that comes without data: a saved one, a formula or estimates."""

from collections.abc import Sequence

from variatelab.base.wording import moments_in_words
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report import tables
from variatelab.exporting.report.recipe import loading
from variatelab.exporting.report.sections import (
    Report,
    Section,
    document,
    own_words,
    reproduction,
    titled,
)
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.inputs import InputSet
from variatelab.models.joint import JointModel
from variatelab.models.kinds import AnyModel
from variatelab.models.pictures import plots
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

_HOLDS_NONE = "The report shows the model alone, which holds no copy of any observation."
_HOLDS_SOME = "The report shows the model alone. That holds observations, which a plot can reveal."
_TITLES = {
    "univariate": "Input model",
    "joint": "Joint model",
    "series": "Series model",
    "arrivals": "Arrival model",
    "inputs": "A set of inputs",
}


def report(drawing: Drawing, file: str, reason: str = "") -> Report:
    """Return the report on the drawing's model, whose model file has this name."""
    model = drawing.model
    texts = [*_figures(model), *own_words(reason)]
    pictures = [] if isinstance(model, InputSet) else model._plots()
    sections = [
        Section("The model", model.introduction(), texts, pictures, notes=model.notes),
        *_details(model),
        reproduction(loading(file, drawing), None),
    ]
    privacy = _HOLDS_SOME if model.contains_observations else _HOLDS_NONE
    return document(titled(_TITLES[model.kind], _names(model)), sections, privacy)


def _names(model: AnyModel) -> Sequence[str | None]:
    if isinstance(model, JointModel):
        return model._names
    return () if isinstance(model, InputSet) else [model.name]


def _figures(model: AnyModel) -> list[str]:
    return [moments_in_words(model.mean(), model.std())] if isinstance(model, Model) else []


def _details(model: AnyModel) -> list[Section]:
    if isinstance(model, SeriesModel):
        each = model.marginal
        return [Section("Each value", "", [each.introduction(), *_figures(each)], each._plots())]
    if isinstance(model, ArrivalModel):
        return [tables.schedule(model)]
    if not isinstance(model, InputSet):
        return []
    arrivals = model.arrivals
    sections = [Section("Arrivals", texts=[arrivals.description], plots=arrivals._plots())]
    for part in model._parts:
        title = f"{part.name} ({part.unit})" if part.unit else part.name
        plot, table = plots.of_law(part.models[0]._law, title), tables.by_class(model, part)
        if len(part.used) > 1:
            plot.caption += " It is that of all classes together."
        sections.append(Section(f"The value “{part.name}”", plots=[plot], table=table))
    return [*sections, tables.schedule(arrivals)]
