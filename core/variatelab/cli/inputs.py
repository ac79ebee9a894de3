"""`variatelab inputs`: all of a simulation's inputs from one log, and the replay check."""

import argparse
import warnings
from typing import Literal

from variatelab.analysis import overview
from variatelab.analysis.replay.check import run_check
from variatelab.analysis.replay.result import Replay
from variatelab.analysis.replay.roles import Queueing
from variatelab.base.errors import ArgumentError, DataWarning, Refusal
from variatelab.base.notes import Note
from variatelab.base.wording import printable, quoted, quoted_names
from variatelab.cli import output, source
from variatelab.cli.console import paragraph, progress, say
from variatelab.cli.flags import QUEUE
from variatelab.cli.parsing import given, refuse, spelling
from variatelab.data.table import Table
from variatelab.exporting.inputs.bundle import bundle, contents
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.fit import build_inputs, roles_for
from variatelab.fitting.inputs.proposal import NoLog
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.inputs import InputSet
from variatelab.models.loading import load
from variatelab.models.storage.model_file import privacy_note, to_bytes

_INDENT = "  "


def run(args: argparse.Namespace) -> None:
    is_written = str(args.output) != "-"
    if is_written and output.suffix(args) not in ("zip", "json"):
        raise ArgumentError("The output's name must end in .zip, or in .json for the model alone.")
    if args.no_check:
        refuse(args, QUEUE, "the check, which --no-check leaves out")
    for role in ("by", "patience"):
        if getattr(args, role) and getattr(args, f"no_{role}"):
            raise ArgumentError(f"Give either --{role} or --no-{role}.")
    warnings.simplefilter("ignore", DataWarning)  # each is printed under the input that it concerns
    table = source.as_read(args, taken := source.content(args))
    rows = Rows.of(table, _roles(args, table))
    with progress("Fitting", logged=False) as done:
        inputs = build_inputs(rows, done)
    _print_inputs(rows, inputs)
    check = "The check was left out." if args.no_check else _check(args, rows, inputs)
    _print_check(check)
    if not is_written:
        say("To keep the inputs, add -o inputs.zip")
        return
    if output.suffix(args) == "json":
        content, about = to_bytes(inputs), privacy_note(inputs)
    else:
        content = bundle(source.described(args, taken), rows, inputs, check, args.seed)
        about = contents(inputs, check)
    with output.opened(args) as stream:
        stream.write(content)
    say(about)


def _roles(args: argparse.Namespace, table: Table) -> Roles:
    like = load(args.like) if args.like else None
    if not isinstance(like, InputSet | None):
        raise ArgumentError("--like takes the model file of a set of inputs, and this is another.")
    choices = {name: getattr(args, name) for name in ("arrival", "where", "case", "cycle")}
    choices |= {"by": False if args.no_by else args.by, "values": _values(args, table)}
    try:
        roles = roles_for(table, choices, like)
    except Refusal as error:
        source.say_doubts(table.ambiguities)
        if isinstance(error, NoLog):
            raise NoLog(f"{error} `variatelab sample` models its columns.") from None
        raise
    source.say_doubts(roles.doubts(table))
    return roles


def _values(args: argparse.Namespace, table: Table) -> dict[str, Input] | None:
    values: dict[str, Input] = {}
    for name, text in args.value or ():
        if name in values:
            raise ArgumentError(f"--value names {quoted(name)} twice.")
        start, dots, end = text.partition("..")
        is_pair = dots and text not in table.log.names
        values[name] = Input(start=start.strip(), end=end.strip()) if is_pair else Input(text)
    for field in ("where", "censored"):
        for name, test in getattr(args, f"value_{field}") or ():
            if name not in values:
                raise ArgumentError(
                    f"{spelling(f'value_{field}')} begins with the name of a --value, and "
                    f"{quoted(name)} is none. Those are {quoted_names(list(values)) or 'missing'}."
                )
            tests = [*getattr(values[name], field), test]
            values[name] = values[name].replace(**{field: tests})
    return values or None


def _check(args: argparse.Namespace, rows: Rows, inputs: InputSet) -> Replay | str:
    """Return the check, or why there is none. A queue that was asked for must be possible."""
    patience: str | Literal[False] | None = False if args.no_patience else args.patience
    try:
        queueing = Queueing.of(inputs, args.service, patience, args.unit)
        with progress("Checking", logged=False) as done:
            return run_check(inputs, rows, queueing, args.servers, None, args.seed, done)
    except Refusal as error:
        if given(args, QUEUE):
            raise
        return f"There is no check. {error}"


def _print_inputs(rows: Rows, inputs: InputSet) -> None:
    if reasons := overview.reasons(inputs):
        _section("The roles", reasons)
    parts = [overview.of_arrivals(inputs)]
    if inputs.by:
        parts.append(overview.of_the_classes(inputs))
    parts += [overview.of_value(inputs, part, rows) for part in inputs._parts]
    for part in parts:
        _section(part.title, [part.text, *part.notes])
    if together := list(
        filter(None, [overview.of_dependence(inputs), *overview.other_notes(inputs)])
    ):
        _section("Together", together)


def _print_check(check: Replay | str) -> None:
    if isinstance(check, str):
        _section("The replay check", [check])
        return
    figures, matters = check.readable()
    _section("The replay check", [check.verdict, *check.notes])
    print(figures.to_string(index=False), end="\n\n")
    _section("What matters", [check.advice])
    print(matters.to_string(index=False))


def _section(title: str, texts: list[str] | list[Note]) -> None:
    print(printable(title))
    for text in texts:
        mark = "Warning: " if isinstance(text, Note) and text.warning else ""
        paragraph(mark + printable(text), _INDENT)
    print()
