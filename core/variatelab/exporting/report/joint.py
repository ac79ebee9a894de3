"""The report on a model of several variables."""

from dataclasses import replace
from itertools import combinations, islice
from typing import Any

import numpy as np
import pandas as pd

from variatelab.analysis.plot_data.scatter import some_rows
from variatelab.base.wording import count, quoted_names
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.report.sections import Report, Section, document, own_words, reproduction
from variatelab.fitting.comparing.joint import MEANINGS, TRIAL, Yardstick, held_out
from variatelab.fitting.joint.problem import JointProblem
from variatelab.models.joint import JointModel
from variatelab.models.pictures import plots as alone
from variatelab.models.pictures.svg import Plot

_MOST_PAIRS = 3


def joint_report(
    source: Source,
    problem: JointProblem,
    options: dict[str, Any],
    model: JointModel,
    seed: int,
    reason: str = "",
) -> Report:
    """Return the report on the model that its method made of `problem`, with these options."""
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
    code = (
        'import variatelab as vl\n\nmodel = vl.load("model.json")  # the model file, saved beside '
        f"this report\npoints = model.sample({TRIAL}, rng={seed})"
    )
    measured = f"The generated figures are those of {count(TRIAL, 'point')}."
    sections = [
        Section("The model", model.introduction(), texts, pictures, notes=model.notes),
        Section("The data and the output compared", texts=[measured], table=table, notes=meanings),
        reproduction(code, source),
    ]
    return document(f"Joint model for {quoted_names(names)}", sections)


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
