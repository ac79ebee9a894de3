"""The report on a whole log: its roles, each input, and the replay check."""

import numpy as np
import pandas as pd

from variatelab.analysis import overview
from variatelab.analysis.plot_data import parts
from variatelab.analysis.replay.result import LABELS, Replay
from variatelab.base.wording import number, percent
from variatelab.exporting.report.recipe import Source, reading
from variatelab.exporting.report.sections import Report, Section, document, own_words, reproduction
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part
from variatelab.models.pictures import plots as alone
from variatelab.models.pictures.svg import HALF, WIDE, Plot

PRIVACY = "The report's plots show counts and means of the log, and none of its rows."
_MOST_LABELS = 6  # along a small plot


def inputs_report(
    source: Source, rows: Rows, inputs: InputSet, check: Replay | str, seed: int, reason: str = ""
) -> Report:
    """`check` is the replay, or why there is none."""
    texts = [f"The log is {source.file}. {inputs.description}", *own_words(reason)]
    if reasons := overview.reasons(inputs):
        texts.append(" ".join(reasons))
    sections = [Section("The roles", texts=texts, notes=overview.other_notes(inputs))]
    sections += (
        [Section("The replay check", texts=[check])] if isinstance(check, str) else _check(check)
    )
    sections.append(_arrivals(inputs, rows))
    if inputs.by:
        about = overview.of_the_classes(inputs)
        sections.append(Section(f"The classes of “{about.title}”", texts=[about.text]))
    sections += [_value(inputs, part, rows) for part in inputs._parts]
    sections.append(reproduction(_recipe(source, rows.roles, check, seed), source))
    return document(f"Inputs from {source.file}", sections, PRIVACY)


def _check(check: Replay) -> list[Section]:
    figures, matters = check.readable()
    pictures = [_by_hour(check, str(name)) for name in check.figures.index]
    hours, table = check.servers.to_numpy(), None
    staffing = f"There are {hours.max():,} servers at all hours."
    if hours.min() < hours.max():
        staffing, table = "These are the servers in each hour.", check.servers.reset_index()
        if (hours == hours[:, :1]).all():
            table = table.iloc[:, :2].set_axis(["From", "Every day"], axis="columns")
    return [
        Section("The replay check", check.verdict, [check.summary], pictures, figures, check.notes),
        Section("What matters", texts=[check.advice], table=matters),
        Section("The staffing", texts=[staffing], table=table),
    ]


def _by_hour(check: Replay, measure: str) -> Plot:
    table, title = check.over_the_day(measure)
    caption = (
        "The replayed log in grey, and the generated logs in blue, with a band for 95% of them."
    )
    edges = np.arange(len(table) + 1.0)
    up = 0, 1.05 * float(np.nan_to_num(table[["log", "high"]].to_numpy(float)).max()) or 1
    plot = Plot((0, len(table)), up, *HALF, "", title, f"{LABELS[measure]}. {caption}")
    every = -(-len(table) // _MOST_LABELS)
    plot.x_labels = [(place + 0.5, str(label)[:5]) for place, label in enumerate(table.index)][
        ::every
    ]
    plot.band(edges, table["low"].to_numpy(float), table["high"].to_numpy(float), "spread")
    plot.steps(edges, table["generated"].to_numpy(float), "model")
    plot.dots(edges[1:] - 0.5, table["log"].to_numpy(float), "data")
    return plot


def _arrivals(inputs: InputSet, rows: Rows) -> Section:
    bars, about, clock = (
        parts.of_arrivals(inputs, rows),
        overview.of_arrivals(inputs),
        inputs.arrivals.clock,
    )
    rates = bars.modelled.reshape(clock.weekdays, -1)
    plot = alone.of_rates(rates, clock.cycle, bars.observed.max())
    scale = alone.rate_unit(rates.shape[1], clock.cycle)[0]
    plot.bars(bars.edges * (clock.cycle or 1), scale * bars.observed)
    plot.marks.reverse()
    plot.caption = "The rate, in blue, over the log's means."
    return Section(about.title, texts=[about.text], plots=[plot], notes=about.notes)


def _value(inputs: InputSet, part: Part, rows: Rows) -> Section:
    bars, about = parts.of_value(part, rows), overview.of_value(inputs, part, rows)
    title = f"{part.name} ({part.unit})" if part.unit else part.name
    up = 0, 1.05 * max(bars.observed.max(), bars.modelled.max())
    caption = (
        "The share in each bar: the model in blue, over the log. The longest values are cut off."
    )
    plot = Plot((bars.edges[0], bars.edges[-1]), up, *WIDE, title, "Share", caption)
    plot.bars(bars.edges, bars.observed)
    plot.steps(bars.edges, bars.modelled, "model")
    table = []
    for label, share, place in zip(
        inputs.classes or ["All"], inputs._overall_shares, part.of_class, strict=True
    ):
        model = part.models[place]
        figures = {
            "Mean": model.mean(),
            "SD": model.std(),
            "Median": model.ppf(0.5),
            "95%": model.ppf(0.95),
        }
        table.append(
            {"Class": label, "Share": percent(share)}
            | {x: number(y, 3) for x, y in figures.items()}
        )
    return Section(
        f"The value “{part.name}”", "", [about.text], [plot], pd.DataFrame(table), about.notes
    )


def _recipe(source: Source, roles: Roles, check: Replay | str, seed: int) -> str:
    arguments = roles.arguments()
    values = "".join(
        f"        {name!r}: vl.{chosen!r},\n" for name, chosen in arguments.pop("values").items()
    )
    named = "".join(f"    {name}={value!r},\n" for name, value in arguments.items())
    lines = [
        reading(source),
        f"inputs = vl.fit_inputs(\n    table,\n{named}    values={{\n{values}    }},\n)",
    ]
    if not isinstance(check, str):
        given = ", ".join(f"{name}={value!r}" for name, value in check._arguments.items())
        lines.append(f"check = vl.replay(inputs, table, {given}, rng={seed})")
    return "\n".join(lines)
