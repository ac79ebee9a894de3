"""The report on a whole log: its roles, each input, and the replay check."""

import math

import numpy as np

from variatelab.analysis import overview
from variatelab.analysis.plot_data import parts
from variatelab.analysis.replay.result import LABELS, Replay
from variatelab.base.wording import count
from variatelab.exporting.report import tables
from variatelab.exporting.report.recipe import Source, reading
from variatelab.exporting.report.sections import Report, Section, document, own_words, reproduction
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.clock import WEEKDAYS
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part
from variatelab.models.pictures import plots as alone
from variatelab.models.pictures.svg import HALF, WIDE, Plot

PRIVACY = "The report's plots show counts and means of the log, and none of its rows."
_MOST_LABELS = 4  # times along a small plot


def inputs_report(
    source: Source, rows: Rows, inputs: InputSet, check: Replay | str, seed: int, reason: str = ""
) -> Report:
    """`check` is the replay, or why there is none."""
    texts = [inputs.introduction(), *own_words(reason)]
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
    if not isinstance(check, str):
        sections.append(_staffing(check))
    sections.append(reproduction(_recipe(source, rows.roles, check, seed), source))
    return document(f"Inputs from {source.file}", sections, PRIVACY)


def _check(check: Replay) -> list[Section]:
    figures, matters = check.readable()
    pictures = [_over_the_day(check, str(name)) for name in check.figures.index]
    legend = (
        "The dots are the replayed log. The line is the mean of the generated logs, and the band "
        "holds 95% of them."
    )
    return [
        Section("The replay check", check.verdict, [check.summary], (), figures, check.notes),
        Section("The check over time", texts=[legend], plots=pictures),
        Section("What matters", texts=[check.advice], table=matters),
    ]


def _staffing(check: Replay) -> Section:
    heading, hours = "The staffing in the check", check.servers.to_numpy()
    if hours.min() == hours.max():
        servers = count(int(hours.max()), "server")
        return Section(heading, texts=[f"The queue has {servers} at all hours."])
    table = tables.with_index(check.servers)
    if hours.shape[1] > 1 and (hours == hours[:, :1]).all():
        table = table.iloc[:, :2].set_axis(["From", "Every day"], axis="columns")
    return Section(heading, texts=["These are the servers on duty from each time."], table=table)


def _over_the_day(check: Replay, measure: str) -> Plot:
    table, title = check.over_the_day(measure)
    edges = np.arange(len(table) + 1.0)
    up = 0, 1.05 * float(np.nan_to_num(table[["log", "high"]].to_numpy(float)).max()) or 1
    plot = Plot((0, len(table)), up, *HALF, "", title, f"{LABELS[measure]}.")
    labels = [label[:3] if label in WEEKDAYS else label for label in map(str, table.index)]
    every = 1 if table.index[0] in WEEKDAYS else math.ceil(len(table) / _MOST_LABELS)
    plot.x_labels = [(place + 0.5, label) for place, label in enumerate(labels)][::every]
    plot.band(edges, table["low"].to_numpy(float), table["high"].to_numpy(float), "spread")
    plot.steps(edges, table["generated"].to_numpy(float), "model")
    plot.dots(edges[1:] - 0.5, table["log"].to_numpy(float), "data")
    return plot


def _arrivals(inputs: InputSet, rows: Rows) -> Section:
    bars, about = parts.of_arrivals(inputs, rows), overview.of_arrivals(inputs)
    clock = inputs.arrivals.clock
    rates = bars.modelled.reshape(clock.weekdays, -1)
    plot = alone.of_rates(rates, clock.cycle, bars.observed.max())
    scale = alone.rate_unit(rates.shape[1], clock.cycle)[0]
    plot.bars(bars.edges * (clock.cycle or 1), scale * bars.observed)
    plot.marks.reverse()
    plot.caption = "The model's rate, in blue, over the log's mean counts."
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
    table = tables.by_class(inputs, part)
    return Section(f"The value “{part.name}”", "", [about.text], [plot], table, about.notes)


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
        lines.append(f"check = vl.replay(inputs, table, {given}, runs={check.runs}, rng={seed})")
    return "\n".join(lines)
