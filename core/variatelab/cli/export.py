"""`variatelab export`: a model as code, a workbook, a model file or a report."""

import argparse
from typing import Any

from variatelab.base.errors import ArgumentError
from variatelab.base.wording import listing
from variatelab.cli import choosing, output, over_time, source
from variatelab.cli.console import say
from variatelab.cli.flags import SCHEDULE_TOOLS
from variatelab.cli.parsing import spelling
from variatelab.exporting.code import LABELS, instead, options_for, to_code, tools_for
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.inputs.workbook import WORKBOOK_TOOLS, inputs_workbook
from variatelab.exporting.samples import schedule_bytes
from variatelab.exporting.schedules.schedule import table_notes
from variatelab.exporting.workbook import for_workbook, workbook
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.inputs import InputSet
from variatelab.models.kinds import AnyModel, arrivals_of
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
    # For a set of inputs, a commercial tool's export is a workbook.
    is_sheet = args.to in WORKBOOK_TOOLS and output.suffix(args) == "xlsx"
    target = "workbook" if (args.to, output.suffix(args)) == ("excel", "xlsx") else args.to
    for flag, targets in _USES.items():
        if getattr(args, flag) is not None and target not in targets:
            raise ArgumentError(f"{spelling(flag)} has no use with --to {target}.")
    if not is_sheet:
        output.check(args, _EXTENSIONS.get(target, "txt"), binary=target == "workbook")
    content = _report(args) if target == "report" else _translated(args, target, is_sheet)
    with output.opened(args) as stream:
        stream.write(content)


def _translated(args: argparse.Namespace, target: str, is_sheet: bool) -> bytes:
    model = choosing.choose(args, source.content(args)).model
    if isinstance(model, InputSet) and target in (*WORKBOOK_TOOLS, "workbook"):
        return _inputs_workbook(args, model, is_sheet)
    if is_sheet:
        output.check(args, "txt", binary=False)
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


def _inputs_workbook(args: argparse.Namespace, inputs: InputSet, is_sheet: bool) -> bytes:
    if not is_sheet:
        raise ArgumentError(
            f"A set of inputs is a workbook for {listing(WORKBOOK_TOOLS)}. Name one of them and a "
            "file, as in --to arena -o inputs.xlsx"
        )
    if args.times_in == "none":
        raise ArgumentError("--times-in none has no use with the workbook of a set of inputs.")
    options = {"points": args.points, "unit": args.times_in, "step": _step(args, inputs.arrivals)}
    if args.times_in and None not in inputs.units.values():
        raise ArgumentError(
            "--times-in would have no use: the log shows each value's unit, and the workbook "
            "states it."
        )
    content, notes = inputs_workbook(inputs, args.to, **options)
    say(" ".join(notes))
    return content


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
    if not (arrivals := arrivals_of(model)):
        raise ArgumentError("A schedule is of arrivals. Add --arrivals.")
    step = _step(args, arrivals)
    say(" ".join(table_notes(arrivals, step)))
    return schedule_bytes(arrivals, step)


def _step(args: argparse.Namespace, model: AnyModel) -> Any:
    if isinstance(model, ArrivalModel) and model.clock.cycle:
        return over_time.moment(model, args.schedule_step)
    return args.schedule_step


def _report(args: argparse.Namespace) -> bytes:
    if args.size == 0:
        raise ArgumentError("The report's sample needs at least one variate.")
    if args.volume is not None:
        raise ArgumentError(
            "--volume has no use with --to report, which is on the observed demand."
        )
    chosen = choosing.choose(args, taken := source.content(args))
    drawing = Drawing(chosen.model, args.size or _SIZE, _SEED if args.seed is None else args.seed)
    report = chosen.report(source.described(args, taken), drawing, args.reason or "")
    say(report.privacy)
    return report.encode()
