"""A model of several columns, from the flags."""

import argparse
from typing import Any

from variatelab.base.errors import ArgumentError
from variatelab.base.wording import count
from variatelab.cli import source
from variatelab.cli.chosen import Chosen
from variatelab.cli.console import say, say_notes
from variatelab.cli.flags import JOINT, SINGLE
from variatelab.cli.parsing import given, refuse, spelling
from variatelab.data.outliers import far_out
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.joint import joint_report
from variatelab.exporting.report.joint_recipe import JointRecipe
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.report.sections import Report
from variatelab.fitting.comparing.joint import TRIAL, moved_means
from variatelab.fitting.joint.codes import take_rows
from variatelab.fitting.joint.fit import fit_joint
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.joint.problem import as_rows


def fitted_model(args: argparse.Namespace, taken: bytes) -> Chosen:
    refuse(args, SINGLE, "one column")
    options = given(args, JOINT)
    classes = list(dict.fromkeys(options.pop("classes", ())))
    for name in options:
        takers = [key for key, method in JOINT_METHODS.items() if name in method.options]
        if args.method not in takers:
            raise ArgumentError(f"{spelling(name)} needs --method {' or '.join(takers)}.")
    table = source.table(args, taken)
    named = args.column or []
    columns = [name for name in classes if name not in named] + named
    unit = args.unit or "seconds"
    frame = take_rows(table, columns, classes, args.where, unit)
    source.explain_unit(
        table, [name for name in named if name not in classes] or columns, args.unit
    )
    if args.drop_outliers:
        far = frame.select_dtypes(["number", "bool"]).apply(far_out).any(axis=1)
        say(f"Left out {count(int(far.sum()), 'row')} with an outlier.")
        frame = frame[~far]
    if args.groups not in (None, "auto"):
        options["groups"] = table.column(args.groups).loc[frame.index]
    limits: dict[str, Any] = {"integer": args.integer}
    for side in ("lower", "upper"):
        if bounds := getattr(args, side):
            limits[side] = bounds[0] if len(bounds) == 1 else bounds
    fitted = fit_joint(frame, args.method, **limits, **options)
    say(fitted.introduction())
    say_notes(fitted.notes)
    if args.outline is None:  # or the data's means include rows that were left out
        for warning in moved_means(as_rows(frame), fitted._coded(TRIAL, rng=0)):
            say(f"Warning: {warning}")

    def report(file: Source, drawing: Drawing, reason: str) -> Report:
        recipe = JointRecipe(table, columns, classes, args.where, unit, frame, limits, options)
        return joint_report(file, recipe, drawing, reason)

    return Chosen(fitted, report)
