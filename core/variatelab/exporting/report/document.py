"""What the report on one variable says. `report.html` lays it out."""

from collections.abc import Iterator
from dataclasses import replace
from math import isfinite

import numpy as np
import pandas as pd

from variatelab.analysis.findings.diagnosis import has_order, independence_verdict
from variatelab.analysis.findings.observed import Observed
from variatelab.analysis.subjects import title_of
from variatelab.base.wording import count, listing, number
from variatelab.data.conditions import in_words
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report import plots
from variatelab.exporting.report.recipe import Source, recipe
from variatelab.exporting.report.sections import Report, libraries, rendered
from variatelab.fitting.comparing.readable import HEADINGS, filled, readable
from variatelab.fitting.input import Input
from variatelab.models.univariate import Model

_COLUMNS = ["label", "score", "standing", "mean", "sd", "q99", "impossible", "wait", "ks"]
_CHECKED = 50  # variates whose mean is printed, so that a reader can check a rerun


def report(
    source: Source,
    observed: Observed,
    chosen: Input,
    comparison: pd.DataFrame,
    drawing: Drawing,
    reason: str = "",
) -> Report:
    """Return the report on `drawing.model`, which is what `chosen.fit(observed.table)` gave.

    `reason` is the analyst's own words on the choice.
    """
    model = drawing.model
    assert isinstance(model, Model)
    moments, moments_kept = observed.moments_of(model)
    scored = _row_of(comparison, model) is not None
    shown = filled(readable(comparison), _COLUMNS)
    return rendered(
        "report.html",
        title=f"Input model for “{observed.name}”",
        plots=plots,
        source=source,
        observed=observed,
        model=model,
        drawing=drawing,
        behaviour=" ".join([moments, *_limits(chosen, model, observed), *model.notes]),
        warnings=_warnings(model, observed, moments_kept),
        reason=reason.strip(),
        standing=_standing(comparison, model),
        origin=_origin(source, observed),
        summary=observed.summary,
        has_order=has_order(observed.findings),
        independence=independence_verdict(observed.findings, observed.values.size),
        comparison=comparison,
        headings=[HEADINGS[str(key)] for key in shown],
        rows=shown.iterrows(),
        marked=model.method if scored else None,
        refused=comparison["label"][comparison["reason"] != ""].tolist(),
        recipe=recipe(source, chosen, drawing),
        libraries=libraries(),
        first=next(replace(drawing, size=min(drawing.size, _CHECKED)).blocks())[0],
    )


def _limits(chosen: Input, model: Model, observed: Observed) -> list[str]:
    """Say which bounds were set, and how far the variates reach unless a note says so."""
    sentences = [
        f"The {side} bound was {f'set to {number(bound, 15)}' if isfinite(bound) else 'lifted'}."
        for side, bound in (("lower", chosen.lower), ("upper", chosen.upper))
        if bound is not None
    ]
    if not any(note.kind == "ends" for note in model.notes):
        low, high = (number(end, scale=float(observed.values.std())) for end in model.support())
        kind = "whole numbers" if model.integer else "values"
        sentences.append(f"It gives {kind} from {low} to {high}.")
    return sentences


def _warnings(model: Model, observed: Observed, moments_kept: bool) -> Iterator[str]:
    if not moments_kept:
        yield "Warning: its mean or spread is far from the data's."
    if observed.ordered[0] >= 0 > model.support()[0]:
        yield "Warning: it can give negative values, and the data have none."
    if titles := [f"“{each.title}”" for each in observed.findings if each.level == "warning"]:
        yield f"See the findings below: {listing(titles)}."


def _standing(comparison: pd.DataFrame, model: Model) -> str:
    """Say how the chosen model did against the others."""
    ranked = comparison[comparison["reason"] == ""].reset_index(drop=True)
    if (place := _row_of(ranked, model)) is None:
        return (
            "The chosen model was not scored: the comparison fits each method with its usual "
            "settings and within the bounds, which gives another model."
        )
    among = f"Of {count(len(ranked), 'method')} scored on unseen values, the chosen one"
    if not place:
        return f"{among} is the best."
    rank, best = f"{among} is number {place + 1}", ranked["label"][0]
    if ranked["tied"][place]:
        return f"{rank}, and its gap to the best, {best}, is within the noise."
    return f"{rank}, and worse than {best} by more than the noise."


def _row_of(comparison: pd.DataFrame, model: Model) -> int | None:
    """Return the place of the row for this very model, and not only for its method."""
    figures, own = comparison[["mean", "sd"]].to_numpy(), [model.mean(), model.std()]
    same = np.isclose(figures, own, rtol=1e-9, atol=0, equal_nan=True).all(axis=1)
    places = np.flatnonzero(same & (comparison["method"] == model.method).to_numpy())
    return int(places[0]) if places.size else None


def _origin(source: Source, observed: Observed) -> str:
    """Say which values of the file were modelled."""
    taken = observed.input
    what = f"from the column “{taken.column}”"
    if taken.start or taken.counts or taken.case or taken.per_day or taken.differences:
        what = f"of “{title_of(taken, observed.table)}”, from the rows"
    text = f"{count(observed.size, 'value')} {what} of {source.file}"
    for condition in in_words(taken.where, observed.table.frame.columns):
        text += f", where {condition}"
    text += "."
    if observed.arrivals is not None:
        text += f" They are the {taken.unit} between its timestamps."
    if observed.dropped:
        low, high = (number(end, 10) for end in observed.ordered[[0, -1]])
        text += f" Outliers were left out: all values that are not from {low} to {high}."
    return " ".join([text, *observed.notes])
