"""A model from the flags, with the way to write the report on it."""

from collections.abc import Callable
from dataclasses import dataclass

from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.report.sections import Report
from variatelab.models.kinds import AnyModel


@dataclass(frozen=True)
class Chosen:
    """`report` takes the file, the sample that it shows, and the analyst's reason."""

    model: AnyModel
    report: Callable[[Source, Drawing, str], Report]
