"""The report on a model that comes without data: a saved one, a formula or estimates."""

from variatelab.base.wording import moments_in_words
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.recipe import loading
from variatelab.exporting.report.sections import Report, Section, document, own_words, reproduction
from variatelab.models.univariate import Model

PRIVACY = "The report shows the model alone, and no observations beside it."


def report(drawing: Drawing, file: str, reason: str = "") -> Report:
    """Return the report on the drawing's model, whose model file has this name."""
    model, code = drawing.model, loading(file, drawing)
    texts = [moments_in_words(model.mean(), model.std())] if isinstance(model, Model) else []
    texts += own_words(reason)
    about = Section("The model", model.introduction(), texts, model._plots(), notes=model.notes)
    return document("Input model", [about, reproduction(code, None)], PRIVACY)
