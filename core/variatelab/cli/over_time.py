"""A series or a model of arrivals, from the flags."""

import argparse
from typing import Any

from variatelab.analysis.time.queue import series_sentence
from variatelab.base.errors import ArgumentError
from variatelab.base.wording import quoted
from variatelab.cli import source
from variatelab.cli.chosen import Chosen
from variatelab.cli.console import say, say_notes
from variatelab.cli.flags import ARRIVALS, FORMS, JOINT, LIMITS, LOG, ROWS, SERIES, SINGLE, STEP
from variatelab.cli.parsing import given, refuse
from variatelab.data.arrivals import arrival_column
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.over_time import arrivals_report, series_report
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.report.sections import Report
from variatelab.fitting.input import Input
from variatelab.fitting.time.arrivals.layers import fit_layers
from variatelab.fitting.time.arrivals.record import Record
from variatelab.models.arrivals import ArrivalModel


def series(args: argparse.Namespace, taken: bytes) -> Chosen:
    refuse(args, ARRIVALS, "arrivals, and --series gives values")
    refuse(args, JOINT, "several columns")
    data = source.observed(args, taken, method=args.marginal or "auto", **given(args, SINGLE))
    model = data.input.fit_series(data.table, args.method)
    say(" ".join(filter(None, [model.introduction(), series_sentence(model)])))
    say(f"Each value: {model.marginal.introduction()}")
    say_notes(model.notes)
    return Chosen(model, lambda file, drawn, why: series_report(file, data, drawn, why))


def arrivals(args: argparse.Namespace, taken: bytes) -> Chosen:
    refuse(args, [*SERIES, *SINGLE, *JOINT, *LIMITS, STEP], "values, and --arrivals gives times")
    if len(args.column or ()) > 1:
        raise ArgumentError("Arrivals have one column of times. Name it once.")
    table, choices = source.table(args, taken), given(args, [*ROWS, *LOG, *FORMS])
    choices["column"] = args.column[0] if args.column else arrival_column(table)
    if not args.column and choices["column"]:
        say(f"Using the arrivals in column {quoted(choices['column'])}.")
    chosen = Input(**choices)
    model = chosen.fit_arrivals(table, args.method, cycle=args.cycle)
    say(model.introduction())
    say_notes(model.notes)

    def report(file: Source, drawing: Drawing, reason: str) -> Report:
        layers = fit_layers(Record.of(**chosen.arrivals(table), cycle=args.cycle))
        return arrivals_report(file, chosen, layers, drawing, reason)

    return Chosen(model, report)


def moment(model: ArrivalModel, text: str | None) -> Any:
    """Read --from or --until. A zone would be lost in the file, so none is taken."""
    if text is None:
        return None
    if not model.clock.cycle:
        if model.clock.wall(text):
            raise ArgumentError(f"Give {quoted(text)} by the local clock, with no time zone.")
        return text
    try:
        return float(text)
    except ValueError:
        raise ArgumentError(
            f"{quoted(text)} is no reading of this model's numeric clock."
        ) from None
