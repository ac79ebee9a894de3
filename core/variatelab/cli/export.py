"""`variatelab export`: a model as code, a workbook, a model file or a report."""

import argparse
import hashlib
from pathlib import Path
from typing import Any

from variatelab.base.errors import ArgumentError
from variatelab.cli import choosing, output, over_time, source
from variatelab.cli.console import say
from variatelab.cli.flags import KERNEL, READING, SCHEDULE_TOOLS
from variatelab.cli.parsing import given, spelling
from variatelab.data.reading.content import is_model_file
from variatelab.exporting.code import LABELS, instead, options_for, to_code, tools_for
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report.document import PRIVACY, report
from variatelab.exporting.report.recipe import Source
from variatelab.exporting.samples import schedule_bytes
from variatelab.exporting.schedules.schedule import table_notes
from variatelab.exporting.workbook import for_workbook, workbook
from variatelab.fitting.comparing.univariate import compare
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.kinds import AnyModel
from variatelab.models.storage.model_file import privacy_note, to_bytes
from variatelab.models.univariate import Model

_EXTENSIONS = {"workbook": "xlsx", "model": "json", "report": "html", "schedule": "csv"}
_USES = {
    "points": [*LABELS, "workbook"],
    "times_in": list(LABELS),
    "schedule_step": [*LABELS, "schedule"],
    **dict.fromkeys(["size", "seed", "reason"], ["report"]),
}
_OPTIONS = {"points": "points", "unit": "times_in", "step": "schedule_step"}  # and their flags
_SAMPLE = "`variatelab sample` writes one."
_SIZE, _SEED = 1000, 42  # of the report's sample, as in the app


def run(args: argparse.Namespace) -> None:
    target = "workbook" if (args.to, output.suffix(args)) == ("excel", "xlsx") else args.to
    for flag, targets in _USES.items():
        if getattr(args, flag) is not None and target not in targets:
            raise ArgumentError(f"{spelling(flag)} has no use with --to {target}.")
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
        return _schedule(args, model)
    if target == "workbook":
        if not isinstance(model, Model):
            raise ArgumentError(f"{instead(model, 'excel')} {_SAMPLE}")
        made = for_workbook(model, args.points)
        say(" ".join(made.notes))
        return workbook(model, made)
    return _code(args, model, target)


def _code(args: argparse.Namespace, model: AnyModel, tool: str) -> bytes:
    if tool not in tools_for(model):
        way = "Use --to python." if tool in SCHEDULE_TOOLS else _SAMPLE
        raise ArgumentError(f"{instead(model, tool)} {way}")
    for option, flag in _OPTIONS.items():
        if getattr(args, flag) is not None and option not in options_for(model, tool):
            raise ArgumentError(f"{spelling(flag)} has no use with --to {tool} for this model.")
    code = to_code(model, tool, points=args.points, unit=args.times_in, step=_step(args, model))
    say(" ".join(code.notes))
    if args.times_in is None and any(note.kind == "unit" for note in code.notes):
        say("--times-in sets another unit.")
    for step in code.steps:
        say(step)
    return f"{code.rstrip()}\n".encode()


def _schedule(args: argparse.Namespace, model: AnyModel) -> bytes:
    if not isinstance(model, ArrivalModel):
        raise ArgumentError("A schedule is of arrivals. Add --arrivals.")
    step = _step(args, model)
    say(" ".join(table_notes(model, step)))
    return schedule_bytes(model, step)


def _step(args: argparse.Namespace, model: AnyModel) -> Any:
    if isinstance(model, ArrivalModel) and model.clock.cycle:
        return over_time.moment(model, args.schedule_step)
    return args.schedule_step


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
