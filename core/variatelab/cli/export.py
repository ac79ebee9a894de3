"""`variatelab export`: a model as code, a workbook, a model file or a report."""

import argparse
import hashlib
from pathlib import Path
from typing import Any

from variatelab.base.errors import ArgumentError
from variatelab.cli import choosing, output, source
from variatelab.cli.console import say
from variatelab.cli.flags import KERNEL, READING
from variatelab.cli.parsing import given
from variatelab.data.reading.content import is_model_file
from variatelab.exporting.code import TOOLS, to_code
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.document import PRIVACY, report
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.samples import schedule_bytes
from variatelab.exporting.workbook import for_workbook, workbook
from variatelab.fitting.comparing.univariate import compare
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.storage.model_file import privacy_note, to_bytes
from variatelab.models.univariate import Model

_EXTENSIONS = {"workbook": "xlsx", "model": "json", "report": "html", "schedule": "csv"}
_USES = {"points": [*TOOLS, "workbook"], **dict.fromkeys(["size", "seed", "reason"], ["report"])}
_SIZE, _SEED = 1000, 42  # of the report's sample, as in the app


def run(args: argparse.Namespace) -> None:
    target = "workbook" if (args.to, output.suffix(args)) == ("excel", "xlsx") else args.to
    for flag, targets in _USES.items():
        if getattr(args, flag) is not None and target not in targets:
            raise ArgumentError(f"--{flag} has no use with --to {target}.")
    output.check(args, _EXTENSIONS.get(target, "txt"), binary=target == "workbook")
    content = _report(args) if target == "report" else _translated(args, target)
    with output.opened(args) as stream:
        stream.write(content)


def _translated(args: argparse.Namespace, target: str) -> bytes:
    model = choosing.model(args)
    if target == "model":
        say(privacy_note(model))
        return to_bytes(model)
    if target == "schedule":
        if not isinstance(model, ArrivalModel):
            raise ArgumentError("A schedule is of arrivals. Add --arrivals.")
        return schedule_bytes(model)
    if not isinstance(model, Model):
        raise ArgumentError(
            f"--to {target} takes one column of independent values. For several, or for a model "
            "over time, use --to model, or `variatelab sample`."
        )
    if target == "workbook":
        made = for_workbook(model, args.points)
        say(" ".join(made.notes))
        return workbook(model, made)
    code = to_code(model, target, points=args.points)
    say(" ".join([*code.notes, TOOLS[target].usage]))
    return f"{code.rstrip()}\n".encode()


def _report(args: argparse.Namespace) -> bytes:
    if args.size == 0:
        raise ArgumentError("The report's sample needs at least one variate.")
    if is_model_file(taken := source.content(args)):
        raise ArgumentError("A report compares methods on the observations, so give their file.")
    model, data = choosing.single(args, taken)
    name, chosen = "data.csv" if args.file == "-" else Path(args.file).name, data.input
    file = Source(name, hashlib.sha256(taken).hexdigest(), given(args, READING))
    limits: dict[str, Any] = {"lower": chosen.lower, "upper": chosen.upper}
    comparison = compare(**data.arguments, integer=model.integer, **limits, **given(args, KERNEL))
    drawing = Drawing(model, args.size or _SIZE, _SEED if args.seed is None else args.seed)
    say(PRIVACY)
    text = report(file, data, chosen, comparison, drawing, args.reason or "")
    return text.encode(errors="replace")
