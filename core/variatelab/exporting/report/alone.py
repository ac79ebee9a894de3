"""The report on a model that comes without data: a saved one, a formula or estimates."""

from variatelab.base.wording import moments_in_words
from variatelab.exporting.report.sections import Section, document, own_words, reproduction
from variatelab.models.base import ModelBase
from variatelab.models.univariate import Model

PRIVACY = "The report shows the model alone, and no observations beside it."


def report(model: ModelBase, code: str, reason: str = "") -> str:
    """`code` opens the model's file, and draws from it."""
    texts = [moments_in_words(model.mean(), model.std())] if isinstance(model, Model) else []
    texts += own_words(reason)
    about = Section("The model", model.introduction(), texts, model._plots(), notes=model.notes)
    return document("Input model", [about, reproduction(code, None)], PRIVACY)
