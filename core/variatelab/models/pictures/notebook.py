"""A model's words and pictures as HTML. Jinja escapes every text."""

from collections.abc import Sequence

import jinja2

from variatelab.models.pictures.svg import Plot

FIGURES = jinja2.PackageLoader("variatelab.models", "pictures")
_TEMPLATES = jinja2.Environment(loader=FIGURES, autoescape=True, trim_blocks=True)


def as_html(words: str, plots: Sequence[Plot], notes: Sequence[str]) -> str:
    return _TEMPLATES.get_template("notebook.html").render(words=words, plots=plots, notes=notes)
