"""The model that `sample` and `export` work from: a saved one, or one fitted to a file."""

import argparse
from dataclasses import replace
from typing import Any

from variatelab.base.errors import ArgumentError
from variatelab.base.wording import printable
from variatelab.cli import joint, over_time, source
from variatelab.cli.chosen import Chosen
from variatelab.cli.console import say, say_notes
from variatelab.cli.flags import (
    ARRIVALS,
    FORMS,
    JOINT,
    KERNEL,
    LIMITS,
    LOG,
    METHOD,
    PERIOD,
    READING,
    ROWS,
    SERIES,
    SINGLE,
    STEP,
    VOLUME,
)
from variatelab.cli.offers import as_flags, over_time_flag
from variatelab.cli.parsing import given, refuse
from variatelab.data.reading.content import is_model_file
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report import alone, document
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.report.sections import Report
from variatelab.fitting.comparing.univariate import compare
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.univariate.methods import METHODS
from variatelab.models.inputs import InputSet
from variatelab.models.kinds import AnyModel, arrivals_of
from variatelab.models.loading import load

_MOST_FINDINGS = 2  # more would bury the lines about the model


def choose(args: argparse.Namespace, taken: bytes) -> Chosen:
    """Open or fit the model, and say what it is."""
    chosen = _unscaled(args, taken)
    if not (arrivals := arrivals_of(chosen.model)):
        refuse(args, [VOLUME, *PERIOD], "arrivals: add --arrivals")
    if not arrivals or args.volume is None:
        return chosen
    scaled = arrivals.scaled(args.volume)
    say(f"Every rate is multiplied by {args.volume:g}.")
    if isinstance(chosen.model, InputSet):
        return replace(chosen, model=chosen.model.replace(arrivals=scaled))
    return replace(chosen, model=scaled)


def _unscaled(args: argparse.Namespace, taken: bytes) -> Chosen:
    if is_model_file(taken):
        return _saved(args, taken)
    if args.series:
        return over_time.series(args, taken)
    if args.arrivals:
        return over_time.arrivals(args, taken)
    refuse(args, [*SERIES, *ARRIVALS], "a model over time: add --series or --arrivals")
    if len({*(args.column or ()), *(args.classes or ())}) < 2 and len(args.column or ()) < 2:
        return _single(args, taken)
    refuse(args, [*LOG, *FORMS, STEP], "one column")
    return joint.fitted_model(args, taken)


def _single(args: argparse.Namespace, taken: bytes) -> Chosen:
    refuse(args, JOINT, "several columns: repeat --column")
    if args.method in JOINT_METHODS.keys() - METHODS.keys():
        raise ArgumentError(f"The method {args.method} is for several columns: repeat --column.")
    data = source.observed(args, taken, method=args.method, **given(args, SINGLE))
    fitted = data.input.fit(data.table)
    moments, kept = data.moments_of(fitted)
    say(f"{fitted.introduction()} {moments}")
    if not kept:
        say("Warning: that is far from the data. `variatelab compare` ranks the methods.")
    say_notes(fitted.notes)
    for finding in [each for each in data.findings if each.level == "warning"][:_MOST_FINDINGS]:
        say(f"Warning: {finding.found} `variatelab describe` says more.")
        for offer in finding.offers:
            say(f"  {as_flags(offer, args)}")
        if cure := over_time_flag(finding, data):
            say(f"  {cure}")

    def report(file: Source, drawing: Drawing, reason: str) -> Report:
        limits: dict[str, Any] = {"lower": data.input.lower, "upper": data.input.upper}
        ranked = compare(**data.arguments, integer=fitted.integer, **limits, **given(args, KERNEL))
        return document.report(file, data, data.input, ranked, drawing, reason)

    return Chosen(fitted, report)


def _saved(args: argparse.Namespace, taken: bytes) -> Chosen:
    purpose = "a file of observations. This file is a saved model, which is used as it is"
    refuse(args, [METHOD, STEP, *SINGLE, *JOINT, *LIMITS, *ROWS, *LOG, *FORMS, *READING], purpose)
    refuse(args, [*SERIES, *ARRIVALS], purpose)
    saved: AnyModel = load(taken)
    notes = (note for note in saved.notes if not note.kind.startswith("role_"))  # long settled
    say(printable(" ".join(["A saved model.", saved.introduction(), *notes])))
    return Chosen(saved, lambda file, drawn, why: alone.report(drawn, file.file, why))
