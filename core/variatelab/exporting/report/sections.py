"""A report as a list of sections. `sections.html` lays them out, and Jinja escapes every text."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import metadata
from typing import Any

import jinja2
import pandas as pd

from variatelab.base.notes import Note
from variatelab.base.version import release
from variatelab.base.wording import listing, number
from variatelab.exporting.report.recipe import Source
from variatelab.models.pictures.notebook import FIGURES
from variatelab.models.pictures.svg import Plot

PRIVACY = "The report's plots show the observations themselves."
_MOST_NAMED = 5  # columns in a title
_TEMPLATES = jinja2.Environment(
    loader=jinja2.ChoiceLoader([jinja2.PackageLoader("variatelab.exporting", "report"), FIGURES]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.globals.update(listing=listing, number=number)


class Report(str):
    """The text of an HTML file. `privacy` says what it shows of the observations."""

    privacy: str


@dataclass(frozen=True)
class Section:
    """Its parts come in the order of these fields."""

    heading: str
    lead: str = ""
    texts: Sequence[str] = ()
    plots: Sequence[Plot] = ()
    table: pd.DataFrame | None = None
    notes: Sequence[str] = ()  # a `Note` that is a warning stands out
    code: str = ""


def rendered(template: str, privacy: str = PRIVACY, **facts: Any) -> Report:
    page, today = _TEMPLATES.get_template(template), datetime.date.today()
    text = page.render(release=release(), today=today, privacy=privacy, **facts)
    report = Report(text.encode(errors="replace").decode())  # a name may hold half a character
    report.privacy = privacy
    return report


def document(title: str, sections: Sequence[Section], privacy: str = PRIVACY) -> Report:
    return rendered("sections.html", privacy, title=title, sections=sections)


def titled(kind: str, names: Sequence[str | None]) -> str:
    """Name the model after its columns, if they have names."""
    known = [f"“{name}”" for name in names if name]
    return f"{kind} for {listing(known[:_MOST_NAMED], total=len(known))}" if known else kind


def libraries() -> list[str]:
    return [f"{name} {metadata.version(name)}" for name in ("numpy", "scipy")]


def reproduction(code: str, source: Source | None) -> Section:
    notes = [
        f"This was made with {listing([release(), *libraries()])}. A later release may fit or "
        "draw otherwise; a saved model file keeps this very model."
    ]
    if source:
        notes.append(f"The data file's SHA-256 is {source.digest}.")
    else:
        notes.insert(0, "These lines need the model file, in the folder where they run.")
    return Section("To reproduce it", notes=notes, code=code)


def own_words(reason: str) -> list[Note]:
    return [Note("reason", f"In the analyst's words: {reason.strip()}")] if reason.strip() else []
