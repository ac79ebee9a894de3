"""From FILE and the flags to a table, and to the values of one `Input`."""

import argparse
import hashlib
import os
import shlex
import sys
from collections.abc import Iterable
from typing import Any, cast

from variatelab.analysis.findings.observed import Observed
from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.wording import count, quoted, quoted_names
from variatelab.cli import output
from variatelab.cli.console import say, say_notes
from variatelab.cli.flags import FORMS, LIMITS, LOG, READING, ROWS, STEP
from variatelab.cli.parsing import given, spelling
from variatelab.data.reading.content import is_model_file, take
from variatelab.data.reading.reader import read_table
from variatelab.data.table import Ambiguity, Table
from variatelab.exporting.report.recipe import Source
from variatelab.fitting.input import Input

_OPENING = 1000  # bytes, within which a model file names its format


def content(args: argparse.Namespace) -> bytes:
    """Read FILE, and make sure that the output will not spoil it. A pipe can be read only once."""
    taken = b""
    if args.file != "-" and os.path.isfile(args.file):
        with open(args.file, "rb") as file:
            if is_model_file(start := file.read(_OPENING)):  # which may be over the reader's limit
                taken = start + file.read()
    taken = taken or cast(bytes, take(sys.stdin.buffer if args.file == "-" else args.file))
    if output.spoils(args, taken):
        raise ArgumentError("The output would replace the file that is read. Name another file.")
    return taken


def described(args: argparse.Namespace, taken: bytes) -> Source:
    """Return what a report says of FILE."""
    piped = "model.json" if is_model_file(taken) else "data.csv"
    name = piped if args.file == "-" else os.path.basename(args.file)
    return Source(name, hashlib.sha256(taken).hexdigest(), given(args, READING))


def table(args: argparse.Namespace, taken: bytes, chosen: Input | None = None) -> Table:
    """Read the file's content, and say how it was read and what was left open."""
    found = as_read(args, taken)
    doubts = found.ambiguities
    say_doubts(x for x in doubts if chosen is None or not chosen.named(found).settles(x, found))
    return found


def as_read(args: argparse.Namespace, taken: bytes) -> Table:
    found = read_table(taken, **given(args, READING))
    for note in found.notes:
        if note.kind != "ambiguity":
            say(note)
    return found


def say_doubts(doubts: Iterable[Ambiguity]) -> None:
    for doubt in doubts:
        say(f"{doubt.message} To switch, add {_switch(doubt)}")


def observed(args: argparse.Namespace, taken: bytes, **method: Any) -> Observed:
    """Build the one `Input`, take its values, and say what was chosen for the user."""
    if len(args.column or ()) > 1:
        raise DataError(
            f"One column is needed here, but --column names {quoted_names(args.column)}. "
            "Several make a sample or a model file."
        )
    choices = given(args, [*ROWS, *LOG, *FORMS, *LIMITS, STEP])
    for name in choices.keys() & {"column", "lower", "upper"}:  # which repeat for several columns
        choices[name] = choices[name][-1]
    chosen = Input(**choices, **method)
    read = table(args, taken, chosen)
    named = chosen.named(read)
    name = str(named.column)
    others = [each for each in read.measurements if each not in named.columns(read)]
    if named.column != chosen.column and others:
        say(f"Using column {quoted(name)}. --column picks another: {quoted_names(others, 8)}.")
    if named.takes_gaps(read) and not read.is_timestamp(name):
        say(f"Using the {named.unit} between the times of day in {quoted(name)}.")
    elif named.start is None and not named.per_day and not named.differences:
        explain_unit(read, [name], args.unit)
    found = Observed.of(read, named)
    say_notes(found.notes)
    if chosen.drop_outliers:
        say(f"Left out {count(found.dropped, 'outlier')}.")
    return found


def explain_unit(read: Table, columns: list[str], unit: str | None) -> None:
    if timed := [name for name in columns if read.is_timestamp(name)]:
        say(f"Using the {unit or 'seconds'} between the timestamps in {quoted_names(timed)}.")
    elif unit:
        verb = "holds" if len(columns) == 1 else "hold"
        say(f"--unit has no effect: it is for timestamps, and {quoted_names(columns)} {verb} none.")


def _switch(ambiguity: Ambiguity) -> str:
    if isinstance(ambiguity.other, bool):
        return spelling(ambiguity.option if ambiguity.other else f"no_{ambiguity.option}")
    # PowerShell takes a bare comma for a list, and a bare full stop looks like punctuation.
    value = f'"{ambiguity.other}"' if len(ambiguity.other) == 1 else shlex.quote(ambiguity.other)
    return f"{spelling(ambiguity.option)} {value}"
