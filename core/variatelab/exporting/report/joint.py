"""The report on a model of several variables."""

import math
from dataclasses import replace
from itertools import combinations, islice
from typing import Any

import numpy as np
import pandas as pd

from variatelab.analysis.plot_data.scatter import some_rows
from variatelab.base.wording import count
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.joint_recipe import JointRecipe
from variatelab.exporting.report.recipe import Source, fitting
from variatelab.exporting.report.sections import (
    Report,
    Section,
    document,
    own_words,
    reproduction,
    titled,
)
from variatelab.fitting.comparing.joint import MEANINGS, TRIAL, Yardstick, held_out
from variatelab.fitting.joint.problem import JointProblem, as_rows, pose_joint
from variatelab.models.joint import JointModel
from variatelab.models.pictures import plots as alone
from variatelab.models.pictures.svg import Plot

_MOST_PAIRS = 3


def joint_report(source: Source, recipe: JointRecipe, drawing: Drawing, reason: str = "") -> Report:
    """Return the report on the drawing's model, which the recipe gave."""
    model, seed = drawing.model, drawing.seeds[0]
    assert isinstance(model, JointModel)
    problem, options = _posed(recipe, model)
    drawn, rows, yardstick = model._coded(TRIAL, seed), problem.rows, Yardstick(problem)
    scores = held_out(model.method, replace(problem, smooth=False), **options)
    observed, generated = yardstick.read(rows.coded), yardstick.read(drawn, scores)
    table = pd.DataFrame({"": observed.index, "Data": observed.array, "Generated": generated.array})
    meanings = [f"{row}: {meaning}" for row, meaning in MEANINGS.items() if row in observed.index]
    names = model._names
    texts = [f"It is fitted to {count(len(rows.points), 'row')} of {source.file}."]
    texts += own_words(reason)
    numbers = [names[place] for place in rows.places]
    pictures = _pairs(rows.points, rows.numbers(drawn), numbers) or model._plots()
    if (pairs := math.comb(len(numbers), 2)) > _MOST_PAIRS:
        texts.append(f"The plots show the first {_MOST_PAIRS} of the {pairs:,} pairs of columns.")
    code = fitting(source, recipe.lines(model.method), drawing)
    measured = f"The generated figures are those of {count(TRIAL, 'point')}."
    sections = [
        Section("The model", model.introduction(), texts, pictures, notes=model.notes),
        Section("The data and the output compared", texts=[measured], table=table, notes=meanings),
        reproduction(code, source),
    ]
    return document(titled("Joint model", names), sections)


def _posed(recipe: JointRecipe, model: JointModel) -> tuple[JointProblem, dict[str, Any]]:
    """Return the problem that the model solved, and the options for its complete rows."""
    options, limits = dict(recipe.options), recipe.limits
    if isinstance(labels := options.get("groups"), pd.Series):
        rows = as_rows(recipe.frame, usable=labels.notna().to_numpy())
        options["groups"] = labels[rows.complete].to_numpy()
    else:
        rows = as_rows(recipe.frame)
    return pose_joint(rows, limits.get("lower"), limits.get("upper"), model.integer), options


def _pairs(observed: np.ndarray, drawn: np.ndarray, names: list[str]) -> list[Plot]:
    observed = observed[some_rows(len(observed), alone.SHOWN)]
    drawn, found = drawn[: len(observed)], []
    for pair in islice(combinations(range(len(names)), 2), _MOST_PAIRS):
        both, titles = np.vstack([observed, drawn])[:, pair], [names[place] for place in pair]
        caption = f"{count(len(observed), 'observed row')}."
        found.append(alone.of_points(observed[:, pair], titles, caption, "data", both))
        found.append(
            alone.of_points(drawn[:, pair], titles, "As many generated points.", "model", both)
        )
    return found
